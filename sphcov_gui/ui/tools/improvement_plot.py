"""The plot that shows the optimiser's progress while Tools > Improve moves the caps to cover better.

The x axis is time. If all caps have the same size, the y axis is the smallest radius at which they would cover. If
their sizes differ, it is the angle by which every cap could shrink and still cover.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
from PyQt6.QtCore import QSize
from PyQt6.QtWidgets import QSizePolicy

from sphcov_gui.model.editing.improving import ImproveRun
from sphcov_gui.model.session import Session
from sphcov_gui.model.text.words import number
from sphcov_gui.scene.theme import Theme, css
from sphcov_gui.ui.shared.plot_widget import PlotWidget

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_SECONDS_BETWEEN_DRAWINGS = 0.5  # while a run goes on, because each drawing holds up the window for some 50 ms


class ImprovementPlot(PlotWidget):
    def __init__(self, session: Session) -> None:
        super().__init__(session, "Progress is plotted here, against time.")
        self.run: ImproveRun | None = None
        self._drawn_at = 0.0
        self.setAccessibleName("Plot of the improvement against time")
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)

    def sizeHint(self) -> QSize:
        return QSize(300, 112)

    def show_run(self, run: ImproveRun | None, going_on: bool = False) -> None:
        self.setAccessibleDescription(run.summary if run else "")
        if going_on and run and run is self.run and 0 < self._drawn_at > run.seconds - _SECONDS_BETWEEN_DRAWINGS:
            return
        self.run, self._drawn_at = run, run.seconds if run else 0.0
        self.redraw()

    @property
    def is_empty(self) -> bool:
        return not (self.run and self.run.curve)

    def draw(self, axes: Axes, theme: Theme) -> None:
        run = self.run
        assert run
        terms, (goal, goal_name) = run.start.terms, run.goal
        times, degrees = np.array(run.curve).T
        values, goal = terms.to_shown_size(degrees), float(terms.to_shown_size(goal))
        now, ink = max(run.seconds, times[-1]), css(theme.ink)
        axes.axhline(goal, color=ink, linestyle="--", linewidth=1.2)
        beside = axes.get_yaxis_transform()
        axes.annotate(goal_name, (1, goal), (8, 0), beside, "offset points", color=ink, va="center")
        # The best so far holds until the next is found, so the curve is a staircase.
        stairs = [*times, now], [*values, values[-1]]
        ends: dict[str, Any] = {"marker": "o", "markersize": 5, "markevery": [0, -1], "clip_on": False}
        axes.step(*stairs, where="post", color=css(theme.caps[0]), linewidth=2, **ends)
        low, high = min(values.min(), goal), max(values.max(), goal)
        room = max(0.1 * (high - low), 1e-6)
        axes.set(xlim=(0, max(now, 1.0)), ylim=(low - room, high + room))
        axes.locator_params(steps=[1, 2, 5, 10])
        axes.xaxis.set_major_formatter(lambda seconds, _: f"{number(seconds, 6)} s")
        axes.yaxis.set_major_formatter(lambda value, _: number(value, 10) + terms.symbol)
