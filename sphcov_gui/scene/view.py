"""One of the window's two side-by-side views: its size, its camera, and what it draws."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.formats import Terms
from sphcov_gui.model.camera import Camera
from sphcov_gui.model.session import Session
from sphcov_gui.scene.drawing.picture import Picture
from sphcov_gui.scene.figures.figure import Figure, Pick
from sphcov_gui.scene.ghost import draw_ghost, effect_panel, lay_over
from sphcov_gui.scene.kinds import shown
from sphcov_gui.scene.parts import insets
from sphcov_gui.scene.theme import theme_for
from sphcov_gui.scene.view_kind import Side, ViewKind

_LARGE_WEIGHT = 1.5
_CLOSE = 4  # when zoomed in by this factor, a view shows a scale bar and an overview


def _under_scale_bar(figure: Figure, picture: Picture) -> float:
    """Return the y, in pixels, just above which to draw a scale bar in the bottom left corner of `picture`.

    This is the picture's bottom edge, or the top of the figure's legend if the legend reaches into that corner.
    """
    legend = figure.legend(picture)
    right = 2 * insets.MARGIN + insets.LONGEST_BAR * picture.weight - picture.half[0]
    return legend.top_over(right) if legend else float(-picture.half[1])


class View:
    """One of the window's two side-by-side views of the caps, with its own size and camera.

    Pixels are measured from the view's middle, with x to the right and y upwards.
    """

    def __init__(self, session: Session, side: Side) -> None:
        self._session, self.side = session, side
        self.size = (480.0, 480.0)
        self.camera = Camera()
        self.start = self.goal = self.camera
        """Two cameras, `start` and `goal`, between which this view moves when it pans or zooms smoothly."""
        self.moved_by_user = False
        """Whether the user has moved this view's camera since the program last aimed it."""
        self.turning = False
        """Whether the user is now rotating or panning this view with the mouse."""
        self.on_turned: Callable[[View], None] = lambda view: None
        """A callback that runs after the user has rotated, panned or zoomed this view."""

    @property
    def kind(self) -> ViewKind:
        """The kind of picture, such as the globe or the map, that this side of the window shows now."""
        return shown(self._session, self.side)

    @property
    def figure(self) -> Figure:
        return self.kind.figure(self._session)

    @property
    def title(self) -> str:
        return self.kind.title_at(self._session.level.node.dimension)

    def blank(self, camera: Camera | None = None) -> Picture:
        """Return an empty picture of the view's size, with the given camera or else the view's own."""
        look = self._session.look
        return Picture(self.size, camera or self.camera, theme_for(look), _LARGE_WEIGHT if look.large else 1.0)

    def picture(self, interactive: bool = False) -> Picture:
        """Return the shapes and labels that this view shows now.

        An `interactive` picture is for the window, and also has the handles that the mouse can drag.
        """
        figure, picture = self.figure, self.blank()
        picture.interactive, picture.turning = interactive, interactive and self.turning
        is_hidden = self._session.in_lesson or not self.kind.shows_recursion or figure.node.path
        ghost = None if is_hidden else self._session.ghost
        span = self.camera.span
        close = figure.has_scale_bar and span <= 1 and span <= figure.home(picture).span / _CLOSE
        panel = None
        if ghost and self.side is Side.LEFT:
            panel = effect_panel(picture, figure, ghost, has_overview=close and figure.has_overview)
        under_bar = _under_scale_bar(figure, picture) if close else 0.0
        if close and figure.has_overview:
            insets.make_room_for_overview(picture, under_bar)
        figure.draw(picture)
        if ghost:
            draw_ghost(picture, figure, ghost)
        if panel:
            lay_over(picture, panel)
        if close:
            self._add_scale_bar(figure, picture, under_bar)
        if close and figure.has_overview:
            self._add_overview(figure, picture)
        return picture

    def _add_scale_bar(self, figure: Figure, picture: Picture, under_bar: float) -> None:
        middle = figure.pick(picture, np.zeros(2))
        pixels_per_degree = (
            picture.scale * figure.local_scale(middle.point if middle else figure.level.focus) * np.pi / 180
        )
        # Angles on a cap's rim are not in the user's unit.
        terms = Terms() if figure.node.path else self._session.document.terms
        insets.scale_bar(picture, pixels_per_degree, terms, under_bar)

    def _add_overview(self, figure: Figure, picture: Picture) -> None:
        whole = figure.constrain_camera(replace(figure.home(picture), axes=self.camera.axes, middle=self.camera.middle))
        small = Picture((insets.OVERVIEW, insets.OVERVIEW), whole, picture.theme)
        figure.draw_outline(small)
        insets.overview(picture, small, self.camera.center)

    def first_camera(self) -> Camera:
        """Return the default camera for what this view now shows, ignoring where the user has moved the camera."""
        figure = self.figure
        return figure.camera_for_step(self.blank(figure.home(self.blank())))

    def pick(self, pixel: Floats, held: Floats | None = None) -> Pick | None:
        """Return the point of the sphere and the cap that are drawn at a pixel, or None if the pixel misses the sphere.

        In a 3D drawing of S³, many points lie under one pixel. During a mouse drag, pass the point where the drag began
        as `held`. The result then normally stays as far from the viewer as that point.
        """
        figure, picture = self.figure, self.blank()
        if held is None or len(held) != figure.node.dimension:
            return figure.pick(picture, pixel)
        return figure.pick_during_drag(picture, pixel, held)

    def pixel_of(self, point: Floats) -> Floats:
        """Return the pixel at which this view draws a given point of the sphere."""
        return self.figure.pixels(self.blank(), point)[:2]

    def set_camera(self, camera: Camera, moved_by_user: bool = False) -> None:
        self.moved_by_user = moved_by_user
        self.start = self.goal = self.camera = self.figure.constrain_camera(camera)

    def drag(self, by: Floats, other_button: bool = False) -> None:
        self.set_camera(self.figure.dragged(self.blank(), by, other_button), moved_by_user=True)
        self.on_turned(self)

    def zoom(self, pixel: Floats, factor: float) -> None:
        self.set_camera(self.figure.zoomed(self.blank(), pixel, factor), moved_by_user=True)
        self.on_turned(self)
