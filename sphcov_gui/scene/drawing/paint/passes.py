"""Paints caps on a sphere, plane or map in several shader passes. Points that no cap covers end up red.

The user may ask for only a region of the sphere to be covered. The passes paint, in order:

- a neutral base colour everywhere, and red wherever points may be uncovered
- the base colour again inside each cap and outside the region, which leaves only uncovered points red
- the caps' own colours, and then their rims
- a grey tint outside the region
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from sphcov_gui.engine.constellation import Floats, Ints
from sphcov_gui.model.look import Coloring
from sphcov_gui.scene.drawing.paint import tiny_caps
from sphcov_gui.scene.drawing.paint.layout import CapLayout, Uniforms, lay_out, rim_allowance
from sphcov_gui.scene.drawing.paint.surfaces import FAINT, HIGHLIGHTED, NORMAL, PlaneSurface, Surface
from sphcov_gui.scene.drawing.paint.tiles import boxes_to_paint
from sphcov_gui.scene.drawing.picture import Picture
from sphcov_gui.scene.theme import RAMP, Theme, faded, mixed

# Caps count as crowded if more than this many cover the average point. Rims would then hide the colours, and a frame
# would take too long.
_CROWDED_MULTIPLICITY = 9.0
_MOST_COUNTED = 60.0
_NEVER_CROWDED_COUNT = 24  # this many caps or fewer never count as crowded
# If more crowded caps than this are in view, the screen tiles of `tiles.py` are too few to show them, so all get one
# colour.
_MOST_COLORED = 1000
_MOST_TINT, _MARKED_TINT, _CROWDED_TINT = 0.3, 0.55, 0.45
# For faint, normal and highlighted caps: the strength of a lone cap's colour, and its opacity with and without a
# separate pass for rims.
_PALE, _HIDING, _HALF_HIDING = (0.13, 0.34, 0.58), (0.6, 0.8, 0.8), (0.3, 0.52, 0.6)
_MOST_IN_TWO_PASSES = 150  # caps in view
_ON_DARK = 1.35  # on a dark ground, colours need more strength to keep their hue
_GLASS_GROUND = 0.6  # the opacity of a translucent surface's base colour, as a fraction of the surface's opacity
_OUTSIDE_OPACITY = 0.68  # the opacity of the grey outside the region
_HATCHING = 0.38
_EVERYWHERE = np.array([1.0, 0, 0, 0])  # an equation that is positive at every pixel


@dataclass(eq=False)
class ShaderPass:
    """The input of one shader pass that paints caps: quadrilaterals on screen, and three attributes for each.

    `corners` is (m, 4, 2), in pixels. The attributes `a`, `b` and `c` are (m, 4), and their meaning depends on the
    shader.
    """

    corners: Floats
    a: Floats
    b: Floats
    c: Floats
    solid: bool = False
    """Whether this shader pass writes to the depth buffer, and so hides what lies behind it."""


def shader_passes(surface: Surface, picture: Picture) -> tuple[dict[str, ShaderPass], Uniforms]:
    """Return the shader passes that paint caps on a sphere, plane or map, and the uniforms that they all share.

    The passes are keyed by the name of their shader.
    """
    layout = lay_out(surface, picture)
    if layout is None:
        return {}, {}
    theme, crowded = picture.theme, is_crowded(surface)
    merged_pass = {}
    if len(layout.rows) > tiny_caps.MOST_PAINTED and not crowded:
        surface, layout, small = tiny_caps.merged(surface, layout, rim_allowance(surface, picture))
        merged_pass["merged"] = _merged_caps(surface, small, theme)
    by_depth = crowded or surface.coloring is Coloring.CLEARANCE
    red, rows, boxes = _red_and_ground(surface, layout, crowded)
    ground = _ground(surface, layout, theme, rows, boxes, crowded)
    ground.solid = by_depth and surface.opacity == 1
    passes = {
        "base": _base(surface, layout, theme, red),
        "deepest" if by_depth else "ground": ground,
        **_fills_and_rims(surface, layout, picture, crowded),
        **merged_pass,
        **_outside(surface, layout, theme),
    }
    ramp = {f"ramp{k}": tuple(stop) for k, stop in enumerate(RAMP)}
    return passes, layout.uniforms | ramp | {"ground": tuple(theme.ground)}


def mean_multiplicity(surface: Surface) -> float:
    """Return the mean number of caps that cover a point.

    If the caps are confined to one part of the sphere, the mean is taken over that part.
    """
    angles = surface.caps.angles if surface.edges is None else surface.caps.angles[~surface.edges]
    return mean_multiplicity_of(angles, surface.occupied)


def mean_multiplicity_of(angles: Floats, occupied: float) -> float:
    """Return the mean number of caps that cover a point, for caps on S² with these angular radii.

    The mean is taken over a part of the sphere that contains all the caps. `occupied` is that part's fraction of the
    sphere's area.
    """
    return float(np.sum(np.sin(angles / 2) ** 2)) / occupied


def is_crowded(surface: Surface) -> bool:
    """Return whether the caps overlap so heavily that painting them all, one over another, would be unreadable.

    In that case, each point is given the colour of just one cap that covers it.
    """
    limit = _MOST_COUNTED if surface.coloring is Coloring.COUNT else _CROWDED_MULTIPLICITY
    return len(surface.caps) > _NEVER_CROWDED_COUNT and mean_multiplicity(surface) > limit


def fills_view(surface: Surface | None) -> bool:
    """Return whether `surface` is an opaque, unbounded plane, so that it fills the whole view."""
    return isinstance(surface, PlaneSurface) and surface.opacity == 1 and surface.extent == np.inf


def count_colors(theme: Theme, mean: float, counts: Ints) -> Floats:
    """Return RGBA colours (m, 4) for shading points by how many caps cover them, one colour for each of `counts`.

    `mean` is the average number of caps over a point, and sets the colour scale.
    """
    shows_through = (1 - _count_opacity(mean)) ** counts
    colors = theme.caps[0] + np.outer(shows_through, theme.ground - theme.caps[0])
    return np.where(counts[:, None] == 0, theme.hole, colors)


def _count_opacity(mean: float) -> float:
    """Return the opacity to give each cap, in the display mode where darker colour means that more caps overlap.

    `mean` is the average number of caps over a point. Counts near that average get shades that can be told apart.
    """
    return min(_MOST_TINT, 0.9 / max(mean, 1))


@dataclass(eq=False)
class CapStyles:
    """The colours and line widths with which n caps are painted.

    Each cap's interior is filled with a mixture of its rim's colour and the sphere's neutral base colour.
    """

    rims: Floats
    """The RGBA colour of each cap's rim (n, 4)."""
    rim_widths: Floats
    fill_strengths: Floats
    """How strongly each cap's interior is coloured (n,), from 0 (neutral background) to 1 (the cap's full colour)."""
    fill_opacities: Floats

    def fills(self, theme: Theme) -> Floats:
        """Return the RGBA colours (n, 4) with which the caps' interiors are filled."""
        pale = theme.ground + self.fill_strengths[:, None] * (self.rims - theme.ground)
        return np.column_stack([pale[:, :3], self.fill_opacities])


