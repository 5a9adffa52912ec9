"""The printed proposal. Apart from the window, only this package uses Qt."""
