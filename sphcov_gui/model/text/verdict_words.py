"""Puts the result of checking whether caps cover into words, for the command line, the report and the window."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sphcov_gui.engine import Constellation, Verdict
from sphcov_gui.engine.constellation import TOLERANCE, Floats
from sphcov_gui.engine.support.ties import nearest_caps
from sphcov_gui.engine.symmetry import Symmetry
from sphcov_gui.formats.terms import EARTH_RADIUS
from sphcov_gui.model.text import symmetry_words, words
from sphcov_gui.model.text.terms import Wording

HEADLINES = {Verdict.COVERED: "COVERED", Verdict.TOUCHING: "TOUCHING", Verdict.UNCOVERED: "NOT COVERED"}

_MOST_IN_A_LINE = 12
_SMALLEST_IN_DECIMALS = 1e-4
_ELLIPSOID_ERROR = 0.0056  # for a sphere of the Earth's mean radius
"""The largest relative difference between distances on a spherical Earth and on the WGS 84 ellipsoid.

It occurs for north-south distances at the equator.
"""


@dataclass(frozen=True, eq=False)
class Finding:
    """What is known so far about whether a set of caps covers the sphere.

    Besides the verdict, it may hold the point that is hardest to cover, and the covering margin. The margin is the
    angle by which all caps could shrink and still cover. It is negative if they do not cover.
    """

    caps: Constellation  # their angular radii are 0 if the user gave none
    verdict: Verdict | None
    """Whether the caps cover the sphere, or None if the user gave only their centres, and no angular radius."""
    point: Floats | None = None
    """The point of the sphere that is farthest outside all caps, or that they cover with the least to spare.

    Until the search for that point has finished, this is any uncovered point, or None.
    """
    margin_deg: float | None = None
    symmetry: Symmetry | None = None
    """The caps' symmetry group, or None. With a group, each stored cap stands for all its symmetric copies."""

    @property
    def covering_radius_deg(self) -> float | None:
        """The least angular radius, in degrees, at which equal caps with these centres cover the sphere.

        It is None if it has not been computed, or if the caps differ in size.
        """
        if self.margin_deg is None or not len(self.caps) or not self.caps.equal_angles:
            return None
        return min(math.degrees(self.caps.angles[0]) - self.margin_deg, 180.0)

    @cached_property
    def depth_deg(self) -> float | None:
        """The angle in degrees from the nearest cap to the farthest uncovered point found so far.

        If the caps cover the sphere, it is negative: minus the angle by which they could all shrink and still cover. It
        is None if no search has given a result yet.
        """
        if self.margin_deg is not None:
            return -self.margin_deg
        return (
            None
            if self.point is None
            else math.degrees(
                self.symmetry.depth(self.caps, self.point) if self.symmetry else self.caps.depth(self.point)
            )
        )

    @cached_property
    def nearest(self) -> tuple[int, ...]:
        """The indices of the caps whose rims are nearest to the sphere's hardest point to cover, as found so far."""
        if self.point is None or self.symmetry is None:
            return () if self.point is None else nearest_caps(self.caps, self.point)
        images = self.symmetry.nearest(self.caps, self.point)
        return tuple(sorted({int(images.rows[image]) for image in nearest_caps(images.caps, self.point)}))


def subject(wording: Wording, caps: Constellation, has_angle: bool = True) -> str:
    """Return a phrase that describes a set of caps, such as '85 caps of 30° on S³ in R⁴'.

    If `has_angle` is False, only the centres are known, and the phrase is like '19 centres on S² in R³'.
    """
    text = words.count(len(caps), "cap" if has_angle else "centre")
    if has_angle and len(caps):
        text += f" of {wording.sizes(np.degrees(caps.angles))}"
    return f"{text} on {words.sphere_name(wording.dimension)}"


def orbits_subject(wording: Wording, orbits: Constellation, has_angle: bool = True) -> str:
    """Return a phrase that describes a set of caps, such as '85 caps of 30° on S³ in R⁴', and names any symmetry.

    If the caps have a symmetry group, `orbits` holds one cap from each orbit. `has_angle` is False if only the caps'
    centres are known, and not their angular radii.
    """
    symmetry = wording.symmetry
    group = f" with {symmetry_words.name(symmetry)}" if symmetry and not symmetry.is_antipodal else ""
    if wording.terms.rotation:
        text = words.count(len(orbits), "rotation") + group
        if has_angle and len(orbits):
            text += f", each covering {wording.sizes(np.degrees(orbits.angles))} of rotation"
        return text
    if symmetry and symmetry.is_antipodal:
        return subject(wording, orbits.subset(np.tile(np.arange(len(orbits)), 2)), has_angle)
    return subject(wording, orbits, has_angle) + ("," + group if group else "")


