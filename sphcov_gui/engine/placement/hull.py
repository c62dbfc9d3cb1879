"""Finds the facets of the convex hull of the caps' centres, and their distances from the origin.

Equal caps of angular radius R cover the sphere exactly when this hull contains the ball of radius cos R. So pushing the
nearest facets outwards improves a covering.

Distances are measured to each facet itself, and not to its plane. The plane of a thin facet swings wildly as the
centres move, but the distance to the facet changes smoothly and stays a safe bound. So an optimiser can reuse one list
of facets for many steps. The final decision whether the caps cover never rests on this module.
"""

from __future__ import annotations

from functools import partial

import numpy as np
from scipy.spatial import ConvexHull, QhullError

from sphcov_gui.engine.constellation import Floats, Ints
from sphcov_gui.engine.limits import MAX_CUTTING_DIMENSION, expected_vertices
from sphcov_gui.engine.monitor import Monitor
from sphcov_gui.engine.region import Region
from sphcov_gui.engine.support.jit import compiled
from sphcov_gui.engine.support.threads import interruptible

_JOGGLE = 1e-9  # the perturbation that separates the simplices of a facet with more than d vertices
_SLOW_FACETS = 20_000  # with more, Qhull takes long enough to be worth interrupting
_CLEAR_OF_ORIGIN = 1e-6
_ZONE_ROOM = 1e-4  # radians: the joggle must not lose a facet whose normal is on the boundary of the zone
_SAME_FACET = 1e-6  # a pivot this short stays within one true facet, which the joggle has split


def expected_facets(d: int, n: int) -> float:
    """Estimate how many facets the convex hull of n well-spread unit vectors in R^d has, to predict running times."""
    spare = max(n - d, 1)
    each_of_many = 2 * 4.0 ** min(d - 3, 100)  # the limits on the powers only keep them finite
    each_of_few = (spare / 2 + 1) ** min((d - 2) / 2, 30)
    rough = float(n * min(each_of_many, each_of_few))
    # Few centres in many dimensions have far fewer.
    return min(rough, max(expected_vertices(n, d), 1)) if 6 < d <= MAX_CUTTING_DIMENSION else rough


def hull_facets(points: Floats, group: Floats, monitor: Monitor) -> Ints | None:
    """Return the facets of the convex hull of (n, d) `points`, as (f, d) indices of their vertices.

    `group` (g, d, d) is a symmetry group of the points. Most facets that are symmetric copies of others are left out.
    Returns None if the origin is not inside the hull.
    """
    n, d = points.shape
    if n <= d:
        return None
    if len(group) > 2:
        noise = np.random.default_rng(0)
        hash_vectors = np.ascontiguousarray((group @ noise.normal(size=d)).T)
        heights = noise.uniform(1, 1 + _JOGGLE, size=(n,))
        first = _first_facet(points, heights, noise)
        room = int(6 * expected_facets(d, n) / len(group)) + 3000
        found = (
            first
            if first is None
            else _facets_by_pivoting(np.ascontiguousarray(points.T), heights, hash_vectors, first, room)
        )
        return found if found is not None and len(found) else None
    hull = _joggled_hull(points, monitor)
    return hull.simplices.astype(np.intp) if hull and hull.equations[:, -1].max() < -_CLEAR_OF_ORIGIN else None


def facets_in_zone(points: Floats, zone: Region, monitor: Monitor) -> Ints | None:
    """Return the facets of the points' convex hull whose outward normals lie in `zone`, or None if there are none.

    `zone` is a region of the sphere. Each facet is given as a row of indices into `points`.
    """
    hull = _joggled_hull(points, monitor) if len(points) > points.shape[1] else None
    if hull is None:
        return None
    # If the points are those of a symmetric set that lie within its covering radius of the zone, then these facets are
    # also facets of the whole set's hull.
    kept = (hull.equations[:, -1] < -_CLEAR_OF_ORIGIN) & zone.contains(hull.equations[:, :-1], _ZONE_ROOM)
    return hull.simplices[kept].astype(np.intp) if kept.any() else None


def _joggled_hull(points: Floats, monitor: Monitor) -> ConvexHull | None:
    n, d = points.shape
    try:
        build = partial(ConvexHull, points, qhull_options="QJ")
        return interruptible("hull", build, monitor) if expected_facets(d, n) > _SLOW_FACETS else build()
    except QhullError:
        return None


def _first_facet(points: Floats, heights: Floats, noise: np.random.Generator) -> Ints | None:
    """Return the vertex indices of one facet of the convex hull of (n, d) `points`, or None if the search fails.

    The random generator `noise` decides which facet is found. `heights` holds a number very close to 1 for each point.
    The point is in effect divided by that number, which breaks ties between coplanar points.
    """
    d = points.shape[1]
    # Facets are vertices of the polar body {y: points @ y <= heights}. We reach one by d moves from the origin.
    y, free, walls = np.zeros(d), np.eye(d), []
    for direction in noise.normal(size=(d, d)):
        direction = free @ direction
        speed = points @ direction / np.maximum(heights - points @ y, 1e-300)
        speed[points @ direction < 1e-9] = 0
        wall = int(speed.argmax())
        if speed[wall] <= 0:
            return None
        y += direction / speed[wall]
        normal = free @ points[wall]
        free -= np.outer(normal, normal) / (normal @ normal)
        walls.append(wall)
    return np.array(walls, dtype=np.intp)


