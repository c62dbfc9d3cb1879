"""What is open, selected and stepped to, in plain Python with no widgets. Start with `session/`.

`document` is the caps as the user edits them, and `analysis` is what the engine says of them. `images` chooses the
images of symmetric caps to draw, and `numbering` numbers them. `walk/` is the place in the recursion, `text/` the
shared wording, `editing/` undo and the edits, and `storage/` files and projects.
"""
