"""A smooth cost function that approximates the covering radius of points on S³, given their triangulation.

Let r be the Euclidean radius of a tetrahedron's smallest enclosing ball. Caps of angular radius arcsin r about the four
corners cover the tetrahedron. So the largest r gives an upper bound on the covering radius, even after the points have
moved and the triangulation is no longer Delaunay. Unlike the circumradius, r stays smooth when a tetrahedron is nearly
flat.
"""

from __future__ import annotations

import numpy as np

from sphcov_gui.engine.constellation import Floats, Ints
from sphcov_gui.engine.support.jit import compiled

_NEGLIGIBLE = -25.0  # a tetrahedron with a lower exponent adds nothing to the sum


@compiled(fastmath=True)
def soft_maximum(
    centers: Floats, matrices: Floats, rows: Ints, elements: Ints, cells: Ints, sharpness: float, squares: Floats
) -> tuple[float, Floats]:
    """Return a soft maximum of the squared radii of some tetrahedra on S³, and its gradient with respect to `centers`.

    The tetrahedra's vertices are symmetric copies of the (n, 4) `centers`, under the group whose elements are
    `matrices`. Vertex j is `matrices[elements[j]] @ centers[rows[j]]`, and `cells` (m, 4) lists each tetrahedron's
    vertices.

    A tetrahedron's radius means that of its smallest enclosing ball. The squared radii are written to `squares` (m,). A
    greater `sharpness` brings the result closer to their true maximum.
    """
    corners = np.zeros((len(rows), 4))
    for j in range(len(rows)):
        for a in range(4):
            for b in range(4):
                corners[j, a] += matrices[elements[j], a, b] * centers[rows[j], b]

    weights, largest = np.empty((len(cells), 4)), 0.0
    for cell in range(len(cells)):
        p, q, r, s = cells[cell, 0], cells[cell, 1], cells[cell, 2], cells[cell, 3]
        pq, pr, ps = _squared(corners, p, q), _squared(corners, p, r), _squared(corners, p, s)
        qr, qs, rs = _squared(corners, q, r), _squared(corners, q, s), _squared(corners, r, s)
        ball = _enclosing_ball(pq, pr, ps, qr, qs, rs)
        squares[cell], weights[cell, 0], weights[cell, 1], weights[cell, 2], weights[cell, 3] = ball
        largest = max(largest, squares[cell])

    pulls, total = np.zeros((len(rows), 4)), 0.0
    for cell in range(len(cells)):
        exponent = sharpness * (squares[cell] - largest)
        if exponent < _NEGLIGIBLE:
            continue
        share = np.exp(exponent)
        total += share
        for a in range(4):
            middle = 0.0
            for k in range(4):
                middle += weights[cell, k] * corners[cells[cell, k], a]
            for k in range(4):
                pulls[cells[cell, k], a] += share * weights[cell, k] * (corners[cells[cell, k], a] - middle)

    gradient = np.zeros(centers.shape)
    for j in range(len(rows)):
        for a in range(4):
            for b in range(4):
                gradient[rows[j], b] += matrices[elements[j], a, b] * pulls[j, a] * (2 / total)
    return largest + np.log(total) / sharpness, gradient


@compiled(fastmath=True, inline="always")
def _squared(points: Floats, i: int, j: int) -> float:
    total = 0.0
    for a in range(4):
        total += (points[i, a] - points[j, a]) ** 2
    return total


@compiled(fastmath=True)
def _enclosing_ball(
    pq: float, pr: float, ps: float, qr: float, qs: float, rs: float
) -> tuple[float, float, float, float, float]:
    """Return the squared radius of a tetrahedron's smallest enclosing ball, and its centre's barycentric weights.

    The arguments are the squared lengths of the edges.
    """
    # Cramer's rule for the circumcentre, on the Gram matrix of the edges from p.
    g_qr, g_qs, g_rs = (pq + pr - qr) / 2, (pq + ps - qs) / 2, (pr + ps - rs) / 2
    c_qq, c_rr, c_ss = pr * ps - g_rs * g_rs, pq * ps - g_qs * g_qs, pq * pr - g_qr * g_qr
    c_qr, c_qs, c_rs = g_qs * g_rs - g_qr * ps, g_qr * g_rs - g_qs * pr, g_qr * g_qs - pq * g_rs
    twice_det = 2 * (pq * c_qq + g_qr * c_qr + g_qs * c_qs)
    q = c_qq * pq + c_qr * pr + c_qs * ps
    r = c_qr * pq + c_rr * pr + c_rs * ps
    s = c_qs * pq + c_rs * pr + c_ss * ps
    p = twice_det - q - r - s
    is_flat = twice_det <= 1e-9 * pq * pr * ps
    if not is_flat and min(min(p, q), min(r, s)) >= 0:
        scale = 1 / twice_det
        return (q * pq + r * pr + s * ps) * scale / 2, p * scale, q * scale, r * scale, s * scale
    # The circumcentre is outside, so the ball is that of a face which it lies beyond.
    best = (0.0, 1.0, 0.0, 0.0, 0.0)
    if is_flat or p < 0:
        square, a, b, c = _enclosing_circle(qr, qs, rs)
        best = (square, 0.0, a, b, c) if square > best[0] else best
    if is_flat or q < 0:
        square, a, b, c = _enclosing_circle(pr, ps, rs)
        best = (square, a, 0.0, b, c) if square > best[0] else best
    if is_flat or r < 0:
        square, a, b, c = _enclosing_circle(pq, ps, qs)
        best = (square, a, b, 0.0, c) if square > best[0] else best
    if is_flat or s < 0:
        square, a, b, c = _enclosing_circle(pq, pr, qr)
        best = (square, a, b, c, 0.0) if square > best[0] else best
    return best


@compiled(fastmath=True)
def _enclosing_circle(ab: float, ac: float, bc: float) -> tuple[float, float, float, float]:
    """Return the squared radius of a triangle's smallest enclosing circle, and its centre's barycentric weights.

    The arguments are the squared lengths of the sides. An obtuse triangle has its longest side as the diameter.
    """
    if bc >= ab + ac:
        return bc / 4, 0.0, 0.5, 0.5
    if ac >= ab + bc:
        return ac / 4, 0.5, 0.0, 0.5
    if ab >= ac + bc:
        return ab / 4, 0.5, 0.5, 0.0
    a, b, c = bc * (ab + ac - bc), ac * (ab + bc - ac), ab * (ac + bc - ab)
    scale = 1 / (a + b + c)
    return ab * ac * bc * scale, a * scale, b * scale, c * scale
