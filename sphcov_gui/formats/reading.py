"""The types used in reading a file of caps: the options, the result (`Reading`) and the errors."""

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

# The import dialog replaces these exact words with the name of its own control.
HOW_TO_SAY = "say which column is what, as in --columns lon=2,lat=3,angle=4,label=1 or --columns x=5,y=6,z=7"
"""Advice, for use in error messages, on how the user can tell the program what each table column holds."""

SWITCHES = {
    "radians": ("--degrees", "--radians"),
    "antipodal": ("--no-antipodal", "--antipodal"),
    "azimuth_first": ("--azimuth-second", "--azimuth-first"),
}
"""For each Boolean option for reading a file, the command-line flags that set it to False and to True."""


@dataclass(frozen=True)
class ReadOptions:
    """Options that say how to read a file of caps. Each field has a matching command-line flag.

    A field that is None is worked out from the file. If the file is ambiguous, reading raises an exception (`Doubt`)
    that lists the choices. A value that is not allowed makes reading raise a `ReadError`.

    Examples
    --------
    >>> ReadOptions(columns="lon=2,lat=3,angle=4", angle_unit="km").flags
    '--columns lon=2,lat=3,angle=4 --angle-unit km'
    """

    layout: str | None = None
    """How the numbers in a file are arranged, and how they give the caps' centres.

    Examples are "rows" for Cartesian coordinates in each row, "az-el" for azimuth and elevation, and "euler-zxz" for
    Euler angles. `LAYOUTS` lists all the values.
    """
    dimension: int | None = None
    """The number of coordinates of each cap's centre. A row of the file may have further numbers after them."""
    radians: bool | None = None
    """Whether the angles in a file are in radians (True) or degrees (False), where the file does not say."""
    antipodal: bool | None = None
    """Whether to add a cap at the point opposite each centre in the file."""
    extra: str | None = None
    """How to read a table column that may hold the caps' radii: "angle", "cosine" (of the radius) or "ignore".

    The option applies to a column named theta or radius, or else to the column after the coordinates.
    """
    azimuth_first: bool | None = None
    """For a file that gives each centre as two angles, whether the azimuth is the first of the two."""
    part: str | None = None
    """The name of the array, worksheet or JSON list to read caps from, in a file that has several."""
    decimal: str | None = None
    """The decimal mark of the numbers in a file: "point" or "comma"."""
    encoding: str | None = None
    """The file's text encoding, as the name of a Python codec."""
    columns: str | None = None
    """What the columns of a file's table hold, such as ``"lon=2,lat=3,angle=RADIUS,label=1"``.

    Each column is given by its number, counted from 1, or by its name.
    """
    angle_unit: str | None = None
    """The unit of the caps' radii, where the file states none: deg, rad, arcmin, arcsec or km."""
    body_radius: float | None = None
    """The radius in km of the planet, for converting cap radii from km to angles. The default is the Earth's."""
    origin: str | None = None
    """Where the sphere's centre lies in a file's coordinates, such as ``"500,500,0"``.

    The value ``"fit"`` means to find the centre by fitting a sphere to the file's points.
    """
    symmetry: str | None = None
    """A symmetry group to apply to the file's caps, so that each cap stands for all its symmetric copies.

    The value is the name of a point group, or the path of a JSON list of matrices.
    """
    symmetry_side: str | None = None
    """If the cap centres are 3D rotations, whether a symmetry group multiplies them on the "left" or "right"."""

    @property
    def flags(self) -> str:
        """These options for reading a file, written as command-line flags."""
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
    """A symmetry group that a file's comments mention. It is applied to the caps only if the user asks."""

    name: str
    side: str | None = None

    def flags(self, default_side: str | None) -> str:
        """Return the command-line flags that apply this symmetry group to the caps in a file.

        `default_side` is None, unless the cap centres are 3D rotations. A group can multiply rotations on the "left" or
        the "right", and `default_side` is the side that needs no flag.
        """
        side = self.side if default_side and self.side != default_side else None
        return ReadOptions(symmetry=self.name, symmetry_side=side).flags


