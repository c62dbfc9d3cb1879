"""Notations for 3D rotations, such as Euler angles, and conversions between them and unit quaternions."""

from __future__ import annotations

import warnings
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sphcov_gui.engine.constellation import Floats


class Convention(NamedTuple):
    """One notation for a 3D rotation as a row of numbers, such as Euler angles about z, x and z."""

    title: str
    # These are used as JSON keys and as column headers in saved files.
    names: tuple[str, ...]
    """The names of the numbers that describe a rotation in one notation, such as ("yaw", "pitch", "roll")."""
    symbol: str = ""
    """The unit to print after each component of a rotation: a degree sign, " rad" or nothing."""

    @property
    def titles(self) -> tuple[str, ...]:
        """The column headings to display for a rotation's components, such as ("φ1", "Φ", "φ2")."""
        return tuple({"phi1": "φ1", "Phi": "Φ", "phi2": "φ2"}.get(name, name) for name in self.names)


UNORDERED = "quaternion"
"""The name of the notation for quaternions when it is unknown whether the scalar part is first or last."""

CONVENTIONS = {
    "quaternion-wxyz": Convention("Quaternions, scalar first", ("qw", "qx", "qy", "qz")),
    "quaternion-xyzw": Convention("Quaternions, scalar last", ("qx", "qy", "qz", "qw")),
    "euler-zxz": Convention("Euler angles about z, x, z (Bunge)", ("phi1", "Phi", "phi2"), "°"),
    "euler-zyz": Convention("Euler angles about z, y, z (RELION)", ("rot", "tilt", "psi"), "°"),
    "euler-zyx": Convention("Yaw, pitch and roll", ("yaw", "pitch", "roll"), "°"),
    "rotation-matrix": Convention("Rotation matrices", tuple(f"r{i}{j}" for i in "123" for j in "123")),
    "rotation-vector": Convention("Rotation vectors", ("rotvec_x", "rotvec_y", "rotvec_z"), " rad"),
    UNORDERED: Convention("Quaternions, in the file's order", ("q1", "q2", "q3", "q4")),
}
"""The supported ways to write a 3D rotation as a row of numbers, by name.

Euler angles are intrinsic and in degrees. A rotation vector's length is in radians.
"""


def to_points(values: Floats, convention: str) -> Floats:
    """Convert n rotations to (n, 4) unit quaternions. `convention` names their notation, such as "euler-zxz".

    Input that is already quaternions is only normalised, and keeps its order of components. For any other input, the
    result is in the order (w, x, y, z).
    """
    if convention.startswith("quaternion"):
        lengths = np.linalg.norm(values, axis=1, keepdims=True)
        if not lengths.all():
            raise ValueError("a quaternion of four zeros is no rotation")
        return values / lengths
    if not len(values):
        return np.empty((0, 4))
    from scipy.spatial.transform import Rotation  # slow to import

    values = np.array(values, dtype=float)  # SciPy refuses read-only arrays
    if convention == "rotation-matrix":
        rotations = Rotation.from_matrix(values.reshape(-1, 3, 3))
    elif convention == "rotation-vector":
        rotations = Rotation.from_rotvec(values)
    else:
        rotations = Rotation.from_euler(_axes(convention), np.radians(values))
    return np.roll(rotations.as_quat(), 1, axis=1)


def from_points(points: Floats, convention: str) -> Floats:
    """Convert (n, 4) unit quaternions to n rotations in the notation `convention`, such as "euler-zxz".

    The input must have the scalar part first. If the notation is itself quaternions, the input is returned as it is.
    """
    if convention.startswith("quaternion"):
        return points
    if not len(points):
        return np.empty((0, len(CONVENTIONS[convention].names)))
    from scipy.spatial.transform import Rotation

    rotations = Rotation.from_quat(np.roll(points, -1, axis=1))
    if convention == "rotation-matrix":
        return np.asarray(rotations.as_matrix().reshape(-1, 9))
    if convention == "rotation-vector":
        return np.asarray(rotations.as_rotvec())
    # In gimbal lock SciPy warns that it sets the third angle to zero. The rotation is still the right one.
    with warnings.catch_warnings(action="ignore"):
        degrees: Floats = rotations.as_euler(_axes(convention), degrees=True)
    if convention == "euler-zxz":  # Bunge's first and last angles run from 0° to 360°
        degrees[:, ::2] = degrees[:, ::2].round(12) % 360
    return degrees


def are_rotation_matrices(rows: Floats) -> NDArray[np.bool_]:
    """Return a mask of the (n, 9) rows that are rotation matrices, allowing for rounding to two decimals."""
    matrices = rows.reshape(-1, 3, 3)
    errors = np.abs(matrices @ matrices.transpose(0, 2, 1) - np.eye(3)).max(axis=(1, 2))
    return (errors < 0.02) & (np.linalg.det(matrices) > 0)


def _axes(convention: str) -> str:
    return convention.removeprefix("euler-").upper()
