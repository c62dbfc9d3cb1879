"""Four commands of the Tools menu, which generate caps, improve them, compare algorithms and compare files.

The class `Tools` creates each command's dialog or panel on first use.
"""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

from sphcov_gui.ui.context import Context
from sphcov_gui.ui.shared.commands import Command

if TYPE_CHECKING:
    from sphcov_gui.ui.tools.compare import ComparePanel
    from sphcov_gui.ui.tools.generate import GenerateDialog
    from sphcov_gui.ui.tools.improve import ImprovePanel
    from sphcov_gui.ui.tools.panel import ToolPanel
    from sphcov_gui.ui.tools.sets import SetsPanel


class Tools:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._last: ToolPanel | None = None

        def has_caps() -> bool:
            return len(context.session.document.numbers) > 0 and context.session.document.has_angle

        context.commands.add(
            Command(
                "tools.generate",
                "Tools",
                30,
                "&Generate…",
                lambda: self.generate.present(),
                ("Ctrl+G",),
                "Make a constellation, or search for the fewest caps that cover",
            ),
            Command(
                "tools.improve",
                "Tools",
                30,
                "&Improve…",
                lambda: self._present(self.improve),
                ("Ctrl+M",),
                "Move the centres so that the same caps cover better",
                has_caps,
            ),
            Command(
                "tools.compare",
                "Tools",
                40,
                "Compare &methods…",
                lambda: self._present(self.compare),
                ("Ctrl+K",),
                "Run the default method, the recursion, Monte Carlo and Cover-QP side by side",
                has_caps,
            ),
            Command(
                "tools.sets",
                "Tools",
                40,
                "Distances and &other sets…",
                lambda: self._present(self.sets),
                ("Ctrl+D",),
                "Plot the uncovered share against the cap angle, and compare this set with other files",
            ),
        )

    @cached_property
    def generate(self) -> GenerateDialog:
        from sphcov_gui.ui.tools.generate import GenerateDialog

        return GenerateDialog(self._context)

    @cached_property
    def improve(self) -> ImprovePanel:
        from sphcov_gui.ui.tools.improve import ImprovePanel

        return ImprovePanel(self._context)

    @cached_property
    def compare(self) -> ComparePanel:
        from sphcov_gui.ui.tools.compare import ComparePanel

        return ComparePanel(self._context)

    @cached_property
    def sets(self) -> SetsPanel:
        from sphcov_gui.ui.tools.sets import SetsPanel

        return SetsPanel(self._context)

    def _present(self, panel: ToolPanel) -> None:
        """Show the panel of a Tools menu command, and close any other, since there is room for only one."""
        if self._last and self._last is not panel:
            self._last.dismiss()
        self._last = panel
        panel.present()
