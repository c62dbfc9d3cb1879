"""Turns what is on screen into the keys of a lesson's scene. `scenes.py` does the reverse."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from sphcov_gui.formats import Terms
from sphcov_gui.model.board.saved import board_to_json
from sphcov_gui.model.document import Document
from sphcov_gui.model.lessons.setups import COUNTED_STAGES, FLAGS, LOOK_FIELDS, OPTIONAL, default_of
from sphcov_gui.model.session import Cameras, Session
from sphcov_gui.model.storage.entries import cameras_to_json
from sphcov_gui.model.walk.steps import Stage

_MOST_LISTED = 100  # more caps than this are saved in a separate file

DEFAULTS: dict[str, Any] = {
    **dict.fromkeys((*OPTIONAL, *FLAGS, "drawing"), False),
    **{each.name: default_of(each) for each in LOOK_FIELDS},
    "coloring": "cap",
    "rims": [],
    "step": "caps",
}
"""The value of each key that a scene neither sets nor inherits. `banner` is missing: it defaults to `verdict`."""


@dataclass(frozen=True, eq=False)
class Capture:
    """A snapshot of the caps and the views on screen, to be saved as the scene of a lesson's page."""

    document: Document
    settings: dict[str, Any]
    """The scene's keys, except those that give the caps. A key that is not in use has the value False."""

    @classmethod
    def of(cls, session: Session, cameras: Cameras, **panels: bool) -> Capture:
        """Take a snapshot of the session for a lesson's page. Raises a ValueError if the caps have no angle.

        `panels` say which parts of the window are shown, such as `banner`.
        """
        if not session.document.has_angle:
            raise ValueError("the caps need an angle before they can go into a lesson")
        state, step = session.view_state(), session.walk.step
        pole = session.tree.root.chart.pole if state.pole is None else state.pole
        index = int(step.index) + (step.stage is Stage.RIM)
        settings = dict.fromkeys(("angle", "chain", "face", "span", "seconds"), False)
        settings |= {each.name: getattr(session.look, each.name) for each in LOOK_FIELDS}
        shown: dict[str, Any] = {
            "pole": pole.tolist(),
            "point": False if state.probe is None else state.probe.tolist(),
            "select": False if state.selected is None else int(state.selected) + 1,
            "hole": False if state.hole is None else state.hole.tolist(),
            "rims": [int(number) + 1 for number in step.path],
            "step": f"{step.stage} {index}" if step.stage in COUNTED_STAGES else str(step.stage),
            "coloring": str(session.look.coloring),
            "close_up": state.close_up,
            "banner": session.look.verdict,
            "drawing": board_to_json(session.board.current) if session.look.board else False,
            "cameras": cameras_to_json(cameras),
        }
        return cls(session.document, settings | shown | panels)

    def rows(self) -> list[list[float]] | None:
        """Return the caps as rows of centre and angle, to be written into a lesson's file.

        Return None if they are too many, or have labels, units or a symmetry, which such rows would lose.
        """
        document = self.document
        if len(document) > _MOST_LISTED or document.terms != Terms() or document.symmetry:
            return None
        if not Document.of(document.centers, document.degrees).same_but_for_angle(document):
            return None
        return list(np.column_stack([document.centers, document.degrees]).tolist())
