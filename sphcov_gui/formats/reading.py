"""The inputs and results of reading a file: the options, the `Reading`, and the errors `ReadError` and `Doubt`."""

from __future__ import annotations

import shlex
from collections.abc import Sequence
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from sphcov_gui.engine.constellation import Constellation, Floats
from sphcov_gui.engine.region import Region
from sphcov_gui.engine.symmetry import Symmetry
from sphcov_gui.formats.cap_table import CapTable
from sphcov_gui.formats.conventions import CONVENTIONS, UNORDERED
from sphcov_gui.formats.terms import Terms

ROTATION_LAYOUTS = tuple(name for name in CONVENTIONS if name != UNORDERED)
LAYOUTS = ("rows", "columns", "flat", "az-el", "az-polar", *ROTATION_LAYOUTS)
EXTRAS = ("ignore", "angle", "cosine")
DECIMALS = ("point", "comma")

HOW_TO_SAY = "say which column is what, as in --columns lon=2,lat=3,angle=4,label=1 or --columns x=5,y=6,z=7"
"""The advice on how to give the columns' roles. The import dialog replaces these words with its own control."""

SWITCHES = {
    "radians": ("--degrees", "--radians"),
    "antipodal": ("--no-antipodal", "--antipodal"),
    "azimuth_first": ("--azimuth-second", "--azimuth-first"),
}
"""The command-line flags that set each Boolean option to False and to True. Other options are `--name value`."""


@dataclass(frozen=True)
class ReadOptions:
    """How to read a file. Whatever is None is worked out from the file, or raised as a `Doubt`.

    Each field is a flag of the command line. Reading raises a `ReadError` for a value that is not allowed.

    Examples
    --------
    >>> ReadOptions(columns="lon=2,lat=3,angle=4", angle_unit="km").flags
    '--columns lon=2,lat=3,angle=4 --angle-unit km'
    """

    layout: str | None = None
    """How the centres are laid out: one of `LAYOUTS`."""
    dimension: int | None = None
    """How many numbers make a centre. Numbers that follow them in a row are extra."""
    radians: bool | None = None
    """The unit of angles whose header does not give one. False means degrees."""
    antipodal: bool | None = None
    """Whether to add the opposite of every centre."""
    extra: str | None = None
    """One of `EXTRAS`: what the column after the centre holds, or the one named `theta` or `radius`."""
    azimuth_first: bool | None = None
    """Whether the azimuth is the first of the two angles, in the layouts az-el and az-polar."""
    part: str | None = None
    """The name of the array, sheet or JSON list, in a file that has several."""
    decimal: str | None = None
    """The decimal mark: one of `DECIMALS`."""
    encoding: str | None = None
    """The text encoding, as the name of a Python codec."""
    columns: str | None = None
    """Which column is what, by number from 1 or by name, such as ``"lon=2,lat=3,angle=RADIUS,label=1"``."""
    angle_unit: str | None = None
    """The unit of the cap sizes where the file states none: deg, rad, arcmin, arcsec or km."""
    body_radius: float | None = None
    """The radius in km of the body on whose surface sizes in km are measured. By default it is the Earth's."""
    origin: str | None = None
    """The sphere's centre in the file's coordinates, such as ``"500,500,0"``, or ``"fit"`` to find it."""
    symmetry: str | None = None
    """A group of which the file holds one centre of each orbit: a name, or the path of a JSON list of matrices."""
    symmetry_side: str | None = None
    """For rotations, "left" or "right": the side on which that group multiplies them."""

    @property
    def flags(self) -> str:
        """These options as they are typed on the command line."""
        words = []
        for name in (each.name for each in fields(self)):
            value = getattr(self, name)
            if value is not None and name in SWITCHES:
                words.append(SWITCHES[name][bool(value)])
            elif value is not None:
                joint = "=" if str(value).startswith("-") else " "
                words.append(f"--{name.replace('_', '-')}{joint}{shlex.quote(str(value))}")
        return " ".join(words)


class NamedSymmetry(NamedTuple):
    """A point group that a file mentions. It is offered to the user, and applied only on request."""

    name: str
    side: str | None = None

    def flags(self, default_side: str | None) -> str:
        """Return the command-line flags that apply this symmetry group.

        `default_side`, "left" or "right", is the side on which a group multiplies rotations if no flag says
        otherwise. It is None unless the centres are rotations.
        """
        side = self.side if default_side and self.side != default_side else None
        return ReadOptions(symmetry=self.name, symmetry_side=side).flags


@dataclass(frozen=True)
class Sample:
    """The first rows of a file's table, to show to the user. Its columns are numbered as in `ReadOptions.columns`."""

    names: list[str]
    """The name of each column, or "" if it has none."""
    rows: list[list[str]]
    roles: dict[int, str] = field(default_factory=dict)
    """The role that each column was given, by its index from 0."""


