"""A record of where the loaded caps came from."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path

from sphcov_gui.formats import Reading, ReadOptions
from sphcov_gui.formats.reading import NamedSymmetry


@dataclass(frozen=True)
class Source:
    """Where the loaded caps came from, such as a file, with the options for reading it and any notes for the user."""

    name: str = "Untitled"
    path: Path | None = None
    notes: tuple[str, ...] = ()
    options: ReadOptions = field(default_factory=ReadOptions)
    named_symmetry: NamedSymmetry | None = None
    """A symmetry group that the caps' file mentions. It is suggested to the user, and not applied unasked."""

    @classmethod
    def of(cls, reading: Reading, name: str, path: Path | None = None) -> Source:
        return cls(name, path, reading.notes, reading.options, reading.named_symmetry)
