"""The dialog for importing a file of caps, with its reading options and previews. Start with `dialog.py`."""
