"""Loading and saving caps. Start with `loading.py` and `saving.py`. `project.py` saves the display state too."""
