"""Projects: a document and its view state, to a file and back."""

from __future__ import annotations

import os
from dataclasses import Field, dataclass, replace
from enum import StrEnum
from pathlib import Path
from typing import Any

import numpy as np

from sphcov_gui.engine.constellation import Floats, Ints, unit_centers
from sphcov_gui.formats import ReadError, Reading, native, project
from sphcov_gui.formats.files import read_bytes
from sphcov_gui.model.camera import MAX_SPAN, MIN_SPAN, Camera
from sphcov_gui.model.document import Document
from sphcov_gui.model.look import Look
from sphcov_gui.model.session import Cameras, Session, Source, ViewState
from sphcov_gui.model.session.view_state import LOOK_FIELDS
from sphcov_gui.model.walk.steps import Stage, Step

_SIDES = ("left", "right")
_MOST_COLORS = 255
_FAR = 1e100  # past any image of a point, and still safe to square


@dataclass(frozen=True, eq=False)
class Opened:
    """What a project holds."""

    project: project.Project
    document: Document
    view_state: ViewState


def open_project(session: Session, path: str | os.PathLike[str]) -> Cameras | None:
    """Open a project in `session`. Returns the cameras to pass to `Views.restore`, if it has any."""
    opened = read_project(path)
    caps = opened.project.caps
    with session.events.held():
        source = Source(Path(path).name, Path(path), caps.notes)
        session.open(opened.document, source, pole=opened.view_state.pole, fit_angle=caps.degrees is None)
        session.restore(opened.view_state)
    return opened.view_state.cameras


def is_project(path: str | os.PathLike[str]) -> bool:
    start = b""
    if os.path.isfile(path) and os.access(path, os.R_OK):
        with open(path, "rb") as stream:
            start = stream.read(4096)
    return project.is_project(os.fspath(path), start.decode(errors="replace"))


