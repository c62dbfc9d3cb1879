"""Renders a teaching tool in which users draw shapes and see them inverted in a circle.

`plane.py` shows the drawing flat, and `sphere.py` shows it projected onto a sphere. `base.py` has their shared code.
`constructions.py` adds distances, tangents and angles, and `proofs.py` adds the diagrams of proofs. `labels.py` places
the labels.
"""
