"""Records the caps and display settings that are on screen, as TOML settings for a page of a lesson.

`setups.py` reads such settings back.
"""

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

# `banner` is left out, since its default is the value of `verdict`.
DEFAULTS: dict[str, Any] = {
    **dict.fromkeys((*OPTIONAL, *FLAGS, "drawing"), False),
    **{each.name: default_of(each) for each in LOOK_FIELDS},
    "coloring": "cap",
    "rims": [],
    "step": "caps",
}
"""The default value of each TOML setting that says what a lesson's page shows, such as how the caps are coloured."""


@dataclass(frozen=True, eq=False)
class Capture:
    """A snapshot of the caps, cameras and display settings on screen, to be saved in a lesson's page."""

    document: Document
    settings: dict[str, Any]
    """A snapshot of the current cameras and display settings, for a lesson's page to reproduce.

    The keys are those of a lesson's TOML file. TOML has no null, so False stands for "not set".
    """

    @classmethod
    def of(cls, session: Session, cameras: Cameras, **panels: bool) -> Capture:
        """Take a snapshot of the caps, cameras and display settings on screen, for a lesson's page to reproduce.

        Each keyword in `panels` names a part of the window, and says whether it is shown. Raises a ValueError if the
        user has loaded only the caps' centres, and has not yet given an angular radius.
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
        """Return the caps in this snapshot as plain lists, to be written directly into a lesson's TOML file.

        Each list holds a cap's centre and then its angular radius in degrees. Return None if there are too many caps,
        or if the lists would lose information, such as the caps' labels.
        """
        document = self.document
        if len(document) > _MOST_LISTED or document.terms != Terms() or document.symmetry:
            return None
        if not Document.of(document.centers, document.degrees).same_but_for_angle(document):
            return None
        return list(np.column_stack([document.centers, document.degrees]).tolist())
