"""The figures that explain the inversion, in place of the usual views.

`inversion.py` is the base of `line.py`, `plane.py` and `lamp.py`, which show the inversion itself. `proof.py` draws
on the lamp, with `flat_proof.py` beside it, and `analogues.py` has the analogues on S² of the pictures of S³.
"""