def cap_styles(surface: Surface, theme: Theme, rims_on_top: bool = True) -> CapStyles:
    """Return the colours and the line width for each cap that is painted on a sphere, plane or map.

    `rims_on_top` says that all rims will be painted after all interiors. Otherwise the interiors are made more
    transparent, so that earlier rims show through them.
    """
    emphasis, levels, rims = surface.emphases, [FAINT, NORMAL, HIGHLIGHTED], surface.colors.copy()
    rims[:, 3] = np.interp(emphasis, levels, [0.35, 1, 1])
    strengths, opacities = np.ones(len(rims)), np.zeros(len(rims))
    if _has_pale_fills(surface):
        # Transparent tints of opposite hues would mix to grey. Pale, nearly opaque colours do not.
        shown = np.interp(emphasis, levels, _PALE) * (_ON_DARK if theme.ground[:3].mean() < 0.5 else 1)
        opacities = np.maximum(np.interp(emphasis, levels, _HIDING if rims_on_top else _HALF_HIDING), shown)
        strengths = shown / opacities
    elif surface.coloring is Coloring.CAP:
        plain = _MOST_TINT / max(mean_multiplicity(surface) / 2, 1)
        opacities = np.interp(emphasis, levels, [0.45 * plain, plain, _MARKED_TINT])
    elif surface.coloring is Coloring.COUNT:
        repeats = 1 if surface.repeats is None else surface.repeats
        opacities += 1 - (1 - _count_opacity(mean_multiplicity(surface))) ** repeats
        rims[:, :3], rims[:, 3] = theme.caps[0, :3], 0.5 * rims[:, 3]
    else:  # the ground pass paints the colour scale, and rims are faint black
        rims *= [0, 0, 0, 0.2]
    if surface.edges is not None:
        opacities[surface.edges], rims[surface.edges, :3] = 0, theme.edge[:3]
    widths = surface.rim_width * np.interp(emphasis, levels, [0.7, 1, 2])
    # On a translucent surface, rims fade later than fills.
    return CapStyles(faded(rims, surface.opacity**0.3), widths, strengths, opacities * surface.opacity)


