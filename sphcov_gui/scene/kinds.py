"""Lists every kind of view that the window can show, such as the globe or the map, and chooses among them.

Each entry of `KINDS` gives a view's title, controls, drawing class and export formats. The window has a left and a
right view. Each shows the first entry that suits the sphere's dimension and the display settings. The menus, the
toolbars and the flags of `sphcov render` are generated from the same list.
"""

from __future__ import annotations

from functools import lru_cache
from sys import maxsize

from sphcov_gui.model.board.board import BoardOverlay
from sphcov_gui.model.look import Look
from sphcov_gui.model.session import Session
from sphcov_gui.scene.figures.board.plane import BoardPlane
from sphcov_gui.scene.figures.board.sphere import BoardSphere
from sphcov_gui.scene.figures.circle import CircleFigure
from sphcov_gui.scene.figures.line import LineFigure
from sphcov_gui.scene.figures.map import MapFigure
from sphcov_gui.scene.figures.plane import PlaneFigure
from sphcov_gui.scene.figures.rotations.euler import EulerFigure, has_rotations
from sphcov_gui.scene.figures.rotations.zone import ZoneFigure, has_zone
from sphcov_gui.scene.figures.s3.balls import BallsFigure, shows_whole_balls
from sphcov_gui.scene.figures.s3.cut import CutFigure
from sphcov_gui.scene.figures.s3.inversion import PROJECTED_AT, S3InversionFigure, is_inversion_step
from sphcov_gui.scene.figures.s3.whole import WholeFigure
from sphcov_gui.scene.figures.section import SectionFigure, SectionImageFigure
from sphcov_gui.scene.figures.sphere import SphereFigure
from sphcov_gui.scene.figures.teaching.analogues import CutAnalogue, SectionAnalogue, WholeAnalogue
from sphcov_gui.scene.figures.teaching.flat_proof import FlatProofFigure, has_flat_step
from sphcov_gui.scene.figures.teaching.lamp import LampFigure
from sphcov_gui.scene.figures.teaching.line import CircleInversionFigure
from sphcov_gui.scene.figures.teaching.plane import SphereInversionFigure
from sphcov_gui.scene.figures.teaching.proof import ProofFigure
from sphcov_gui.scene.legend_entries import (
    BALL,
    BEAD,
    CAP,
    DISC,
    GREY,
    HALF_PLANE,
    HATCHED,
    HOLE,
    OTHER_BALL,
    POLE,
    ROTATION,
)
from sphcov_gui.scene.view_kind import Animation, CapDragging, Flag, Side, Slider, Switch, ViewKind

LEFT, RIGHT = Side
CIRCLE, SPHERE, S3 = range(2, 3), range(3, 4), range(4, 5)
S3_AND_HIGHER, ABOVE_S3 = range(4, maxsize), range(5, maxsize)
ANY = range(2, maxsize)
VECTOR = ("png", "svg", "pdf")

_SWELL = Slider("swell", "Swell", "Swell the beads towards the caps' true shapes", 100)
_SECTION = Slider("section", "Section", "Move the section through the sphere", 130)
_CUT = Slider("cut", "Cut", "Raise or lower the plane that cuts the balls open", 90)
_TILT = Slider("tilt", "Tilt", "Tip that plane towards you or away", 70)

_DRAG_CAP = CapDragging("Drag cap {cap} to move it, or its rim to resize it.", under_others=True)
_DRAG_ARC = CapDragging("Drag cap {cap} to move it, or one of its ends to resize it.")
_DRAG_BEAD = CapDragging("Drag bead {cap} to move it, or the outline of its ball to resize it.", by_interior=False)
_INVERSION = Animation(seconds=3.0, frames=30)
_S3_INVERSION = Animation(seconds=7.0, frames=60, needs_easing=False, poster=PROJECTED_AT)
_ON_SPHERE = (HOLE, POLE, GREY, CAP)

