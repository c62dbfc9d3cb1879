"""The File menu, which opens, saves and exports the caps, and protects the user's unsaved work.

All opening goes through `opener.py`, and all saving through `saver.py`. Both use `current.py`, which tracks the current
file.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from itertools import groupby
from pathlib import Path

import numpy as np
from PyQt6.QtWidgets import QMenu

from sphcov_gui.formats import ReadOptions
from sphcov_gui.formats.regions import parse_region
from sphcov_gui.model.document import Document
from sphcov_gui.model.examples import Example, examples
from sphcov_gui.model.session import Source
from sphcov_gui.model.storage.loading import Request
from sphcov_gui.ui.context import Context
from sphcov_gui.ui.files.current import CurrentFile
from sphcov_gui.ui.files.drops import DropHandler
from sphcov_gui.ui.files.export import Export
from sphcov_gui.ui.files.gallery import Gallery
from sphcov_gui.ui.files.opener import Opener
from sphcov_gui.ui.files.recent import RecentFiles
from sphcov_gui.ui.files.recovery import Recovery
from sphcov_gui.ui.files.results import SaveResultCommands
from sphcov_gui.ui.files.saver import Saver
from sphcov_gui.ui.files.start_page import StartPage
from sphcov_gui.ui.files.watcher import FileWatcher
from sphcov_gui.ui.shared.commands import Command
from sphcov_gui.ui.shared.widgets import sentence


class Files:
    def __init__(self, context: Context) -> None:
        self._context = context
        self.current = current = CurrentFile(context)
        self.recent = RecentFiles(context.settings)
        self.saver = saver = Saver(current, self.recent)
        self.opener = opener = Opener(current, saver, self.recent)
        self.watcher = FileWatcher(current, saver, opener)
        self.recovery = Recovery(current, saver)
        self.export = Export(context)
        self.results = SaveResultCommands(context)
        self.start_page = StartPage(context, self.recent, opener.open)
        context.confirm_discard, context.open_file = saver.confirm_discard, opener.open_or_show
        context.file_request = lambda: current.request
        drops, commands = DropHandler(context, opener.open), context.commands

        commands.add(
            Command("file.new", "File", 10, "&New", self.new, ("Ctrl+N",), "Start from an empty sphere"),
            Command(
                "file.open",
                "File",
                10,
                "&Open…",
                opener.browse,
                ("Ctrl+O",),
                "Open a constellation or a project",
                icon="folder-open",
            ),
            Command(
                "file.import",
                "File",
                10,
                "Open &with options…",
                partial(opener.browse, with_options=True),
                ("Ctrl+I",),
                "Choose how a file is read, with a preview",
            ),
            Command(
                "file.reread",
                "File",
                10,
                "Rea&d again with options…",
                opener.read_again,
                tip="Read the open file or the pasted text in another way",
                enabled=lambda: current.request,
            ),
            Command("file.examples", "File/&Examples", 20, "&Choose by picture…", self._show_examples),
            Command("file.save", "File", 30, "&Save", saver.save, ("Ctrl+S",), icon="save"),
            Command(
                "file.save_as",
                "File",
                30,
                "Save &as…",
                saver.save_as,
                ("Ctrl+Shift+S",),
                "Save a project, or the caps alone as CSV, JSON or .npy",
            ),
            Command(
                "edit.paste",
                "Edit",
                20,
                "&Paste as constellation",
                drops.paste,
                ("Ctrl+V",),
                "Open a table copied from a paper, a spreadsheet or a notebook",
            ),
        )
        recent_menu, examples_menu = commands.submenu("File/&Recent files", 10), commands.submenu("File/&Examples", 20)
        recent_menu.aboutToShow.connect(partial(self.recent.fill, recent_menu, opener.open))
        examples_menu.aboutToShow.connect(partial(self._list_examples, examples_menu))

    def start(self, path: Path | None, options: ReadOptions, angle: float | None, regions: Sequence[str] = ()) -> None:
        """Give a new window its first content: the file at `path`, or else a welcome page and example caps.

        The arguments come from the command line. `options` say how to read the file, and `angle` sets the caps' angular
        radius. `regions` holds the `--region` values, which describe the part of the sphere to cover.
        """
        fallback = partial(examples()[0].open_in, self._context.session)
        if path:
            self.opener.open_first(Request(path.absolute(), options, angle, regions=tuple(regions)), fallback)
        else:
            # A region in latitudes or longitudes needs an example on S².
            example = next(each for each in examples() if each.file == "one_hole.csv") if regions else examples()[0]
            example.open_in(self._context.session)
            if angle is not None:
                self._context.session.set_angle(angle)
            if regions:
                self._set_region(regions)
            else:
                self.start_page.show()
        # Deferred, so that the question comes after the window has been shown.
        self._context.dialogs.soon(self.recovery.offer)

    def _set_region(self, texts: Sequence[str]) -> None:
        session, dialogs = self._context.session, self._context.dialogs
        dialogs.inputs.update(Request(regions=tuple(texts)).region_files)
        try:
            session.set_region(parse_region(texts, session.document.centers, session.document.terms))
        except ValueError as error:
            dialogs.soon(partial(dialogs.tell, "The region was not set", sentence(error)))

    def open_path(self, path: Path, options: ReadOptions | None = None, angle: float | None = None) -> None:
        """Read a file of caps in the background, and then show its caps in the window.

        The user is asked about unsaved edits only after the file has been read successfully.
        """
        self.opener.open(Request(path.absolute(), options or ReadOptions(), angle))

    def may_close(self) -> bool:
        """Return True if the window may close now, because there are no unsaved edits.

        Otherwise ask the user about the edits, and return False. Choosing Save or Discard then closes the window.
        """
        if self._context.dialogs.closed or not self.current.unsaved:
            return True
        self.saver.confirm_discard(lambda: self._context.dialogs.soon(self._close))
        return False

    def new(self) -> None:
        self.saver.confirm_discard(lambda: self._context.session.open(Document.of(np.empty((0, 3)), 0), Source()))

    def _close(self) -> None:
        session = self._context.session
        self.current.origin = None  # or a file that was deleted would be asked about again
        session.mark_saved(session.source, session.document)
        self._context.top_level.close()

    def _show_examples(self) -> None:
        context = self._context
        context.dialogs.present(Gallery(context.top_level, context.session.look.dark, self._open_example))

    def _open_example(self, example: Example) -> None:
        self.saver.confirm_discard(partial(example.open_in, self._context.session))

    def _list_examples(self, menu: QMenu) -> None:
        if len(menu.actions()) > len(examples()):
            return
        groups = list(dict.fromkeys(example.group for example in examples()))
        in_order = sorted(examples(), key=lambda example: groups.index(example.group))
        for group, members in groupby(in_order, key=lambda example: example.group):
            menu.addSection(group.replace("&", "&&"))
            for example in members:
                action = menu.addAction(example.title.replace("&", "&&"), partial(self._open_example, example))
                assert action
                action.setStatusTip(example.about)