@dataclass(frozen=True)
class Sample:
    """The first rows of the table in a file of caps, to show to the user as a preview."""

    names: list[str]
    """The name of each column in a file's table, or "" for a column that has none."""
    rows: list[list[str]]
    roles: dict[int, str] = field(default_factory=dict)
    """What each column of a file's table was read as, such as "lon" or "label", by the column's index from 0."""


@dataclass(frozen=True, eq=False)
class Reading:
    """The result of reading a file: its caps, with notes that tell the user what was assumed."""

    centers: Floats
    """The centres of the caps that were read from a file, as an (n, d) array of unit vectors.

    If the program added an antipodal copy of each cap while reading, the copies are the second half of the array.
    """
    degrees: Floats | None
    """The angular radius of each cap in degrees, or None if the file gives only centres."""
    labels: tuple[str, ...]
    """The label of each cap, or "" if it has none."""
    notes: tuple[str, ...] = ()
    options: ReadOptions = ReadOptions()
    """The options with which the file was read: those that the user gave, and those detected from the file.

    Reading the file again with these options gives the same caps.
    """
    terms: Terms = field(default_factory=Terms)
    """The coordinate system and the unit of cap size that the file used."""
    region: Region | None = None
    """The part of the sphere to be covered, if the file is a saved project that specifies one."""
    sample: Sample | None = None
    """The first rows of the table from which the caps were read, or None if the file has no table."""
    symmetry: Symmetry | None = None
    """The symmetry group to apply to the caps in a file, or None.

    With a group, each cap in the file stands for all its copies under that group.
    """
    named_symmetry: NamedSymmetry | None = None
    """A symmetry group that the file's comments mention, whether or not the user has applied it to the caps."""

    @cached_property
    def orbits(self) -> Constellation:
        """The caps exactly as the file lists them, with no antipodal or other symmetric copies added.

        If the caps have a symmetry group, each listed cap represents one orbit of that group.
        """
        # The engine takes these together with `symmetry`. The only symmetric copies in `caps` are antipodes.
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
        """The caps that were read from a file. Their radii are 0° if the file gives only centres."""
        return Constellation.from_degrees(self.centers, 0 if self.degrees is None else self.degrees)

    @cached_property
    def table(self) -> CapTable:
        """The caps as a table, with one row for each cap that the file itself lists.

        The program can add an antipodal copy of each cap while it reads a file. Such copies are left out.
        """
        count = len(self.centers)
        table = CapTable(self.centers, self.degrees, self.labels or ("",) * count, np.ones(count, dtype=bool))
        return table.take(np.arange(count // 2)) if self.options.antipodal and self.symmetry else table

    def with_table(self, table: CapTable) -> Reading:
        """Return a copy of this result of reading a file, with the caps replaced by the rows of `table`."""
        degrees = None if table.degrees is None else table.degrees.copy()  # a reading's arrays are writable
        return replace(self, centers=table.centers.copy(), degrees=degrees, labels=table.labels)


class ReadError(ValueError):
    """The error for a file from which caps cannot be read. The message is `file, line N: cause`.

    Attributes
    ----------
    cause : str
    line : int or None
        Counted from 1.
    file : str
    sample : Sample or None
        The first rows of the file's table, if a table was found before the error.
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
    """One of the answers that the user may choose when asked how to read an ambiguous file."""

    label: str
    """The text that offers the user one way to read an ambiguous file, such as "Radians"."""
    flags: str
    """The command-line flags that select one way to read an ambiguous file, such as "--radians"."""
    options: ReadOptions
    """One way to read an ambiguous file, given as the complete options with which to read the file again."""


class Doubt(ReadError):
    """The error for a file that can be read in more than one way. It carries a question for the user.

    Attributes
    ----------
    question : str
    choices : tuple of Choice
        The suggested answers, with the likeliest first.
    open_ended : bool
        Whether the user may reject all the choices, and say instead what each column holds (`ReadOptions.columns`).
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
