"""The main window. It lays out the panels, and creates the other components, such as the cap editor and the lessons."""

from __future__ import annotations

from functools import partial

from PyQt6.QtCore import QEvent, QSettings, Qt
from PyQt6.QtGui import QCloseEvent, QKeyEvent
from PyQt6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractScrollArea,
    QAbstractSlider,
    QAbstractSpinBox,
    QBoxLayout,
    QComboBox,
    QGridLayout,
    QMainWindow,
    QSplitter,
    QWidget,
)

from sphcov_gui.model.events import Change
from sphcov_gui.ui.appearance import Appearance
from sphcov_gui.ui.board import PlaneBoard
from sphcov_gui.ui.context import Context
from sphcov_gui.ui.editor import Editor
from sphcov_gui.ui.files import Files
from sphcov_gui.ui.legend_clicks import LegendClicks
from sphcov_gui.ui.panels.angle_control import AngleControl
from sphcov_gui.ui.panels.banner import VerdictBanner
from sphcov_gui.ui.panels.level_strip import LevelStrip
from sphcov_gui.ui.panels.notes import FileNotes
from sphcov_gui.ui.panels.progress import JobProgress, StatusBar
from sphcov_gui.ui.panels.step_bar import StepBar
from sphcov_gui.ui.panels.stepping import StepPlayer
from sphcov_gui.ui.panels.toolbar import Toolbar
from sphcov_gui.ui.panels.tree_panel import TreePanel
from sphcov_gui.ui.panels.view_controls import ViewControls
from sphcov_gui.ui.panels.view_layout import ViewLayout
from sphcov_gui.ui.panels.view_pair import Breadcrumb, ViewPair
from sphcov_gui.ui.region import Regions
from sphcov_gui.ui.s3 import S3Controls
from sphcov_gui.ui.shared.commands import Command, ViewMenu
from sphcov_gui.ui.shared.places import Place, WindowPart
from sphcov_gui.ui.shared.widgets import column, row
from sphcov_gui.ui.symmetry import Symmetries
from sphcov_gui.ui.teach import Teach
from sphcov_gui.ui.tools import Tools

_FIRST_SIZE = (1366, 740)  # a small laptop's screen, less a title bar
_COLUMN_WIDTHS = (215, 820, 320)
_Key = Qt.Key
_MOVING_KEYS = {_Key.Key_Left, _Key.Key_Right, _Key.Key_Up, _Key.Key_Down, _Key.Key_Home, _Key.Key_End, _Key.Key_Space}
_MOVED_BY_KEYS = (QAbstractItemView, QAbstractScrollArea, QAbstractSlider, QAbstractSpinBox, QComboBox)


