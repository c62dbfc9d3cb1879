"""Parses the TOML settings that say what a lesson's page shows: its caps, cameras and display settings.

A lesson's file keeps these settings in tables called `scene`.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import Field, dataclass, field, fields, replace
from pathlib import Path
from typing import Any

import numpy as np

from sphcov_gui.engine.limits import check_size
from sphcov_gui.formats import Terms, read
from sphcov_gui.model.board.saved import board_from_json
from sphcov_gui.model.document import Document
from sphcov_gui.model.lessons.lesson import PageSetup, with_chain
from sphcov_gui.model.look import Look
from sphcov_gui.model.storage.entries import ValidatedDict, is_vector
from sphcov_gui.model.storage.project import count_rims, read_project
from sphcov_gui.model.walk.steps import Stage, Step
from sphcov_gui.resources import ASSETS

PROOF_STEPS = ("ray", "cone", "tangents", "similar", "circle", "shadow")
VIEWS_WITH_ANALOGUES = ("section", "whole", "cut")
_CHOICES = {"proof": PROOF_STEPS, "beside": VIEWS_WITH_ANALOGUES}

LOOK_FIELDS = tuple(each for each in fields(Look) if each.name not in ("dark", "large", "animate"))
"""The dataclass fields of all display settings that a lesson's page may change.

Dark mode, large text and animation are left out, so that they stay as the user chose them.
"""
FLAGS = ("close_up", "curtain", "steps", "algorithm", "turning", "scratch")
SOURCES = ("example", "file", "project", "caps")
OPTIONAL = ("angle", "chain", "pole", "point", "select", "hole", "face", "span", "cameras", "seconds", "angle_slider")
"""The TOML settings that a lesson's page can do without, such as "select", which names a cap to highlight.

If a page omits a setting, it inherits any value given at the top of the lesson's file. To have no value at all, the
page writes `false`, as in `select = false`.
"""
_CAN_BE_FALSE = (*OPTIONAL, "drawing", *_CHOICES)
_LONGEST_PATH = 600
KEYS = (*SOURCES, *OPTIONAL, "drawing", "rims", "step", "banner", *(each.name for each in LOOK_FIELDS), *FLAGS)
COUNTED_STAGES = (Stage.RIM, Stage.SCAN, Stage.LIFT)


@dataclass(frozen=True)
class LessonFolder:
    """The folder of a lesson's file, in which to look for other files that the lesson names."""

    path: Path
    unsaved: Mapping[str, Document] = field(default_factory=dict)
    """Sets of caps that the lesson editor has not yet written to disk, keyed by the file names that they will get."""


def merged_settings(settings: dict[str, Any], holder: dict[str, Any]) -> dict[str, Any]:
    """Return the settings that say what a lesson's page shows: the inherited `settings`, overridden by its own.

    `holder` is the page's TOML table, which has its own settings under the key `scene`. It may also be the table of a
    whole lesson, or of the answer to a page's question.
    """
    own = ValidatedDict.checked(holder.get("scene", {}), "a scene", KEYS).found
    sources = [key for key in SOURCES if key in own]
    if len(sources) > 1:
        raise ValueError("give only one of example, file, project and caps")
    if isinstance(own.get("drawing"), dict) and isinstance(settings.get("drawing"), dict):
        own = own | {"drawing": settings["drawing"] | own["drawing"]}
    replaced = SOURCES if sources else ()
    return {key: value for key, value in settings.items() if key not in replaced} | own


def default_of(setting: Field[Any]) -> Any:
    """Return the value that a display setting takes when a lesson's file does not mention it.

    If the program's default has changed, the old default is returned, so that old lessons look the same.
    """
    return setting.metadata.get("before", getattr(Look(), setting.name))


