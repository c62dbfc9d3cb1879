"""The File menu's commands that save a report, a table of uncovered areas, or a proof of whether the caps cover."""

from __future__ import annotations

from functools import partial
from pathlib import Path

from PyQt6.QtWidgets import QMessageBox

from sphcov_gui.engine import Cancelled, Monitor, Verdict, Verification
from sphcov_gui.model.jobs import InlineRunner
from sphcov_gui.model.storage.hole_table import save_hole_table
from sphcov_gui.model.storage.saving import save_proof, suggested_stem
from sphcov_gui.scene.output.report import Report
from sphcov_gui.ui.context import Context
from sphcov_gui.ui.page_writer import LayOut, PageWriter
from sphcov_gui.ui.shared.commands import Command
from sphcov_gui.ui.shared.widgets import cause_of

_HOLES, _PROOF = "Save the list of holes", "Save a proof"


class SaveResultCommands:
    def __init__(self, context: Context) -> None:
        self._context, self._session = context, context.session
        writer = PageWriter(context, "report")
        context.commands.add(
            Command(
                "file.report",
                "File",
                50,
                "Save a repor&t…",
                lambda: writer.ask(self._stem("report"), self._prepare_report),
                tip="One HTML page with the verdict, the holes, the steps and the pictures",
                enabled=lambda: not writer.busy,
            ),
            Command(
                "file.holes",
                "File",
                50,
                "Save the list of &holes…",
                self._ask_holes,
                tip="A CSV table of every hole, or of the weakest spots",
                enabled=lambda: self._session.analysis.listed_holes or self._session.analysis.survey_waits,
            ),
            Command(
                "file.proof",
                "File",
                50,
                "Save a &proof…",
                self._ask_proof,
                tip="A certificate of the verdict, and a short program that checks it in exact arithmetic",
                enabled=lambda: self._known,
            ),
        )

    def _stem(self, what: str) -> str:
        return f"{suggested_stem(self._session.source)}-{what}"

    def _prepare_report(self) -> LayOut:
        runner = InlineRunner()
        session = self._session.copy(runner)

        def lay_out(monitor: Monitor) -> Report:
            runner.monitor = monitor
            return Report(session, monitor)

        return lay_out

    def _ask_holes(self) -> None:
        if self._session.analysis.survey is None:  # there are so many caps that nothing has listed them yet
            self._context.side_panel.open_page("holes")
            self._context.say("The list of holes is not ready yet.")
            return
        kinds = {".csv": "Table"}
        self._context.dialogs.ask_save_path(_HOLES, kinds, self._save_holes, "report folder", self._stem("holes"))

    def _save_holes(self, path: Path) -> None:
        context, survey, wording = self._context, self._session.analysis.survey, self._session.document.wording
        if survey is None:  # the file was reloaded while the dialog was up
            context.dialogs.tell(_HOLES, "Nothing was saved: the caps have changed, and their holes are not yet known.")
        else:
            caveat = "" if survey.complete else " The list is not complete."
            context.runner.submit(
                "hole table",
                lambda _: save_hole_table(path, wording, survey),
                lambda _: context.say(f"Saved the list as {path}.{caveat}"),
                partial(self._failed, _HOLES, path),
            )

    @property
    def _known(self) -> Verification | None:
        finding = self._session.analysis.finding
        if finding is None or finding.verdict is None:
            return None
        return Verification(finding.verdict, finding.point if finding.verdict is Verdict.UNCOVERED else None)

    def _ask_proof(self) -> None:
        kinds = {".json": "Certificate"}
        self._context.dialogs.ask_save_path(_PROOF, kinds, self._save_proof, "report folder", self._stem("proof"))

    def _save_proof(self, path: Path) -> None:
        context, known = self._context, self._known
        if known is None:
            context.dialogs.tell(_PROOF, "Nothing was saved: the caps have changed, and have no verdict yet.")
        else:
            job = partial(save_proof, path, self._session.document, known)
            context.runner.submit("proof", job, self._proved, partial(self._failed, _PROOF, path))

    def _proved(self, account: str) -> None:
        self._context.dialogs.tell(_PROOF, account).setIcon(QMessageBox.Icon.Information)

    def _failed(self, title: str, path: Path, error: Exception) -> None:
        if not isinstance(error, Cancelled):
            self._context.dialogs.tell(title, f"{path} was not saved: {cause_of(error)}.")
