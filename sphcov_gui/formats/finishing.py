"""The last steps in reading any file of caps: normalising the centres, and attaching any symmetry group."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from sphcov_gui.engine.constellation import Floats, unit_centers
from sphcov_gui.formats import limits
from sphcov_gui.formats.antipodes import antipodes_note
from sphcov_gui.formats.conventions import UNORDERED
from sphcov_gui.formats.messages import Lines, counted, listed, refuse_rows
from sphcov_gui.formats.notes import Routine, Topic
from sphcov_gui.formats.origin import from_origin
from sphcov_gui.formats.reading import ReadError, Reading
from sphcov_gui.formats.state import ReadState, zero_or_nan
from sphcov_gui.formats.symmetry import ask_for_quaternion_order, symmetry_named_in, symmetry_to_apply

_NEGLIGIBLE_CHANGE = 1e-9
"""When a file's vectors are normalised, the user is told only if some coordinate changes by more than this."""
_EQUAL_LENGTH_RATIO = 0.98
"""Vectors in a file count as equally long if the shortest, divided by the longest, exceeds this ratio.

Otherwise the user is warned that normalising has changed the vectors.
"""


def finish(
    state: ReadState, vectors: Floats, lines: Lines = None, degrees: Floats | None = None, labels: Sequence[str] = ()
) -> Reading:
    """Do the last step in reading a file: turn its (n, d) vectors into cap centres, and return the caps.

    The vectors are normalised, and zero and NaN vectors are dropped. The user's options, held in `state`, may shift the
    origin or add antipodal caps. `lines` has each vector's line number, and `degrees` has each cap's radius, if known.
    """
    count, dimension = vectors.shape
    if dimension < 2:
        raise ReadError("a centre needs at least 2 coordinates")
    limits.check_count(dimension, limits.MAX_DIMENSION, "coordinates to a centre")
    limits.check_count(count, limits.MAX_ROWS, "centres")
    vectors = as_written = from_origin(state, vectors)
    keep = ~zero_or_nan(vectors)
    refuse_rows(keep & ~np.isfinite(vectors).all(axis=1), lines, "a coordinate is NaN or infinite")
    if degrees is not None:
        outside = keep & ~((degrees >= 0) & (degrees <= 180))
        refuse_rows(outside, lines, "the cap angle is {:.12g}°, outside 0° to 180°", degrees)
    if state.grouping:
        state.grouping.is_cap, state.grouping.lengths = keep, np.linalg.norm(vectors, axis=1)
    caps = Reading(vectors, None if degrees is None else np.array(degrees), tuple(labels) or ("",) * count)
    if not keep.all():
        if not keep.any():
            raise ReadError("every centre is zero or NaN, so none has a direction")
        dropped = np.flatnonzero(~keep).tolist()
        where = listed("line", [lines[i] for i in dropped]) if lines else listed("number", [i + 1 for i in dropped])
        state.note(
            Routine(f"Dropped {counted(len(dropped), 'zero or NaN vector')} ({where}), which gave no direction.")
        )
        caps = caps.with_table(caps.table.take(keep))
    vectors = caps.centers
    centers = unit_centers(vectors)
    if np.abs(centers - vectors).max(initial=0) > _NEGLIGIBLE_CHANGE:
        lengths = np.einsum("ij,ij->i", centers, vectors)
        shortest, longest = f"{lengths.min():.7g}", f"{lengths.max():.7g}"
        were = shortest if shortest == longest else f"{shortest} to {longest}"
        sentence = "Centres were scaled to unit length" + ("." if were == "1" else f", from {were}.")
        state.note(Routine(sentence) if lengths.min() > _EQUAL_LENGTH_RATIO * lengths.max() else sentence)
    state.record_options(layout=state.options.layout or "rows", dimension=dimension)
    return add_symmetry_and_notes(state, replace(caps, centers=centers), as_written)


def add_symmetry_and_notes(state: ReadState, caps: Reading, as_written: Floats) -> Reading:
    """Finish reading a file of caps: attach the symmetry that the user or the file asks for, and notes for the user.

    One such symmetry adds an opposite cap for each cap. `as_written` holds the caps' centres before they were scaled to
    unit length. It helps to decide whether a note should suggest adding the opposite caps.
    """
    given, implied, saved = state.user_options, state.antipodes_implied, caps.symmetry
    antipodal = bool(implied) if given.antipodal is None else given.antipodal
    count, dimension = caps.centers.shape
    if state.terms.kind == "rotations" and state.convention and dimension == 4:
        if not antipodal and (given.symmetry or (saved and not saved.is_antipodal)):
            raise ReadError("a symmetry of rotations needs their antipodes, since q and −q are the same rotation")
        state.record_terms(rotation=state.convention if antipodal else None)
    ask_for_quaternion_order(state, dimension)
    symmetry = symmetry_to_apply(state, dimension, None if saved and saved.is_antipodal else saved, antipodal)
    if antipodal:
        why = f", since {implied}" if implied else ""
        state.note(
            Routine(f"Antipodes were added{why}: {counted(count, 'centre')} became {2 * count:,}.", Topic.SYMMETRY)
        )
        caps = caps.with_table(caps.table.with_antipodes())
    elif implied:
        state.note(f"No antipodes were added, although {implied}.", Topic.SYMMETRY)
    elif given.antipodal is None and caps.degrees is None and not symmetry:
        state.note(antipodes_note(caps, as_written, state.terms), Topic.SYMMETRY)
    if state.terms.kind == "rotations" and not state.terms.rotation:
        state.note("Cap angles are on S³: a cap of 10° holds the rotations that are within 20° of its centre.")
    elif state.terms.rotation and caps.degrees is not None and not saved:
        state.note("The file's cap angles were taken on S³. As angles of rotation, they are twice as large.")
    state.record_options(antipodal=antipodal)
    if caps.degrees is None and given.angle_unit:
        state.record_terms(unit=given.angle_unit)
    return replace(
        caps,
        notes=(*caps.notes, *state.notes),
        options=state.options,
        terms=state.terms,
        sample=state.sample,
        symmetry=symmetry,
        named_symmetry=symmetry_named_in(state.remarks),
    )


def record_fixed_layout(state: ReadState, dimension: int, kind: str) -> None:
    """Record that a file's format dictates how its caps are read, so that no columns need to be guessed.

    For example, a PLY mesh always gives each cap's centre as x, y and z. `kind` is the format's name, such as "PLY",
    and `dimension` is the number of coordinates. If the user asked for another arrangement of columns, a message says
    that the request was ignored.
    """
    given = state.user_options
    # Four coordinates are quaternions if the user says so, unless the format has a convention of its own.
    as_quaternions = dimension == 4 and str(given.layout).startswith("quaternion")
    as_quaternions &= state.convention in (None, UNORDERED, given.layout)
    if as_quaternions:
        state.mark_as_rotations(str(given.layout))
    unused = {
        "layout": given.layout not in (None, "rows") and not as_quaternions,
        "dimension": given.dimension not in (None, dimension),
        "extra column": given.extra not in (None, "ignore"),
        "roles of columns": given.columns is not None,
    }
    if any(unused.values()):
        what = " and ".join(name for name, is_given in unused.items() if is_given)
        state.note(f"The {kind} format fixes how it is read, so no use was made of the {what} given.")
    state.record_options(
        layout=given.layout if as_quaternions else "rows", dimension=dimension, extra=None, columns=None
    )
