"""Writes a document as OWL. It holds only axioms that OWL can spell."""
