"""SNOMED CT: its releases in RF2, and its compositional grammar."""
