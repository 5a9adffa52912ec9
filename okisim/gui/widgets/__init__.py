"""Parts that every window is built from."""
