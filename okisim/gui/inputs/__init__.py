"""The forms that make up a consultation."""
