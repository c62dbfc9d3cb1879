"""What a lesson is made of, and which come with the program."""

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
CLASS = FOLDER / "class.toml"
"""A short run through pages of the shipped lessons."""


class LessonError(ValueError):
    """The message names the file, the page and the cause."""


@dataclass(frozen=True, eq=False)
class PageScene:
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
    """Degrees: where Steiner's chain starts, if all but the first two caps are one."""
    angle_slider: tuple[float, float] | None
    """Degrees: the ends of a fine slider for the cap angle, if the page has one."""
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
        """Whether the session has these caps, at whatever angle, and with their chain wherever it starts."""
        theirs, ours = session.document, self.document
        if self.chain is not None and len(theirs) == len(ours):
            links = range(2, len(ours))
            theirs, ours = theirs.without(links), ours.without(links)
        return session.source.path is None and theirs.same_but_for_angle(ours) and theirs.region == ours.region

    def set_in(self, session: Session, name: str) -> None:
        """Set everything but the cameras in the session. This replaces what is open, without asking."""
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
    """The document's first two caps, and Steiner's chain between them."""
    pair = document.without(range(2, len(document)))
    links = steiner_chain(pair.caps, np.radians(start_deg))
    return pair.added(links.centers, np.degrees(links.angles))


@dataclass(frozen=True, eq=False)
class Slide:
    """Some text, the scene that goes with it, and the figures that it states of that scene."""

    text: str
    scene: PageScene
    figures: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Goal:
    """Something for the student to reach. The page's answer is a solution."""

    reach: dict[str, tuple[float, float] | str]
    """For each figure, the range that it must lie in, or the word that it must be."""
    meter: str
    """A sentence with figures in braces, which follow the student's moves."""
    missing: str
    """A sentence of the same kind, shown until the goal is reached. If it is empty, one is made from `reach`."""
    hint: str
    keep: Document | None
    """Caps that must stay as they are."""


@dataclass(frozen=True, eq=False)
class Page:
    title: str
    opening: Slide
    ask: str
    answer: Slide | None
    goal: Goal | None = None
    action: str = ""
    """What to do with the mouse, from the key `try`. A handout leaves it out."""


@dataclass(frozen=True, eq=False)
class Lesson:
    title: str
    path: Path
    pages: tuple[Page, ...]
    number: int | None
    """The number that starts its file's name, if it comes with the program."""
    sequel: Path | None
    """The shipped lesson after the one that its last page belongs to."""


def shipped_by_number() -> dict[int, Path]:
    """The lessons that come with the program, in teaching order, by the number that starts each file's name."""
    return dict(sorted((int(path.name.partition("_")[0]), path) for path in FOLDER.glob("[0-9]*_*.toml")))


def shipped_paths() -> list[Path]:
    return list(shipped_by_number().values())


def shipped_lessons() -> list[tuple[str, Path]]:
    """Their titles and files, in teaching order."""
    return [(tomllib.loads(path.read_text("utf-8"))["title"], path) for path in shipped_paths()]


@contextmanager
def at(place: str) -> Iterator[None]:
    """Turn any error in the block into a `LessonError` whose message starts with `place`."""
    try:
        yield
    except OSError as error:
        raise LessonError(f"{place}: {error.strerror or error}") from error
    except ValueError as error:
        raise LessonError(f"{place}{', ' if isinstance(error, LessonError) else ': '}{error}") from error
