"""The permanent parts of the main window, such as the views of the sphere and the toolbar. Start with `view_pair.py`."""
