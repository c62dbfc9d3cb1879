"""Ways to edit the document. Start with `history.py`, which records each change as one undo step."""
