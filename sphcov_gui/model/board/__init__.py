"""The inversion board: an interactive drawing of figures and their inverses in a circle of the plane.

`board.py` holds the figures, and `state.py` the undo history and the tool. `dragging.py` and `drawing.py` turn mouse
actions into edits. `angles.py` chooses the angles to mark, `words.py` has the text, and `saved.py` converts a board
for projects and lessons.
"""
