"""OWL's mapping from RDF graphs to axioms."""
