"""The state of one attempt to read a file, and helpers that word its error messages."""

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
"""The line number of each row, or None for a file that has no lines."""

Answer = tuple[str, dict[str, Any]]
"""One answer to a question about a file: its label, and the values of `ReadOptions` that it sets."""

_ABOUT_COLUMNS = {"layout", "dimension", "columns"}
_MOST_LISTED = 6
_LONGEST_QUOTATION = 60


@dataclass
class Grouping:
    """A request to split a file's caps into groups by the values in one column.

    The file readers fill in those values.
    """

    column: str
    """The column's name, or its number counted from 1."""
    set_aside: bool = False
    """Whether the column must be left out when the meaning of the other columns is guessed."""
    index: int = -1
    cells: list[str] | None = None
    error: ReadError | None = None
    """The reason why the column was not found."""
    lengths: Floats | None = None
    """The lengths of the vectors in the file, before they are normalised."""
    kept: Any = None
    """A mask of the file's vectors that have a direction, and so became caps."""


class Attempt:
    """The shared state of one attempt to read a file: the options, what was detected, and notes for the user."""

    def __init__(self, name: str, given: ReadOptions) -> None:
        self.name = name.lower()
        self.given = given
        self.options = given
        """The options that the user gave, together with those detected so far."""
        self.terms = Terms(body_radius=given.body_radius or EARTH_RADIUS)
        self.notes: list[str] = []
        self.remarks: list[str] = []
        """The file's titles and comments, which may state a unit or say what the centres are."""
        self.antipodes_implied = ""
        """The reason why the file's format implies antipodes, or "" if it does not."""
        self.convention: str | None = None
        """The convention in which the file gives rotations. It is copied into `terms` last, because terms with a
        convention double all sizes, while the file's sizes are measured on S³.
        """
        self.grouping: Grouping | None = None
        self.degree_signs = False
        self.sample: Sample | None = None
        """The table that the centres are being taken from, if there is one."""
        self.shown: list[list[str]] = []
        """The first rows to show in a preview, for a file that has no lines of text."""

    def note(self, sentence: str) -> None:
        """Add a note that tells the user of an assumption about the file, unless it is empty or already there."""
        if sentence and sentence not in self.notes:
            self.notes.append(sentence)

    def settle(self, **found: Any) -> None:
        """Record values of `ReadOptions` fields that were detected from the file, and not given by the user."""
        self.options = replace(self.options, **found)

    def assume(self, **found: Any) -> None:
        """Set options that the file's format dictates, as if the user had given them."""
        self.given = replace(self.given, **found)
        self.settle(**found)

    def learn(self, **found: Any) -> None:
        """Update the file's `Terms` (its coordinate system, units and kind of centre) with what has been detected."""
        self.terms = replace(self.terms, **found)

    def assign(self, roles: Sequence[str], columns: Sequence[int]) -> None:
        """Record the role, such as "lat" or "label", of each of these `columns` of the file, counted from 0."""
        if self.sample:
            self.sample.roles.update(zip(columns, roles, strict=True))

    def hold_gradients(self) -> None:
        """Record that the centres are gradient directions of diffusion MRI, which implies antipodes."""
        self.antipodes_implied = "a diffusion gradient and its opposite measure the same"
        self.learn(kind="gradients")

    def hold_rotations(self, convention: str = UNORDERED) -> None:
        """Record that the file's rows are rotations, written in `convention`, a key of `conventions.CONVENTIONS`."""
        self.antipodes_implied = "q and −q are the same rotation"
        self.learn(kind="rotations")
        self.convention = convention

    def doubt(self, question: str, answers: Sequence[Answer]) -> Doubt:
        """Return a `Doubt`, the exception that asks the user how to read the file.

        Each of the `answers` is a label and the reading options that it sets. For a question about columns, the user
        may also give an answer that is not listed.
        """
        choices = [Choice(label, ReadOptions(**new).flags, replace(self.given, **new)) for label, new in answers]
        about_columns = any(_ABOUT_COLUMNS & set(new) for _, new in answers)
        return Doubt(question, choices, open_ended=about_columns and self.sample is not None)


def blank(vectors: Floats) -> Any:
    """Return a mask of the rows that are all zero or all NaN. Diffusion MRI marks a volume with no
    gradient this way.
    """
    found: Any = ~(np.abs(vectors[:, :1]) > 0).any(axis=1)  # the first coordinate quickly rules out most rows
    found[found] = (vectors[found] == 0).all(axis=1) | np.isnan(vectors[found]).all(axis=1)
    return found


def error_at(cause: str, lines: Lines, row: int) -> ReadError:
    """Return a ReadError with the message `cause`, for the table row with the index `row`.

    `lines` has each row's line number in the file. If it is None, the error gives the row's entry number instead.
    """
    return ReadError(cause, lines[row]) if lines else ReadError(f"entry {row + 1}: {cause}")


def refuse(wrong: Any, lines: Lines, cause: str, values: Floats | None = None) -> None:
    """Raise a ReadError for the first table row in the mask `wrong`, if any. `lines` has the rows' line numbers.

    `cause` is the message. If `values` is given, the row's value replaces the {} in it.
    """
    if wrong.any():
        row = int(np.argmax(wrong))
        raise error_at(cause if values is None else cause.format(values[row]), lines, row)


def counted(count: int, noun: str) -> str:
    """Return a count with its noun in the singular or plural, such as `1 row` or `1,200 rows`."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(noun: str, items: Sequence[object]) -> str:
    """Return a list in words, such as `line 3` or `lines 3, 5 and 8`. A long list is shortened."""
    words = [str(item) for item in items[:_MOST_LISTED]]
    if len(items) > _MOST_LISTED:
        words[-1] = f"{len(items) - _MOST_LISTED + 1:,} more"
    return f"{noun} {words[0]}" if len(words) == 1 else f"{noun}s {', '.join(words[:-1])} and {words[-1]}"


def quoted(text: str) -> str:
    """Return the text in quotation marks, shortened and without unprintable characters, for use in a message."""
    start = "".join(letter if letter.isprintable() else " " for letter in text[:_LONGEST_QUOTATION])
    return f'"{start}…"' if len(text) > _LONGEST_QUOTATION else f'"{start}"'
