"""The interface for choosing a symmetry group, so that each cap also stands for all its symmetric copies.

It has a dialog for choosing the group, and a notification bar that suggests a group.
"""

from __future__ import annotations

from sphcov_gui.ui.context import Context
from sphcov_gui.ui.shared.commands import Command
from sphcov_gui.ui.symmetry.suggestion_bar import SymmetrySuggestionBar


class Symmetries:
    def __init__(self, context: Context) -> None:
        self._context = context
        # The symmetry belongs to the document, and every change goes through `Session.set_symmetry`.
        self.suggestion_bar = SymmetrySuggestionBar(context, self.choose)
        context.commands.add(
            Command(
                "edit.symmetry",
                "Edit",
                30,
                "Symme&try…",
                self.choose,
                tip="Let each cap stand for its orbit under a group, such as a crystal's or a particle's",
            )
        )

    def choose(self) -> None:
        from sphcov_gui.ui.symmetry.dialog import SymmetryDialog

        self._context.dialogs.present(SymmetryDialog(self._context, self.suggestion_bar.offers.fits))
