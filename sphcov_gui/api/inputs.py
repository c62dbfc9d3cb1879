"""Turns whatever a caller gives as caps into a document."""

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
"""An (n, d) array of centres, a `Constellation`, a `Reading`, or the path of a file or a project."""


@dataclass(frozen=True)
class Given:
    document: Document
    source: Source
    loaded: Loaded | None = None
    """The file, if the caps came from one."""

    def open_in(self, session: Session) -> None:
        """A project brings its pole, its step and its look."""
        state = self.loaded.view_state if self.loaded else None
        with session.events.held():
            session.open(self.document, self.source, pole=state.pole if state else None)
            if state:
                session.restore(state)


def given(caps: Caps, angle: ArrayLike | None, region: Region | None, symmetry: Symmetry | None) -> Given:
    """`angle`, in degrees, `region` and `symmetry` replace those that the caps bring. A ValueError names any fault."""
    if region is not None and not isinstance(region, Region):
        raise ValueError(f"the region must be a sphcov_gui.engine.Region, not {type(region).__name__}")
    if symmetry is not None and not isinstance(symmetry, Symmetry):
        raise ValueError(f"the symmetry must be a sphcov_gui.engine.Symmetry, not {type(symmetry).__name__}")
    loaded, source = None, Source("Caps from Python")
    if isinstance(caps, str | os.PathLike):
        # One angle is passed on, since it spares the reader any question about the file's own.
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
    return Given(document, source, loaded)


def _tidy_degrees(caps: Constellation) -> ArrayLike:
    """Round numbers wherever they give the very same radians, so that 30° does not come back as 29.999999999999996°."""
    degrees = np.degrees(caps.angles)
    rounded = degrees.round(12)
    return np.where(np.radians(rounded) == caps.angles, rounded, degrees)
