"""The working state of a parser while it reads one file of caps: options, detected facts and messages."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.formats.conventions import UNORDERED
from sphcov_gui.formats.notes import Note, Topic
from sphcov_gui.formats.reading import Choice, Doubt, ReadError, ReadOptions, Sample
from sphcov_gui.formats.terms import EARTH_RADIUS, Terms

Answer = tuple[str, dict[str, Any]]
"""One choice in a multiple-choice question that asks the user how to read an ambiguous file.

It is a pair: the text to show, and a dict of the reading options to set if the user picks this choice.
"""

_ABOUT_COLUMNS = {"layout", "dimension", "columns"}


@dataclass
class Grouping:
    """A request to split a file's caps into groups by the values in one column.

    The code that reads the file stores that column's values in this object.
    """

    column: str
    """The column whose values split a file's caps into groups: its name, or its number counted from 1."""
    set_aside: bool = False
    """True if the table column that sorts the caps into groups must not also be read as a coordinate."""
    index: int = -1
    cells: list[str] | None = None
    error: ReadError | None = None
    """The error to report if the user asked to group a file's caps by a column that the file does not have."""
    lengths: Floats | None = None
    """The length of each vector in the file before it was normalised, so that caps can be grouped by length."""
    is_cap: Any = None
    """A Boolean mask with one entry for each vector in a file: True if the vector became a cap's centre.

    Zero and NaN vectors give no cap.
    """


class ReadState:
    """The state collected while one file of caps is read.

    It holds the user's options, what has been detected about the file, and notes that tell the user what was assumed.
    """

    def __init__(self, name: str, user_options: ReadOptions) -> None:
        self.name = name.lower()
        self.user_options = user_options
        self.options = user_options
        """The options for reading a file: those that the user gave, and those detected from the file so far."""
        self.terms = Terms(body_radius=user_options.body_radius or EARTH_RADIUS)
        self.notes: list[str] = []
        self.remarks: list[str] = []
        """The titles and comments in the file being read. They may state a unit, or what the centres represent."""
        self.antipodes_implied = ""
        """The reason why each cap in the file being read also needs an antipodal cap, or "" if there is none.

        For example, if the centres are quaternions, the reason is "q and −q are the same rotation".
        """
        # Copied to `terms` only when reading ends: that doubles the radii shown, and files store them undoubled.
        self.convention: str | None = None
        """If the file being read lists 3D rotations, their notation, such as "euler-zxz". Otherwise None."""
        self.grouping: Grouping | None = None
        self.degree_signs = False
        self.sample: Sample | None = None
        """The first rows of the table from which caps are being read, or None if no table has been found."""
        self.preview_rows: list[list[str]] = []
        """The cells to show in the preview of a file, such as a workbook, that cannot be shown as lines of text."""

    def note(self, sentence: str, topic: Topic | None = None) -> None:
        """Record a sentence that tells the user what was assumed about the file. Blanks and repeats are skipped."""
        if sentence and sentence not in self.notes:
            self.notes.append(Note(sentence, topic) if topic else sentence)

    def record_options(self, **found: Any) -> None:
        """Record facts that were detected about how to read a file, such as its encoding.

        The keywords are the names of reading options, which are the fields of `ReadOptions`.
        """
        self.options = replace(self.options, **found)

    def force_options(self, **found: Any) -> None:
        """Set options for reading a file because its format requires them, as if the user had given them."""
        self.user_options = replace(self.user_options, **found)
        self.record_options(**found)

    def record_terms(self, **found: Any) -> None:
        """Record facts that were detected about a file's coordinate system and units, such as `unit="km"`."""
        self.terms = replace(self.terms, **found)

    def record_roles(self, roles: Sequence[str], columns: Sequence[int]) -> None:
        """Record what some columns of the file's table hold, such as "lat" or "label". Columns count from 0."""
        if self.sample:
            self.sample.roles.update(zip(columns, roles, strict=True))

    def mark_as_gradients(self) -> None:
        """Record that the cap centres in the file being read are gradient directions of diffusion MRI.

        A gradient and its opposite are equivalent, so by default each cap then gets an antipodal copy.
        """
        self.antipodes_implied = "a diffusion gradient and its opposite measure the same"
        self.record_terms(kind="gradients")

    def mark_as_rotations(self, convention: str = UNORDERED) -> None:
        """Record that the file's rows are 3D rotations, in a notation (`convention`) such as "euler-zxz"."""
        self.antipodes_implied = "q and −q are the same rotation"
        self.record_terms(kind="rotations")
        self.convention = convention

    def doubt(self, question: str, answers: Sequence[Answer]) -> Doubt:
        """Build an exception that asks the user a multiple-choice question about how to read an ambiguous file.

        Each of the `answers` is a pair: the text to show, and a dict of the reading options to set if the user picks
        it.
        """
        choices = [Choice(label, ReadOptions(**new).flags, replace(self.user_options, **new)) for label, new in answers]
        about_columns = any(_ABOUT_COLUMNS & set(new) for _, new in answers)
        return Doubt(question, choices, open_ended=about_columns and self.sample is not None)


def zero_or_nan(vectors: Floats) -> Any:
    """Return a mask of the vectors that are all zero or all NaN, and so have no direction."""
    # Diffusion MRI files use such a vector for a scan with no gradient.
    found: Any = ~(np.abs(vectors[:, :1]) > 0).any(axis=1)  # the first coordinate quickly rules out most rows
    found[found] = (vectors[found] == 0).all(axis=1) | np.isnan(vectors[found]).all(axis=1)
    return found
