"""Animates stereographic projection, which maps S³ to 3-space and turns its caps into balls.

The animation starts from a picture that fits all of S³ inside a ball, as a world map fits the Earth inside a disc. It
has three phases:

1. Small markers at the caps' centres grow into the caps, which this picture distorts.

2. The picture morphs into the stereographic projection, where the caps are round.

3. The camera zooms in on one spot, such as an uncovered area, and distant caps shrink away.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from sphcov_gui.engine.constellation import Floats, Ints
from sphcov_gui.engine.geometry import shortest_turn
from sphcov_gui.engine.pictures.s3.ball import BallMap
from sphcov_gui.engine.pictures.s3.shapes import opened
from sphcov_gui.model.camera import Camera
from sphcov_gui.model.session import Session
from sphcov_gui.model.text.words import sentence_case
from sphcov_gui.model.walk.steps import Stage
from sphcov_gui.scene.drawing.picture import FRONT, Picture
from sphcov_gui.scene.easing import eased
from sphcov_gui.scene.figures.figure import Pick
from sphcov_gui.scene.figures.s3.ball_and_stick import BallAndStick
from sphcov_gui.scene.figures.s3.balls import BallsFigure, shows_whole_balls
from sphcov_gui.scene.figures.s3.beads import Beads
from sphcov_gui.scene.figures.s3.cut import CutFigure
from sphcov_gui.scene.figures.s3.framing import FULL_SPAN
from sphcov_gui.scene.figures.s3.solid_caps import SolidCaps
from sphcov_gui.scene.figures.s3.whole import WholeFigure
from sphcov_gui.scene.parts import insets, marks
from sphcov_gui.scene.theme import faded

PROJECTED_AT = 0.72
"""The fraction of an animation that is spent on projecting S³ stereographically. The rest only zooms in."""
_GROWN_AT, _ZOOM_FROM = 0.25, 0.78  # the progress at which the first phase ends, and at which the last begins
_WIDEST, _NARROWEST = 6.0, 2.5  # limits on the camera's span once S³ fills 3-space, in radii of the initial ball
_OVERHANG = 1.1  # how far out a ball may reach, as a multiple of that span
_BEYOND_VIEW = 3.0  # in camera spans


def is_inversion_step(session: Session) -> bool:
    """Return whether to show the animation of S³ being stereographically projected to 3-space.

    The user can watch the covering algorithm step by step, and this projection is one of its steps. The result is False
    at other steps, and if the user has chosen to see only a slice of S³.
    """
    level = session.level
    return level.node.dimension == 4 and level.step.stage is Stage.INVERT and session.look.whole


def _eased_fraction(progress: float, start: float, end: float) -> float:
    """Return how much of one phase of an animation is done, from 0 to 1, with smoothstep easing.

    `progress` is the position in the whole animation. The phase runs from the position `start` to `end`.
    """
    return eased(float(np.clip((progress - start) / (end - start), 0, 1)))


class S3InversionFigure(WholeFigure):
    """An animation of stereographic projection, which maps S³ to 3-space and its caps to balls.

    The mouse cannot select anything in the animation.
    """

    shares_camera_with = WholeFigure
    has_scale_bar = False

    def pick(self, picture: Picture, pixel: Floats) -> Pick | None:
        return None

    def plane_handles(self, picture: Picture) -> dict[str, Floats]:
        return {}

    def draw(self, picture: Picture) -> None:
        progress = self.look.progress
        if progress == 0:
            super().draw(picture)
            return
        turned, opening = _eased_fraction(progress, 0, _GROWN_AT), _eased_fraction(progress, _GROWN_AT, PROJECTED_AT)
        camera = self._turned(picture.camera, turned)
        span = camera.span * (self._projected_span / FULL_SPAN) ** opening
        inner = replace(picture, camera=replace(camera, span=span))
        ball_and_stick = self._ball_and_stick(camera)
        share = self.look.swell + turned * (1 - self.look.swell)
        solid_caps = SolidCaps.of(
            ball_and_stick, self.node.caps, self._key_rows, self.level.pivot, camera.axes[2], share
        )
        solid_caps = replace(solid_caps, translucent=np.zeros_like(solid_caps.translucent)).subset(
            self._fit_in_view(solid_caps.rows)
        )
        if progress > _ZOOM_FROM:
            self._draw_zoom_phase(inner, ball_and_stick, solid_caps, _eased_fraction(progress, _ZOOM_FROM, 1))
        else:
            inner.perspective = self.perspective(inner)
            if turned < 1:
                self._draw_growth_phase(inner, solid_caps, turned)
            else:
                self._draw_caps(inner, ball_and_stick, solid_caps, opening)
            self._explain(inner, solid_caps, turned, opening)
            if turned == 1:  # after the caps' numbers, which the ring would crowd out
                self._ring_hole(inner, solid_caps.ball, opening)
        picture.perspective, picture.globe = inner.perspective, inner.globe

    def _turned(self, camera: Camera, share: float) -> Camera:
        """Return `camera` turned towards the point of S³ that stereographic projection maps to the origin.

        `share` is how much of the turn to make. At 0 the camera is unchanged, and at 1 that point is in the middle of
        the picture.
        """
        before = self._ball(camera)
        # The projection sends the pole to infinity, so the morph must start with the pole's antipode in the middle.
        ball = BallMap(shortest_turn(before.middle, -self.node.chart.pole, share) @ before.middle)
        axes = camera.axes @ before.axes_at(self.level.pivot) @ ball.axes_at(self.level.pivot).T
        return replace(camera, axes=axes, middle=ball.middle)

    @property
    def _projected_span(self) -> float:
        """How much of 3-space the camera should show, once S³ has been stereographically projected into it.

        The value is half the width of the visible area, in the 3D scene's coordinates.
        """
        space = self.level.space
        # A cap that contains the pole becomes the exterior of a ball. Make room for the ball that reaches least far.
        reaches = (np.linalg.norm(space.centers, axis=1) + space.radii)[space.outside & ~self.node.edges]
        return float(np.clip(2.2 * self._enlargement * reaches.min(initial=np.inf), _NARROWEST, _WIDEST))

    def _fit_in_view(self, rows: Ints) -> NDArray[np.bool_]:
        """Return a mask of the caps that are small enough to draw in full once S³ is stereographically projected.

        `rows` has the indices of the caps to test. Caps near the centre of projection become so large that they would
        hide the rest.
        """
        space = self.level.space
        reaches = 2 * self._enlargement * (np.linalg.norm(space.centers[rows], axis=1) + space.radii[rows])
        return (reaches < _OVERHANG * self._projected_span) | space.outside[rows] | np.isin(rows, self._key_rows)

    def _draw_growth_phase(self, picture: Picture, solid_caps: SolidCaps, share: float) -> None:
        """Draw a frame of an animation in which small markers at the caps' centres on S³ grow into the full caps.

        `share` is the fraction of the growth that is done, and `solid_caps` has the caps at their current size.
        """
        half = picture.camera.span * picture.scale
        picture.solids.fog = (0.1 * half, -0.8 * half, self.HAZE * (1 - share))
        beads = self._placed_beads(picture)
        beads = replace(beads, radii=beads.radii * np.where(np.isin(beads.rows, solid_caps.rows), 1 - share, 1))
        beads.draw(picture, self._bead_colors(beads))
        self._draw_shapes(picture, solid_caps, 0.0)
        self._draw_struts(picture, 1 - share)
        self._draw_spokes(picture)
        self._draw_holes(replace(picture, hides_labels=True))

    def _draw_caps(
        self, picture: Picture, ball_and_stick: BallAndStick, solid_caps: SolidCaps, opening: float, fading: float = 0.0
    ) -> None:
        """Draw all the caps in an animation that morphs a bounded 3D map of S³ into stereographic projection.

        `opening` is the progress of the morph, from 0 to 1. The caps in `solid_caps` are drawn as solids. The others
        are small spheres, whose positions come from `ball_and_stick`. All caps shrink away as `fading` goes from 0 to
        1.
        """
        self._draw_shapes(picture, solid_caps, opening, fading)
        kept = ~np.isin(ball_and_stick.rows, solid_caps.rows)
        rows, places = ball_and_stick.rows[kept], opened(ball_and_stick.places[kept], opening)
        sizes = (1 - fading) * ball_and_stick.radii[kept] * (picture.camera.span / FULL_SPAN) ** 0.7
        beads = Beads.placed(picture, rows, places, sizes)
        beads.draw(picture, self._bead_colors(beads))

    def _draw_shapes(self, picture: Picture, solid_caps: SolidCaps, opening: float, fading: float = 0.0) -> None:
        """Draw some caps on S³ as 3D solids, for one frame of an animation of stereographic projection.

        `solid_caps` holds the caps to draw. When `opening` is 0, all of S³ is squeezed into a 3D ball, as a world map
        shows the Earth in a disc. As `opening` rises to 1, the ball expands to fill 3-space, which gives the
        stereographic projection. The caps vanish as `fading` goes from 0 to 1.
        """
        # An inside-out cap fades instead of shrinking, since its rim would sweep through the view.
        shapes = solid_caps.subset(~solid_caps.inside_out).shrunk(1 - fading)
        shapes.draw(picture, self.colors(self.node.numbers[shapes.rows]), opening)
        surface = min(float(opened(np.array([1.0, 0, 0]), opening)[0]), _BEYOND_VIEW * picture.camera.span)
        self._draw_enclosing_ball(picture, solid_caps, surface, 1 - fading)
        if solid_caps.inside_out.any() and picture.solids.enclosure:
            shells = solid_caps.subset(solid_caps.inside_out)
            shells = replace(shells, translucent=np.ones_like(shells.translucent))
            colors = faded(self.colors(self.node.numbers[shells.rows]), 1 - fading)
            shells.draw(picture, colors, opening)
            # The backdrop has the colour of the first inside-out cap, and is left clear within that cap's rim.
            rim = shells.subset(np.arange(len(shells.rows)) == 0).meshes(picture, colors[:1], opening)[-1]
            picture.solids.enclosure.untinted = rim.corners * [1, 1, 0] - [0, 0, FRONT]

    def _ring_hole(self, picture: Picture, ball: BallMap, opening: float) -> None:
        """Ring the uncovered point, if there is one, in an animation of S³ being projected to 3-space.

        `ball` maps S³ into a 3D ball, and `opening` says how far that ball has expanded to fill 3-space, from 0 to 1.
        """
        if self.level.point is not None:
            pixel = picture.project(opened(ball.place(self.level.point), opening))[:2]
            if picture.shows(pixel, 4):
                marks.mark_hole(picture, pixel, 0)

    def _explain(self, picture: Picture, solid_caps: SolidCaps, turned: float, opening: float) -> None:
        wording, caps = self.session.document.wording, solid_caps.caps
        if opening == 0:
            insets.note(picture, "The beads swell into the caps, and S³ turns")
            insets.note(picture, "until the pole is the whole surface of the ball")
        else:
            insets.note(picture, "Each cap is now a round ball" if opening == 1 else "The ball opens out into 3-space")
            insets.note(picture, "Caps that would hide the rest are left as beads")
        if turned == 1 and solid_caps.inside_out.any():
            holders = sentence_case(wording.caps(self.node.numbers[solid_caps.rows[solid_caps.inside_out]].tolist(), 3))
            verb = "holds the pole, so it" if solid_caps.inside_out.sum() == 1 else "hold the pole, so each"
            corner = picture.half * [-1, -1] + 12 * picture.weight
            picture.label(f"{holders} {verb} becomes a ball's exterior", corner, size=12, bold=True, side=(1, 0))
        # The caps around the hole are numbered where they face the viewer, so that the eye can follow them.
        is_key = np.isin(solid_caps.rows, self._key_rows) & ~solid_caps.inside_out
        pixels = picture.project(opened(solid_caps.ball.place(caps.centers[is_key]), opening))
        middle = picture.project(opened(solid_caps.ball.place(self.level.pivot), opening))
        for row, pixel in zip(solid_caps.rows[is_key].tolist(), middle + 1.35 * (pixels - middle), strict=True):
            if pixel[2] >= middle[2] - np.linalg.norm((pixel - middle)[:2]):
                picture.label(self.name(int(self.node.numbers[row])), pixel, size=12, bold=True, optional=True)

    def _draw_zoom_phase(
        self, picture: Picture, ball_and_stick: BallAndStick, solid_caps: SolidCaps, share: float
    ) -> None:
        """Draw a frame of the last phase of an animation, in which the camera zooms in on an uncovered spot.

        Earlier phases have projected S³ stereographically to 3-space, turning its caps into balls. Now the caps around
        the spot stay, and the others shrink away. `share` is the fraction of this phase that is done.

        The previous phase drew some caps as solids, which are in `solid_caps`. It drew the others as small markers,
        which are in `ball_and_stick`.
        """
        final = BallsFigure(self.session) if shows_whole_balls(self.session) else CutFigure(self.session)
        to_image, scale = ball_and_stick.ball.axes @ self.node.chart.axes.T, 2 * self._enlargement
        start = Camera(np.zeros(3), picture.camera.axes @ to_image, picture.camera.span / scale)
        goal = final.close_up(picture) if self.session.close_up else final.home(picture)
        camera = start.towards(replace(goal, axes=start.axes), share)
        image = replace(picture, camera=camera, hides_labels=picture.hides_labels or share < 1, interactive=False)
        if isinstance(final, BallsFigure):
            final.funnel_depth = share
            solid_caps = solid_caps.subset(
                ~np.isin(solid_caps.rows, final.solid_rows(camera)) & (solid_caps.rows != final.highlighted_row)
            )
            ball_and_stick = replace(
                ball_and_stick, radii=ball_and_stick.radii * ~np.isin(ball_and_stick.rows, self.level.neighbours)
            )
        final.draw(image)
        picture.perspective, picture.globe = image.perspective, image.globe
        if share == 1:
            return
        if picture.solids.cut and not isinstance(final, BallsFigure):
            picture.solids.cut.opacity = share
        picture.camera = Camera(scale * camera.center @ to_image.T, picture.camera.axes, scale * camera.span)
        self._draw_caps(picture, ball_and_stick, solid_caps, 1.0, share)
