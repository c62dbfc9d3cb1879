"""Elements that several figures draw. Each takes a picture and plain data, and depends on no figure.

Start with `projections.py`: `numbers`, `grid`, `overlays` and `outside` see the sphere, the plane or the map only
through a `Projection`. `curves` has the circles that they draw, and `marks` labels single points. `insets` and
`legend` are fixed to the view's edges. `framing` chooses what the first view shows.
"""