def _has_pale_fills(surface: Surface) -> bool:
    return surface.coloring is Coloring.CAP and surface.opacity == 1 and not is_crowded(surface)


def painting_order(surface: Surface, rows: Ints) -> Ints:
    """Return the order in which to paint some caps: small caps over large ones, and highlighted caps on top.

    `rows` holds the caps' indices. The result is an array of positions in `rows`, as from `argsort`.
    """
    return np.lexsort((-surface.caps.angles[rows].round(9), surface.emphases[rows]))


def _red_and_ground(surface: Surface, layout: CapLayout, crowded: bool) -> tuple[Floats, Ints, Floats]:
    """Plan how to make the uncovered areas red: paint rectangles red, then paint the caps over them.

    Return the screen rectangles to paint red, the indices of the caps to paint, and one bounding rectangle for each
    index. Caps that hide no red may be omitted. Set `crowded` if the caps overlap heavily, and the plan will also paint
    caps where there is no red.
    """
    is_glass, ramp = surface.opacity < 1, surface.coloring is Coloring.CLEARANCE
    red, rows, boxes = layout.box[None], layout.rows, layout.boxes
    if is_glass or (surface.covered and not crowded and not ramp):
        rows, boxes = rows[:0], boxes[:0]
    elif len(rows) and (crowded or not ramp):
        # Crowded caps get no later pass for their colours, so this pass must colour the covered tiles too.
        red, rows, boxes = boxes_to_paint(surface, layout, with_deepest=crowded)
    return red[:0] if is_glass or surface.covered else red, rows, boxes


def _base(surface: Surface, layout: CapLayout, theme: Theme, red: Floats) -> ShaderPass:
    boxes, colors, striped = red, np.tile(theme.hole, (len(red), 1)), np.ones((len(red), 4))
    if not fills_view(surface):
        ground = theme.ground if surface.opacity == 1 else faded(theme.ground, _GLASS_GROUND * surface.opacity)
        boxes, colors = np.vstack([layout.box, boxes]), np.vstack([ground, colors])
        striped = np.vstack([np.zeros(4), striped])
    return ShaderPass(_corners(boxes), colors, striped, striped, solid=surface.opacity == 1)


