"""The price editor."""
