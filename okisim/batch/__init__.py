"""Many households at once."""
