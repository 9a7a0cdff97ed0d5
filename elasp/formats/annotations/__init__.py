"""Files whose rows annotate genes or diseases with an ontology's terms."""
