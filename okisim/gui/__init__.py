"""The window. It collects input and shows results; it computes nothing."""