KINDS = (
    ViewKind(
        "board",
        LEFT,
        ANY,
        "Inversion in a circle with centre O and radius r",
        BoardPlane,
        {"board": True},
        exports=VECTOR,
        width=2,
        is_alone=lambda session: BoardOverlay.SPHERE not in session.board.current.show,
        shows_recursion=False,
    ),
    ViewKind(
        "board-sphere",
        RIGHT,
        ANY,
        "The same figures on a sphere",
        BoardSphere,
        {"board": True},
        exports=VECTOR,
        shows_recursion=False,
    ),
    ViewKind("cut-analogue", LEFT, S3, "One dimension down: cut discs", CutAnalogue, {"beside": "cut"}),
    ViewKind(
        "circle-inversion",
        LEFT,
        CIRCLE,
        "The inversion",
        CircleInversionFigure,
        {"inversion": True},
        animation=_INVERSION,
        allows_editing=False,
        exports=VECTOR,
        drags_pole=True,
        legend=(HOLE, POLE),
    ),
    ViewKind(
        "proof",
        LEFT,
        SPHERE,
        "The lamp",
        ProofFigure,
        {"inversion": True, "proof": True},
        animation=_INVERSION,
        allows_editing=False,
        drags_pole=True,
    ),
    ViewKind(
        "lamp",
        LEFT,
        SPHERE,
        "The lamp",
        LampFigure,
        {"inversion": True, "lamp": True},
        animation=_INVERSION,
        allows_editing=False,
        drags_pole=True,
        legend=(HOLE, POLE),
    ),
    ViewKind(
        "inversion",
        LEFT,
        SPHERE,
        "The inversion",
        SphereInversionFigure,
        {"inversion": True},
        animation=_INVERSION,
        allows_editing=False,
        drags_pole=True,
        legend=(HOLE, POLE),
    ),
    ViewKind(
        "s3-inversion",
        LEFT,
        S3,
        "The inversion of S³",
        S3InversionFigure,
        {"inversion": True},
        animation=_S3_INVERSION,
        allows_editing=False,
    ),
    ViewKind(
        "s3-inversion-step",
        LEFT,
        S3,
        "The inversion of S³",
        S3InversionFigure,
        needs=is_inversion_step,
        animation=_S3_INVERSION,
    ),
    ViewKind(
        "circle",
        LEFT,
        CIRCLE,
        "The circle and its arcs",
        CircleFigure,
        exports=VECTOR,
        drags_caps=_DRAG_ARC,
        drags_pole=True,
        legend=(HOLE, POLE),
        default_name="The circle",
        drags_pole_past_outline=True,
    ),
    ViewKind(
        "map",
        LEFT,
        SPHERE,
        "Equal-area map",
        MapFigure,
        {"map": True},
        switch=Switch(
            "E&qual-area map",
            ("M",),
            "Show the whole sphere at once",
            button="Map",
            has_button=lambda session: session.document.terms.pair is not None and not session.look.inversion,
        ),
        flag=Flag(
            "show an ordinary sphere as an equal-area map",
            is_for="an ordinary sphere, in d = 3; from a higher one, reach it with --rims",
        ),
        exports=VECTOR,
        width=2,
        drags_caps=_DRAG_CAP,
        drags_pole=True,
        legend=_ON_SPHERE,
    ),
    ViewKind(
        "sphere",
        LEFT,
        SPHERE,
        "The sphere and its caps",
        SphereFigure,
        options=("grid", "crossing", "centers"),
        drags_caps=_DRAG_CAP,
        drags_pole=True,
        legend=_ON_SPHERE,
        default_name="The globe",
        drags_pole_past_outline=True,
    ),
    ViewKind(
        "zone",
        LEFT,
        S3,
        "The fundamental zone in S³",
        ZoneFigure,
        {"zone": True, "whole": True},
        needs=has_zone,
        switch=Switch("The fundamental &zone", tip="Show one image of each rotation", button="Zone"),
        rocks_in_exports=True,
        drags_caps=_DRAG_BEAD,
        legend=(ROTATION, HOLE),
    ),
    ViewKind(
        "whole",
        LEFT,
        S3,
        "The whole of S³ in one ball",
        WholeFigure,
        {"whole": True},
        switch=Switch("The whole of S³"),
        sliders=(_SWELL,),
        rocks_in_exports=True,
        drags_caps=_DRAG_BEAD,
        drags_pole=True,
        legend=(BEAD, HOLE, POLE),
    ),
    ViewKind(
        "pole-section",
        LEFT,
        ABOVE_S3,
        "A 2-sphere section of {sphere}",
        SectionFigure,
        sliders=(_SECTION,),
        drags_caps=_DRAG_CAP,
        legend=_ON_SPHERE,
    ),
    ViewKind(
        "section",
        LEFT,
        S3_AND_HIGHER,
        "A 2-sphere section of {sphere}",
        SphereFigure,
        flag=Flag(
            "show a 2-sphere section in place of the whole of S³",
            is_for="d = 4 and above: a lower sphere is shown whole",
        ),
        sliders=(_SECTION,),
        rocks_in_exports=True,
        legend=_ON_SPHERE,
        default_name="A 2-sphere section",
    ),
    ViewKind(
        "section-analogue", RIGHT, S3, "One dimension down: S², cut in a circle", SectionAnalogue, {"beside": "section"}
    ),
    ViewKind(
        "whole-analogue",
        RIGHT,
        S3,
        "One dimension down: the whole of S² in one disc",
        WholeAnalogue,
        {"beside": "whole"},
    ),
    ViewKind(
        "euler",
        RIGHT,
        S3,
        "Euler sections",
        EulerFigure,
        {"euler": True},
        needs=has_rotations,
        switch=Switch("&Euler sections", tip="Colour sections by the angle to the nearest rotation", button="Euler"),
        flag=Flag(
            "for rotations, show a sheet of Euler sections in place of the image",
            is_for="a set of rotations, at the first level; for a table of unnamed quaternions, add --layout",
        ),
        exports=VECTOR,
    ),
    ViewKind("line", RIGHT, CIRCLE, "Its image: the line", LineFigure, exports=VECTOR, legend=(HOLE,)),
    ViewKind(
        "flat-proof",
        RIGHT,
        SPHERE,
        "The construction, laid flat",
        FlatProofFigure,
        {"inversion": True, "proof": True},
        needs=has_flat_step,
    ),
    ViewKind(
        "plane",
        RIGHT,
        SPHERE,
        "Its image: the plane",
        PlaneFigure,
        options=("grid", "crossing", "centers", "axes"),
        exports=VECTOR,
        legend=(HATCHED, HALF_PLANE, HOLE, GREY, DISC),
    ),
    ViewKind(
        "balls",
        RIGHT,
        S3,
        "Its image: balls in 3-space",
        BallsFigure,
        needs=shows_whole_balls,
        options=("cut_open",),
        legend=(BALL, OTHER_BALL, HOLE),
    ),
    ViewKind(
        "cut",
        RIGHT,
        S3,
        "Its image, cut",
        CutFigure,
        sliders=(_CUT, _TILT),
        options=("cut_open",),
        rocks_in_exports=True,
        legend=(BALL, HOLE),
    ),
    ViewKind(
        "section-image",
        RIGHT,
        ABOVE_S3,
        "Its image: a plane in {image}",
        SectionImageFigure,
        exports=VECTOR,
        legend=(HOLE, GREY, DISC),
    ),
)


