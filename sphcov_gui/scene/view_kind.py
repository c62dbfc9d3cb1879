"""Defines `ViewKind`, which describes one kind of view such as the globe or the map, and the classes of its fields.

`kinds.py` lists all the kinds of view.
"""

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
    """A slider above a view, which changes one numeric display setting.

    `field` is the name of that setting, and `width` is in pixels.
    """

    field: str
    name: str
    tip: str
    width: int


@dataclass(frozen=True)
class Switch:
    """A checkable entry of the View menu that turns one kind of view, such as the map, on or off.

    If `button` is not empty, a button with that text does the same.
    """

    text: str
    keys: tuple[str, ...] = ()
    tip: str = ""
    button: str = ""
    has_button: Callable[[Session], bool] = lambda session: True
    """Whether to show the button that turns on this kind of view, such as "Map", while that view is off."""


@dataclass(frozen=True)
class Flag:
    """The option of the command `sphcov render` that selects one kind of view, such as `--map`."""

    help: str
    is_for: str
    """The words that complete an error message such as "--map is for …", shown if the option does not suit the caps."""


@dataclass(frozen=True)
class CapDragging:
    """The rules by which the mouse moves and resizes the selected cap in one kind of view."""

    hint: str
    """The status bar's advice on how to drag the selected cap. {cap} stands for the cap's name."""
    under_others: bool = False
    """Whether the selected cap can be dragged by any of its points, even where a click would pick another cap."""
    by_interior: bool = True
    """Whether the selected cap can be dragged by a point between its centre and its rim.

    If not, a drag from such a point rotates the view.
    """


@dataclass(frozen=True)
class Animation:
    """The timing of an animation of inversion, in which the caps move from the sphere into flat space."""

    seconds: float
    """How long the animation of inversion lasts when it plays in the window."""
    frames: int
    """The number of frames that the animation of inversion has when it is saved as a GIF."""
    needs_easing: bool = True
    """Whether the code that plays this animation must ease it in and out. If not, the easing is built in."""
    poster: float | None = None
    """The moment, from 0 to 1, that stands for this animation in a still picture, or None to use its end.

    An animation that has such a poster frame starts to play as soon as its view is shown.
    """


@dataclass(frozen=True, eq=False)
class ViewKind:
    """One kind of view that a side of the window can show, such as the globe or the map.

    It says when the view is available, which class draws it, and which controls it has.
    """

    name: str
    side: Side
    dimensions: range
    """The dimensions d for which this kind of view can show a sphere in R^d. The ordinary sphere has d = 3."""
    title: str
    """The title above the view.

    {sphere} stands for the sphere's name, such as S⁴. {image} stands for the name of the flat space onto which
    inversion maps that sphere, such as 4-space.
    """
    figure: Callable[[Session], Figure]
    look: Mapping[str, bool | str] = field(default_factory=dict)
    """The display settings that must hold for this kind of view to be shown, as a mapping from name to value.

    The value True matches any truthy setting.
    """
    needs: Callable[[Session], bool] = lambda session: True
    """A test of the application state that must pass for this kind of view to be available.

    For example, Euler sections need caps that stand for rotations.
    """
    switch: Switch | None = None
    flag: Flag | None = None
    default_name: str = ""
    """This view's name in the View menu, if it is the default way to show a sphere of its dimension."""
    sliders: tuple[Slider, ...] = ()
    options: tuple[str, ...] = ()
    """The names of the display settings, such as "grid", that adjust this kind of view.

    Their menu entries are enabled whenever this kind of view is available.
    """
    animation: Animation | None = None
    """The timing of the animation, if this view shows inversion carrying the caps from the sphere into flat space."""
    rocks_in_exports: bool = False
    """Whether an exported GIF begins by rotating this 3D view to one side and back, to give a sense of depth."""
    legend: tuple[LegendEntry, ...] = ()
    """The entries of the legend under the view. Where room is short, the last ones are left out."""
    shows_recursion: bool = True
    """Whether this kind of view shows the loaded caps, as against a free drawing that illustrates inversion.

    If not, it gets no verdict, no caption about the covering algorithm, and no outlines of edited caps.
    """
    exports: tuple[str, ...] = ("png",)
    width: int = 1
    """The width of this view, relative to the other view beside it in the window, which has width 1."""
    is_alone: Callable[[Session], bool] = lambda session: False
    """A test of whether this view takes the window's whole width, and hides the view to its right.

    It is ignored for views on the right side.
    """
    allows_editing: bool = True
    """Whether the mouse may add caps, or draw the region to be covered, while this kind of view is shown.

    The left view's value holds for both of the window's side-by-side views.
    """
    drags_caps: CapDragging | None = None
    """How the mouse moves and resizes caps while this kind of view is shown, or None if it cannot.

    The left view's value holds for both of the window's side-by-side views.
    """
    drags_pole: bool = False
    drags_pole_past_outline: bool = False
    """Whether the user can go on dragging the pole of inversion after the mouse has left the drawn sphere.

    The pole is the point from which the sphere is projected stereographically. It then slides along the sphere's
    outline.
    """

    def applies(self, session: Session) -> bool:
        return session.level.node.dimension in self.dimensions and self.needs(session)

    def is_asked_for(self, look: Look) -> bool:
        return all(
            bool(getattr(look, name)) if wanted is True else getattr(look, name) == wanted
            for name, wanted in self.look.items()
        )

    def title_at(self, dimension: int) -> str:
        return self.title.format(sphere=words.short_name(dimension), image=words.image_name(dimension))