class Window(QMainWindow):
    def __init__(self, settings: QSettings) -> None:
        super().__init__()
        self.context = context = Context(self, settings)
        self.session, self.runner, self.commands = context.session, context.runner, context.commands
        self.side_panel = context.side_panel
        self.view_pair = ViewPair(context.views, context.mouse)
        self.levels = LevelStrip(context, lambda: self.view_pair.busy or context.views.held)
        self.angle = AngleControl(self.session)
        self.notes = FileNotes(context)
        self.stepping = StepPlayer(context)
        self.commands.add(*self._own_commands())
        self.banner = VerdictBanner(self.session, self.commands, self.notes)
        self.breadcrumb = Breadcrumb(self.session)
        self.step_bar = StepBar(self.session, self.commands, self.stepping)
        self.progress = JobProgress(self.runner, self.commands)
        self._lay_out()
        # Each component listens to the session by itself, so the window never updates one.
        self.appearance = Appearance(context)
        self.view_layout = ViewLayout(context, self.view_pair)

        self.files = Files(context)
        self.view_controls = ViewControls(context)
        self.s3 = S3Controls(context)
        self.editor = Editor(context)
        self.legend_clicks = LegendClicks(context)
        self.regions = Regions(context)
        self.symmetries = Symmetries(context)
        self.teach = Teach(context)
        self.tools = Tools(context)
        self.board = PlaneBoard(context)
        self.side_panel.add_page(
            "rims", "Ri&ms", partial(TreePanel, self.session), "Ctrl+7", "Every rim of the recursion", "list-tree"
        )

        self.commands.build_menus()
        self.toolbar.fill(self.commands)
        self.runner.changed.connect(lambda: self.commands.refresh("tools.cancel"))
        self.session.events.listen(~(Change.MARKS | Change.OUTCOME), self._refresh)
        self.angle.box.editingFinished.connect(self.view_pair.take_focus)
        context.view_focus_requested.connect(self.view_pair.take_focus)
        self.view_pair.left.setFocus()

    def _lay_out(self) -> None:
        """Arrange the main window's panels, and register the places where other components may add widgets."""
        menu_bar, status_bar = self.menuBar(), StatusBar(self.progress)
        assert menu_bar
        self.setStatusBar(status_bar)
        self.context.status_message.connect(status_bar.showMessage)

        self.toolbar = toolbar = Toolbar()
        cap_controls, cap_row = QWidget(), row(self.breadcrumb, self.angle, self.notes.button)
        cap_row.setStretch(0, 1)
        cap_controls.setLayout(cap_row)
        top = row(toolbar, cap_controls, margins=(6, 0, 8, 0))
        top.setStretch(1, 1)
        top.addStretch(0)  # which keeps the toolbar narrow while the controls are hidden
        views = column(self.view_pair, self.step_bar)
        views.setStretchFactor(self.view_pair, 1)
        views.setSpacing(4)
        middle = QWidget()
        middle.setLayout(views)
        splitter = QSplitter()
        splitter.setChildrenCollapsible(False)
        splitter.setHandleWidth(6)
        for widget in (self.levels, middle, self.side_panel):
            splitter.addWidget(widget)
        splitter.setStretchFactor(1, 1)
        splitter.setSizes(_COLUMN_WIDTHS)
        left = row()
        columns = row(left, splitter, self.side_panel.buttons, margins=(6, 0, 4, 0))
        columns.setSpacing(0)
        columns.setStretch(1, 1)

        notices = QGridLayout()
        notices.setContentsMargins(6, 0, 6, 0)
        rows = column(top, self.banner, notices, columns)
        rows.setSpacing(4)
        rows.setStretchFactor(columns, 1)
        body = QWidget()
        body.setObjectName("body")
        body.setLayout(rows)
        self.setCentralWidget(body)
        self.resize(*_FIRST_SIZE)

        over_right = row()
        self.view_pair.right.setLayout(over_right)
        controls, control_rows = (QWidget(), QWidget()), (row(), row())
        for header, holder, box in zip(self.view_pair.headers, controls, control_rows, strict=True):
            holder.setLayout(box)
            header.addWidget(holder)
        self.context.places.adders = {
            Place.TOOLBAR: toolbar.extra.addWidget,
            Place.LEFT: left.addWidget,
            Place.BESIDE_VERDICT: self.banner.row.addWidget,
            Place.UNDER_VERDICT: lambda notice: notices.addWidget(notice, 0, 0),
            Place.BESIDE_ANGLE: partial(_insert_before, cap_row, self.angle),
            Place.ABOVE_LEFT_VIEW: control_rows[0].addWidget,
            Place.ABOVE_RIGHT_VIEW: control_rows[1].addWidget,
            Place.OVER_RIGHT_VIEW: over_right.addWidget,
            Place.UNDER_VIEWS: partial(_insert_before, views, self.step_bar),
            Place.UNDER_STEPS: views.addWidget,
            Place.BOTTOM: rows.addWidget,
            Place.STATUS_BAR: status_bar.hints.addWidget,
        }
        self.context.places.parts = {
            WindowPart.MENU_BAR: menu_bar,
            WindowPart.TOOLBAR: toolbar,
            WindowPart.PAGE_BUTTONS: self.side_panel.buttons,
            WindowPart.CAP_CONTROLS: cap_controls,
            WindowPart.LEFT_CONTROLS: controls[0],
            WindowPart.RIGHT_CONTROLS: controls[1],
            WindowPart.BANNER: self.banner,
            WindowPart.NOTES: self.notes,
            WindowPart.LEVELS: self.levels,
            WindowPart.STEP_BAR: self.step_bar,
            WindowPart.STATUS_BAR: status_bar,
        }

    def _own_commands(self) -> list[Command]:
        session, look = self.session, self.context.display_toggle
        return [
            Command("file.quit", "File", 90, "&Quit", self.close, ("Ctrl+Q",)),
            Command("edit.angle", "Edit", 30, "Cap a&ngle", self.angle.focus, ("A",), "Type the angle of the caps"),
            Command(
                "panel.levels",
                ViewMenu.LAYOUT,
                20,
                "&Levels of the recursion",
                lambda: self.levels.setVisible(self.levels.isHidden()),
                ("Ctrl+0",),
                checked=lambda: not self.levels.isHidden(),
            ),
            Command(
                "view.reset", "View", 20, "R&eset the views", self.view_pair.views.reset, ("R",), icon="rotate-ccw"
            ),
            Command(
                "view.clear_ghost",
                ViewMenu.SHOW,
                90,
                "Clear the &ghost of the last edit",
                session.clear_ghost,
                tip="Stop showing where the edited caps were",
                enabled=lambda: session.ghost,
            ),
            look("labels", 10, "Cap n&umbers", "N"),
            Command(
                "tools.recheck",
                "Tools",
                90,
                "Check &again",
                session.recheck,
                ("F9",),
                enabled=lambda: session.analysis.problem and not session.analysis.out_of_reach,
            ),
            Command(
                "tools.cancel",
                "Tools",
                90,
                "Cance&l the work",
                self.runner.cancel,
                ("Ctrl+.",),
                enabled=lambda: self.runner.jobs,
            ),
        ]

    def _refresh(self, change: Change) -> None:
        self.commands.refresh()
        if change & Change.FILE:
            self.setWindowTitle(f"{self.session.source.name.replace('[*]', '[*][*]')}[*] – sphcov")
            self.setWindowModified(self.session.modified or self.session.board.modified)

    def event(self, event: QEvent | None) -> bool:
        # The arrows and the space bar step, except in a control that has its own use for them.
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride:
            focus = self.focusWidget()
            pressing = isinstance(focus, QAbstractButton) and event.key() == _Key.Key_Space
            if pressing or (isinstance(focus, _MOVED_BY_KEYS) and event.key() in _MOVING_KEYS):
                event.accept()
                return True
        return super().event(event)

    def closeEvent(self, event: QCloseEvent | None) -> None:
        assert event
        if not (self.teach.authoring.may_close() and self.files.may_close()):
            event.ignore()
            return
        self.stepping.stop()
        self.context.closed.emit()
        self.runner.close()
        self.view_pair.shut_down()
        event.accept()


def _insert_before(box: QBoxLayout, anchor: QWidget, widget: QWidget) -> None:
    box.insertWidget(box.indexOf(anchor), widget)
