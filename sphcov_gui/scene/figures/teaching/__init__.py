"""Pictures for teaching. Most explain how inversion about a point of the sphere maps the sphere to a plane.

That map is stereographic projection. `inversion.py` has the base class. `line.py` shows the map for a circle, and
`plane.py` for a sphere. `lamp.py` shows it as shadows cast by a lamp. `proof.py` and `flat_proof.py` illustrate the
proof that it takes circles to circles. `analogues.py` uses S² to explain the program's pictures of S³.
"""
