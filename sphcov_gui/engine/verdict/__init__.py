"""Decides whether caps cover the sphere, and by how much. docs/method.md explains the method.

A point is outside every cap exactly when it is inside the polytope P = {x : <t_i, x> < theta_i}. P is convex, so it
meets the sphere exactly when it has both a point inside the unit ball and a point outside it. The depth of a point
is its signed angle to the nearest cap, and its clearance is its signed angle to one given cap. From the top down:

- `verify`, `deepest` and `assess` are the public functions. `exact` checks every uncovered point that they return.
- `margin` repeats the covering test with grown caps, and runs a local ascent (`ascent`) between the tests.
- `tied` lists the points that are equally deep, and `symmetric` reduces symmetric caps to a fundamental zone.
- `depth_test` is one covering test. It takes the caps near a region from `local_problem`, or uses `circle`.
- `planes` finds the point inside the ball, with `nearest`. `outer` finds the point outside it, with `cutting_plane`.
- `running/` runs the cutting-plane method, whole or in sectors, and `kernel/` is its compiled form.
"""

# There are four ways to list a polytope's vertices in the engine, and each has a job that the others cannot do:
# - `cutting_plane` bounds its own rounding, so verdicts rest on it alone. It starts at once, and runs on Decimals too.
# - `kernel` is the same, compiled, for large questions. Both leave uncut whatever is already inside the ball.
# - Qhull lists every vertex and edge, which `holes`, a region's hull and the drawn triangulation need. `methods` uses
#   it so as to share nothing with the method that it is compared to.
# - `placement.hull` lists only one of each set of facets that a symmetry makes alike. It just steers the optimisers.
