"""Pictures for teaching. Most explain how inversion about a point of the sphere maps the sphere to a plane.

`inversion.py` is the base class. `line.py` inverts a circle, and `plane.py` a sphere. `lamp.py` shows the same map as
shadows cast by a lamp. `proof.py` and `flat_proof.py` illustrate the proof that it maps circles to circles.
`analogues.py` uses S² to explain the program's pictures of S³.
"""
