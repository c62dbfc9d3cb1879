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
    """Return PyVista meshes of the caps, their images under inversion, and the holes (uncovered areas).

    The sphere must lie in R^d with d = 3 or 4. For d = 3, the caps and the holes lie on the unit sphere. Inversion
    about a point of the sphere, the pole, maps the caps to discs in the plane <y, pole> = 1/2.

    For d = 4, all of S³ is mapped into the 3D unit ball, with the least-covered point near the ball's centre. The
    meshes are the boundaries of the caps and the holes. The point of S³ opposite that centre is spread over the ball's
    surface, so a cap that contains it lies outside its own mesh. The images under inversion are spheres in 3-space.

    Parameters
    ----------
    caps, angle, region, symmetry
        As for `show`.
    pole : (d,) array_like, optional
        The centre of inversion. The default is the point that the program's window would use.

    Returns
    -------
    pyvista.MultiBlock
        Three `PolyData` blocks, named "caps", "images" and "holes". The field data holds the "pole".

        - "caps" and "images" have the cell arrays "cap", the cap's index from 0, and "number", which counts from 1.
        - "images" has the cell array "exterior". It is 1 if the image is the outside of its disc or sphere.
        - "holes" has the cell arrays "hole", an index from 0 for the deepest, and "depth_deg". A hole's depth is the
          angle by which the caps must grow to close it.
        - "caps" and "holes" have the point array "on_sphere", with each vertex as a unit vector of R^d.

    Raises
    ------
    ValueError
        If the input is bad, the dimension is not 3 or 4, or there are more than 20,000 caps.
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
