"""The interface with which the user chooses a region of the sphere to be covered, instead of the whole sphere.

The user can type the region's bounds, draw it with the mouse, or accept a suggested region around the caps' centres.
Start with `page.py`.
"""

from __future__ import annotations

from functools import partial

from sphcov_gui.ui.context import Context
from sphcov_gui.ui.region.dragging import RegionDragTool
from sphcov_gui.ui.region.page import RegionPage
from sphcov_gui.ui.region.setter import RegionSetter
from sphcov_gui.ui.region.suggestion_bar import RegionSuggestionBar
from sphcov_gui.ui.shared.commands import Command


class Regions:
    def __init__(self, context: Context) -> None:
        # The region belongs to the document, and every change goes through `Session.set_region`.
        session, setter = context.session, RegionSetter(context)
        self.suggestion_bar = RegionSuggestionBar(context, setter)
        # The suggestion must be hidden before a drag starts, or the views would shift under the mouse.
        self.dragging = RegionDragTool(context, on_asked=self.suggestion_bar.withdraw)
        page = partial(RegionPage, context, setter)
        context.side_panel.add_page(
            "region", "Region", page, "Ctrl+5", "Cover only a part of the sphere", "square-dashed"
        )
        context.commands.add(
            Command(
                "region.clear",
                "Edit/Re&gion",
                30,
                "The &whole sphere",
                partial(session.set_region, None),
                tip="Take the region away, and ask about the whole sphere",
                enabled=lambda: session.document.region,
            )
        )
