"""Class weights from information content."""
def information_weights(reasoner):
    raise NotImplementedError
