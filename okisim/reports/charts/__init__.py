"""Matplotlib figures. The window, pictures and the PDF all draw these same charts."""
