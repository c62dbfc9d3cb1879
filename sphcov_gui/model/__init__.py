"""The application's state, in plain Python with no widgets. Start with `session/`.

- `document.py` holds the caps that the user edits, and `analysis.py` says whether they cover and where the holes are.
- `symmetric_copies.py` chooses which copies of the caps to draw, when the user's symmetry group generates copies.
- `numbering.py` numbers the caps.
- `walk/` lets the user step through the covering algorithm, as in a debugger.
- `editing/` has edits and undo, `storage/` has loading and saving, and `text/` has shared messages for the user.
- `lessons/` has interactive lessons. `board/` lets the user draw shapes and see them inverted in a circle.
"""
