"""The application's state, in plain Python with no widgets. Start with `session/`.

`document` holds the caps that the user edits, and `analysis` the engine's results for them. `images` chooses which
symmetric copies of the caps to draw, and `numbering` numbers them. `walk/` tracks the step of the recursion, `text/`
has shared wording, `editing/` edits and undo, and `storage/` loading and saving. `lessons/` reads and edits lessons,
and `board/` is the board for inversion in the plane.
"""
