"""OWL 2 in its five syntaxes. Each is read into the terms of functional syntax."""
