"""The constellations that come with the program, as listed in assets/examples/index.json."""

from __future__ import annotations

import json
from dataclasses import dataclass, replace
from functools import cache

from sphcov_gui.formats import ReadOptions, read
from sphcov_gui.formats.notes import Routine
from sphcov_gui.formats.regions import parse_region
from sphcov_gui.model.session import Session
from sphcov_gui.resources import ASSETS


@dataclass(frozen=True)
class Example:
    file: str
    title: str
    group: str
    about: str = ""
    """Shown with the notes."""
    region: str = ""
    """As `--region` takes it."""
    symmetry: str | None = None
    """As `--symmetry` takes it."""

    def open_in(self, session: Session) -> None:
        """Replace what is open, without asking."""
        reading = read(ASSETS / "examples" / self.file, ReadOptions(symmetry=self.symmetry))
        region = parse_region([self.region], reading.centers) if self.region else None
        session.open_reading(
            replace(reading, notes=(Routine(self.about),) if self.about else ()), self.title, region=region
        )


@cache
def examples() -> tuple[Example, ...]:
    """The first is the one that the window opens on."""
    return tuple(Example(**entry) for entry in json.loads((ASSETS / "examples" / "index.json").read_text("utf-8")))