@compiled(fastmath=True)
def _facets_by_pivoting(columns: Floats, heights: Floats, hash_vectors: Floats, first: Ints, room: int) -> Ints:
    """List the facets of the convex hull of a symmetric set of points, skipping most symmetric copies of facets.

    The search starts at the facet `first`, and pivots from facet to facet as the simplex method does. It is faster than
    Qhull by about the order of the symmetry group. Returns (f, d) vertex indices. The result is empty if the search
    fails, or needs to store more than `room` facets.

    `columns` (d, n) holds the points. Point j is in effect divided by heights[j], a random number very close to 1, so
    that no facet has more than d vertices. `hash_vectors` (d, g) holds the symmetric copies of one random vector, and
    is used to recognise copies of facets.
    """
    d, n = columns.shape
    found, kept = np.empty((room, d), np.intp), 0
    for i in range(d):
        found[0, i] = first[i]
    seen, cells = {np.int64(0)}, {np.int64(0): np.int64(0)}
    slack, rate, products = np.empty(n), np.empty(n), np.empty(hash_vectors.shape[1])
    near, near_slack, near_columns = np.empty(n, np.intp), np.empty(n), np.empty((d, n))
    facet, vertex, total = np.empty(d, np.intp), np.empty(d), np.empty(d)
    done, count = 0, 1
    while done < count:
        for i in range(d):
            facet[i] = found[done, i]
        done += 1
        edges = _inverse(columns, facet)
        for j in range(n):
            slack[j] = heights[j]
        square = 0.0
        for k in range(d):
            y = 0.0
            for i in range(d):
                y += edges[k, i] * heights[facet[i]]
            for j in range(n):
                slack[j] -= y * columns[k, j]
            vertex[k], total[k] = y, 0.0
            square += y * y
        # Only centres within twice this facet's radius are tried at first.
        reach = 2 * np.arccos(min(1 / np.sqrt(square), 1.0))
        limit, size = 1 - np.sqrt(square) * np.cos(reach), 0
        for j in range(n):
            near[size] = j
            size += slack[j] <= limit
        for m in range(size):
            near_slack[m] = slack[near[m]]
            for k in range(d):
                near_columns[k, m] = columns[k, near[m]]
                if near_slack[m] < _SAME_FACET:
                    total[k] += near_columns[k, m]
        own_key, orbit_key = _hashes(total, hash_vectors, products)
        if cells.setdefault(orbit_key, own_key) != own_key:
            continue  # part of a large facet, a copy of which was already split into simplices in another way
        for i in range(d):
            found[kept, i] = facet[i]
        kept += 1
        for leaving in range(d):
            entering, step = _pivot(near_columns, near_slack, size, edges, leaving, rate)
            product, next_square = 0.0, 0.0
            for k in range(d):
                y = vertex[k] - step * edges[k, leaving]
                product += y * vertex[k]
                next_square += y * y
            shift = np.arccos(min(product / np.sqrt(square * next_square), 1.0))
            if entering >= 0 and shift + np.arccos(min(1 / np.sqrt(next_square), 1.0)) < reach:
                entering = near[entering]
            else:
                entering, step = _pivot(columns, slack, n, edges, leaving, rate)
            if entering < 0 or count == room:
                return found[:0]
            for i in range(d):
                found[count, i] = entering if i == leaving else facet[i]
            for k in range(d):
                total[k] = 0.0
                for i in range(d):
                    total[k] += columns[k, found[count, i]]
            own_key, orbit_key = _hashes(total, hash_vectors, products)
            # The joggle is not symmetric, so within one facet every simplex is visited, lest a way out be missed.
            if own_key not in seen and (step < _SAME_FACET or orbit_key not in seen):
                seen.add(own_key)
                seen.add(orbit_key)
                count += 1
    return found[:kept]


@compiled(fastmath=True)
def _pivot(columns: Floats, slack: Floats, size: int, edges: Floats, leaving: int, rate: Floats) -> tuple[int, float]:
    """The ratio test of the simplex method: follow an edge from a vertex of a polytope to the first plane it hits.

    Returns the plane's index, or -1, and the length of the step. The planes' normals are columns[:, :size], and `slack`
    holds their slack at the vertex. The edge has the direction -edges[:, leaving]. `rate` is scratch space.
    """
    for j in range(size):
        rate[j] = 0.0
    for k in range(len(edges)):
        along = edges[k, leaving]
        for j in range(size):
            rate[j] -= along * columns[k, j]
    entering, step = -1, 1e9
    for j in range(size):
        if slack[j] < step * rate[j] and rate[j] > 1e-7:
            entering, step = j, max(slack[j] / rate[j], 0.0)
    return entering, step


