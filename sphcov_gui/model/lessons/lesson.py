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
"""The path of a ten-minute lesson for classroom use, which is made of pages from the other built-in lessons."""


class LessonError(ValueError):
    """An error in a lesson's file. The message names the file, the page and the cause."""


@dataclass(frozen=True, eq=False)
class PageSetup:
    """What a lesson's page puts on screen: the caps, cameras, display settings and visible panels.

    A lesson's TOML file gives these in a table called `scene`, whose keys docs/lessons.md describes.
    """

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
    """The rotation in degrees of the Steiner chain that a lesson's page shows, or None if it shows no chain.

    A Steiner chain is a ring of caps that each touch two given caps. The whole ring can rotate between those two.
    """
    angle_slider: tuple[float, float] | None
    """The range in degrees of a slider that lets the student resize the caps on a lesson's page.

    None means that the page has no slider.
    """
    drawing: Board | None
    """The 2D drawing of points and shapes that a lesson's page uses to teach circle inversion, or None."""
    seconds: float
    banner: bool
    close_up: bool
    curtain: bool
    steps: bool
    algorithm: bool
    turning: bool
    scratch: bool

    def is_open_in(self, session: Session) -> bool:
        """Whether the caps that are loaded in `session` are the caps that this lesson page shows.

        They still count as the same if the student has resized them all alike, or has rotated a Steiner chain of caps.
        """
        theirs, ours = session.document, self.document
        if self.chain is not None and len(theirs) == len(ours):
            links = range(2, len(ours))
            theirs, ours = theirs.without(links), ours.without(links)
        return session.source.path is None and theirs.same_but_for_angle(ours) and theirs.region == ours.region

    def apply_to(self, session: Session, name: str) -> None:
        """Load this lesson page's caps and display settings into `session`, under the title `name`.

        Whatever was loaded is replaced without asking. The cameras are not set.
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
    """Return the first two caps of `document`, with a Steiner chain between them: a ring of caps that each touch both.

    `start_deg` is the position of the chain's first cap around the ring, in degrees.
    """
    pair = document.without(range(2, len(document)))
    links = steiner_chain(pair.caps, np.radians(start_deg))
    return pair.added(links.centers, np.degrees(links.angles))


@dataclass(frozen=True, eq=False)
class Slide:
    """One screen of a tutorial: some text, and the caps and display settings to show with that text.

    `stated_values` lists the values that the text quotes, so that they can be compared with computed values.
    """

    text: str
    setup: PageSetup
    stated_values: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Goal:
    """A task that a lesson's page sets for the student, such as covering the sphere with at most 13 caps."""

    reach: dict[str, tuple[float, float] | str]
    """The targets that a student must meet to complete a lesson's task, keyed by the quantity that is measured.

    A target is a range of numbers or a word, as in {"caps": (1, 13), "verdict": "covered"}.
    """
    meter: str
    """A template for the sentence that shows a student's progress on a task, such as "You have used {caps} caps."

    Each name in braces is replaced by that quantity's current value.
    """
    missing: str
    """A template for the sentence that tells a student what is still needed to complete a lesson's task.

    A name in braces, such as {caps}, is replaced by that quantity's current value. If the template is empty, the
    program writes its own sentences.
    """
    hint: str
    keep: Document | None
    """The caps that the student must leave unchanged while doing a lesson's task, or None if any cap may change."""


@dataclass(frozen=True, eq=False)
class LessonPage:
    title: str
    opening: Slide
    ask: str
    answer: Slide | None
    goal: Goal | None = None
    action: str = ""
    """Text that tells the student what to try with the mouse on a lesson's page. Printed handouts leave it out.

    Its key in the lesson's file is `try`.
    """


@dataclass(frozen=True, eq=False)
class Lesson:
    title: str
    path: Path
    pages: tuple[LessonPage, ...]
    number: int | None
    """A built-in lesson's place in the course, read from the start of its file name. None for any other lesson."""
    sequel: Path | None
    """The path of the built-in lesson that the student is offered after finishing this lesson, or None."""


def shipped_by_number() -> dict[int, Path]:
    """Return a dict from each built-in lesson's number to the path of its file, in teaching order."""
    return dict(sorted((int(path.name.partition("_")[0]), path) for path in FOLDER.glob("[0-9]*_*.toml")))


def shipped_paths() -> list[Path]:
    return list(shipped_by_number().values())


def shipped_lessons() -> list[tuple[str, Path]]:
    """Return the title and path of each built-in lesson, in teaching order."""
    return [(tomllib.loads(path.read_text("utf-8"))["title"], path) for path in shipped_paths()]


@contextmanager
def errors_at(place: str) -> Iterator[None]:
    """Turn a ValueError or OSError in the `with` block into a `LessonError`, whose message starts with `place`."""
    try:
        yield
    except OSError as error:
        raise LessonError(f"{place}: {error.strerror or error}") from error
    except ValueError as error:
        raise LessonError(f"{place}{', ' if isinstance(error, LessonError) else ': '}{error}") from error
