"""Offers what may be typed at the caret."""
