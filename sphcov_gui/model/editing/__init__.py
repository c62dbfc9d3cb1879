"""Ways to edit the loaded caps. Start with `history.py`, which records each change as one undo step."""