def read_project(path: str | os.PathLike[str]) -> Opened:
    """Raises only `ReadError`."""
    try:
        data = read_bytes(path)
        try:
            return parse_project(data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8"))
        except UnicodeDecodeError as error:
            raise ReadError("it is not UTF-8 text, as a project is", data.count(b"\n", 0, error.start) + 1) from None
    except ReadError as error:
        error.file = os.fspath(path)
        raise


def parse_project(text: str) -> Opened:
    """As `read_project`, from text."""
    found = project.from_json(native.load_json(text))
    caps = found.caps
    document = Document.of(caps.centers, 0 if caps.degrees is None else caps.degrees, caps.labels, caps.terms)
    document = replace(document, enabled=found.enabled, region=found.region)
    return Opened(found, document, _view_state_from(_Entries(found.scene, "scene"), document))


def save_project(
    path: str | os.PathLike[str], document: Document, view_state: ViewState, others: dict[str, Any] | None = None
) -> None:
    caps = Reading(document.centers, document.degrees, document.labels, terms=document.terms)
    project.write_project(
        path, project.Project(caps, document.enabled, _view_state_to(view_state), others or {}, document.region)
    )


def _view_state_to(view_state: ViewState) -> dict[str, Any]:
    """Caps are numbered from 1, as people see them."""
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
    if view_state.cameras:
        entries["cameras"] = {
            side: camera_to_json(camera) for side, camera in zip(_SIDES, view_state.cameras, strict=True)
        }
    return {key: value.tolist() if isinstance(value, np.ndarray) else value for key, value in entries.items()}


def camera_to_json(camera: Camera) -> dict[str, Any]:
    """As projects and lessons hold it."""
    entries = {"center": camera.center.tolist(), "axes": camera.axes.tolist(), "span": float(camera.span)}
    return entries if camera.middle is None else entries | {"middle": camera.middle.tolist()}


def _view_state_from(entries: _Entries, document: Document) -> ViewState:
    count, dimension = len(document), document.dimension
    step, look, cameras = entries.within("step"), entries.within("look"), entries.within("cameras")
    return ViewState(
        pole=entries.direction("pole", dimension),
        step=_step(step, document),
        guided=step.switch("guided", False),
        selected=None if entries.get("selected") is None else entries.whole("selected", 1, count) - 1,
        hole=entries.direction("hole", dimension),
        close_up=entries.switch("close_up", False),
        probe=entries.direction("probe", dimension),
        look={each.name: _look_value(look, each) for each in LOOK_FIELDS},
        colors=_colors(entries.get("colors"), count),
        cameras=(_camera(cameras.within("left")), _camera(cameras.within("right"))) if cameras.found else None,
    )


def _step(entries: _Entries, document: Document) -> Step:
    """The edges of the region are numbered on from the last cap."""
    edges = max(map(len, document.region.pieces)) if document.region else 0
    count, levels, rims = len(document) + edges, document.dimension - 2, entries.get("rims", [])
    if not isinstance(rims, list) or len(rims) > levels or not all(_whole(rim, 1, count) for rim in rims):
        raise entries.wrong("rims", f"a list of at most {levels} cap numbers from 1 to {count}")
    stage = entries.word("stage", Stage.CAPS)
    if stage is Stage.RIM:
        index = entries.whole("index", 1, count) - 1
    else:  # a count of intervals, or a depth
        index = entries.whole("index", 0, 2 * count + document.dimension)
    return Step(tuple(rim - 1 for rim in rims), stage, index)


def _colors(found: Any, count: int) -> Ints | None:
    """A list that does not fit, as when a script has added caps, is passed over: the colours are dealt afresh."""
    fits = isinstance(found, list) and len(found) == count and all(_whole(place, 0, _MOST_COLORS) for place in found)
    return np.array(found, dtype=np.intp) if fits else None


def _look_value(entries: _Entries, field: Field[Any]) -> Any:
    """One field of `Look`, which must be of the same kind as its default.

    The field's metadata may give the "range" of a number, and a value for projects saved "before" the field existed.
    """
    name, default = field.name, getattr(Look(), field.name)
    if entries.found and name not in entries.found:
        default = field.metadata.get("before", default)
    low, high = field.metadata.get("range", (-_FAR, _FAR))
    if isinstance(default, bool):
        return entries.switch(name, default)
    if isinstance(default, StrEnum):
        return entries.word(name, default)
    if isinstance(default, tuple):
        return entries.numbers(name, low, high, default)
    return entries.number(name, low, high, default)


def camera_from_json(found: dict[str, Any], place: str) -> Camera:
    """Undo `camera_to_json`. A `ReadError` names the key at fault, under `place`."""
    return _camera(_Entries(found, place))


def _camera(entries: _Entries) -> Camera:
    center, axes = entries.get("center"), entries.get("axes")
    if not _vector(center, 3):
        raise entries.wrong("center", "a list of 3 numbers")
    square = isinstance(axes, list) and len(axes) == 3 and all(_vector(axis, 3) for axis in axes)
    matrix = np.array(axes, dtype=float) if square else np.zeros((3, 3))
    if np.abs(matrix @ matrix.T - np.eye(3)).max() > 1e-6:
        raise entries.wrong("axes", "3 unit vectors at right angles")
    span = entries.get("span")
    if not _real(span, 0, _FAR) or not span:
        raise entries.wrong("span", "a number above 0")
    span = float(min(max(span, MIN_SPAN), MAX_SPAN))
    return Camera(np.array(center, dtype=float), matrix, span, entries.direction("middle", 4))


class _Entries:
    """A JSON object whose values are checked as they are taken. A null counts as left out."""

    def __init__(self, found: dict[str, Any], place: str) -> None:
        self.found, self._place = found, place

    def get(self, key: str, default: Any = None) -> Any:
        return default if self.found.get(key) is None else self.found[key]

    def wrong(self, key: str, wanted: str) -> ReadError:
        return ReadError(f'"{self._place}.{key}" must be {wanted}')

    def within(self, key: str) -> _Entries:
        if not isinstance(found := self.get(key, {}), dict):
            raise self.wrong(key, "a JSON object")
        return _Entries(found, f"{self._place}.{key}")

    def switch(self, key: str, default: bool) -> bool:
        if not isinstance(value := self.get(key, default), bool):
            raise self.wrong(key, "true or false")
        return value

    def whole(self, key: str, low: int, high: int) -> int:
        if not _whole(value := self.get(key, 0), low, high):
            raise self.wrong(key, f"a whole number from {low} to {high}")
        return int(value)

    def number(self, key: str, low: float, high: float, default: float) -> float:
        if not _real(value := self.get(key, default), low, high):
            raise self.wrong(key, f"a number from {low} to {high}")
        return float(value)

    def numbers(self, key: str, low: float, high: float, default: tuple[float, ...]) -> tuple[float, ...]:
        values = self.get(key, list(default))
        if not _vector(values, len(default)) or not all(low <= value <= high for value in values):
            raise self.wrong(key, f"a list of {len(default)} numbers from {low} to {high}")
        return tuple(map(float, values))

    def word(self, key: str, default: StrEnum) -> Any:
        words = type(default)
        if (value := self.get(key, default)) not in list(words):
            raise self.wrong(key, f"one of {', '.join(words)}")
        return words(value)

    def direction(self, key: str, dimension: int) -> Floats | None:
        if (value := self.get(key)) is None:
            return None
        if not _vector(value, dimension) or not any(value):
            raise self.wrong(key, f"a list of {dimension} numbers, not all zero")
        return unit_centers([[float(number) for number in value]])[0]


def _whole(value: Any, low: int, high: int) -> bool:
    return type(value) is int and low <= value <= high


def _real(value: Any, low: float, high: float) -> bool:
    return type(value) in (int, float) and low <= value <= high


def _vector(value: Any, size: int) -> bool:
    return isinstance(value, list) and len(value) == size and all(_real(number, -_FAR, _FAR) for number in value)
