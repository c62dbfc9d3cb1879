"""The constellations that come with the program, as listed in assets/examples/index.json."""

from __future__ import annotations

import json
from dataclasses import dataclass, replace
from functools import cache

from sphcov_gui.formats import ReadOptions, read
from sphcov_gui.formats.notes import Routine, Topic
from sphcov_gui.formats.regions import parse_region
from sphcov_gui.model.session import Session
from sphcov_gui.resources import ASSETS


@dataclass(frozen=True)
class Example:
    file: str
    title: str
    group: str
    about: str = ""
    """A description, which is shown with the file's notes."""
    region: str = ""
    """The region to cover, written as the value of `--region`."""
    symmetry: str | None = None
    """The symmetry group, written as the value of `--symmetry`."""

    def open_in(self, session: Session) -> None:
        """Open the example in the session, without asking about unsaved work."""
        reading = read(ASSETS / "examples" / self.file, ReadOptions(symmetry=self.symmetry))
        region = parse_region([self.region], reading.centers) if self.region else None
        notes = (Routine(self.about, Topic.SYMMETRY if self.symmetry else None),) if self.about else ()
        session.open_reading(replace(reading, notes=notes), self.title, region=region)


@cache
def examples() -> tuple[Example, ...]:
    """Return the examples that come with the program. The first is the one that the window opens by default."""
    return tuple(Example(**entry) for entry in json.loads((ASSETS / "examples" / "index.json").read_text("utf-8")))
