"""The permanent parts of the main window, such as the toolbar and the 3D views. Start with `view_pair.py`."""
