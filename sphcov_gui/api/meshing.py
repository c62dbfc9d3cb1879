"""`sphcov_gui.meshes`."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from sphcov_gui.api.inputs import Caps, given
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
    """The caps, their images under inversion and the holes, as PyVista surfaces. For d = 3 and 4.

    In d = 3 the caps and the holes lie on the unit sphere, and the images in the plane <y, pole> = 1/2. In d = 4 the
    caps' rims and the holes' boundaries lie in the unit ball, onto which S³ is mapped with the deepest point near the
    middle, and the images are spheres in 3-space. A cap that holds the opposite point lies outside its rim there.

    Parameters
    ----------
    caps, angle, region, symmetry
        As for `show`.
    pole : (d,) array_like, optional
        The centre of inversion. By default, the one that the window would choose.

    Returns
    -------
    pyvista.MultiBlock
        A `PolyData` each for "caps", "images" and "holes". The first two have the cell arrays "cap", the index from 0,
        and "number", from 1 as in the window. "images" also has "exterior", which is 1 where the image is all that
        lies outside a disc or a sphere. "holes" has "hole", from 0 for the deepest, and "depth_deg". "caps" and "holes"
        have the point array "on_sphere", with each vertex as a unit vector of R^d. The field data holds the "pole".

    Raises
    ------
    ValueError
        If the input is bad, the dimension is not 3 or 4, or there are more than 20,000 caps.
    """
    opened = given(caps, angle, region, symmetry)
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
