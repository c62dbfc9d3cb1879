"""The last steps of every reader: from vectors as the file has them to a `Reading`."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from sphcov_gui.engine.constellation import Floats, unit_centers
from sphcov_gui.engine.symmetry import Symmetry
from sphcov_gui.formats import limits
from sphcov_gui.formats.antipodes import antipodes_note
from sphcov_gui.formats.attempt import Attempt, Lines, blank, counted, listed, refuse
from sphcov_gui.formats.origin import from_origin
from sphcov_gui.formats.reading import ReadError, Reading
from sphcov_gui.formats.terms import Terms

_UNSCALED = 1e-9
"""A change in a coordinate that is not worth a note."""


def finish(
    attempt: Attempt, vectors: Floats, lines: Lines = None, degrees: Floats | None = None, labels: Sequence[str] = ()
) -> Reading:
    """Measure the (n, d) vectors from their origin, drop those with no direction, scale the rest, and add antipodes."""
    count, dimension = vectors.shape
    if dimension < 2:
        raise ReadError("a centre needs at least 2 coordinates")
    limits.check_count(dimension, limits.MAX_DIMENSION, "coordinates to a centre")
    limits.check_count(count, limits.MAX_ROWS, "centres")
    vectors = as_written = from_origin(attempt, vectors)
    keep = ~blank(vectors)
    refuse(keep & ~np.isfinite(vectors).all(axis=1), lines, "a coordinate is NaN or infinite")
    if degrees is not None:
        outside = keep & ~((degrees >= 0) & (degrees <= 180))
        refuse(outside, lines, "the cap angle is {:.12g}°, outside 0° to 180°", degrees)
    caps = Reading(vectors, None if degrees is None else np.array(degrees), tuple(labels) or ("",) * count)
    if not keep.all():
        if not keep.any():
            raise ReadError("every centre is zero or NaN, so none has a direction")
        dropped = np.flatnonzero(~keep).tolist()
        where = listed("line", [lines[i] for i in dropped]) if lines else listed("number", [i + 1 for i in dropped])
        attempt.note(f"Dropped {counted(len(dropped), 'zero or NaN vector')} ({where}), which gave no direction.")
        caps = caps.with_table(caps.table.take(keep))
    vectors = caps.centers
    centers = unit_centers(vectors)
    if np.abs(centers - vectors).max(initial=0) > _UNSCALED:
        lengths = np.einsum("ij,ij->i", centers, vectors)
        shortest, longest = f"{lengths.min():.7g}", f"{lengths.max():.7g}"
        were = shortest if shortest == longest else f"{shortest} to {longest}"
        attempt.note("Centres were scaled to unit length" + ("." if were == "1" else f", from {were}."))
    attempt.settle(layout=attempt.options.layout or "rows", dimension=dimension)
    return with_antipodes(attempt, replace(caps, centers=centers), as_written)


def with_antipodes(attempt: Attempt, caps: Reading, as_written: Floats) -> Reading:
    """`caps` with antipodes if they are asked for or implied, and with the attempt's notes, options and terms."""
    given, implied = attempt.given, attempt.antipodes_implied
    antipodal = bool(implied) if given.antipodal is None else given.antipodal
    centers, degrees = caps.centers, caps.degrees
    unspecified = given.antipodal is None and degrees is None and caps.symmetry is None
    if antipodal:
        why = f", since {implied}" if implied else ""
        attempt.note(f"Antipodes were added{why}: {counted(len(centers), 'centre')} became {2 * len(centers):,}.")
        caps = replace(caps.with_table(caps.table.with_antipodes()), symmetry=_with_negation(caps, attempt.terms))
    elif implied:
        if caps.symmetry and caps.symmetry.is_antipodal:
            caps = replace(caps, symmetry=None)
        attempt.note(f"No antipodes were added, although {implied}.")
    elif unspecified and (note := antipodes_note(caps, as_written, attempt.terms)):
        attempt.note(note)
    if attempt.terms.kind == "rotations":
        attempt.note("Cap angles are on S³: a cap of 10° holds the rotations that are within 20° of its centre.")
    attempt.settle(antipodal=antipodal)
    if degrees is None and given.angle_unit:
        attempt.learn(unit=given.angle_unit)
    return replace(
        caps,
        notes=(*caps.notes, *attempt.notes),
        options=attempt.options,
        terms=attempt.terms,
        sample=attempt.sample,
    )


def _with_negation(caps: Reading, terms: Terms) -> Symmetry:
    """The reading's group, extended by x ↦ −x."""
    if caps.symmetry:
        return caps.symmetry.with_antipodes()
    if terms.rotation:
        return Symmetry.of_rotations(scalar_first=terms.scalar_first)
    return Symmetry.antipodal(caps.centers.shape[1])


def fixed_layout(attempt: Attempt, dimension: int, kind: str) -> None:
    """For formats that leave no doubt: say so if the options ask for something else."""
    given = attempt.given
    unused = {
        "layout": given.layout not in (None, "rows"),
        "dimension": given.dimension not in (None, dimension),
        "extra column": given.extra not in (None, "ignore"),
        "roles of columns": given.columns is not None,
    }
    if any(unused.values()):
        what = " and ".join(name for name, is_given in unused.items() if is_given)
        attempt.note(f"The {kind} format fixes how it is read, so no use was made of the {what} given.")
    attempt.settle(layout="rows", dimension=dimension, extra=None, columns=None)
