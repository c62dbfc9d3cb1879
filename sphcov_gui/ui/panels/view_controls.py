"""Creates the menu entries, buttons and sliders that choose how the sphere is drawn, such as a globe or a map.

The choices are listed in `scene/kinds.py`.
"""

from __future__ import annotations

from functools import partial

from PyQt6.QtCore import QSignalBlocker
from PyQt6.QtWidgets import QToolButton, QWidget

from sphcov_gui.model.events import Change
from sphcov_gui.model.look import Look
from sphcov_gui.model.session import Session
from sphcov_gui.scene import kinds
from sphcov_gui.scene.kinds import KINDS
from sphcov_gui.scene.view_kind import Side, Slider, Switch, ViewKind
from sphcov_gui.ui.context import Context
from sphcov_gui.ui.shared.commands import Command, ViewMenu
from sphcov_gui.ui.shared.places import Place
from sphcov_gui.ui.shared.widgets import row, slider, text_label

_TICKS = 100
_PLACES = {Side.LEFT: Place.ABOVE_LEFT_VIEW, Side.RIGHT: Place.ABOVE_RIGHT_VIEW}


class LookSlider(QWidget):
    """A labelled slider that shows and changes one numeric display setting."""

    def __init__(self, session: Session, spec: Slider) -> None:
        super().__init__()
        self._session, self._field = session, spec.field
        low, self._high = Look.__dataclass_fields__[spec.field].metadata["range"]
        self.slider = slider(spec.tip, round(_TICKS * low / self._high), _TICKS)
        self.slider.setMaximumWidth(spec.width)
        self.setToolTip(spec.tip)
        self.setLayout(row(text_label(spec.name, "quiet"), self.slider))
        self.slider.valueChanged.connect(lambda tick: session.set_look(**{spec.field: self._high * tick / _TICKS}))

    def refresh(self, shown: bool) -> None:
        self.setVisible(shown)
        with QSignalBlocker(self.slider):
            self.slider.setValue(round(_TICKS * getattr(self._session.look, self._field) / self._high))


class ViewControls:
    def __init__(self, context: Context) -> None:
        self._context, self._session = context, context.session
        self.sliders: dict[str, LookSlider] = {}
        """The sliders for numeric display settings, keyed by the name of the setting that each one changes."""
        self._buttons: list[tuple[ViewKind, Switch, QToolButton]] = []
        for kind in KINDS:
            for spec in kind.sliders:
                if spec.field not in self.sliders:
                    self.sliders[spec.field] = LookSlider(self._session, spec)
                    context.places.add(_PLACES[kind.side], self.sliders[spec.field])
        plain = Command(
            "view.plain",
            ViewMenu.PICTURE,
            10,
            partial(kinds.default_name, self._session),
            self._show_default,
            checked=self._shows_default,
            choice="picture",
        )
        context.commands.add(plain)
        for kind in KINDS:
            if kind.switch:
                self._add_switch(kind, kind.switch)
        self._session.events.listen(Change.STEP | Change.CAPS | Change.LOOK, self._refresh)
        self._refresh(Change.LOOK)

    def _add_switch(self, kind: ViewKind, switch: Switch) -> None:
        commands, name = self._context.commands, f"view.{kind.name}"
        applies, is_shown = partial(kind.applies, self._session), partial(self._is_shown, kind)
        toggle, choice = partial(self._toggle, kind), "picture" if kind.side is Side.LEFT else ""
        commands.add(
            Command(
                name,
                ViewMenu.PICTURE,
                10,
                switch.text,
                toggle,
                switch.keys,
                switch.tip,
                applies,
                is_shown,
                choice=choice,
            )
        )
        if switch.button:
            button = commands.button(name, switch.button)
            self._buttons.append((kind, switch, button))
            self._context.places.add(_PLACES[kind.side], button)

    def _shows_default(self) -> bool:
        """Return whether the sphere is drawn in the default way, and not in an alternative such as a flat map."""
        return not kinds.shown(self._session, Side.LEFT).look

    def _show_default(self) -> None:
        with self._session.events.held():
            while not self._shows_default():
                kinds.leave(self._session, kinds.shown(self._session, Side.LEFT))

    def _is_shown(self, kind: ViewKind) -> bool:
        return kinds.shown(self._session, kind.side) is kind

    def _toggle(self, kind: ViewKind) -> None:
        (kinds.leave if self._is_shown(kind) else kinds.show)(self._session, kind)

    def _refresh(self, _: Change) -> None:
        session = self._session
        fields = {spec.field for side in Side for spec in kinds.shown(session, side).sliders}
        for field, widget in self.sliders.items():
            widget.refresh(field in fields)
        for kind, switch, button in self._buttons:
            button.setVisible(self._is_shown(kind) or (kind.applies(session) and switch.has_button(session)))
