"""The board for inversion in the plane.

`board.py` is what is drawn on it, and `state.py` the part of the session that holds it. `dragging.py` and
`drawing.py` turn the mouse into edits. `angles.py` chooses the angles to mark, `words.py` has the text, and
`saved.py` the form that projects and lessons hold.
"""
