"""Stepping through the recursion: the user's position in it, and what is shown there. Start with `steps.py`."""
