"""Decides whether caps cover the sphere, and by how much. docs/method.md explains the method.

Cap i is the part of the unit sphere where <centre_i, x> >= cos(radius_i). The points x of R^d that satisfy none of
these inequalities form a polytope P. The uncovered points are the points of the sphere in P. Since P is convex, they
exist exactly when P has both a point inside the unit ball and a point outside it.

In these modules, a point's depth is its signed angle to the nearest cap, positive if the point is uncovered. Its
clearance is its signed angle to one given cap. From the top down:

- `verify`, `deepest` and `assess` have the public functions. `exact` checks each uncovered point that they return.
- `margin` finds the point of greatest depth, by alternating local ascents (`ascent`) with covering tests.
- `tied` lists the points that tie for that depth. `symmetric` uses a symmetry to check only part of the sphere.
- `depth_test` is one covering test. It gets the relevant caps from `local_problem`, and uses `circle` if d = 2.
- `planes` and `nearest` find a point of P inside the ball. `outer` and `cutting_plane` find one outside it.
- `running/` schedules the cutting-plane method, and `kernel/` is that method compiled with Numba.
"""

# There are four ways to list a polytope's vertices in the engine, and each has a job that the others cannot do:
# - `cutting_plane` bounds its own rounding, so verdicts rest on it alone. It starts at once, and runs on Decimals too.
# - `kernel` is the same, compiled, for large questions. Both leave uncut whatever is already inside the ball.
# - Qhull lists every vertex and edge, which `holes`, a region's hull and the drawn triangulation need. `methods` uses
#   it so as to share nothing with the method that it is compared to.
# - `placement.hull` lists only one of each set of facets that a symmetry makes alike. It just steers the optimisers.
