"""The class `Symmetry`, a finite group of orthogonal matrices that acts on the sphere."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from sphcov_gui.engine.constellation import Constellation, Floats, Ints
from sphcov_gui.engine.limits import MAX_CAPS, MAX_DIMENSION
from sphcov_gui.engine.region import Region, Zone, pieces_of
from sphcov_gui.engine.symmetry import images, zone
from sphcov_gui.engine.symmetry.closure import checked_generators, generated_group
from sphcov_gui.engine.symmetry.images import SymmetricCopies, TooManyCopies
from sphcov_gui.engine.symmetry.point_groups import point_group, standard_spelling

SIDES = ("right", "left")

_ANTIPODAL = "antipodal"
_TIED_HEIGHTS = 1e-12
_Generators = tuple[tuple[tuple[float, ...], ...], ...]


@dataclass(frozen=True)
class Symmetry:
    """A finite group of symmetries of the sphere.

    Pass it as ``symmetry=`` to functions such as `verify`. Each cap then stands for all its symmetric copies. Build
    one with `antipodal`, `named`, `of_rotations` or `from_matrices`. Two that are built from the same arguments are
    equal.

    Attributes
    ----------
    name : str
    matrices : (order, d, d) ndarray
        The group's elements, which act on column vectors. The identity comes first.
    side : "right", "left" or None
        If the points of the sphere are the quaternions of rotations, the side on which the group multiplies them.
        Otherwise None.
    scalar_first : bool
        For quaternions, whether they are written (w, x, y, z) and not (x, y, z, w).

    Examples
    --------
    >>> Symmetry.named("m-3m").order, Symmetry.of_rotations("m-3m").order, Symmetry.of_rotations().order
    (48, 48, 2)
    """

    name: str
    dimension: int
    matrices: Floats = field(repr=False, compare=False)
    side: str | None = None
    scalar_first: bool = field(default=True, repr=False)
    _generators: _Generators = field(default=(), repr=False)

    def __post_init__(self) -> None:
        self.matrices.flags.writeable = False

    @staticmethod
    @lru_cache
    def antipodal(dimension: int) -> Symmetry:
        """Return the group that consists of the identity and x ↦ −x, in R^d."""
        if type(dimension) is not int or not 2 <= dimension <= MAX_DIMENSION:
            raise ValueError(f"the dimension must be a whole number from 2 to {MAX_DIMENSION:,}, not {dimension!r}")
        return Symmetry(_ANTIPODAL, dimension, np.array([np.eye(dimension), -np.eye(dimension)]) + 0.0)

    @staticmethod
    @lru_cache
    def named(name: str) -> Symmetry:
        """Return the point group with this name, acting on directions in R³. Its improper elements are included.

        The name may be in Schoenflies or Hermann–Mauguin notation, such as "D6h" or "6/mmm". The main axis is z, and a
        two-fold axis is x. An unknown name raises a ValueError that lists the known ones.
        """
        name = standard_spelling(name)
        return Symmetry(name, 3, point_group(name))

    @staticmethod
    def from_matrices(generators: ArrayLike, name: str = "", *, dimension: int | None = None) -> Symmetry:
        """Return the symmetry group that some orthogonal (d, d) matrices generate.

        Raises a ValueError if a matrix is not orthogonal, if d differs from a given `dimension`, or if the group has
        over 20,000 elements.
        """
        checked = checked_generators(generators, dimension)
        matrices = generated_group(checked)
        return Symmetry(name or _unnamed(len(matrices)), checked.shape[1], matrices, _generators=_as_tuples(checked))

    @staticmethod
    def of_rotations(
        group: str | ArrayLike = "C1", side: str = "right", scalar_first: bool = True, *, name: str = ""
    ) -> Symmetry:
        """Return a symmetry of S³, for points that are the unit quaternions of 3D rotations.

        It identifies q with −q, which is the same rotation. It also identifies rotations that differ by an element of a
        point group, such as the symmetry of a crystal.

        Parameters
        ----------
        group : str or array_like
            The point group's name, such as "m-3m", or (3, 3) matrices that generate it. Only its proper rotations are
            used. You may also give (4, 4) generators, which act directly on the quaternions.
        side : "right" or "left"
            Whether an element S of the point group turns the rotation R into R·S or into S·R.
        scalar_first : bool
            Whether quaternions are written (w, x, y, z). If not, they are (x, y, z, w).
        name : str, optional
            What to call a group that is given by matrices.
        """
        if side not in SIDES:
            raise ValueError(f'the side of a symmetry is "right" or "left", not {side!r}')
        if isinstance(group, str):
            return _of_named_rotations(standard_spelling(group), side, bool(scalar_first))
        checked = checked_generators(group)
        if checked.shape[1] == 3:
            matrices = _acting_on_quaternions(generated_group(checked), side, scalar_first)
        else:
            matrices = generated_group(np.vstack([checked_generators(checked, 4), -np.eye(4)[None]]))
        return Symmetry(name or _unnamed(len(matrices) // 2), 4, matrices, side, scalar_first, _as_tuples(checked))

    @property
    def order(self) -> int:
        """The number of matrices in this symmetry group.

        If the group acts on quaternions, each rotation of the point group gives two matrices, because q and −q are
        identified.
        """
        return len(self.matrices)

    @property
    def is_antipodal(self) -> bool:
        """Whether the group holds nothing but the identity and x ↦ −x."""
        return self.order == 2 and self._has_antipodes

    def with_antipodes(self) -> Symmetry:
        """Return the group that this one generates together with x ↦ −x."""
        if self._has_antipodes:
            return self
        generators = np.array(self._generators) if self._generators else self.matrices
        return Symmetry.from_matrices([*generators, -np.eye(self.dimension)], f"{self.name} with antipodes")

    def on_side(self, side: str) -> Symmetry:
        """Return the same point group, acting on quaternions by multiplication from the given `side`.

        With "left", an element s of the group maps the quaternion q to s·q. With "right", it maps q to q·s.
        """
        return Symmetry.of_rotations(self._generators or self.name, side, self.scalar_first, name=self.name)

    @cached_property
    def zone(self) -> Region:
        """A fundamental domain of this symmetry group: a convex region whose symmetric copies tile the sphere.

        If the group acts on quaternions, it is the usual fundamental zone, centred on the identity rotation.
        """
        return Region((Zone(zone.dirichlet_cell(self.matrices, self._base), self.order),))

    def fold(self, points: ArrayLike) -> Floats:
        """Replace each of the (..., d) `points` by its symmetric copy that lies in the group's fundamental domain."""
        given = np.asarray(points, dtype=float)
        flat = given.reshape(-1, self.dimension)
        return np.einsum("mij,mj->mi", self.matrices[self.folding_elements(flat)], flat).reshape(given.shape)

    def folding_elements(self, points: Floats) -> Ints:
        """For each of the (m, d) `points`, return the index of a matrix that maps it into the fundamental domain.

        If several matrices of the group do so, the first is chosen.
        """
        blocks = (block for _, block in images.heights(self.matrices, points, self._base))
        firsts = [(block >= block.max(axis=1, keepdims=True) - _TIED_HEIGHTS).argmax(axis=1) for block in blocks]
        return np.concatenate([np.empty(0, np.intp), *firsts])

    def images(self, points: ArrayLike) -> Floats:
        """Return all symmetric copies of the (n, d) `points`, as an (order · n, d) array.

        Row k·n + r is the group's matrix k applied to point r.
        """
        given = np.asarray(points, dtype=float).reshape(-1, self.dimension)
        return np.asarray(given @ self.matrices.transpose(0, 2, 1)).reshape(-1, self.dimension)

    def expand(self, caps: Constellation) -> SymmetricCopies:
        """Return all symmetric copies of the caps, ordered by the group element that makes them.

        Raises OutOfReach if there would be over 2,000,000 copies.
        """
        self.check(caps)
        total = len(caps) * self.order
        if total > MAX_CAPS:
            raise TooManyCopies(f"the caps have {total:,} images, which is past the limit of {MAX_CAPS:,}")
        return images.numbered_images(self.matrices, caps, np.arange(total))

    def near(self, caps: Constellation, growth: float = 0.0, region: Region | None = None) -> SymmetricCopies:
        """Return the symmetric copies of the caps that come within `growth` radians of a `region` of the sphere.

        The default region is the group's fundamental domain. Some more distant copies may be included too. Raises
        OutOfReach if there would be over 2,000,000 copies.
        """
        self.check(caps)
        pieces = pieces_of(region or self.zone, self.dimension)
        return images.numbered_images(self.matrices, caps, images.numbers_near(self.matrices, caps, pieces, growth))

    def nearest(self, caps: Constellation, point: ArrayLike) -> SymmetricCopies:
        """Among all copies of the caps under this symmetry group, return those nearest to the unit vector `point`.

        Distance is measured to a cap's rim, and is negative inside the cap. Copies that nearly tie may be included too.
        """
        self.check(caps)
        numbers = images.numbers_nearest(self.matrices, caps, np.asarray(point, dtype=float))
        return images.numbered_images(self.matrices, caps, numbers)

    def depth(self, caps: Constellation, point: ArrayLike) -> float:
        """Return the angle from the unit vector `point` to the nearest cap.

        The caps' copies under this symmetry group count too. The angle is in radians, and is negative if the point is
        covered.
        """
        return self.nearest(caps, point).caps.depth(point)

    def check(self, caps: Constellation) -> None:
        """Raise a ValueError unless the caps have the same dimension as the space that this symmetry group acts on."""
        if caps.dimension != self.dimension:
            raise ValueError(
                f"the symmetry {self.name} acts in dimension {self.dimension}, "
                f"but the caps are in dimension {caps.dimension}"
            )

    def to_json(self) -> dict[str, Any]:
        """Return a dictionary for `json.dumps`, from which `from_json` rebuilds this symmetry."""
        data: dict[str, Any] = {"name": self.name, "dimension": self.dimension}
        if self.side:
            data |= {"side": self.side, "scalar_first": self.scalar_first}
        if self._generators:
            data["generators"] = np.array(self._generators).tolist()
        return data

    @staticmethod
    def from_json(data: object) -> Symmetry:
        """Rebuild a symmetry from the output of `to_json`. Raises a ValueError for anything else."""
        match data:
            case {"name": str(name), "side": str(side), "scalar_first": bool(scalar_first), **rest}:
                group: Any = rest.get("generators", name)
                return Symmetry.of_rotations(group, side, scalar_first, name=name)
            case {"side": _}:
                pass
            case {"name": str(name), "dimension": int(dimension), "generators": generators}:
                return Symmetry.from_matrices(generators, name, dimension=dimension)
            case {"name": str(name), "dimension": int(dimension)}:
                return Symmetry.antipodal(dimension) if name == _ANTIPODAL else Symmetry.named(name)
        raise ValueError("a symmetry must have a name and a dimension, and for rotations a side and scalar_first")

    @cached_property
    def _has_antipodes(self) -> bool:
        return bool(np.trace(self.matrices, axis1=1, axis2=2).min() < 1e-9 - self.dimension)

    @cached_property
    def _base(self) -> Floats:
        """A point of the sphere that defines the symmetry group's fundamental domain.

        The domain is the set of points that are nearer to this point than to any of its symmetric copies.
        """
        if self.side:
            identity = np.eye(4)[0 if self.scalar_first else 3]
            if ((self.matrices[1:] @ identity) @ identity).max() < 1 - 1e-9:  # 4×4 generators may fix it
                return identity
        return zone.base_point(self.matrices)


