"""Pseudocode and TeX formulas that explain the algorithm for deciding whether caps cover the sphere.

The user can watch that algorithm run step by step. Each formula is filled in with the values of the current step.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.engine.recursion.nodes import Ending
from sphcov_gui.engine.support import ties
from sphcov_gui.model.text import words
from sphcov_gui.model.text.captions import gap_degrees, rim_name
from sphcov_gui.model.walk.level import Level
from sphcov_gui.model.walk.steps import Stage

PSEUDOCODE = {
    "caps": ((0, "covers(caps):"),),
    "whole": ((1, "if it is trivially covered:"), (2, "return yes")),
    "invert": ((1, "invert about a pole c"),),
    "pole": ((1, "if c is in no cap:"), (2, "return no, with c")),
    "sweep": ((1, "if the image is a line: scan"),),
    "rim": ((1, "for each rim:"), (2, "if not covers(caps on it):")),
    "lift": ((3, "return no, with a point"),),
    "covered": ((1, "return yes"),),
    "point": ((0, "move the point off the rims"),),
}
"""The pseudocode that users see while they step through the algorithm that decides whether caps cover the sphere.

Each entry is a named group of (indent, text) lines. The lines of a group are highlighted together.
"""
_COSINE = "θ is the cosine of a cap's angle."

_ENDINGS = {
    Ending.INSIDE_ONE_CAP: "whole",
    Ending.COMPLEMENTARY: "whole",
    Ending.NO_CAPS: "pole",
    Ending.POLE_UNCOVERED: "pole",
    Ending.NO_GAP: "sweep",
    Ending.GAP: "sweep",
    None: "covered",
}


@dataclass(frozen=True)
class Formula:
    about: str
    lines: tuple[str, ...]


def current_line(level: Level) -> str:
    """Return which lines of pseudocode to highlight, as a key of the dict `PSEUDOCODE`.

    The user steps through the algorithm that decides whether caps cover. `level` is the algorithm's state at the
    current step.
    """
    stage = level.step.stage
    return _ENDINGS[level.node.ending] if stage is Stage.END else stage.value


def formula(level: Level) -> Formula:
    """Return a sentence and TeX formulas that explain one step of the algorithm that decides whether caps cover.

    `level` is the algorithm's state at that step. It supplies the numbers in the formulas.
    """
    if not len(level.node.caps):
        return Formula("There are no caps here.", ("n = 0",))
    written = _WRITERS[level.step.stage](level)
    if any(r"\theta" in line for line in written.lines):
        return Formula(f"{written.about} {_COSINE}", written.lines)
    return written


def _tex(value: float, digits: int = 4) -> str:
    if np.isinf(value):
        return r"\infty" if value > 0 else r"{-}\infty"
    mantissa, _, power = f"{value:z.{digits}g}".partition("e")
    mantissa = mantissa.replace("-", "{-}")  # braces make TeX space this as a sign, and not as a subtraction
    return rf"{mantissa}\cdot 10^{{{int(power)}}}" if power else mantissa


def _degrees(value: float, digits: int = 4) -> str:
    return rf"{_term(value, digits)}^\circ"


def _term(value: float, digits: int = 4) -> str:
    """Return a number as TeX, in parentheses if its sign or power of ten could be misread within a formula."""
    text = _tex(value, digits)
    return f"({text})" if value < 0 or "cdot" in text else text


def _digits_to_distinguish(a: float, b: float) -> int:
    """Return how many significant digits are needed to show the difference between two numbers."""
    if a == b or not np.isfinite([a, b]).all():
        return 4
    return int(np.clip(np.ceil(np.log10(max(abs(a), abs(b)) / abs(a - b))) + 3, 4, 12))


def _vector(point: Floats) -> str:
    return "(" + ", ".join([_tex(round(value, 9), 3) for value in point[:4]] + [r"\ldots"] * (len(point) > 4)) + ")"


def _row(level: Level) -> int:
    return level.featured_index or 0


def _name(level: Level, number: int) -> str:
    """Return a cap's name for the start of a sentence, such as 'Cap 3'.

    `number` identifies the cap, counting from 0. `level` is used only to look up the user's labels for caps.
    """
    return words.sentence_case(level.tree.document.wording.covering_caps([number]))


def _tag(level: Level, number: int) -> str:
    """Return a cap's short name for use in a formula, such as '3'. `number` identifies the cap, counting from 0.

    `level` is used only to look up how the caps are numbered.
    """
    return level.tree.document.wording.tag(number).replace("edge ", "e")


def _caps(level: Level) -> Formula:
    caps, row = level.node.caps, _row(level)
    angle = float(caps.angles[row])
    return Formula(
        f"{_name(level, level.node.numbers[row])}, with centre t, is the set of points x that satisfy this inequality.",
        (
            r"\langle x, t\rangle \geq \theta",
            rf"\theta = \cos {_degrees(np.degrees(angle))} = {_tex(np.cos(angle))}",
            f"t = {_vector(caps.centers[row])}",
        ),
    )


def _invert(level: Level) -> Formula:
    node, row = level.node, _row(level)
    theta, height = float(np.cos(node.caps.angles[row])), float(node.caps.centers[row] @ node.chart.pole)
    digits = max(_digits_to_distinguish(theta, height), _digits_to_distinguish(abs(theta), 1))
    region, outside = words.ball_name(node.dimension), node.images.is_exterior[row]
    shape = f"{'the exterior of ' if outside else ''}{'an' if node.dimension == 2 else 'a'} {region}"
    top, bottom = rf"\sqrt{{1 - {_term(theta, digits)}^2}}", rf"2\,|{_tex(theta, digits)} - {_term(height, digits)}|"
    name = _name(level, node.numbers[row])
    return Formula(
        f"{name} {'contains' if outside else 'does not contain'} the pole, so its image is {shape} of radius r.",
        (
            r"x \mapsto c + (x - c)\,/\,|x - c|^2",
            r"r = \dfrac{\sqrt{1 - \theta^2}}{2\,|\theta - \langle t, c\rangle|}",
            rf"= \dfrac{{{top}}}{{{bottom}}} = {_tex(node.images.radii[row], 3)}",
        ),
    )


def _rim(level: Level) -> Formula:
    node, child, i = level.node, level.child, _row(level)
    if child is None or not len(child.caps):
        return Formula(f"No other cap reaches {rim_name(level.tree.document.wording, level.step.index)}.", ("n = 0",))
    number = int(child.numbers[ties.first_greatest(child.caps.angles)])
    if level.selected is not None and child.row_of(level.selected) is not None:
        number = level.selected
    j, images = node.row_of(number), node.images
    r, s = float(images.radii[i]), float(images.radii[j])
    d = float(np.linalg.norm(images.centers[i] - images.centers[j]))
    angle = float(np.degrees(child.caps.angles[child.row_of(number)]))
    cuts = (
        "contains the whole of"
        if angle == 180
        else f"cuts {'an arc' if node.dimension == 3 else 'a cap'} of angular radius α on"
    )
    about = f"Image {_tag(level, number)} (radius s) {cuts} rim {_tag(level, level.step.index)} (radius r)."
    about += " Their centres are d apart."
    if d < 1e-9 * r:
        return Formula(about, (rf"d = 0,\quad r = {_tex(r)},\quad s = {_tex(s)}",))
    sign, minus = (-1, "-") if images.is_exterior[j] else (1, "")
    cosine, digits = sign * (r * r + d * d - s * s) / (2 * r * d), max(_digits_to_distinguish(d, s) - 1, 4)
    r_, d_, s_ = (_term(value, digits) for value in (r, d, s))
    return Formula(
        about,
        (
            rf"\cos\alpha = {minus}\dfrac{{r^2 + d^2 - s^2}}{{2\,r\,d}}",
            rf"= {minus}\dfrac{{{r_}^2 + {d_}^2 - {s_}^2}}{{2\cdot {r_}\cdot {d_}}}",
            f"= {_tex(cosine, 3)}" + (r" \leq {-}1" if angle == 180 else rf",\quad \alpha = {_degrees(angle)}"),
        ),
    )


def _sweep(level: Level) -> Formula:
    scan = level.node.scan
    assert scan
    if not level.step.index:
        lines = (f"f = {_tex(scan.start)}", f"e = {_tex(scan.end)}")
        return Formula("Half-lines cover everything left of the point f, and everything right of the point e.", lines)
    step = scan.steps[level.step.index - 1]
    digits = max(
        _digits_to_distinguish(step.low, step.front_before), _digits_to_distinguish(step.high, step.front_before)
    )
    low, high, before, after = (_tex(value, digits) for value in step[1:])
    owner = level.tree.document.wording.cap(level.node.numbers[step.row])
    return Formula(
        f"The line is covered up to f. The interval of {owner} runs from a to b.",
        (rf"a = {low} \leq f = {before}", r"f \leftarrow \max(f, b)", rf"= \max({before}, {high}) = {after}"),
    )


def _end(level: Level) -> Formula:
    node, scan = level.node, level.node.scan
    if node.ending is Ending.GAP and scan and scan.gap:
        low, high = (_tex(value, _digits_to_distinguish(*scan.gap[:2])) for value in scan.gap[:2])
        arc = (r"2\,(\arctan 2a - \arctan 2f)", f"= {_degrees(gap_degrees(node), 3)}")
        about = "The line is covered up to f, but the next interval starts at a. On the circle, the gap is an arc of:"
        return Formula(about, (f"f = {low} < a = {high}", *arc))
    if node.ending is Ending.NO_GAP and scan:
        front = scan.steps[-1].front_after if scan.steps else scan.start
        f, e = (_tex(value, _digits_to_distinguish(front, scan.end)) for value in (front, scan.end))
        return Formula(
            "The line is covered up to f, and a half-line covers it from e onwards.", (rf"f = {f} \geq e = {e}",)
        )
    if node.ending is Ending.POLE_UNCOVERED:
        return _outside_all(
            level, node.chart.pole, "c", "The pole c lies outside even the nearest cap, whose centre is t."
        )
    if node.ending is Ending.INSIDE_ONE_CAP:
        about = f"{_name(level, node.ended_by[0])} contains every point."
        return Formula(about, (r"\theta = \cos 180^\circ = {-}1",))
    if node.ending is Ending.COMPLEMENTARY:
        i, j = (_tag(level, number) for number in node.ended_by)
        lines = (f"t_{{{i}}} = -t_{{{j}}}", rf"\theta_{{{i}}} = -\theta_{{{j}}}")
        return Formula("Two caps that are each other's complement together contain every point.", lines)
    return Formula(
        "The rim of each image R lies in the union of the others, and one image is an exterior.",
        (r"\partial R_i \subseteq \bigcup_{j \neq i} R_j", rf"\mathrm{{for\ all\ {len(node.caps)}\ rims}}"),
    )


def _lift(level: Level) -> Formula:
    node, point = level.node, level.point
    if point is None:
        return _caps(level)
    if level.rim is None and node.ending is not Ending.GAP:
        return Formula("The pole itself is uncovered.", (f"x = c = {_vector(point)}",))
    image = node.chart.to_image(point)
    back = (r"x = c + (y - c)\,/\,|y - c|^2", f"= {_vector(point)}")
    if level.rim is None:
        about = (
            f"The point y of the gap, at {words.number(image[0], 6)} on the line, is inverted back about the pole c."
        )
        return Formula(about, (f"c = {_vector(node.chart.pole)}", f"y = {_vector(node.chart.embed(image))}", *back))
    row = node.row_of(level.rim)
    radius = float(node.images.radii[row])
    rim = _tag(level, level.rim)
    return Formula(
        f"The point u from the recursion is placed on the image of rim {rim} (centre β, radius r), and inverted back.",
        (
            f"u = {_vector((image - node.images.centers[row]) / radius)}",
            rf"y = \beta + r\,u,\quad r = {_tex(radius, 3)}",
            *back,
        ),
    )


def _point(level: Level) -> Formula:
    if level.point is None:
        return _caps(level)
    return _outside_all(level, level.point, "x", "The point x lies outside even the nearest cap, whose centre is t.")


def _outside_all(level: Level, point: Floats, name: str, about: str) -> Formula:
    node = level.node
    row = ties.first_least(node.caps.clearances(point))
    product, theta = float(node.caps.centers[row] @ point), float(np.cos(node.caps.angles[row]))
    digits, cap = _digits_to_distinguish(product, theta), _tag(level, node.numbers[row])
    return Formula(
        about,
        (
            f"{name} = {_vector(point)}",
            rf"\langle {name}, t_{{{cap}}}\rangle = {_tex(product, digits)}",
            rf"< \theta_{{{cap}}} = {_tex(theta, digits)}",
        ),
    )


_WRITERS = {
    Stage.CAPS: _caps,
    Stage.INVERT: _invert,
    Stage.RIM: _rim,
    Stage.SCAN: _sweep,
    Stage.END: _end,
    Stage.LIFT: _lift,
    Stage.POINT: _point,
}
