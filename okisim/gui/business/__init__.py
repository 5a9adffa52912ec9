"""The window for the companion tariffs."""