def parse_setup(settings: dict[str, Any], folder: LessonFolder) -> PageSetup:
    # TOML has no null, so `false` removes an inherited setting.
    entries = ValidatedDict(
        {key: value for key, value in settings.items() if value is not False or key not in _CAN_BE_FALSE}
    )

    def number(key: str, low: float, high: float) -> float | None:
        return entries.number(key, low, high) if key in entries else None

    document, chain = _document(entries, folder, number("angle", 0, 180)), number("chain", -3600, 3600)
    if chain is not None:
        if len(document) != 2:
            raise ValueError(f"chain needs a scene of two caps, not {len(document)}")
        document = with_chain(document, chain)
    look = {each.name: _look_value(entries, each) for each in LOOK_FIELDS}
    if look["beside"] and document.dimension != 4:
        raise ValueError("beside is for caps on S³, with four coordinates")
    return PageSetup(
        document,
        pole=entries.direction("pole", document.dimension),
        point=entries.direction("point", document.dimension),
        select=entries.cap("select", document.numbering.first_edge),
        step=_step(entries, document),
        look=look,
        face=entries.direction("face", 3),
        span=number("span", 1e-9, 1e6),
        cameras=entries.cameras("cameras"),
        hole=entries.direction("hole", document.dimension),
        chain=chain,
        angle_slider=_angle_range(entries),
        drawing=board_from_json(entries.get("drawing"), "drawing", folder.path) if "drawing" in entries else None,
        seconds=number("seconds", 0, 60) or 0.0,
        banner=entries.switch("banner", look["verdict"]) and not look["board"],
        **{key: entries.switch(key) for key in FLAGS},
    )


def _look_value(entries: ValidatedDict, setting: Field[Any]) -> Any:
    if setting.name in _CHOICES:
        return entries.word(setting.name, _CHOICES[setting.name], "")
    return entries.setting(setting, default_of(setting))


def _angle_range(entries: ValidatedDict) -> tuple[float, float] | None:
    if (ends := entries.get("angle_slider")) is None:
        return None
    if not is_vector(ends, 2) or not 0 <= ends[0] < ends[1] <= 180:
        raise entries.wrong("angle_slider", "a range of angles within 0 to 180, such as [30, 31]")
    return float(ends[0]), float(ends[1])


def _document(entries: ValidatedDict, folder: LessonFolder, angle: float | None) -> Document:
    source = next((key for key in SOURCES if key in entries), None)
    if source is None and entries.switch("board"):
        return Document.of(np.empty((0, 3)), 0)
    if source is None:
        raise ValueError("the scene has no caps: give it an example, a file or caps")
    if source == "caps":
        document = _listed_caps(entries.get("caps"), entries.get("pole"))
    else:
        name = entries.text(source, _LONGEST_PATH)
        path = (ASSETS / "examples" if source == "example" else folder.path) / name
        if source == "project" and name in folder.unsaved:
            document = folder.unsaved[name]
        elif not path.is_file():
            raise ValueError(f"there is no {source} called {name}")
        else:
            document = read_project(path).document if source == "project" else _caps_in_file(path, angle is not None)
    check_size(len(document), document.dimension)
    return document if angle is None else document.with_angle(angle)


def _listed_caps(rows: Any, pole: Any) -> Document:
    if rows == []:
        if not is_vector(pole) or len(pole) < 2:
            raise ValueError("a scene with no caps needs a pole, which gives its dimension")
        return Document.of(np.empty((0, len(pole))), 0)
    if not isinstance(rows, list) or not all(is_vector(row) and len(row) > 2 for row in rows):
        raise ValueError("caps must be rows of a centre and an angle in degrees, such as [[0, 0, 1, 30]]")
    return Document.of([row[:-1] for row in rows], [row[-1] for row in rows])


def _caps_in_file(path: Path, angle_is_given: bool) -> Document:
    reading = read(path)
    if reading.degrees is None and not angle_is_given:
        raise ValueError(f"{path.name} gives no cap angle, so the scene needs an angle")
    return replace(Document.from_reading(reading), terms=Terms(), region=None)


def _step(entries: ValidatedDict, document: Document) -> Step:
    count, text = count_rims(document), entries.get("step", "caps")
    match = re.fullmatch(r"([a-z]+)(?: ([0-9]{1,9}))?", text) if isinstance(text, str) else None
    if not match or match[1] not in list(Stage) or (match[1] in COUNTED_STAGES) != bool(match[2]):
        raise entries.wrong("step", "caps, invert, rim N, sweep N, end, lift N or point")
    stage, index = Stage(match[1]), int(match[2] or 0)
    if stage is Stage.RIM and not 1 <= index <= count:
        raise entries.wrong("step", f"the rim of a cap from 1 to {count}")
    return Step(entries.caps("rims", count), stage, index - 1 if stage is Stage.RIM else index)
