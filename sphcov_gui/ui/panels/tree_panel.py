"""The side panel's Rims page, which shows the call tree of the recursive covering algorithm.

A cap's rim is a sphere of one dimension less, on which the other caps cut out smaller caps. The algorithm calls itself
to check each rim. So each row of the tree stands for a sphere, and its children are the rims of that sphere's caps.
There can be millions of rows, so they are created on demand.
"""

from __future__ import annotations

from functools import cache
from typing import Any

import numpy as np
from PyQt6.QtCore import QEvent, QSignalBlocker, Qt
from PyQt6.QtGui import QColor, QFont, QIcon, QResizeEvent, QShowEvent
from PyQt6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem

from sphcov_gui.engine.constellation import RESOLUTION, Ints
from sphcov_gui.model.events import Change
from sphcov_gui.model.session import Session
from sphcov_gui.model.text import captions, words
from sphcov_gui.model.walk import steps
from sphcov_gui.model.walk.steps import Stage, Step
from sphcov_gui.model.walk.tree import RimPath
from sphcov_gui.scene.theme import Theme, css, theme_for
from sphcov_gui.ui.shared.style import mix
from sphcov_gui.ui.shared.widgets import cap_icon, tooltip

_MAX_UNGROUPED = 150  # more rims than this are grouped
_MIN_GROUP = 100
_VISIBLE_ROWS = 26  # about so many rows fit in a small window
_NO_RIMS = np.empty(0, dtype=np.intp)
_Role = Qt.ItemDataRole
_OWN_ROLES = frozenset(
    (
        _Role.DisplayRole,
        _Role.ForegroundRole,
        _Role.DecorationRole,
        _Role.BackgroundRole,
        _Role.FontRole,
        _Role.ToolTipRole,
    )
)
_OUTCOMES = {True: "✓ covered", False: "✗ fails", None: "…"}


@cache
def _color(theme: Theme, covered: bool | None) -> QColor:
    return QColor(css(theme.ink if covered is None else theme.good if covered else theme.hole))


class _Row(QTreeWidgetItem):
    """A row in a tree widget of nested spheres, which shows the calls of the recursive covering algorithm.

    The top row is the original sphere. A row's children are the rims of its caps, which are spheres of one dimension
    less. If `group` holds some cap indices, the row is instead a folder for the rims of those caps.
    """

    def __init__(self, session: Session, path: RimPath, text: str, opens: bool, group: Ints | None = None) -> None:
        super().__init__([text])
        self._session, self.path, self.group = session, path, group
        self.listed: Ints | None = None
        """The indices of the caps whose rims are listed under this row of a tree widget, in display order.

        The widget's top row is the sphere to be covered, and its children are the caps' rims. Each rim is itself a
        sphere that other caps cut, so it can have children too. The value is None until this row's children have been
        created.
        """
        self.first = _NO_RIMS
        """The indices of the caps that have been moved to the top of a long list of caps in a tree widget.

        They are put first because they touch an uncovered area, so the user is most likely to want them.
        """
        self.folded = _NO_RIMS
        """The indices of the caps that a tree widget hides in a "covered rims" folder under this row.

        A cap goes into that folder when its rim is known to be covered by the other caps.
        """
        self.is_covered_group = False
        self.bordering: tuple[object, Ints] = None, _NO_RIMS
        """A cached answer to the question of which caps may border an uncovered area.

        It is a pair: the survey of uncovered areas from which the answer was computed, and the indices of those caps.
        """
        if opens:
            self.setChildIndicatorPolicy(QTreeWidgetItem.ChildIndicatorPolicy.ShowIndicator)

    @property
    def cap(self) -> int | None:
        return self.path[-1] if self.path and self.group is None else None

    @property
    def real_cap(self) -> int | None:
        """The index of the user's cap that this row of a tree widget refers to, or None if there is no such cap.

        For example, a row that only serves as a heading for other rows gives None.
        """
        return self.cap if self.cap is not None and not self._session.document.numbering.is_edge(self.cap) else None

    def rows(self) -> list[_Row]:
        return [child for index in range(self.childCount()) if isinstance(child := self.child(index), _Row)]

    def data(self, column: int, role: int) -> Any:
        """Return a tree cell's value for a Qt item role. Qt calls this very often, so common cases come first."""
        if role not in _OWN_ROLES:
            return None
        session, panel = self._session, self.treeWidget()
        assert isinstance(panel, TreePanel)
        if column == 1 and role == _Role.DisplayRole:
            covered = self._outcome()
            text = "" if self.group is not None and covered is None else _OUTCOMES[covered]
            return text[:1] if panel.symbols_only else text
        if column == 1 and role == _Role.ForegroundRole:
            return _color(theme_for(session.look), self._outcome())
        if role == _Role.ToolTipRole and not self.path and self.group is None:  # explains why it may have no rims
            return tooltip(words.sentence_case(captions.ending(session.tree.root, session.document.wording)))
        if role == _Role.DisplayRole or (cap := self.cap) is None:
            return super().data(column, role)
        if role == _Role.DecorationRole and column == 0:
            return panel.icon(cap)
        if role == _Role.BackgroundRole and cap in (session.hovered, session.selected):
            return QColor(mix(theme_for(session.look), 0.14))
        if role == _Role.FontRole and column == 0 and cap == session.selected:
            font = QFont()
            font.setBold(True)
            return font
        if role == _Role.ToolTipRole:
            node, wording = session.tree.node(self.path), session.document.wording
            about = captions.ending(node, wording) or f"{words.count(len(node.caps), 'cap')} on this rim"
            return tooltip(f"{words.sentence_case(wording.cap(cap))}: {about}")
        return None

    def _outcome(self) -> bool | None:
        tree = self._session.tree
        if self.group is None:
            return tree.outcome(self.path)
        if self.is_covered_group:
            return True if self._session.analysis.survey or tree.outcome(self.path) else None
        if tree.failure and tree.leads_to_failure(self.path) and tree.failure.path[len(self.path)] in self.group:
            return False
        return tree.outcome(self.path) or None


