"""Tools > Compare methods, which tabulates the results of several algorithms that decide whether the caps cover."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, Any

from PyQt6.QtCore import QSize, Qt
from PyQt6.QtGui import QColor, QFont
from PyQt6.QtWidgets import QHeaderView, QSizePolicy, QTreeWidget, QTreeWidgetItem, QWidget

from sphcov_gui.engine import Cancelled, Constellation, Monitor, Verdict
from sphcov_gui.model.document import Document
from sphcov_gui.model.events import Change
from sphcov_gui.model.text.comparing import COLUMNS, KEY, cells, pins
from sphcov_gui.model.walk.steps import Step
from sphcov_gui.scene.theme import css, theme_for
from sphcov_gui.ui.context import Context
from sphcov_gui.ui.shared.style import mix
from sphcov_gui.ui.shared.widgets import ElidedLabel, column, sentence, tooltip
from sphcov_gui.ui.tools.fields import IntegerBox, seed_box
from sphcov_gui.ui.tools.panel import ToolPanel
from sphcov_gui.ui.tools.streaming import PostResult

if TYPE_CHECKING:
    from sphcov_gui.engine.methods.comparison import Outcome

_ANSWER = list(COLUMNS).index("Answer")
_METHODS = 5  # room is kept for so many rows until their titles arrive


def _compare(caps: Constellation, options: dict[str, Any], monitor: Monitor, post: PostResult) -> None:
    """Run each of the algorithms that decide whether `caps` cover the sphere. Call this on a worker thread.

    `options` holds keyword arguments for the comparison, such as the random seed. The callback `post` first receives
    the list of the algorithms' titles, and then each algorithm's result.
    """
    from sphcov_gui.engine.methods.comparison import METHODS, compare

    post([method.title for method in METHODS.values()])
    compare(caps, on_outcome=post, monitor=monitor, **options)


class MethodsTable(QTreeWidget):
    """The table that compares algorithms for deciding whether the caps cover. It is just tall enough for its rows."""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("The methods' results")
        self.setHeaderLabels(list(COLUMNS))
        self.setRootIsDecorated(False)
        self.setAllColumnsShowFocus(True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.setStyleSheet("QTreeView::item { padding: 1px 10px 1px 2px; }")
        header, titles = self.header(), self.headerItem()
        assert header is not None and titles
        self._header = header
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setSectionsMovable(False)
        for index, tip in enumerate(COLUMNS.values()):
            titles.setToolTip(index, tip)

    def sizeHint(self) -> QSize:
        line = max(self.sizeHintForRow(0), self.fontMetrics().height() + 2)
        rows = max(self.topLevelItemCount(), _METHODS)
        return QSize(300, self._header.sizeHint().height() + rows * line + 2 * self.frameWidth())


class ComparePanel(ToolPanel):
    def __init__(self, context: Context) -> None:
        self.samples = IntegerBox("Random points for Monte Carlo", 1, 10**11, 1_000_000)
        self.starts = IntegerBox("Starts for local ascent", 1, 100_000, 50)
        self.seed, self.table = seed_box(), MethodsTable()
        self.samples.setGroupSeparatorShown(True)
        self.samples.setStepType(IntegerBox.StepType.AdaptiveDecimalStepType)
        for box in (self.samples, self.starts):
            box.setToolTip(box.accessibleName())
        fields = {"Samples": self.samples, "Starts": self.starts, "Seed": self.seed}
        self.key, body = ElidedLabel("quiet"), QWidget()
        self.key.setText(KEY)
        body.setLayout(column(self.table, self.key))
        super().__init__(context, "Compare methods", fields, body)
        self._of: Document | None = None
        self._rows: list[QTreeWidgetItem] = []
        self._outcomes: list[Outcome] = []
        self._problem = ""
        self.task.partial_result.connect(self._arrived)
        self.task.ended.connect(self._ended)
        self.table.itemSelectionChanged.connect(self._turn)
        self.table.itemClicked.connect(self._turn)
        self.table.itemActivated.connect(self._turn)
        self._session.events.listen(Change.CAPS, self._edited)
        self._session.events.listen(Change.LOOK, lambda _: self._fill())

    @property
    def stale(self) -> bool:
        return self._of is not self._session.document

    def present(self) -> None:
        super().present()
        if self.stale or not (self._outcomes or self.task.running):
            self.start()
        self._refresh()

    def dismiss(self) -> None:
        super().dismiss()
        self._session.set_pins({})

    def start(self) -> None:
        self._session.walk.go(Step())  # the methods' points are marked on the top-level sphere
        self.table.clearSelection()
        self._of, self._outcomes, self._problem = self._session.document, [], ""
        options = {"samples": self.samples.number, "starts": self.starts.number, "seed": self.seed.number}
        self.task.start(partial(_compare, self._of.caps, {**options, "region": self._of.drawn_region}))
        self._refresh()

    def _arrived(self, news: list[str] | Outcome) -> None:
        if not isinstance(news, list):
            self._outcomes.append(news)
        elif not self._rows:
            self._rows = [QTreeWidgetItem(self.table, [title]) for title in news]
            self.table.updateGeometry()
        self._refresh()

    def _ended(self, error: Exception | None) -> None:
        self._problem = "" if error is None else "Stopped. " if isinstance(error, Cancelled) else f"{sentence(error)} "
        self._refresh()

    def _edited(self, change: Change) -> None:
        if self.stale:
            self._problem = "Stopped. " if self.task.running else self._problem
            self.task.drop()
            self.end_visit()
            self.table.clearSelection()
        if change & Change.OPENED:
            self._of, self._outcomes = None, []
        self._refresh()

    def _turn(self) -> None:
        chosen = (outcome for row, outcome in zip(self._rows, self._outcomes, strict=False) if row.isSelected())
        outcome = next(chosen, None)
        if outcome and not self.stale:
            if outcome.point is None:
                self._context.say(f"{outcome.method.title} has no point to show.")
            elif self._session.level.requested_focus is not outcome.point:
                self.visit(outcome.point)

    def _refresh(self) -> None:
        self._fill()
        self._report()
        if not self.isHidden():
            self._session.set_pins({} if self.stale else pins(self._outcomes))

    def _report(self) -> None:
        if self.task.running:
            self.report("The methods run one after another, so that each is timed alone.")
        elif not self.stale:
            region = self._session.document.wording.region_name
            advice = "Choose a row to turn the views to its point." if self._outcomes else ""
            self.report(self._problem + (f"Region: {region}. " if region else "") + advice)
        elif self._outcomes:
            self.report("Out of date: the caps or the region have changed since. Press Start to compare again.")
        else:
            self.report("Press Start to compare the methods on these caps.")

    def _fill(self) -> None:
        theme = theme_for(self._session.look)
        wording = (self._of or self._session.document).wording
        colors = {Verdict.UNCOVERED: theme.hole, Verdict.COVERED: theme.good, Verdict.TOUCHING: theme.caps[0]}
        for index, row in enumerate(self._rows):
            outcome = self._outcomes[index] if index < len(self._outcomes) else None
            state = "" if self.stale else "not run"
            if self.task.running:
                state = "running…" if index == len(self._outcomes) else "waiting"
            texts = cells(outcome, wording) if outcome else (row.text(0), state, *[""] * (len(COLUMNS) - 2))
            verdict = outcome.verdict if outcome and not self.stale else None
            for field, text in enumerate(texts):
                row.setText(field, text)
                row.setForeground(field, QColor(mix(theme, 1 if outcome and not self.stale else 0.5)))
            row.setToolTip(len(texts) - 1, tooltip(texts[-1]))
            font = QFont()
            font.setBold(verdict is not None)
            row.setFont(_ANSWER, font)
            if verdict:
                row.setForeground(_ANSWER, QColor(css(colors[verdict])))
