"""`elastiq` and `pairing`: equations between the elements of canonical models."""