@dataclass(frozen=True, eq=False)
class Reading:
    """The caps found in a file, with notes on everything that was assumed in reading it."""

    centers: Floats
    """(n, d) unit vectors: the file's own, and then any antipodes. Other images under a symmetry are not listed."""
    degrees: Floats | None
    """(n,) cap angles, or None if the file gives none."""
    labels: tuple[str, ...]
    """The label of each cap, or "" if it has none."""
    notes: tuple[str, ...] = ()
    options: ReadOptions = ReadOptions()
    """The options in effect, with what was detected filled in. Reading again with them gives the same caps."""
    terms: Terms = field(default_factory=Terms)
    """The coordinates and the unit that the file used."""
    region: Region | None = None
    """The part of the sphere to be covered, if the file is a project that names one."""
    sample: Sample | None = None
    """The first rows of the file's table, if it has one."""
    symmetry: Symmetry | None = None
    """The group under which each row of `table` represents its orbit. The only images in `centers` are antipodes."""
    named_symmetry: NamedSymmetry | None = None
    """A group that the file names, whether or not the user has applied it."""

    @cached_property
    def orbits(self) -> Constellation:
        """The caps as the file lists them, one from each orbit of `symmetry`. Give the two to the engine together."""
        return self.caps if len(self.table) == len(self.centers) else self.caps.subset(np.arange(len(self.table)))

    def __repr__(self) -> str:
        count, dimension = self.centers.shape
        what = (
            repr(self.caps)[len("<Constellation of ") : -1]
            if self.degrees is not None
            else f"{count:,} centres in d = {dimension}"
        )
        extras = [f"symmetry {self.symmetry.name}" if self.symmetry else "", "a region" if self.region else ""]
        extras.append(f"{len(self.notes)} note{'s' * (len(self.notes) != 1)}" if self.notes else "")
        return f"<Reading of {', '.join(filter(None, [what, *extras]))}>"

    @cached_property
    def caps(self) -> Constellation:
        """The caps that were read, as a `Constellation`. Their angles are 0° if none is known."""
        return Constellation.from_degrees(self.centers, 0 if self.degrees is None else self.degrees)

    @cached_property
    def table(self) -> CapTable:
        """The caps as the file lists them, without the antipodes that were added."""
        count = len(self.centers)
        table = CapTable(self.centers, self.degrees, self.labels or ("",) * count, np.ones(count, dtype=bool))
        return table.take(np.arange(count // 2)) if self.options.antipodal and self.symmetry else table

    def with_table(self, table: CapTable) -> Reading:
        """Return a copy of this reading with the caps in `table`."""
        degrees = None if table.degrees is None else table.degrees.copy()  # a reading's arrays are writable
        return replace(self, centers=table.centers.copy(), degrees=degrees, labels=table.labels)


class ReadError(ValueError):
    """A file that cannot be read. The message is `file, line N: cause`.

    Attributes
    ----------
    cause : str
    line : int or None
        Counted from 1.
    file : str
    sample : Sample or None
        The top of the file's table, if the reading got that far.
    """

    def __init__(self, cause: str, line: int | None = None, file: str = "") -> None:
        super().__init__(cause)
        self.cause, self.line, self.file = cause, line, file
        self.sample: Sample | None = None

    def __str__(self) -> str:
        place = ", ".join(filter(None, [self.file, f"line {self.line}" if self.line else ""]))
        return f"{place}: {self.cause}" if place else self.cause


@dataclass(frozen=True)
class Choice:
    """One possible answer to the question that a `Doubt` asks about a file."""

    label: str
    """The answer in words."""
    flags: str
    """The command-line flags that give this answer."""
    options: ReadOptions
    """The options with which to read the file again: those that were given, and this answer."""


class Doubt(ReadError):
    """A file that can be read in more than one way.

    Attributes
    ----------
    question : str
    choices : tuple of Choice
        The best guess first.
    open_ended : bool
        Whether the answer may be none of them, and can then be given with `ReadOptions.columns`.
    """

    def __init__(
        self,
        question: str,
        choices: Sequence[Choice] = (),
        line: int | None = None,
        file: str = "",
        open_ended: bool = False,
    ) -> None:
        self.question, self.choices, self.open_ended = question, tuple(choices), open_ended
        width = max((len(choice.flags) for choice in choices), default=0)
        listing = "".join(f"\n  {choice.flags:<{width}}  {choice.label}" for choice in choices)
        otherwise = f"\nOr {HOW_TO_SAY}." if open_ended else ""
        super().__init__(f"{question} Add one of:{listing}{otherwise}", line, file)
