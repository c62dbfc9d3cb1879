"""The model of a teaching tool in which users draw shapes and see them inverted in a circle.

`board.py` holds the drawing, and `state.py` its undo history and the current tool. `dragging.py` and `drawing.py` turn
mouse actions into edits. `angles.py` chooses the angles to mark, and `words.py` writes the text. `measures.py` computes
numbers for lessons, and `saved.py` saves and loads a drawing.
"""
