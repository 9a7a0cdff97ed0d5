"""What a file does not say of itself: its header, the types of its columns, its key and its links."""