def _ground(surface: Surface, layout: CapLayout, theme: Theme, rows: Ints, boxes: Floats, crowded: bool) -> ShaderPass:
    colors = np.tile(theme.ground, (len(rows), 1))
    if crowded:
        own = surface.colors[rows] if len(layout.rows) <= _MOST_COLORED else theme.caps[0]
        colors = mixed(colors, own, _CROWDED_TINT)
    angles, deepest = surface.caps.angles[rows], surface.caps.angles.max(initial=1e-9)
    ramp = surface.coloring is Coloring.CLEARANCE
    depths = np.column_stack([np.cos(angles), angles, np.full((len(rows), 2), [1 / deepest, ramp])])
    return ShaderPass(_corners(boxes), colors, layout.equations[rows], depths)


def _merged_caps(surface: Surface, small: tiny_caps.MergedCaps, theme: Theme) -> ShaderPass:
    colors = np.tile(mixed(theme.ground, theme.caps[0], _CROWDED_TINT), (len(small.shares), 1))
    colors[:, 3] = surface.opacity * (1 if surface.covered else small.shares)
    return ShaderPass(_corners(small.boxes), colors, np.broadcast_to(_EVERYWHERE, colors.shape), np.zeros_like(colors))


def outside_tint(theme: Theme) -> Floats:
    """Return the translucent grey that dims the rest of the sphere, when only a region of it has to be covered."""
    # Over the base colour, this gives exactly `theme.outside`.
    return faded(mixed(theme.ground, theme.outside, 1 / _OUTSIDE_OPACITY), _OUTSIDE_OPACITY)


def _outside(surface: Surface, layout: CapLayout, theme: Theme) -> dict[str, ShaderPass]:
    def flat(corners: Floats, color: Floats, equations: Floats = _EVERYWHERE) -> ShaderPass:
        colors = np.tile(faded(color, surface.opacity), (len(corners), 1))
        return ShaderPass(corners, colors, np.broadcast_to(equations, colors.shape), np.zeros_like(colors))

    if surface.outside is not None:
        over_red = surface.outside[:0] if surface.covered or surface.opacity < 1 else surface.outside
        return {"outside": flat(over_red, theme.ground), "outside_tint": flat(surface.outside, outside_tint(theme))}
    if surface.edges is not None:  # these caps overlap, so translucent greys would add up
        beyond = surface.edges[layout.rows]
        return {"outside": flat(_corners(layout.boxes[beyond]), theme.outside, layout.equations[layout.rows[beyond]])}
    return {}


def _fills_and_rims(surface: Surface, layout: CapLayout, picture: Picture, crowded: bool) -> dict[str, ShaderPass]:
    """Return the shader passes that paint the caps' interiors and rims, keyed by the name of their shader.

    Set `crowded` if the caps overlap too heavily to be drawn one by one. These passes then paint only the highlighted
    caps. The other caps get no rims, and an earlier pass colours their interiors.
    """
    # A separate pass for the interiors keeps all rims on top, but doubles the work.
    rims_on_top = _has_pale_fills(surface) and len(layout.rows) <= _MOST_IN_TWO_PASSES and not picture.turning
    paint, hatching = cap_styles(surface, picture.theme, rims_on_top), np.zeros(len(surface.caps))
    if isinstance(surface, PlaneSurface) and surface.coloring is Coloring.CAP:
        is_outside = surface.quadrics[:, 0] >= 0
        hatching[is_outside] = _HATCHING * surface.opacity / max(is_outside.sum() / 2, 1)  # hatchings add up
    order = painting_order(surface, layout.rows)
    if crowded:
        order = order[surface.emphases[layout.rows[order]] > NORMAL]
    rows, corners = layout.rows[order], _corners(layout.boxes[order])
    own_fill = paint.fill_opacities * (not rims_on_top)
    style = np.column_stack([paint.rim_widths * picture.weight, hatching, paint.fill_strengths, own_fill])[rows]
    passes = {"rim": ShaderPass(corners, paint.rims[rows], layout.equations[rows], style)}
    if rims_on_top:
        passes["fill"] = ShaderPass(corners, paint.fills(picture.theme)[rows], layout.equations[rows], style)
    return passes


def _corners(boxes: Floats) -> Floats:
    return boxes[:, [[0, 1], [2, 1], [2, 3], [0, 3]]]
