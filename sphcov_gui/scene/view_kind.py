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
from sphcov_gui.scene.easing import eased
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
    """A test of whether to offer a button, such as "Map", for switching to a kind of view that is not now shown."""


@dataclass(frozen=True)
class Flag:
    """The option of the command `sphcov render` that selects one kind of view, such as `--map`."""

    help: str
    is_for: str
    """The end of the error message that is shown when a command-line option does not suit the loaded caps.

    For example, the value "an ordinary sphere" would give the message "--map is for an ordinary sphere".
    """


@dataclass(frozen=True)
class CapDragging:
    """The rules by which the mouse moves and resizes the selected cap in one kind of view."""

    hint: str
    """The status bar's advice on how to drag the selected cap. {cap} stands for the cap's name."""
    under_others: bool = False
    """Whether the mouse can grab the selected cap anywhere inside it, even where another cap lies on top."""
    by_interior: bool = True
    """Whether the mouse can grab the selected cap by its interior, and not only by its centre or its rim."""


@dataclass(frozen=True)
class Animation:
    """The timing of an animation that flattens the sphere and its caps by stereographic projection."""

    seconds: float
    """The duration of the animation that flattens the sphere by stereographic projection, when played on screen."""
    frames: int
    """The number of frames in an exported GIF that shows stereographic projection flattening the sphere."""
    needs_easing: bool = True
    """Whether the code that plays this animation must ease it in and out. If not, the easing is built in."""
    poster: float | None = None
    """The moment, from 0 to 1, to show as this animation's still preview (poster frame), or None to show its end.

    If a moment is given, the animation also starts to play automatically.
    """

    def progress_at(self, share: float) -> float:
        """Return how far this animation has got, from 0 to 1, when the fraction `share` of its time has passed."""
        return eased(share) if self.needs_easing else share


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
    """The title above this kind of view, as a format string.

    {sphere} stands for the sphere's name, such as S⁴. {image} stands for the space onto which that sphere is projected
    stereographically, such as 4-space.
    """
    figure: Callable[[Session], Figure]
    look: Mapping[str, bool | str] = field(default_factory=dict)
    """The display settings that select this kind of view, as a mapping from name to value, such as {"map": True}.

    The view is shown only while all these settings match. The value True matches any truthy setting.
    """
    needs: Callable[[Session], bool] = lambda session: True
    """A test of the application state that must pass for this kind of view to be available.

    For example, some views make sense only if the caps' centres are quaternions that stand for rotations.
    """
    switch: Switch | None = None
    flag: Flag | None = None  # on the command line, it is `--` followed by `name`
    default_name: str = ""
    """This view's name in the View menu, if it is the default way to show a sphere of its dimension."""
    sliders: tuple[Slider, ...] = ()
    options: tuple[str, ...] = ()
    """The names of the display settings, such as "grid", that adjust this kind of view.

    Their menu entries are enabled whenever this kind of view is available.
    """
    animation: Animation | None = None
    """The duration and frame count of this view's animation of stereographic projection, or None if it has none."""
    rocks_in_exports: bool = False
    """Whether an exported GIF begins by rotating this 3D view to one side and back, to give a sense of depth."""
    legend: tuple[LegendEntry, ...] = ()
    """The entries of the legend under the view. Where room is short, the last ones are left out."""
    shows_recursion: bool = True
    """Whether this kind of view shows the user's caps, and the recursive check of whether they cover the sphere.

    A view that only teaches geometry, with shapes that the user sketches, sets this to False.
    """
    exports: tuple[str, ...] = ("png",)
    width: int = 1
    """The relative width of this kind of view, when the window shows two views side by side. 2 means twice as wide."""
    is_alone: Callable[[Session], bool] = lambda session: False
    """A test of whether this kind of view should fill the whole window, which otherwise has two views side by side.

    Only the left view is tested.
    """
    allows_editing: bool = True
    """Whether the user may add caps, or outline a region to cover, with the mouse while this kind of view is shown.

    The window has two views side by side, and the left view's setting applies to both.
    """
    drags_caps: CapDragging | None = None
    """How the mouse moves and resizes caps while this kind of view is shown, or None if caps cannot be dragged.

    The window has two views side by side, and the left view's setting applies to both.
    """
    drags_pole: bool = False
    drags_pole_past_outline: bool = False
    """Whether the user can keep dragging the pole of stereographic projection once the mouse leaves the sphere.

    If so, the pole slides along the outline of the drawn sphere.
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
