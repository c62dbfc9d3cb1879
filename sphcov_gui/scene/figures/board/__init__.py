"""The two views of the inversion board.

`base.py` draws the figures and their images in either view. `plane.py` and `sphere.py` are the views themselves.
`constructions.py` adds distances, tangents and angles to the plane, and `proofs.py` the steps of the lessons' proofs.
`names.py` places the labels.
"""
