"""Hints that `sphcov verify` prints when the user seems to have forgotten a command-line flag.

The caps in a file may be meant to be copied by a symmetry group, or to cover only a part of the sphere.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from sphcov_gui.engine import Constellation, Monitor, deepest_point
from sphcov_gui.engine.limits import OutOfReach
from sphcov_gui.engine.region import Cap, Region
from sphcov_gui.engine.symmetry import Symmetry
from sphcov_gui.engine.symmetry.fitting import Fit, better_side, fitting_groups, local_ball
from sphcov_gui.formats import Reading
from sphcov_gui.formats.conventions import UNORDERED
from sphcov_gui.formats.reading import NamedSymmetry
from sphcov_gui.formats.regions import region_texts
from sphcov_gui.formats.symmetry import default_side
from sphcov_gui.model.text.terms import Wording


def symmetry_suggestions(reading: Reading, monitor: Monitor) -> Iterator[str]:
    """Yield hints that a file's caps may cover far better if their copies under a symmetry group are added.

    Each hint names a command-line flag and the covering radius that it would give. If the centres all lie close
    together, a hint may instead suggest checking only that part of the sphere.
    """
    centers, symmetry, wording = reading.orbits.centers, reading.symmetry, Wording.of(reading)
    if not len(centers):
        return
    with suppress(OutOfReach):  # the answer does not depend on these suggestions
        if symmetry and symmetry.side and not symmetry.is_antipodal:
            if fit := better_side(centers, symmetry, monitor):
                yield (
                    f"The symmetry fits far better on the other side: with --symmetry-side {fit.symmetry.side}, "
                    f"the covering radius is {wording.size(fit.radius_deg, 4)} of rotation."
                )
        elif symmetry and symmetry.side:
            yield from _for_rotations(reading, symmetry, monitor)
        elif reading.named_symmetry and centers.shape[1] == 3 and not reading.options.symmetry:
            group = Symmetry.named(reading.named_symmetry.name)
            radius = wording.size(_fit(reading.caps, group, monitor).radius_deg, 4)
            yield f"With {reading.named_symmetry.flags(None)}, the covering radius would be {radius}."


def _for_rotations(reading: Reading, current: Symmetry, monitor: Monitor) -> Iterator[str]:
    centers, named, terms = reading.orbits.centers, reading.named_symmetry, reading.terms
    wording = Wording.of(reading)
    unordered = terms.rotation == UNORDERED
    if named and named.side:
        current = current.on_side(named.side)
    # With "neither", every suggestion states its side.
    side = default_side(terms) if current.side == default_side(terms) else "neither"
    fits = fitting_groups(centers, current, [named.name] if named else [], monitor)
    suggestions = [
        f"{'--layout quaternion-wxyz ' * unordered}{NamedSymmetry(fit.symmetry.name, fit.symmetry.side).flags(side)} "
        f"gives {wording.size(fit.radius_deg, 4)}"
        for fit in fits
    ]
    if suggestions:
        yield (
            "These rotations may stand for their orbits under a symmetry, and none was applied. "
            f"As the covering radius, in angles of rotation, {'; '.join(suggestions)}."
        )
    if (ball := local_ball(centers)) and isinstance(cap := ball.parts[0], Cap):
        rounded = Region.cap(np.round(cap.center, 6) + 0.0, float(f"{cap.degrees:.4g}"))
        yield (
            f"The rotations are all within {wording.size(cap.degrees)} of their middle. "
            f"To ask about that ball only, whose radius on S³ is half that, "
            f"add --region {region_texts(rounded, terms)[0]}"
        )


def _fit(caps: Constellation, group: Symmetry, monitor: Monitor) -> Fit:
    points = Constellation.from_degrees(caps.centers, 0)
    return Fit(group, -deepest_point(points, symmetry=group, monitor=monitor.quiet()).margin_deg)