@compiled(fastmath=True)
def _hashes(total: Floats, hash_vectors: Floats, products: Floats) -> tuple[np.int64, np.int64]:
    """Return two hashes of a simplex: one that identifies it, and one shared by its copies under a symmetry group.

    `total` is the sum of the simplex's vertices. The columns of `hash_vectors` are the copies of one random vector
    under that group, and `products` is scratch space. The first hash is even and the second odd, so one set can store
    both.
    """
    for g in range(len(products)):
        products[g] = 0.0
    for k in range(len(total)):
        for g in range(len(products)):
            products[g] += total[k] * hash_vectors[k, g]
    # The greatest dot product is the same for all symmetric copies of the simplex.
    largest = products[0]
    for g in range(len(products)):
        largest = max(largest, products[g])
    return 2 * np.int64(products[0] * 1e11), 2 * np.int64(largest * 1e11) + 1


@compiled()
def _inverse(columns: Floats, facet: Ints) -> Floats:
    """Invert the matrix whose rows are the points columns[:, facet], the vertices of one facet of a convex hull.

    At this size, Gauss–Jordan elimination is cheaper than a call to LAPACK.
    """
    d = len(facet)
    work = np.zeros((d, 2 * d))
    for i in range(d):
        work[i, d + i] = 1.0
        for k in range(d):
            work[i, k] = columns[k, facet[i]]
    for k in range(d):
        best = k
        for i in range(k + 1, d):
            if abs(work[i, k]) > abs(work[best, k]):
                best = i
        scale = 1 / work[best, k]
        for j in range(k, 2 * d):
            held = work[best, j] * scale
            work[best, j] = work[k, j]
            work[k, j] = held
        for i in range(d):
            if i != k:
                factor = work[i, k]
                for j in range(k, 2 * d):
                    work[i, j] -= factor * work[k, j]
    return work[:, d:].copy()


@compiled(fastmath=True)
def nearest_points(points: Floats, facets: Ints, weights: Floats, sharpness: float) -> tuple[float, float, Floats]:
    """Measure how near the facets of a convex hull come to the origin.

    `facets` (f, d) holds indices into the (n, d) `points`. Returns the least distance, a soft minimum of all the
    distances, and the soft minimum's gradient with respect to the points. A greater `sharpness` brings the soft minimum
    closer to the true one.

    `weights` (f, d) receives the barycentric coordinates of each facet's nearest point. It also serves as a warm start,
    so fill it with ones at first and reuse it in later calls.
    """
    count, d = facets.shape
    gram, factor, share = np.empty((d, d)), np.empty((d, d)), np.empty(d)
    used = np.empty(d, np.intp)
    distances = np.empty(count)
    least = 1e300
    for f in range(count):
        for i in range(d):
            for j in range(i + 1):
                total = 0.0
                for k in range(d):
                    total += points[facets[f, i], k] * points[facets[f, j], k]
                gram[i, j] = gram[j, i] = total
        # The nearest point has weights in proportion to the w >= 0 that minimises w·Gw/2 - sum(w): an active set.
        mass = 1.0
        for attempt in range(4 * d):
            size = 0
            for i in range(d):
                if weights[f, i] > 0:
                    used[size] = i
                    size += 1
            for i in range(size):  # Cholesky, with the diagonal kept as reciprocals
                rest = 1.0
                for j in range(i + 1):
                    total = gram[used[i], used[j]]
                    for k in range(j):
                        total -= factor[i, k] * factor[j, k]
                    if j < i:
                        factor[i, j] = total * factor[j, j]
                        rest -= factor[i, j] * share[j]
                    else:
                        factor[i, i] = 1 / np.sqrt(max(total, 1e-13))
                share[i] = rest * factor[i, i]
            mass, worst = 0.0, size - 1
            for i in range(size - 1, -1, -1):
                for k in range(i + 1, size):
                    share[i] -= factor[k, i] * share[k]
                share[i] *= factor[i, i]
                mass += share[i]
                if share[i] < share[worst]:
                    worst = i
            if share[worst] <= 0:
                weights[f, used[worst]] = 0.0
                continue
            wanted, need = -1, 1 - 1e-10
            for i in range(d):
                if weights[f, i] == 0 and attempt < 3 * d - 1:
                    total = 0.0
                    for k in range(size):
                        total += gram[i, used[k]] * share[k]
                    if total < need:
                        wanted, need = i, total
            if wanted < 0:
                for i in range(size):
                    weights[f, used[i]] = share[i] / mass
                break
            weights[f, wanted] = 1.0
        distances[f] = 1 / np.sqrt(mass)
        least = min(least, distances[f])
    gradient = np.zeros(points.shape)
    mass = 0.0
    for f in range(count):
        exponent = sharpness * (least - distances[f])
        if exponent > -30:
            pull = np.exp(exponent)
            mass += pull
            pull /= distances[f]
            for k in range(d):
                total = 0.0
                for i in range(d):
                    total += weights[f, i] * points[facets[f, i], k]
                for i in range(d):
                    gradient[facets[f, i], k] += pull * weights[f, i] * total
    for i in range(len(points)):
        for k in range(d):
            gradient[i, k] /= mass
    return least, least - np.log(mass) / sharpness, gradient
