"""The example sets of caps that come with the program, as listed in assets/examples/index.json."""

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
    """A description of a built-in example set of caps, which the user can read once the example is loaded."""
    region: str = ""
    """The part of the sphere that an example's caps must cover, in the syntax of the `--region` option."""
    symmetry: str | None = None
    """The symmetry group of an example's caps, in the syntax of the `--symmetry` option."""

    def open_in(self, session: Session) -> None:
        """Load this built-in example set of caps into the application, without asking about unsaved work."""
        reading = read(ASSETS / "examples" / self.file, ReadOptions(symmetry=self.symmetry))
        region = parse_region([self.region], reading.centers) if self.region else None
        notes = (Routine(self.about, Topic.SYMMETRY if self.symmetry else None),) if self.about else ()
        session.open_reading(replace(reading, notes=notes), self.title, region=region)


@cache
def examples() -> tuple[Example, ...]:
    """Return the example sets of caps that come with the program. The window shows the first by default."""
    return tuple(Example(**entry) for entry in json.loads((ASSETS / "examples" / "index.json").read_text("utf-8")))
