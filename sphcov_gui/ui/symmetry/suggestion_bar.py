"""A notification bar that suggests adding the caps' symmetric copies, when a file seems to leave them out.

It names a symmetry group that would generate the copies. The caps' centres may represent 3D rotations, so that a
symmetry S turns a rotation R into either R·S or S·R. The bar can then also suggest switching between those two
conventions, or covering only the rotations near those in the file.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from sphcov_gui.engine.symmetry import Symmetry
from sphcov_gui.model.events import Change
from sphcov_gui.model.symmetry_offers import Offers, find_offers
from sphcov_gui.model.text import symmetry_words
from sphcov_gui.ui.context import Context
from sphcov_gui.ui.shared.places import Place
from sphcov_gui.ui.shared.widgets import Notice, plain_button, sentence

_CHANNEL = "symmetry offers"


def apply_symmetry(context: Context, symmetry: Symmetry | None) -> None:
    """Make each loaded cap also stand for its copies under the group `symmetry`, or tell the user why it cannot."""
    try:
        context.session.set_symmetry(symmetry)
    except ValueError as error:
        context.dialogs.tell("The symmetry was not set", sentence(error))


class SymmetrySuggestionBar:
    def __init__(self, context: Context, choose: Callable[[], None]) -> None:
        self._context, self._session = context, context.session
        self.offers = Offers()
        self._asked_for: object = None
        self._dismissed = False
        self.notice = Notice("Dismiss the offer", plain_button("Another group…", "Choose the symmetry", choose))
        self.notice.dismiss.clicked.connect(self._dismiss)
        context.places.add(Place.UNDER_VERDICT, self.notice)
        self.notice.hide()
        self._session.events.listen(Change.CAPS | Change.ANALYSIS | Change.LESSON | Change.LOOK, self._follow)

    def _follow(self, change: Change) -> None:
        session, document = self._session, self._session.document
        question = document.symmetry, document.region
        if change & Change.OPENED or (self._asked_for and self._asked_for != question):
            self.offers, self._asked_for, self._dismissed = Offers(), None, False
            self._context.runner.drop(_CHANNEL)
        # The verdict comes first, since this search takes several times as long.
        if self._asked_for is None and (session.analysis.deepest or session.analysis.problem):
            self._asked_for, named = question, session.source.named_symmetry
            if document.terms.rotation or named:
                job = partial(find_offers, document, named)
                self._context.runner.submit(_CHANNEL, job, self._found, lambda _: None)
        self._show()

    def _found(self, offers: Offers) -> None:
        self.offers = offers
        self._show()

    def _dismiss(self) -> None:
        self._dismissed = True

    def _show(self) -> None:
        session, offers, wording = self._session, self.offers, self._session.document.wording
        if not offers.reason or self._dismissed or session.in_lesson or session.look.large:
            self.notice.hide()
        elif offers.ball:
            self.notice.offer(offers.reason, "Use the ball", partial(session.set_region, offers.ball))
        else:
            radii = [
                f"{wording.size(fit.radius_deg, 4)} with {symmetry_words.short_name(fit.symmetry)}"
                for fit in offers.fits
            ]
            best = offers.fits[0].symmetry
            text = f"{offers.reason} The covering radius would be {', '.join(radii)}."
            self.notice.offer(
                text, f"Use {symmetry_words.short_name(best)}", partial(apply_symmetry, self._context, best)
            )
