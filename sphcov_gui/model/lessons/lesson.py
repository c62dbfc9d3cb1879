"""The data classes that make up a lesson, and the list of lessons that come with the program."""

from __future__ import annotations

import tomllib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.engine.pictures.constructions import steiner_chain
from sphcov_gui.model.board.board import Board
from sphcov_gui.model.document import Document
from sphcov_gui.model.session import Cameras, Session, Source, ViewState
from sphcov_gui.model.walk.steps import Step
from sphcov_gui.resources import ASSETS

FOLDER = ASSETS / "lessons"
SHORT_LESSON = FOLDER / "class.toml"
"""The file of a short lesson that is made of pages from the built-in lessons."""


class LessonError(ValueError):
    """An error in a lesson. The message names the file, the page and the cause."""


@dataclass(frozen=True, eq=False)
class PageSetup:
    """What a page or its answer puts on screen. docs/lessons.md describes each field."""

    document: Document
    pole: Floats | None
    point: Floats | None
    select: int | None
    step: Step
    look: dict[str, Any]
    face: Floats | None
    span: float | None
    cameras: Cameras | None
    hole: Floats | None
    chain: float | None
    """The angle in degrees at which a Steiner chain starts, if the caps after the first two form one."""
    angle_slider: tuple[float, float] | None
    """The range in degrees of a fine slider for the cap angle, if the page has one."""
    drawing: Board | None
    """What is on the inversion board."""
    seconds: float
    banner: bool
    close_up: bool
    curtain: bool
    steps: bool
    algorithm: bool
    turning: bool
    scratch: bool

    def is_open_in(self, session: Session) -> bool:
        """Whether the caps open in `session` are those of this lesson scene.

        Their common angle may differ, and so may the starting position of a Steiner chain (a ring of tangent caps).
        """
        theirs, ours = session.document, self.document
        if self.chain is not None and len(theirs) == len(ours):
            links = range(2, len(ours))
            theirs, ours = theirs.without(links), ours.without(links)
        return session.source.path is None and theirs.same_but_for_angle(ours) and theirs.region == ours.region

    def apply_to(self, session: Session, name: str) -> None:
        """Open this lesson scene in the session under the title `name`, replacing what is open without asking.

        The cameras are not set.
        """
        with session.events.held():
            if not self.is_open_in(session) or session.source.name != name:
                session.open(self.document, Source(name), pole=self.pole)
            elif not np.array_equal(session.document.degrees, self.document.degrees) or self.chain is not None:
                session.edit(self.document, "cap angle")
            session.board.open(self.drawing)
            session.mark_saved(session.source, session.document)
            session.restore(
                ViewState(self.pole, self.step, True, self.select, hole=self.hole, probe=self.point, look=self.look)
            )


def with_chain(document: Document, start_deg: float) -> Document:
    """Return the document's first two caps, with a Steiner chain (a ring of caps tangent to both) between them.

    `start_deg` is the position of the chain's first cap around the ring, in degrees.
    """
    pair = document.without(range(2, len(document)))
    links = steiner_chain(pair.caps, np.radians(start_deg))
    return pair.added(links.centers, np.degrees(links.angles))


@dataclass(frozen=True, eq=False)
class Slide:
    """The opening or the answer of a lesson's page: its text, its scene, and the values that the text states."""

    text: str
    setup: PageSetup
    stated_values: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Goal:
    """A task that a lesson's page sets for the student. The scene of the page's answer is one solution."""

    reach: dict[str, tuple[float, float] | str]
    """For each quantity's name, the range in which it must lie, or the word that it must equal."""
    meter: str
    """A progress sentence with names of quantities in braces, which are replaced by their current values."""
    missing: str
    """A sentence with quantities in braces, shown until the goal is reached. If empty, it is made from `reach`."""
    hint: str
    keep: Document | None
    """The caps that the student must leave unchanged, if any."""


@dataclass(frozen=True, eq=False)
class LessonPage:
    title: str
    opening: Slide
    ask: str
    answer: Slide | None
    goal: Goal | None = None
    action: str = ""
    """An instruction for the mouse, from the page's key `try`. A handout leaves it out."""


@dataclass(frozen=True, eq=False)
class Lesson:
    title: str
    path: Path
    pages: tuple[LessonPage, ...]
    number: int | None
    """The number at the start of the lesson's file name, if it comes with the program."""
    sequel: Path | None
    """The built-in lesson that follows the one to which this lesson's last page belongs."""


def shipped_by_number() -> dict[int, Path]:
    """Return the paths of the built-in lessons, in teaching order, by the number that starts each file's name."""
    return dict(sorted((int(path.name.partition("_")[0]), path) for path in FOLDER.glob("[0-9]*_*.toml")))


def shipped_paths() -> list[Path]:
    return list(shipped_by_number().values())


def shipped_lessons() -> list[tuple[str, Path]]:
    """Return the title and path of each built-in lesson, in teaching order."""
    return [(tomllib.loads(path.read_text("utf-8"))["title"], path) for path in shipped_paths()]


@contextmanager
def errors_at(place: str) -> Iterator[None]:
    """Turn any error in the block into a `LessonError` whose message starts with `place`."""
    try:
        yield
    except OSError as error:
        raise LessonError(f"{place}: {error.strerror or error}") from error
    except ValueError as error:
        raise LessonError(f"{place}{', ' if isinstance(error, LessonError) else ': '}{error}") from error
