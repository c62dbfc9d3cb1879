"""The figures that explain, in place of the usual views.

`inversion.py` is the base of `line.py`, `plane.py` and `lamp.py`, which show the inversion itself. `proof.py` draws on
the lamp, and `likes.py` has the pictures of S³ one dimension down.
"""
