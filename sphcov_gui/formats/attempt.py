"""One attempt to read one file: the options given and what has been assumed so far. Also the wording of faults."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.formats.conventions import UNORDERED
from sphcov_gui.formats.reading import Choice, Doubt, ReadError, ReadOptions, Sample
from sphcov_gui.formats.terms import EARTH_RADIUS, Terms

Lines = Sequence[int] | None
"""The line on which each row stands, in a file that has lines."""

Answer = tuple[str, dict[str, Any]]
"""A label, and the options that it stands for."""

_ABOUT_COLUMNS = {"layout", "dimension", "columns"}
_MOST_LISTED = 6
_LONGEST_QUOTATION = 60


@dataclass
class Grouping:
    """A column by which the caps are to be grouped, and what the readers find of it."""

    column: str
    """Its name, or its number from 1."""
    set_aside: bool = False
    """Whether it must be kept out of the guesses about the other columns."""
    index: int = -1
    cells: list[str] | None = None
    error: ReadError | None = None
    """Why it was not found."""
    lengths: Floats | None = None
    """Of the vectors as the file has them."""
    kept: Any = None
    """Which of those vectors have a direction, and so became caps."""


class Attempt:
    """What the readers of one file share."""

    def __init__(self, name: str, given: ReadOptions) -> None:
        self.name = name.lower()
        self.given = given
        self.options = given
        """The given options and those worked out so far."""
        self.terms = Terms(body_radius=given.body_radius or EARTH_RADIUS)
        self.notes: list[str] = []
        self.remarks: list[str] = []
        """What the file says beside its data, in titles and comments. It may state a unit, or what the centres are."""
        self.antipodes_implied = ""
        """Why the format implies antipodes, if it does."""
        self.convention: str | None = None
        """For rotations. It goes into the terms last, since it doubles their sizes, and the file's are on S³."""
        self.grouping: Grouping | None = None
        self.degree_signs = False
        self.sample: Sample | None = None
        """The table that the centres are being taken from, if there is one."""
        self.shown: list[list[str]] = []
        """The first rows of a file that has no lines of its own to preview."""

    def note(self, sentence: str) -> None:
        """Tell the user of an assumption, once."""
        if sentence and sentence not in self.notes:
            self.notes.append(sentence)

    def settle(self, **found: Any) -> None:
        """Record options that were worked out from the file."""
        self.options = replace(self.options, **found)

    def assume(self, **found: Any) -> None:
        """Go on as if the user had given these options, since the file's format states them."""
        self.given = replace(self.given, **found)
        self.settle(**found)

    def learn(self, **found: Any) -> None:
        """Record what has been found of the file's `Terms`."""
        self.terms = replace(self.terms, **found)

    def assign(self, roles: Sequence[str], columns: Sequence[int]) -> None:
        """Record what these columns of the sample, counted from 0, were taken for."""
        if self.sample:
            self.sample.roles.update(zip(columns, roles, strict=True))

    def hold_gradients(self) -> None:
        """Record that the centres are directions of diffusion MRI."""
        self.antipodes_implied = "a diffusion gradient and its opposite measure the same"
        self.learn(kind="gradients")

    def hold_rotations(self, convention: str = UNORDERED) -> None:
        """Record that the centres are quaternions, which the file gave in one of `conventions.CONVENTIONS`."""
        self.antipodes_implied = "q and −q are the same rotation"
        self.learn(kind="rotations")
        self.convention = convention

    def doubt(self, question: str, answers: Sequence[Answer]) -> Doubt:
        """The question to raise. If it is about a table's columns, it also says how to give any other answer."""
        choices = [Choice(label, ReadOptions(**new).flags, replace(self.given, **new)) for label, new in answers]
        about_columns = any(_ABOUT_COLUMNS & set(new) for _, new in answers)
        return Doubt(question, choices, open_ended=about_columns and self.sample is not None)


def blank(vectors: Floats) -> Any:
    """(n,) which rows are all zero or all NaN, as diffusion MRI marks a volume with no gradient."""
    found: Any = ~(np.abs(vectors[:, :1]) > 0).any(axis=1)  # the first coordinate quickly rules out most rows
    found[found] = (vectors[found] == 0).all(axis=1) | np.isnan(vectors[found]).all(axis=1)
    return found


def error_at(cause: str, lines: Lines, row: int) -> ReadError:
    """The error for a row, counted from 0."""
    return ReadError(cause, lines[row]) if lines else ReadError(f"entry {row + 1}: {cause}")


def refuse(wrong: Any, lines: Lines, cause: str, values: Floats | None = None) -> None:
    """Raise for the first row that the mask marks. Its entry in `values` fills the braces in `cause`."""
    if wrong.any():
        row = int(np.argmax(wrong))
        raise error_at(cause if values is None else cause.format(values[row]), lines, row)


def counted(count: int, noun: str) -> str:
    """Such as `1 row` or `1,200 rows`."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(noun: str, items: Sequence[object]) -> str:
    """Such as `line 3` or `lines 3, 5 and 8`, cut short if long."""
    words = [str(item) for item in items[:_MOST_LISTED]]
    if len(items) > _MOST_LISTED:
        words[-1] = f"{len(items) - _MOST_LISTED + 1:,} more"
    return f"{noun} {words[0]}" if len(words) == 1 else f"{noun}s {', '.join(words[:-1])} and {words[-1]}"


def quoted(text: str) -> str:
    """A short, printable quotation from the file."""
    start = "".join(letter if letter.isprintable() else " " for letter in text[:_LONGEST_QUOTATION])
    return f'"{start}…"' if len(text) > _LONGEST_QUOTATION else f'"{start}"'
