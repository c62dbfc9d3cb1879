"""The function `sphcov_gui.meshes`, which returns caps and their uncovered areas as PyVista meshes."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from sphcov_gui.api.inputs import Caps, prepare_caps
from sphcov_gui.engine import Monitor, Region, Symmetry
from sphcov_gui.model.session import Session

if TYPE_CHECKING:
    import pyvista as pv


def meshes(
    caps: Caps,
    angle: ArrayLike | None = None,
    *,
    region: Region | None = None,
    symmetry: Symmetry | None = None,
    pole: ArrayLike | None = None,
) -> pv.MultiBlock:
    """Return PyVista meshes of the caps, of their stereographic projections, and of the uncovered areas (holes).

    The sphere must be S² or S³. For S², the caps and holes are patches of the unit sphere. The caps project to discs in
    the plane <y, pole> = 1/2, where `pole` is the point projected from.

    For S³, the caps project to spheres in 3-space. To show the caps and holes themselves, all of S³ is mapped onto the
    3D unit ball, and the meshes are their boundary surfaces. Near the ball's centre is the point that growing caps
    would cover last. The ball's whole surface stands for a single point of S³, so a cap that contains that point is the
    outside of its mesh.

    Parameters
    ----------
    caps : (n, d) array_like, Constellation, Reading, str or Path
        An array of centres, centres with radii, the result of reading a file, or a file's path.
    angle : float or (n,) array_like, optional
        The caps' angular radii in degrees.
    region : Region, optional
        The part of the sphere that must be covered.
    symmetry : Symmetry, optional
        A group under which each cap stands for all its symmetric copies.
    pole : (d,) array_like, optional
        The point of the sphere to project from. By default the program chooses it.

    Returns
    -------
    pyvista.MultiBlock
        Three `PolyData` blocks, named "caps", "images" (the projections) and "holes". The field data holds the "pole".

        - "caps" and "images" have the cell arrays "cap", the cap's index from 0, and "number", which counts from 1.
        - "images" has the cell array "exterior". It is 1 if the cap projects to the outside of its disc or sphere.
        - "holes" has the cell array "depth_deg", the angle by which the caps must grow to close the hole. The cell
          array "hole" numbers the holes from 0, deepest first.
        - "caps" and "holes" have the point array "on_sphere", with each vertex as a unit vector of R^d.

    Raises
    ------
    ValueError
        If the input is bad, d is not 3 or 4, or there are more than 20,000 caps.
    """
    opened = prepare_caps(caps, angle, region, symmetry)
    from sphcov_gui.scene.output import surfaces  # loads VTK

    surfaces.check_meshable(opened.document)
    session = Session()
    opened.open_in(session)
    if pole is not None:
        session.set_pole(_unit_pole(pole, opened.document.dimension))
    return surfaces.MeshSource.of(session).meshes(Monitor())


def _unit_pole(pole: ArrayLike, dimension: int) -> np.ndarray:
    try:
        vector = np.asarray(pole, dtype=float)
    except (TypeError, ValueError):
        vector = np.empty(0)
    if vector.shape != (dimension,) or not 0 < np.linalg.norm(vector) < np.inf:
        raise ValueError(f"the pole must be a finite vector of {dimension} numbers, not all zero")
    return vector
