"""Random finite symmetry groups, and symmetric arrangements of caps' centres for an optimiser to move.

Only one centre of each orbit is a variable, and the others follow it. A group is stored as a (g, d, d) array of
orthogonal matrices, with the identity first.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from sphcov_gui.engine.constellation import Floats, Ints

# the families of reflection groups by rank, repeated by their odds
_FAMILIES = {2: "ABIIIIIIII", 3: "ABHH", 4: "ABHHF"}

Subspaces = list[tuple[Floats, int]]
"""A list of linear subspaces, such as the axes and mirror planes of a symmetry group, in which to put caps' centres.

Each entry is a pair: an orthonormal basis as rows, and the number of symmetric copies of a generic point in the
subspace.
"""


@dataclass(frozen=True, eq=False)
class Orbits:
    """A symmetric arrangement of n centres of caps, which form k orbits of a finite group.

    An optimiser moves only one representative of each orbit, and the other centres follow.
    """

    group: Floats
    representatives: Floats
    """One centre from each of the k orbits in a symmetric arrangement of caps, as a (k, d) array."""
    projections: Floats
    """For each orbit of a symmetric set of centres, a (d, d) matrix that projects onto the subspace where it must stay.

    A centre on an axis or a mirror plane must stay there, or it would gain more symmetric copies. For any other centre,
    the matrix is the identity.
    """
    maps: Floats
    """For each centre of a symmetric arrangement, the (d, d) matrix that maps its orbit's representative to it."""
    owner: Ints
    """For each centre of a symmetric arrangement, the index of its orbit. The centres are sorted by this index."""

    @classmethod
    def plain(cls, centers: Floats) -> Orbits:
        """Wrap `centers` as an arrangement that has no symmetry, so that every centre is its own orbit."""
        n, d = centers.shape
        identities = np.broadcast_to(np.eye(d), (n, d, d))
        return cls(np.eye(d)[None], centers, identities, identities, np.arange(n))

    @classmethod
    def of(cls, group: Floats, centers: Floats) -> Orbits:
        """Return the arrangement made of the `centers` and all their copies under `group`, without duplicates."""
        if len(group) == 1:
            return cls.plain(centers)
        d = group.shape[1]
        orbits = cls(group, np.empty((0, d)), np.empty((0, d, d)), np.empty((0, d, d)), np.empty(0, np.intp))
        while len(centers):
            orbits = orbits.plus(centers[0])
            centers = centers[(centers @ (group @ centers[0]).T).max(axis=1) < 1 - 1e-12]
        return orbits

    def __len__(self) -> int:
        return len(self.owner)

    @property
    def sizes(self) -> Ints:
        return np.bincount(self.owner, minlength=len(self.representatives))

    @property
    def centers(self) -> Floats:
        return self.spread(self.representatives)

    def spread(self, representatives: Floats) -> Floats:
        """Return all (n, d) centres of this symmetric arrangement, given one centre of each orbit."""
        return (
            representatives if len(self.group) == 1 else np.einsum("nij,nj->ni", self.maps, representatives[self.owner])
        )

    def gather(self, gradient: Floats) -> Floats:
        """Convert a gradient for all centres of a symmetric arrangement into a gradient for one centre per orbit."""
        if len(self.group) == 1:
            return gradient
        starts = np.searchsorted(self.owner, np.arange(len(self.representatives)))
        return np.add.reduceat(np.einsum("nij,ni->nj", self.maps, gradient), starts)

    def confine(self, vectors: Floats) -> Floats:
        """Project vectors[k] onto the axis or mirror plane on which the representative of orbit k lies, if any.

        The orbits are those of a symmetric set of caps' centres. A centre that left its axis or mirror would gain more
        symmetric copies.
        """
        return vectors if len(self.group) == 1 else np.einsum("kij,kj->ki", self.projections, vectors)

    def moved(self, by: Floats) -> Orbits:
        representatives = self.confine(self.representatives + by)
        return replace(self, representatives=representatives / np.linalg.norm(representatives, axis=1, keepdims=True))

    def plus(self, point: Floats) -> Orbits:
        """Return this symmetric arrangement of centres, with `point` and all its symmetric copies added."""
        images = self.group @ point
        projections = self.group[np.abs(images - point).max(axis=1) < 1e-9].mean(axis=0)
        marks = images @ _generic(len(point))
        order = np.argsort(marks, kind="stable")
        maps = self.group[np.sort(order[np.diff(marks[order], prepend=-np.inf) > 1e-10])]
        return Orbits(
            self.group,
            np.vstack([self.representatives, point]),
            np.concatenate([self.projections, projections[None]]),
            np.concatenate([self.maps, maps]),
            np.concatenate([self.owner, np.full(len(maps), len(self.representatives))]),
        )

    def minus(self, orbit: int) -> Orbits:
        kept = self.owner != orbit
        owner = self.owner[kept]
        representatives, projections = (
            np.delete(self.representatives, orbit, axis=0),
            np.delete(self.projections, orbit, axis=0),
        )
        return Orbits(self.group, representatives, projections, self.maps[kept], owner - (owner > orbit))

    def filled(self, spaces: Subspaces, most: int, apart: float, rng: np.random.Generator) -> Orbits:
        """Return this symmetric arrangement of centres, with random new orbits added in its gaps.

        The result has at most `most` centres, and each new centre is at least `apart` radians from all others. `spaces`
        lists the subspaces in which a new centre may lie, each as a basis and the size of an orbit there.
        """
        orbits, centers = self, self.centers
        sizes = np.array([size for _, size in spaces])
        odds = rng.exponential(size=len(spaces)) * (sizes / sizes[0]) ** rng.random()
        odds[0] *= np.sqrt(len(spaces))
        patience = np.full(len(spaces), 2)
        matrices = self.group.reshape(len(self.group), -1).T
        samples = int(np.clip(min(2000 // len(self.group), 120_000 // most), 16, 200))
        while (live := odds * (patience > 0) * (sizes <= most - len(orbits))).any():
            kind = int(np.searchsorted(np.cumsum(live), rng.random() * live.sum(), side="right"))
            basis = spaces[kind][0]
            points = rng.normal(size=(samples, len(basis))) @ basis
            points /= np.linalg.norm(points, axis=1, keepdims=True)
            own = (points[:, :, None] * points[:, None, :]).reshape(samples, -1) @ matrices
            crowding = np.hstack([own[:, own[0] < 1 - 1e-12], points @ centers.T]).max(axis=1, initial=-1)
            if crowding.min() < np.cos(apart):
                orbits = orbits.plus(points[crowding.argmin()])
                centers = np.vstack([centers, orbits.maps[len(centers) :] @ orbits.representatives[-1]])
            else:
                patience[kind] -= 1
        return orbits


def fixed_subspaces(group: Floats, rng: np.random.Generator) -> Subspaces:
    """Return subspaces in which to place caps' centres under a symmetry `group`, as pairs (basis, orbit size).

    The first is the whole space. The rest are a random choice of the group's axes, mirror planes and other fixed
    subspaces, where orbits are smaller.
    """
    d = group.shape[1]
    shifts = group[1:] - np.eye(d)
    shifts = shifts[np.abs(np.linalg.det(shifts)) < 1e-9]
    spaces = {(d, len(group)): [np.eye(d)]}
    for _ in range(min(len(shifts), 8)):
        basis = np.eye(d)
        for shift in shifts[rng.integers(len(shifts), size=6)]:
            turn = np.linalg.svd(basis @ shift)
            still = turn.U[:, turn.S < 1e-9].T @ basis
            if 0 < len(still) < len(basis):
                basis = still
                point = _generic(len(basis)) @ basis
                size = len(group) // int((np.abs(group @ point - point).max(axis=1) < 1e-9).sum())
                spaces.setdefault((len(basis), size), []).append(basis)
    return [(basis, size) for (_, size), bases in spaces.items() for basis in bases[:3]]


def random_group(d: int, least: int, most: int, rng: np.random.Generator) -> Floats:
    """Return a random finite group of orthogonal (d, d) matrices.

    Its order is at most `most`, and if possible at least `least`. It is generated by random elements of a finite
    reflection group, some of them negated.
    """
    mirrors = _random_mirrors(d, rng)
    reflections = np.eye(d) - 2 * mirrors[:, :, None] * mirrors[:, None, :]
    element, elements = np.eye(d), []
    for _ in range(16):
        for index in rng.integers(d, size=rng.integers(20, 40)):
            element = element @ reflections[index]
        elements.append(np.linalg.matrix_power(rng.choice((-1, 1)) * element, rng.choice((1, 1, 1, 2, 2, 3, 4, 5, 6))))
    return _grown(elements, least, most)


def random_subgroup(group: Floats, rng: np.random.Generator) -> Floats:
    """Return a random proper subgroup of a matrix `group`. The trivial group gives itself."""
    most = max(len(group) // 2, 1)
    return _grown(list(group[rng.integers(len(group), size=6)]), int(most * rng.random()), most)


def _grown(elements: Sequence[Floats], least: int, most: int) -> Floats:
    """Return a matrix group generated by some of the `elements`.

    They are added as generators one at a time, until the group's order is at least `least`. An element is skipped if it
    would take the order past `most`.
    """
    group, generators = np.eye(len(elements[0]))[None], list[Floats]()
    for element in elements:
        if len(group) >= least or 2 * len(group) > most:
            break
        larger = _closure(group, np.array([*generators, element]), most)
        if larger is not None and len(larger) > len(group):
            group = larger
            generators.append(element)
    return group


def _closure(subgroup: Floats, generators: Floats, most: int) -> Floats | None:
    d = subgroup.shape[1]
    mark = _generic(d * d) * 1e7

    def keys(matrices: Floats) -> list[float]:
        return list(np.rint(matrices.reshape(-1, d * d) @ mark).tolist())

    layers, seen = [subgroup], set(keys(subgroup))
    while len(layers[-1]):
        products = (layers[-1][:, None] @ generators).reshape(-1, d, d)
        fresh = {key: index for index, key in enumerate(keys(products)) if key not in seen}
        seen.update(fresh)
        if len(seen) > most:
            return None
        layers.append(products[list(fresh.values())])
    return np.concatenate(layers)


def _generic(size: int) -> Floats:
    """Return a vector with `size` irregular entries, always the same, for use as a direction in general position."""
    return np.sin(np.arange(1, size + 1) ** 2 * 1.2345)


def _random_mirrors(d: int, rng: np.random.Generator) -> Floats:
    """Return the (d, d) unit normals of the mirrors that generate a random finite reflection group in R^d."""
    # The Coxeter matrix, of a sum of random Coxeter diagrams.
    orders = np.full((d, d), 2)
    start = 0
    while start < d:
        rank = d - start if rng.random() < 0.6 else int(rng.integers(1, d - start + 1))
        links = [(start + i, start + i + 1, 3) for i in range(rank - 1)]  # the diagram A_n
        family = rng.choice(list(_FAMILIES.get(rank, "AB")))
        if rank in (6, 7, 8) and rng.random() < 0.5:
            links[-1] = (start + 2, start + rank - 1, 3)  # the diagrams E6, E7 and E8
        elif rank > 1 and family != "A":
            at = int(family == "F")
            order = int(rng.integers(3, 25)) if family == "I" else {"B": 4, "F": 4, "H": 5}[family]
            links[at] = (*links[at][:2], order)
        for i, j, order in links:
            orders[i, j] = orders[j, i] = order
        start += rank
    np.fill_diagonal(orders, 1)
    return np.asarray(np.linalg.cholesky(-np.cos(np.pi / orders)), dtype=float)
