"""The verdict and the tabs of results."""
