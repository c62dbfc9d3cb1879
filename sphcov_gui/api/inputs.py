"""Converting the caps that a caller passes to `show`, `plot` or `meshes` into the program's own form."""

from __future__ import annotations

import os
from dataclasses import dataclass, replace
from numbers import Real
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from sphcov_gui.engine import Constellation, Region, Symmetry
from sphcov_gui.engine.limits import check_size
from sphcov_gui.formats import Reading
from sphcov_gui.formats.cap_table import CapTable
from sphcov_gui.model.document import Document
from sphcov_gui.model.session import Session, Source
from sphcov_gui.model.storage.loading import Loaded, Request, load

Caps = ArrayLike | Constellation | Reading | str | os.PathLike[str]
"""The forms in which the Python interface accepts caps.

They are an (n, d) array of centres, centres with radii (`Constellation`), the result of reading a file (`Reading`), and
a file's path.
"""


@dataclass(frozen=True)
class CapsInput:
    document: Document
    source: Source
    loaded: Loaded | None = None
    """The contents of the file of caps that a Python caller named, or None if the caller passed caps directly."""

    def open_in(self, session: Session) -> None:
        """Load these caps into `session`, the application state.

        If they came from a saved project, the project's display settings are restored too.
        """
        state = self.loaded.view_state if self.loaded else None
        with session.events.held():
            session.open(self.document, self.source, pole=state.pole if state else None)
            if state:
                session.restore(state)


def prepare_caps(caps: Caps, angle: ArrayLike | None, region: Region | None, symmetry: Symmetry | None) -> CapsInput:
    """Validate the caps that a Python caller passed as an array, an object or a file's path, and load them.

    `angle` is the caps' radius in degrees, `region` is the part of the sphere to be covered, and `symmetry` is a group
    that adds copies of the caps. Each overrides any value stored with the caps, unless it is None. Bad input raises a
    ValueError.
    """
    if region is not None and not isinstance(region, Region):
        raise ValueError(f"the region must be a sphcov_gui.engine.Region, not {type(region).__name__}")
    if symmetry is not None and not isinstance(symmetry, Symmetry):
        raise ValueError(f"the symmetry must be a sphcov_gui.engine.Symmetry, not {type(symmetry).__name__}")
    loaded, source = None, Source("Caps from Python")
    if isinstance(caps, str | os.PathLike):
        # Pass a single angle on, so that reading does not ask the user about the file's own cap angles.
        loaded = load(Request(Path(caps).absolute(), angle=float(angle) if isinstance(angle, Real) else None))
        document, source = loaded.document, loaded.source
    elif isinstance(caps, Reading):
        document, source = Document.from_reading(caps), replace(source, notes=caps.notes)
    elif isinstance(caps, Constellation):
        document = Document.of(caps.centers, _tidy_degrees(caps))
    else:
        document = Document.of(caps, None)
    if angle is not None:
        degrees = CapTable.of(document.centers, angle).degrees
        document = replace(document, table=replace(document.table, degrees=degrees), fitted=False)
    if region is not None:
        document = document.with_region(region)
    if symmetry is not None:
        document = document.with_symmetry(symmetry)
    check_size(len(document), document.dimension)
    return CapsInput(document, source, loaded)


def _tidy_degrees(caps: Constellation) -> ArrayLike:
    """Convert the caps' radii from radians to degrees, so that 30° does not come back as 29.999999999999996°.

    A result is rounded only if it converts back to exactly the same radians.
    """
    degrees = np.degrees(caps.angles)
    rounded = degrees.round(12)
    return np.where(np.radians(rounded) == caps.angles, rounded, degrees)
