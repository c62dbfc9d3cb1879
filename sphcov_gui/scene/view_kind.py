"""The columns of the table of views. A `ViewKind` describes one kind of picture, and `kinds.py` lists them all."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from sphcov_gui.model.look import Look
from sphcov_gui.model.session import Session
from sphcov_gui.model.text import words
from sphcov_gui.scene.figures.figure import Figure
from sphcov_gui.scene.legend_entries import LegendEntry


class Side(StrEnum):
    LEFT = "left"
    RIGHT = "right"


@dataclass(frozen=True)
class Slider:
    """A slider above a view that sets the numeric `field` of the `Look`. Its width is in pixels."""

    field: str
    name: str
    tip: str
    width: int


@dataclass(frozen=True)
class Switch:
    """A checkable entry of the View menu that turns a view on or off, with an optional button that does the same."""

    text: str
    keys: tuple[str, ...] = ()
    tip: str = ""
    button: str = ""
    has_button: Callable[[Session], bool] = lambda session: True
    """Whether the button is offered while another view is shown."""


@dataclass(frozen=True)
class Flag:
    """The flag of `sphcov render` that selects a view. The flag has the view's name."""

    help: str
    is_for: str
    """The end of the error message "--name is for …", which is shown where the view does not apply."""


@dataclass(frozen=True)
class CapDragging:
    """The rules by which the mouse moves and resizes the selected cap in one kind of view."""

    hint: str
    """The status bar's advice, in which {cap} stands for the cap's name."""
    under_others: bool = False
    """Whether a drag may start anywhere in the cap, even where a click would pick another cap."""
    by_interior: bool = True
    """Whether a drag may start between the centre and the rim. If not, such a drag rotates the picture."""


@dataclass(frozen=True)
class Animation:
    """How a view animates the inversion, in which the caps move from the sphere to their images in flat space."""

    seconds: float
    """The duration of the whole animation in the window."""
    frames: int
    """The number of frames when the animation is saved as a file."""
    needs_easing: bool = True
    """Whether the player must start and stop the motion gently. If not, the figure eases each phase itself."""
    poster: float | None = None
    """The progress, from 0 to 1, at which to show the animation as a still, if its last frame tells nothing new.

    An animation that has such a poster frame starts to play as soon as its view is shown.
    """


@dataclass(frozen=True, eq=False)
class ViewKind:
    """One kind of picture that a side of the window can show, such as the map: when it applies, and what draws it."""

    name: str
    side: Side
    dimensions: range
    """The dimensions d of the levels at which the view applies: 3 is the ordinary sphere."""
    title: str
    """The view's title. It may contain {sphere} and {image}, which stand for names such as S⁴ and 4-space."""
    figure: Callable[[Session], Figure]
    look: Mapping[str, bool | str] = field(default_factory=dict)
    """The values of the `Look` that select the view. True stands for any value but False and the empty string."""
    needs: Callable[[Session], bool] = lambda session: True
    """Any further condition that must hold for the view to apply."""
    switch: Switch | None = None
    flag: Flag | None = None
    default_name: str = ""
    """The View menu's name for a left view that is shown when the `Look` asks for no other."""
    sliders: tuple[Slider, ...] = ()
    options: tuple[str, ...] = ()
    """The names of the display settings, such as "grid", whose menu entries are enabled where this view applies."""
    animation: Animation | None = None
    """How the view animates the caps' motion from the sphere to their images under inversion, if it does."""
    rocks_in_exports: bool = False
    """Whether a saved animation begins by rotating the view to one side and back, to show its depth."""
    legend: tuple[LegendEntry, ...] = ()
    """The entries of the legend under the view. Where room is short, the last ones are left out."""
    shows_recursion: bool = True
    """Whether the view is about the open caps. If not, it gets no verdict, step caption or ghost of an edit."""
    exports: tuple[str, ...] = ("png",)
    width: int = 1
    """The view's share of the window's width, beside a view of width 1."""
    is_alone: Callable[[Session], bool] = lambda session: False
    """Whether the right view is hidden, so that this one has the whole width. Only the left view's row is asked."""
    allows_editing: bool = True
    """Whether the mouse may add caps or draw the region to be covered. Only the left view's row is asked."""
    drags_caps: CapDragging | None = None
    """How caps are dragged while the view is shown, if they can be. Only the left view's row is asked."""
    drags_pole: bool = False
    drags_pole_past_outline: bool = False
    """Whether the pole follows a drag that has left the sphere's outline, by moving along that outline."""

    def applies(self, session: Session) -> bool:
        return session.level.node.dimension in self.dimensions and self.needs(session)

    def is_asked_for(self, look: Look) -> bool:
        return all(
            bool(getattr(look, name)) if wanted is True else getattr(look, name) == wanted
            for name, wanted in self.look.items()
        )

    def title_at(self, dimension: int) -> str:
        return self.title.format(sphere=words.short_name(dimension), image=words.image_name(dimension))