@lru_cache
def _of_named_rotations(name: str, side: str, scalar_first: bool) -> Symmetry:
    rotations = np.eye(3)[None] if name == "C1" else point_group(name)  # plain rotations need not wait for SciPy
    return Symmetry(name, 4, _acting_on_quaternions(rotations, side, scalar_first), side, scalar_first)


def _acting_on_quaternions(group: Floats, side: str, scalar_first: bool) -> Floats:
    """Return the 4×4 matrices by which the rotations of a 3D point `group` multiply a quaternion.

    `side` is "left" or "right", and `scalar_first` says that quaternions are written (w, x, y, z). The result also
    includes the negative of each matrix, because q and −q are the same rotation.
    """
    rotations = group[np.linalg.det(group) > 0]
    quaternions = np.array([[0.0, 0, 0, 1]])
    if len(rotations) > 1:
        from scipy.spatial.transform import Rotation

        quaternions = Rotation.from_matrix(rotations).as_quat()
    x, y, z, w = quaternions.T
    sign = 1 if side == "left" else -1  # the two products differ only in the sign of the cross product
    matrices = np.array(
        [
            [w, -x, -y, -z],
            [x, w, -sign * z, sign * y],
            [y, sign * z, w, -sign * x],
            [z, -sign * y, sign * x, w],
        ]
    ).transpose(2, 0, 1)
    if not scalar_first:
        matrices = np.roll(matrices, -1, axis=(1, 2))
    return np.vstack([matrices, -matrices]) + 0.0


def _unnamed(order: int) -> str:
    return f"a group of order {order:,}"


def _as_tuples(matrices: Floats) -> _Generators:
    return tuple(tuple(map(tuple, matrix)) for matrix in matrices.tolist())
