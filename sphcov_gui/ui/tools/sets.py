"""The Tools menu's panel that compares the loaded caps' centres with those in other files, by how well they cover."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PyQt6.QtCore import QEvent, QSignalBlocker, QSize, Qt
from PyQt6.QtGui import QColor, QFont, QIcon, QKeyEvent, QPixmap
from PyQt6.QtWidgets import QCheckBox, QFileDialog, QHeaderView, QTreeWidget, QTreeWidgetItem, QWidget

from sphcov_gui.engine import Cancelled, Monitor
from sphcov_gui.formats.atomic import write_atomically
from sphcov_gui.model import set_comparison
from sphcov_gui.model.compared_sets import ComparedSets, SetEntry
from sphcov_gui.model.events import Change
from sphcov_gui.model.set_comparison import SetSummary
from sphcov_gui.model.storage.loading import Request
from sphcov_gui.model.text import symmetry_words
from sphcov_gui.model.text.words import clipped
from sphcov_gui.scene.theme import theme_for
from sphcov_gui.ui.context import Context
from sphcov_gui.ui.shared.plot_widget import load_matplotlib
from sphcov_gui.ui.shared.widgets import cause_of, column, plain_button, row, sentence, tooltip
from sphcov_gui.ui.tools.panel import ToolPanel
from sphcov_gui.ui.tools.streaming import PostResult
from sphcov_gui.ui.tools.uncovered_plot import UncoveredFractionPlot, row_color

_HEIGHT, _GAP = 170, 12  # pixels
_LONGEST_CELL = 24
_SAVING = "Save the table"
_TIPS = {
    "Count": "How many centres are listed. Their images under a symmetry are not counted",
    "Radius": "The exact covering radius: the greatest distance from a point to the nearest centre",
    "Density": "The total area of caps of that radius, divided by the sphere's area. Lower is better",
    "Mean": "The mean distance from a random point to the nearest centre",
    "RMS": "The root mean square of that distance",
    "Median": "Half of all points are nearer than this to a centre",
    "95%": "95% of all points are nearer than this to a centre",
    "±": "The sampling error of the four estimates: three standard errors",
}


class SetsPanel(ToolPanel):
    """The panel that compares several sets of cap centres by how well they cover the sphere.

    While it is visible, it keeps its statistics up to date as the user edits the caps.
    """

    def __init__(self, context: Context) -> None:
        self.sets, self.table, self.plot = ComparedSets(), QTreeWidget(), UncoveredFractionPlot(context.session)
        self.add_button = plain_button("Add files…", "Compare the open set with other files", self._ask_files)
        self.clear_button = plain_button("Clear", "Remove the other sets. The Delete key removes one", self._clear)
        self.save_button = plain_button("Save table…", "Save the table as CSV", self._ask_target)
        self.shared = QCheckBox("Same symmetry for all")
        self.shared.setToolTip("Give the open set's symmetry to the other sets that have none of their own")
        self.table.setAccessibleName("The sets that are compared")
        self.table.setRootIsDecorated(False)
        self.table.setAllColumnsShowFocus(True)
        header, body = self.table.header(), QWidget()
        assert header is not None
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setSectionsMovable(False)
        header.setStretchLastSection(False)
        buttons = row(self.add_button, self.clear_button, self.save_button, None, self.shared)
        both = row(column(self.table, buttons), self.plot)
        both.setStretch(0, 2)
        both.setStretch(1, 1)
        body.setLayout(both)
        body.setFixedHeight(_HEIGHT)
        super().__init__(context, "Distances and other sets", {}, body)
        self._problem, self._is_new = "", True
        self.task.partial_result.connect(self._arrived)
        self.task.ended.connect(self._ended)
        self.table.itemClicked.connect(self._open_row)
        self.shared.toggled.connect(self._share)
        self._session.events.listen(Change.CAPS | Change.FILE, self._edited)
        self._session.events.listen(Change.LOOK, lambda _: self._refresh())

    def present(self) -> None:
        super().present()
        self._follow()
        self.start()
        self.add_button.setFocus()

    def add_files(self, paths: list[Path]) -> None:
        for path in paths:
            self.sets.add(Request(path.absolute()))
        self._context.dialogs.inputs.update(paths)
        self.start()

    def start(self) -> None:
        """Start computing the covering radius and distance statistics for each set of cap centres being compared.

        Sets whose results are up to date are skipped.
        """
        self._problem = ""
        if work := self.sets.work(self._session.analysis.covering_radius_deg):
            self.task.start(partial(_with_matplotlib, work))
        else:
            self.task.drop()
        self._refresh()

    def _follow(self) -> None:
        self.sets.follow(self._session.document, self._session.source, self._is_new)
        self._is_new = False

    def _edited(self, change: Change) -> None:
        self._is_new |= bool(change & Change.OPENED)
        if self.isHidden():
            return
        before, is_new = self.sets.entries[self.sets.open_row].document, self._is_new
        self._follow()
        if is_new or before is None or not before.same_but_for_angle(self._session.document):
            self.start()
        elif before is self._session.document:  # it may have been saved under another name
            self._refresh()

    def _share(self, shared: bool) -> None:
        self.sets.shares_symmetry = shared
        self.start()

    def _arrived(self, news: tuple[SetEntry, SetEntry]) -> None:
        self.sets.take(*news)
        self._refresh()

    def _ended(self, error: Exception | None) -> None:
        self._problem = "" if error is None else "Stopped." if isinstance(error, Cancelled) else sentence(error)
        self._refresh()

    # The table.

    def _refresh(self) -> None:
        summaries = self.sets.summaries
        self._fill(summaries)
        self.plot.show_sets(summaries, self.sets.open_row)
        is_complete = all(entry.summary for entry in self.sets.entries)
        self.report(self._status(summaries))
        self.button.setVisible(not is_complete)
        self.save_button.setEnabled(is_complete)
        self.clear_button.setEnabled(len(summaries) > 1)
        self.shared.setVisible(len(summaries) > 1 and bool(symmetry_words.short_name(self._session.document.symmetry)))

    def _status(self, summaries: list[SetSummary]) -> str:
        if self.task.running or self._problem:
            return self._problem or "Measuring…"
        if failed := next((each for each in summaries if each.problem), None):
            return f"{failed.name}: {failed.problem}"
        document, measured = self._session.document, [each.distances for each in summaries if each.distances]
        lacking = document.symmetry and any(
            not symmetry_words.short_name(each.symmetry) for each in self.plot.curves.values()
        )
        if not document.orbits.equal_angles:
            advice = "These caps differ in angle, and the curve is for caps of one angle."
        elif lacking and symmetry_words.short_name(document.symmetry):
            advice = "Some sets were measured without the open set's symmetry."
        else:
            advice = "Drag on the plot to set the angle" + (", or click a set to open it." if summaries[1:] else ".")
        error = max((each.share_error for each in measured), default=0)
        sentences = [
            advice,
            f"Dashes are estimates, to within {error:.1%}. Dots are exact.",
            "Sizes are angles of rotation." * bool(document.terms.rotation),
            "Sets on another sphere have no curve." * (len(self.plot.curves) < len(summaries)),
        ]
        return " ".join(filter(None, sentences))

    def _fill(self, summaries: list[SetSummary]) -> None:
        titles, rows = set_comparison.table(summaries)
        table, theme = self.table, theme_for(self._session.look)
        with QSignalBlocker(table):
            # The items are kept, because this may run in the middle of a click on one of them.
            while table.topLevelItemCount() > len(rows):
                table.takeTopLevelItem(len(rows))
            table.setColumnCount(len(titles))
            table.setHeaderLabels(titles)
            header = table.headerItem()
            for number, (summary, cells) in enumerate(zip(summaries, rows, strict=True)):
                item, font = table.topLevelItem(number) or QTreeWidgetItem(table), QFont()
                font.setBold(number == self.sets.open_row)
                for index, (title, cell) in enumerate(zip(titles, cells, strict=True)):
                    side = Qt.AlignmentFlag.AlignRight if title in _TIPS else Qt.AlignmentFlag.AlignLeft
                    for each in filter(None, (header, item)):
                        each.setTextAlignment(index, side | Qt.AlignmentFlag.AlignVCenter)
                    if header:
                        header.setToolTip(index, _TIPS.get(title, ""))
                    item.setText(index, clipped(cell, _LONGEST_CELL))
                    item.setSizeHint(index, self._padded(item.text(index)) if index else QSize())
                item.setFont(0, font)
                entry = self.sets.entries[number]
                if summary.problem and not summary.dimension:
                    item.setText(0, f"{item.text(0)} (not read)")
                about = [str(entry.source.path or summary.name), summary.problem, *entry.source.notes]
                item.setToolTip(0, tooltip(" · ".join(filter(None, about))))
                item.setIcon(0, _swatch(row_color(theme, number)))

    def _padded(self, text: str) -> QSize:
        """Return the size of a table cell for `text`, padded because Qt leaves little space between columns."""
        metrics = self.table.fontMetrics()
        return QSize(metrics.horizontalAdvance(text) + _GAP, metrics.height())

    def _open_row(self, item: QTreeWidgetItem | None) -> None:
        number = self.table.indexOfTopLevelItem(item)
        if number in (-1, self.sets.open_row):
            return
        entry, context = self.sets.entries[number], self._context
        self.sets.keep_current_set()
        if entry.request:
            context.open_file(entry.to_open() or entry.request)
        elif entry.document is not None:
            context.confirm_discard(partial(self._session.open, entry.document, entry.source))

    def _clear(self) -> None:
        self.sets.remove(list(range(len(self.sets.entries))))
        self.start()

    def event(self, event: QEvent | None) -> bool:
        """Keep the Delete key within this panel while its table has the focus.

        Otherwise the main window's shortcut would delete the selected cap.
        """
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride and self._removes(event):
            event.accept()
            return True
        return super().event(event)

    def _removes(self, event: QKeyEvent) -> bool:
        return self.table.hasFocus() and event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace)

    def keyPressEvent(self, event: QKeyEvent | None) -> None:
        assert event
        if self._removes(event):
            self.sets.remove([self.table.currentIndex().row()])
            self.start()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and not self.close_button.hasFocus():
            buttons = (self.add_button, self.clear_button, self.save_button, self.button)
            if focused := next((each for each in buttons if each.hasFocus()), None):
                focused.click()
            else:
                self._open_row(self.table.currentItem())
        else:
            super().keyPressEvent(event)

    # Files.

    def _ask_files(self) -> None:
        def chosen(_: Path) -> None:
            self.add_files([Path(name) for name in dialog.selectedFiles()])

        dialog = self._context.dialogs.file_dialog("Add files to compare", ["All files (*)"], chosen)
        dialog.setFileMode(QFileDialog.FileMode.ExistingFiles)
        self._context.dialogs.present(dialog)

    def _ask_target(self) -> None:
        dialogs = self._context.dialogs
        dialogs.inputs.update(entry.source.path for entry in self.sets.entries if entry.source.path)
        save = partial(self._save, set_comparison.as_csv(self.sets.summaries))
        dialogs.ask_save_path(_SAVING, {".csv": "Table"}, save, "report folder", "comparison")

    def _save(self, text: str, path: Path) -> None:
        context = self._context
        context.runner.submit(
            "comparison table",
            lambda _: write_atomically(path, text.encode(errors="replace")),
            lambda _: context.say(f"Saved the table as {path}."),
            partial(self._not_saved, path),
        )

    def _not_saved(self, path: Path, error: Exception) -> None:
        self._context.dialogs.tell(_SAVING, f"{path.name} was not saved: {cause_of(error)}")


def _with_matplotlib(work: Callable[[Monitor, PostResult], None], monitor: Monitor, post: PostResult) -> None:
    load_matplotlib()
    work(monitor, post)


def _swatch(color: str) -> QIcon:
    pixmap = QPixmap(12, 4)
    pixmap.fill(QColor(color))
    return QIcon(pixmap)
