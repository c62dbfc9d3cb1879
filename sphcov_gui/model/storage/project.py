"""Reads and writes project files, which hold a set of caps together with how the caps are displayed."""

from __future__ import annotations

import os
from dataclasses import Field, dataclass
from pathlib import Path
from typing import Any

import numpy as np

from sphcov_gui.engine.constellation import Ints
from sphcov_gui.formats import ReadError, Reading, native, project
from sphcov_gui.formats.raw import read_bytes
from sphcov_gui.model.board.saved import board_from_json, board_to_json
from sphcov_gui.model.document import Document
from sphcov_gui.model.look import Look
from sphcov_gui.model.session import Cameras, Session, Source, ViewState
from sphcov_gui.model.session.view_state import LOOK_FIELDS
from sphcov_gui.model.storage.entries import ValidatedDict, cameras_to_json, is_whole
from sphcov_gui.model.walk.steps import Stage, Step

_MOST_COLORS = 255


@dataclass(frozen=True, eq=False)
class ProjectContents:
    """The contents of a project file: its parsed JSON, its caps ready for editing, and how they were displayed."""

    project: project.Project
    document: Document
    view_state: ViewState


def open_project(session: Session, path: str | os.PathLike[str]) -> Cameras | None:
    """Load a project file's caps and display settings into `session`, and return its saved cameras, if any."""
    opened = read_project(path)
    caps = opened.project.caps
    with session.events.held():
        source = Source(Path(path).name, Path(path), caps.notes)
        session.open(opened.document, source, pole=opened.view_state.pole)
        session.restore(opened.view_state)
    return opened.view_state.cameras


def is_project(path: str | os.PathLike[str]) -> bool:
    start = b""
    if os.path.isfile(path) and os.access(path, os.R_OK):
        with open(path, "rb") as stream:
            start = stream.read(4096)
    return project.is_project(os.fspath(path), start.decode(errors="replace"))


def read_project(path: str | os.PathLike[str]) -> ProjectContents:
    """Read the caps and display settings from a project file. Any failure raises a `ReadError`."""
    try:
        data = read_bytes(path)
        try:
            return parse_project(data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8"))
        except UnicodeDecodeError as error:
            raise ReadError("it is not UTF-8 text, as a project is", data.count(b"\n", 0, error.start) + 1) from None
    except ReadError as error:
        error.file = os.fspath(path)
        raise


def parse_project(text: str) -> ProjectContents:
    """Parse the caps and display settings from a project file's JSON text. Any failure raises a `ReadError`."""
    found = project.from_json(native.load_json(text))
    document = Document.from_reading(found.caps, region=found.region).with_values(~found.enabled, enabled=False)
    return ProjectContents(found, document, _view_state_from(ValidatedDict(found.view_state, "scene"), document))


def save_project(
    path: str | os.PathLike[str], document: Document, view_state: ViewState, others: dict[str, Any] | None = None
) -> None:
    caps = Reading(document.centers, None, (), terms=document.terms, symmetry=document.symmetry)
    caps = caps.with_table(document.table)
    project.write_project(
        path, project.Project(caps, document.enabled, _view_state_to(view_state), others or {}, document.region)
    )


def _view_state_to(view_state: ViewState) -> dict[str, Any]:
    """Return a snapshot of the selection, display settings and cameras as JSON. Caps count from 1, as on screen."""
    step = view_state.step
    entries = {
        "pole": view_state.pole,
        "step": {
            "rims": [int(number) + 1 for number in step.path],
            "stage": step.stage,
            "index": int(step.index) + (step.stage is Stage.RIM),
            "guided": view_state.guided,
        },
        "selected": None if view_state.selected is None else int(view_state.selected) + 1,
        "hole": view_state.hole,
        "close_up": view_state.close_up,
        "probe": view_state.probe,
        "look": view_state.look,
        "colors": view_state.colors,
    }
    if view_state.board:
        entries["board"] = board_to_json(view_state.board)
    if view_state.cameras:
        entries["cameras"] = cameras_to_json(view_state.cameras)
    return {key: value.tolist() if isinstance(value, np.ndarray) else value for key, value in entries.items()}


def _view_state_from(entries: ValidatedDict, document: Document) -> ViewState:
    count, dimension = len(document), document.dimension
    step, look = entries.within("step"), entries.within("look")
    return ViewState(
        pole=entries.direction("pole", dimension),
        step=_step(step, document),
        guided=step.switch("guided", False),
        selected=entries.cap("selected", document.numbering.first_edge),
        hole=entries.direction("hole", dimension),
        close_up=entries.switch("close_up", False),
        probe=entries.direction("probe", dimension),
        look={each.name: look.setting(each, _look_default(look, each)) for each in LOOK_FIELDS},
        colors=_colors(entries.get("colors"), count),
        board=board_from_json(entries.get("board"), "scene.board") if "board" in entries else None,
        cameras=entries.cameras("cameras"),
    )


def count_rims(document: Document) -> int:
    """Return the number of caps plus the number of edges of the region to be covered.

    If the user's symmetry group generates copies of the caps, they are counted too. If the region is a union of convex
    pieces, only the piece with the most edges is counted.
    """
    region = document.drawn_region
    return document.numbering.first_edge + (max(map(len, region.pieces)) if region else 0)


def _step(entries: ValidatedDict, document: Document) -> Step:
    count, levels = count_rims(document), document.dimension - 2
    if len(rims := entries.caps("rims", count)) > levels:
        raise entries.wrong("rims", f"a list of at most {levels} cap numbers")
    stage = Stage(entries.word("stage", list(Stage), Stage.CAPS))
    if stage is Stage.RIM:
        index = entries.whole("index", 1, count) - 1
    else:  # a count of intervals, or a depth
        index = entries.whole("index", 0, 2 * count + document.dimension)
    return Step(rims, stage, index)


def _colors(found: Any, count: int) -> Ints | None:
    """Convert `found`, a saved file's list of colour indices for `count` caps, to an array.

    Return None if the list is invalid, as when a script has added caps to the file.
    """
    fits = isinstance(found, list) and len(found) == count and all(is_whole(place, 0, _MOST_COLORS) for place in found)
    return np.array(found, dtype=np.intp) if fits else None


def _look_default(look: ValidatedDict, field: Field[Any]) -> Any:
    """Return the value to use for a display setting that is missing from `look`, the settings in a saved file.

    `field` is the dataclass field that defines the setting. The result is normally the field's default. A file that is
    older than the setting gets `field.metadata["before"]` instead, if that key exists, so that the file looks as it
    used to.
    """
    default = getattr(Look(), field.name)
    return field.metadata.get("before", default) if look.found and field.name not in look.found else default
