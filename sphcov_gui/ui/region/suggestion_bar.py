"""A notification bar that suggests covering only a part of the sphere, when all the caps' centres lie in that part."""

from __future__ import annotations

from functools import partial

from sphcov_gui.model.events import Change
from sphcov_gui.model.suggestion import RegionSuggestion, suggest
from sphcov_gui.ui.context import Context
from sphcov_gui.ui.region.setter import RegionSetter
from sphcov_gui.ui.shared.places import Place
from sphcov_gui.ui.shared.widgets import Notice, plain_button


class RegionSuggestionBar:
    def __init__(self, context: Context, setter: RegionSetter) -> None:
        self._context, self._session, self._setter = context, context.session, setter
        self._suggestion: RegionSuggestion | None = None
        other = plain_button("Another region…", "Choose the region", partial(context.side_panel.open_page, "region"))
        self.notice = Notice("Dismiss the offer of a region", other)
        self.notice.dismiss.clicked.connect(self.withdraw)
        context.places.add(Place.UNDER_VERDICT, self.notice)
        self.notice.hide()
        self._session.events.listen(Change.CAPS | Change.LESSON | Change.LOOK, self._follow)

    def withdraw(self) -> None:
        """Hide the suggestion to cover only a part of the sphere, until another file is opened."""
        self._suggested(None)

    def _follow(self, change: Change) -> None:
        if change & Change.OPENED:
            session, document = self._session, self._session.document
            self._suggestion = None
            # An angle that was fitted to the whole sphere says nothing of how far the caps are meant to reach.
            caps = document.with_angle(0).caps if session.angle_is_fitted else document.caps
            self._context.runner.drop("suggestion")
            if document.draws_all:
                self._context.runner.submit("suggestion", lambda _: suggest(caps, document.terms), self._suggested)
        self._show()

    def _suggested(self, suggestion: RegionSuggestion | None) -> None:
        self._suggestion = suggestion
        self._show()

    def _show(self) -> None:
        session, suggestion = self._session, self._suggestion
        if (
            suggestion is None
            or session.document.region
            or session.document.symmetry
            or session.in_lesson
            or session.look.large
        ):
            self.notice.hide()
            return
        text = f"{suggestion.reason} Should only the part around the centres be covered?"
        if session.angle_is_fitted:
            text += " The cap angle would be fitted to that part."
        refused = partial(self._context.dialogs.tell, "The region was not set")
        self.notice.offer(
            text, f"Use the region: {suggestion.name}", partial(self._setter.set, suggestion.region, refused)
        )
