"""The point groups of 3-space, by their Schoenflies and Hermann–Mauguin names.

The groups of pure rotations come from SciPy, with the main axis along z and a two-fold axis along x. Every other point
group is built from one of those, by adding the products of its rotations with one improper element.
"""

from __future__ import annotations

import math
import re

import numpy as np

from sphcov_gui.engine.constellation import Floats

MAX_FOLD = 360
"""The largest n that is accepted in the names of point groups such as Cn and Dn."""

_HERMANN_MAUGUIN = {
    "1": "C1", "-1": "Ci", "2": "C2", "m": "Cs", "2/m": "C2h", "222": "D2", "mm2": "C2v", "mmm": "D2h",
    "4": "C4", "-4": "S4", "4/m": "C4h", "422": "D4", "4mm": "C4v", "-42m": "D2d", "4/mmm": "D4h",
    "3": "C3", "-3": "S6", "32": "D3", "321": "D3", "3m": "C3v", "3m1": "C3v", "-3m": "D3d", "-3m1": "D3d",
    "6": "C6", "-6": "C3h", "6/m": "C6h", "622": "D6", "6mm": "C6v", "-62m": "D3h", "6/mmm": "D6h",
    "23": "T", "m-3": "Th", "m3": "Th", "432": "O", "-43m": "Td", "m-3m": "Oh", "m3m": "Oh",
    "235": "I", "532": "I", "m-3-5": "Ih",
}  # fmt: skip

_FIVE_FOLD_TILT = math.degrees(math.atan((math.sqrt(5) - 1) / 2))  # from an icosahedron's two-fold axis
_THREE_FOLD_TILT = math.degrees(math.atan(math.sqrt(2)))  # from a tetrahedron's two-fold axis

# Other orientations of a group, as the standard group and the turns about fixed axes, in degrees, that lead to them.
_SETTINGS: dict[str, tuple[str, str, list[float]]] = {
    "312": ("D3", "z", [30]),
    "31m": ("C3v", "z", [30]),
    "-31m": ("D3d", "z", [30]),
    "-4m2": ("D2d", "z", [45]),
    "-6m2": ("D3h", "z", [30]),
    "I1": ("I", "y", [0]),  # I1 to I4 are RELION's names. Its plain I is I2, and SciPy's is I1
    "I2": ("I", "y", [90]),
    "I3": ("I", "y", [90 - _FIVE_FOLD_TILT]),
    "I4": ("I", "y", [90 + _FIVE_FOLD_TILT]),
    "T-relion": ("T", "zx", [-135, -_THREE_FOLD_TILT]),
}

_INVERSION, _HORIZONTAL_MIRROR, _VERTICAL_MIRROR = -np.eye(3), np.diag([1.0, 1, -1]), np.diag([-1.0, 1, 1])
_DIAGONAL_MIRROR = np.eye(3)[[1, 0, 2]]
_FIXED_NAMES: dict[str, tuple[str, Floats | None]] = {
    "Ci": ("C1", _INVERSION),
    "Cs": ("C1", _HORIZONTAL_MIRROR),
    "T": ("T", None),
    "Td": ("T", _DIAGONAL_MIRROR),
    "Th": ("T", _INVERSION),
    "O": ("O", None),
    "Oh": ("O", _INVERSION),
    "I": ("I", None),
    "Ih": ("I", _INVERSION),
}
_AXIAL = re.compile(r"(?P<family>[CDS])(?P<fold>[1-9][0-9]{0,2})(?P<mirror>[vhd]?)")

KNOWN_NAMES = (
    f"Cn, Cnv, Cnh, Dn, Dnh, Dnd and Sn (as in C4 or D6h, with n up to {MAX_FOLD}), {', '.join(_FIXED_NAMES)}, "
    f"{', '.join(_HERMANN_MAUGUIN)}, {', '.join(_SETTINGS)}"
)


def standard_spelling(name: str) -> str:
    """Return the standard spelling of a point group's name, which may be typed in upper or lower case.

    An unknown name raises a ValueError that lists the known names.
    """
    # A bar over a digit, as books print it, is a combining character that follows the digit.
    typed = re.sub(r"(.)[\u0304\u0305]", r"-\1", name.strip()).replace("−", "-").lower()
    for known in (*_HERMANN_MAUGUIN, *_SETTINGS, *_FIXED_NAMES):
        if known.lower() == typed:
            return known
    axial = _AXIAL.fullmatch(typed.capitalize())
    if axial and int(axial["fold"]) <= MAX_FOLD:
        family, is_even = axial["family"] + axial["mirror"], int(axial["fold"]) % 2 == 0
        if family in ("C", "Cv", "Ch", "D", "Dh", "Dd") or (family == "S" and is_even):
            return axial[0]
    raise ValueError(f'"{name}" is not a known point group. The known names are {KNOWN_NAMES}')


def point_group(name: str) -> Floats:
    """Return the (order, 3, 3) matrices of the point group with this standard name, with the identity first."""
    from scipy.spatial.transform import Rotation

    if name in _SETTINGS:
        standard, axes, degrees = _SETTINGS[name]
        turn = Rotation.from_euler(axes, degrees, degrees=True).as_matrix().reshape(3, 3)
        return _tidied(turn @ point_group(standard) @ turn.T)
    subgroup, improper = _decomposed(_HERMANN_MAUGUIN.get(name, name))
    rotations = Rotation.create_group(subgroup).as_matrix().reshape(-1, 3, 3)
    identity = int(np.trace(rotations, axis1=1, axis2=2).argmax())
    rotations = np.roll(rotations, -identity, axis=0)
    return _tidied(rotations if improper is None else np.vstack([rotations, improper @ rotations]))


def _decomposed(name: str) -> tuple[str, Floats | None]:
    """Return the two ingredients of the point group that has this Schoenflies name.

    The first is SciPy's name for its subgroup of rotations. The second is an improper element that generates the rest
    of the group, or None if it has only rotations.
    """
    if name in _FIXED_NAMES:
        return _FIXED_NAMES[name]
    axial = _AXIAL.fullmatch(name)
    assert axial
    family, fold = axial["family"], int(axial["fold"])
    if family == "S":
        return f"C{fold // 2}", _rotoreflection(fold)
    improper = {"": None, "v": _VERTICAL_MIRROR, "h": _HORIZONTAL_MIRROR, "d": _rotoreflection(2 * fold)}
    return f"{family}{fold}", improper[axial["mirror"]]


def _rotoreflection(fold: int) -> Floats:
    cosine, sine = math.cos(2 * math.pi / fold), math.sin(2 * math.pi / fold)
    return np.array([[cosine, -sine, 0], [sine, cosine, 0], [0, 0, -1]])


def _tidied(matrices: Floats) -> Floats:
    """Return the `matrices` with each entry that is within rounding error of 0 or ±1 set to exactly that value."""
    return np.where(np.abs(matrices - matrices.round()) < 1e-14, matrices.round() + 0.0, matrices)