def of_rotation(wording: Wording) -> str:
    """Return " of rotation", to follow an angle, if the caps' centres stand for 3D rotations. Otherwise return ""."""
    return " of rotation" if wording.terms.rotation else ""


def in_region(wording: Wording) -> str:
    """Return a phrase such as 'region: lat −55° to 55°' if only part of the sphere must be covered, or else ""."""
    return f"region: {wording.region_name}" if wording.region else ""


def ellipsoid_note(wording: Wording, finding: Finding) -> str:
    """Return a warning if the caps lie on the Earth and its flattening could change whether they cover, or else ""."""
    terms, caps = wording.terms, finding.caps
    on_earth = terms.unit == "km" and caps.dimension == 3 and abs(terms.body_radius / EARTH_RADIUS - 1) < 0.01
    if not on_earth or not len(caps) or finding.verdict is None or finding.margin_deg is None:
        return ""
    error_deg = _ELLIPSOID_ERROR * math.degrees(caps.angles.max())
    if abs(finding.margin_deg) > error_deg:
        return ""
    return (
        f"The Earth was taken as a sphere. On the WGS 84 ellipsoid, a cap's reach differs by up to "
        f"{wording.size(error_deg, 2)}, which is more than the margin, so the verdict there may differ."
    )


def headline(wording: Wording, caps: Constellation, verdict: Verdict | None) -> str:
    """Return the first line that the command line prints: whether the caps cover, and a description of the caps."""
    # Only the verdict is used, so that this line can be printed before slower results are known.
    where = f"; {in_region(wording)}" if wording.region else ""
    if verdict is None:
        flag = "--rotation-angle" if wording.terms.rotation else "--angle"
        return f"{orbits_subject(wording, caps, False)}, with no cap angle{where}. For a verdict, give {flag}."
    return f"{HEADLINES[verdict]}: {orbits_subject(wording, caps)}{where}"


def facts(wording: Wording, finding: Finding) -> list[tuple[str, str]]:
    """Return the numbers behind a verdict on whether caps cover, as (title, text) pairs. Unknown ones are left out.

    They are the angle by which all caps could shrink and still cover, the covering radius, the point that is hardest to
    cover, and the caps nearest to that point.
    """
    found, margin, point = [], finding.margin_deg, finding.point
    if finding.verdict is Verdict.TOUCHING:
        found.append(("Margin", f"none: the caps cover to within {TOLERANCE:g} rad, with nothing to spare"))
    elif finding.verdict and margin is not None:
        meaning = "every cap can shrink by this much" if margin > 0 else "the depth of the deepest hole"
        found.append(("Margin", f"{_exactly(wording, margin)} ({meaning})"))
    if (radius := finding.covering_radius_deg) is not None:
        on_sphere = f" ({radius:.7f}° on S³)" if wording.terms.rotation else ""
        found.append(("Covering radius", _exactly(wording, radius) + on_sphere))
    if point is not None:
        # Give all the digits, since a rounded point could fall outside a small hole.
        found.append(("Uncovered point" if margin is None else "Deepest point", wording.copyable(point)))
        if margin is not None and finding.nearest:
            found.append(("Nearest caps", wording.bare_caps(wording.numbered(finding.nearest), _MOST_IN_A_LINE)))
    return found


def aligned(titled: list[tuple[str, str]]) -> list[str]:
    """Return (title, text) pairs as lines for a terminal, with the texts aligned."""
    width = len("Covering radius  ")
    return [f"{title:<{width}}{text}" for title, text in titled]


def _exactly(wording: Wording, degrees: float) -> str:
    """Format an angle in the user's unit, with seven decimals and an ASCII minus sign, so that it can be copied.

    A tiny value gets three significant digits instead.
    """
    size = float(wording.terms.to_shown_size(degrees))
    return (
        (f"{size:.7f}" if abs(size) >= _SMALLEST_IN_DECIMALS else f"{size:.3g}")
        + wording.terms.symbol
        + of_rotation(wording)
    )