def _split_into_groups(numbers: Ints) -> list[Ints]:
    """Split a long array of cap indices into at most a thousand consecutive groups.

    Each group becomes one folder in a tree widget. The group size is a power of ten.
    """
    size = max(_MIN_GROUP, 10 ** int(np.log10(max(len(numbers), 1)) - 2))
    return [numbers[start : start + size] for start in range(0, len(numbers), size)]


class TreePanel(QTreeWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.symbols_only = False
        self._icons: dict[int, QIcon] = {}
        self.setAccessibleName("Recursion")
        self.setHeaderLabels(["Recursion", ""])
        self.setUniformRowHeights(True)
        self.setMouseTracking(True)
        self.setExpandsOnDoubleClick(False)
        header = self.header()
        assert header
        header.setStretchLastSection(False)
        header.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.itemExpanded.connect(self._fill)
        self.currentItemChanged.connect(self._chosen)
        self.itemClicked.connect(self._chosen)
        self.itemActivated.connect(self._entered)
        self.itemEntered.connect(lambda item: session.hover(item.real_cap))
        self._missed = Change.OPENED | Change.STEP
        session.events.listen(~Change.FILE, self._follow)

    def showEvent(self, event: QShowEvent | None) -> None:
        missed, self._missed = self._missed, Change(0)
        self._refresh(missed)

    def icon(self, number: int) -> QIcon:
        """Return the colour swatch of the cap at index `number`. Swatches are cached until the colours may change."""
        if number not in self._icons:
            self._icons[number] = cap_icon(self._session, number)
        return self._icons[number]

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        self._fit()

    def _fit(self) -> None:
        """Fit the tree widget's two columns, of names and of results, to the widget's width.

        If space is short, rows are indented less, and a result such as "✓ covered" shrinks to "✓".
        """
        viewport, metrics, document = self.viewport(), self.fontMetrics(), self._session.document
        assert viewport
        levels = max(document.dimension - 1 + (len(document) > _MAX_UNGROUPED) * min(document.dimension - 2, 2), 2) + 1
        name, word = metrics.horizontalAdvance(f"rim {len(document)}") + 34, metrics.horizontalAdvance("✓ covered") + 10
        self.symbols_only = name + word + 10 * levels > viewport.width()
        outcome = metrics.horizontalAdvance("✓") + 12 if self.symbols_only else word
        self.setIndentation(int(np.clip((viewport.width() - name - outcome) // levels, 4, 12)))
        self.setColumnWidth(0, viewport.width() - outcome)
        self.setColumnWidth(1, outcome)

    def leaveEvent(self, event: QEvent | None) -> None:
        self._session.hover(None)

    def row_for(self, path: RimPath) -> _Row | None:
        """Return the row for an intersection of caps' rims, in a tree widget that lists them. Return None if absent.

        `path` is a tuple of cap indices. For example, (3,) means the rim of cap 3, and its child (3, 7) means the
        intersection of the rims of caps 3 and 7. The row's ancestors are expanded.
        """
        item = self.topLevelItem(0)
        while isinstance(item, _Row) and (item.path != path or item.group is not None):
            self._fill(item)
            item.setExpanded(True)
            number = path[len(item.path)]
            item = next(
                (r for r in item.rows() if r.cap == number or (r.group is not None and number in r.group)), None
            )
        return item if isinstance(item, _Row) else None

    def _follow(self, change: Change) -> None:
        if self.isVisible():
            self._refresh(change)
        else:
            self._missed |= change

    def _refresh(self, change: Change) -> None:
        session = self._session
        if change & (Change.CAPS | Change.ANALYSIS | Change.LOOK):
            self._icons.clear()
        with QSignalBlocker(self):
            if change & Change.OPENED:
                self.clear()
                self._fit()
                self.addTopLevelItem(_Row(session, (), words.sphere_name(session.document.dimension), True))
            top = self.topLevelItem(0)
            if isinstance(top, _Row) and change & (Change.ANALYSIS | Change.POLE | Change.OPENED | Change.OUTCOME):
                self._fill(top)
                root = session.tree.root
                self.setHeaderLabels(
                    [f"Piece {root.piece + 1} of {root.pieces}" if root.pieces > 1 else "Recursion", ""]
                )
                top.setExpanded(top.isExpanded() or bool(change & Change.OPENED))
            if change & (Change.STEP | Change.ANALYSIS) or self.currentItem() is None:
                level = session.level
                rim = (level.step.index,) if level.step.stage is Stage.RIM else ()
                item = self.row_for((*level.node.path, *rim))
                if item is not self.currentItem():
                    self.setCurrentItem(item)
            elif change & Change.SELECTION and session.selected is not None:
                node = session.level.node
                if steps.has_rims(node) and node.row_of(session.selected) is not None:
                    self.scrollToItem(self.row_for((*node.path, session.selected)))
        viewport = self.viewport()
        assert viewport
        viewport.update()

    def _fill(self, item: _Row) -> None:
        """Create or update the child rows of `item`, a row of a tree widget that stands for a sphere.

        There is one child for the rim of each cap on that sphere. Long lists are grouped into folders.
        """
        node = self._session.tree.node(item.path)
        if item.group is not None:
            numbers, first, folded = item.group, _NO_RIMS, _NO_RIMS
        else:
            numbers = node.numbers if steps.has_rims(node) else _NO_RIMS
            folded = self._covered_rims(item, numbers)
            first = self._first_rims(item, np.setdiff1d(numbers, folded))
        rest = np.setdiff1d(numbers, np.concatenate([first, folded]))
        listed = np.concatenate([first, rest, folded])
        if item.listed is None or not np.array_equal(item.listed, listed) or len(folded) != len(item.folded):
            item.takeChildren()
            item.listed, item.first, item.folded = listed, first, folded
            item.addChildren([self._rim_row(item, number) for number in first.tolist()])
            if len(rest) <= _MAX_UNGROUPED:
                item.addChildren([self._rim_row(item, number) for number in rest.tolist()])
            else:
                edges = node.is_edge(rest)
                item.addChildren(
                    [
                        self._group_row(item, run)
                        for run in _split_into_groups(rest[~edges]) + _split_into_groups(rest[edges])
                    ]
                )
            if len(folded):
                row = _Row(self._session, item.path, words.count(len(folded), "covered rim"), True, folded)
                row.is_covered_group = True
                item.addChild(row)
            item.setChildIndicatorPolicy(QTreeWidgetItem.ChildIndicatorPolicy.DontShowIndicatorWhenChildless)
        for child in item.rows():
            if child.listed is not None:
                self._fill(child)

    def _rim_row(self, parent: _Row, number: int) -> _Row:
        """Create the row for one cap's rim, in a tree widget that shows which rims the other caps cover.

        `number` is the cap's index. The new row is to be a child of `parent`. Under the top row, it stands for the
        cap's whole rim. Under the row of another cap's rim, it stands for the intersection of the two rims.
        """
        session = self._session
        wording, node = session.document.wording, session.tree.node(parent.path)
        name = wording.labelled(number)
        is_plain = name == wording.tag(number) and not node.is_edge(number)
        # The panel is too narrow for both a label and the word "rim".
        title = f"rim {name}" if is_plain else name
        return _Row(session, (*parent.path, number), title + wording.copy_suffix(number), node.dimension > 3)

    def _group_row(self, parent: _Row, run: Ints) -> _Row:
        """Return a new child for `parent` in the tree widget: a folder for the caps whose indices are in `run`.

        The folder's title is a range of cap numbers, such as "101–200".
        """
        first, last = (self._session.document.wording.tag(int(number)) for number in run[[0, -1]])
        row = _Row(self._session, parent.path, f"{first}–{last.split()[-1]}", True, run)
        row.is_covered_group = parent.is_covered_group
        return row

    def _covered_rims(self, item: _Row, numbers: Ints) -> Ints:
        """Return those cap indices in `numbers` whose rims are known to be covered by the other caps.

        `item` is a row of a tree widget. It says on which sphere to look: the original sphere, or a sphere of lower
        dimension where some caps' rims intersect.
        """
        tree, analysis = self._session.tree, self._session.analysis
        if tree.outcome(item.path):
            return numbers
        is_checking = analysis.survey is None and not (analysis.problem or analysis.survey_waits)
        if is_checking:  # the list holds still while an edit is checked
            return np.intersect1d(item.folded, numbers)
        doubtful = np.intersect1d(numbers, self._bordering_rims(item))
        if len(doubtful) <= _MAX_UNGROUPED:
            outcomes = [tree.outcome((*item.path, number)) for number in doubtful.tolist()]
            if None not in outcomes:
                doubtful = doubtful[~np.array(outcomes, dtype=bool)]
        return np.setdiff1d(numbers, doubtful)

    def _bordering_rims(self, item: _Row) -> Ints:
        """Return the indices of the caps that may border an uncovered area on a given sphere.

        `item`, a row of a tree widget, specifies that sphere. It is either the original sphere, or a sphere of lower
        dimension where some caps' rims intersect.
        """
        tree, survey = self._session.tree, self._session.analysis.survey
        node = tree.node(item.path)
        if survey is None or not survey.complete or any(hole.border_images for hole in survey.holes[:1]):
            return node.numbers
        if item.bordering[0] is not survey:
            # A rim can be uncovered only if its cap and the caps of all the rows above it border the same hole.
            above = {number for number in item.path if not node.is_edge(number)}
            borders = (tree.numbers[list(hole.border)] for hole in survey.holes)
            shared = [border for border in borders if above.issubset(border.tolist())]
            item.bordering = survey, np.concatenate([node.numbers[node.edges], *shared])
        return item.bordering[1]

    def _first_rims(self, item: _Row, numbers: Ints) -> Ints:
        """Return the indices of the caps to show first in a long list: those next to the worst gaps in coverage.

        `numbers` holds the indices of the caps to choose from. They are listed in a tree widget, under the row `item`.
        The result is empty if the list needs no reordering.
        """
        session, survey = self._session, self._session.analysis.survey
        if len(numbers) <= _VISIBLE_ROWS:  # the whole list fits on screen
            return _NO_RIMS
        if survey is None:  # the list holds still while an edit is checked
            return item.first[np.isin(item.first, numbers)]
        real = {number for number in item.path if not session.document.numbering.is_edge(number)}
        failing: set[int] = set()
        region = session.document.drawn_region
        piece = region.convex[session.tree.root.piece] if region else None
        for hole in survey.holes:
            border = session.tree.numbers[list(hole.border)].tolist()
            if real.issubset(border) and (piece is None or piece.contains(hole.point, within=RESOLUTION)):
                failing.update(border)
            if len(failing) > _VISIBLE_ROWS:  # those of the deepest holes
                break
        first = numbers[np.isin(numbers, list(failing))]
        return first[:_VISIBLE_ROWS] if 2 * len(first) < len(numbers) else _NO_RIMS

    def _chosen(self, item: _Row | None) -> None:
        if item is None or item.group is not None:
            return
        session = self._session
        with session.events.held():
            session.select(item.real_cap)
            session.walk.go(Step() if item.cap is None else Step(item.path[:-1], Stage.RIM, item.cap))

    def _entered(self, item: _Row) -> None:
        if item.group is None:
            self._session.walk.go(Step(item.path))