def shown(session: Session, side: Side) -> ViewKind:
    """Return the kind of view, such as the globe or the map, that the window now shows on its left or right side."""
    asked_for = _asked_for(session.look, side, session.level.node.dimension)
    return next(kind for kind in asked_for if kind.needs(session))


# This is needed dozens of times whenever the display changes.
@lru_cache(maxsize=8)
def _asked_for(look: Look, side: Side, dimension: int) -> tuple[ViewKind, ...]:
    """Return the kinds of view, such as the globe or the map, that suit the display settings `look`, best first.

    `side` is the half of the window to fill, and `dimension` is d for a sphere in R^d.
    """
    return tuple(
        kind for kind in KINDS if kind.side is side and dimension in kind.dimensions and kind.is_asked_for(look)
    )


def default_name(session: Session) -> str:
    """Return the View menu's name for the default way to show the sphere being drawn, such as "The globe"."""
    return next(kind.default_name for kind in KINDS if kind.default_name and kind.applies(session))


def offers(session: Session, look_field: str) -> bool:
    """Return whether a display setting, such as "grid", applies to the sphere that the window now shows.

    `look_field` is the setting's name.
    """
    return any(look_field in (*kind.look, *kind.options) and kind.applies(session) for kind in KINDS)


def inversion_animation(session: Session) -> Animation | None:
    """Return the timing of the animation that flattens the sphere and its caps by stereographic projection.

    Return None if the sphere has too many dimensions to animate.
    """
    return next((kind.animation for kind in KINDS if kind.animation and kind.applies(session)), None)


def show(session: Session, wanted: ViewKind) -> None:
    """Change the display settings so that the window shows the wanted kind of view, such as the map.

    That kind of view must be available for the sphere that the window now shows.
    """
    with session.events.held():
        session.set_look(**wanted.look)
        # Earlier kinds take precedence, so they must be turned off.
        for kind in KINDS[: KINDS.index(wanted)]:
            if kind is shown(session, wanted.side):
                leave(session, kind)


def leave(session: Session, kind: ViewKind) -> None:
    """Stop showing a kind of view, such as the map, by turning off the display setting that selects it.

    If the view needs several settings, only the first is turned off.
    """
    if kind.look:
        name = next(iter(kind.look))
        session.set_look(**{name: type(getattr(session.look, name))()})
