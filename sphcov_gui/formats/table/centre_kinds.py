"""Recognising what the points in a table represent, such as EEG electrodes, loudspeakers or cities."""

from __future__ import annotations

import re

import numpy as np

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.formats.messages import counted
from sphcov_gui.formats.notes import Routine
from sphcov_gui.formats.reading import ReadError
from sphcov_gui.formats.state import ReadState, zero_or_nan
from sphcov_gui.formats.table.columns import Columns
from sphcov_gui.formats.table.headers import with_role
from sphcov_gui.formats.table.unnamed.lengths import MAX_UNWEIGHTED_B, UNIT_LENGTH_TOLERANCE

ORBITS = (
    "it holds orbital elements, not positions; propagate them to one moment, with SGP4 or the like, "
    "and export each satellite's lat, lon and footprint radius as CSV"
)

_WORDS = {
    "electrodes": re.compile(r"electrode|montage|(?<![a-z])eeg|\.(sfp|elc|elp|csd|ced|e?locs?|hpts)\b"),
    "loudspeakers": re.compile(r"speaker|lautsprecher|ambisonic|(?<![a-z])(spkr?|lsp|dome)(?![a-z])"),
    "places": re.compile(r"(?<![a-z])(city|cities|stations?|airports?|satellites?|ecef|itrf)(?![a-z])"),
}
# Names of the 10-20 system and of landmarks on the head. P1, F2 and their like are used for other things too.
_ELECTRODE = re.compile(r"(fp|af|fc|cp|po|ft|tp)(\d\d?|z)|[fcpoin]z|fid(nz|t9|t10)|[lr]pa|nasion|eeg ?\d*", re.I)
B_VALUES = ("b", "bval", "bvals", "bvalue", "bvalues", "bfactor")
_ELEMENTS = re.compile(r"meanmotion|meananomaly|trueanomaly|raan|raofascnode|semimajoraxis")
_MOST_COLUMNS = 40


def detect_kind(state: ReadState, table: Columns) -> None:
    """Detect what a table's points represent, such as EEG electrodes or cities, and record it in `state`.

    The evidence is the file's name, its comments, its column names and its labels.
    """
    if state.terms.kind or state.antipodes_implied:
        return
    words = [state.name, *state.remarks]
    for index in table.unused[:_MOST_COLUMNS]:
        words.append(table.names[index].text)
        if not table.is_numeric(index):
            labels = table.some_cells(index)
            words.append(labels[0])
            if are_electrodes(labels):
                words.append("electrode")
        elif table.names[index].key in ("gain", "channel"):
            words.append("speaker")
    said = " ".join(words).lower()
    if "dwmri_gradient" in said:  # the header of an NRRD image
        return state.mark_as_gradients()
    state.record_terms(kind=next((kind for kind, pattern in _WORDS.items() if pattern.search(said)), None))


def are_electrodes(labels: list[str]) -> bool:
    """Whether at least two of the labels are names of EEG electrodes or of landmarks on the head."""
    return sum(bool(_ELECTRODE.fullmatch(label.rstrip("."))) for label in labels) > 1


def refuse_orbits(table: Columns) -> None:
    """Raise a ReadError if the table lists the orbital elements of satellites or planets, which are not directions."""
    keys = [name.key for name in table.names]
    if any(map(_ELEMENTS.fullmatch, keys)) and any(key.startswith(("inc", "ecc")) or key == "i" for key in keys):
        raise ReadError(ORBITS)


def drop_imaginary(state: ReadState, table: Columns) -> None:
    """Drop the rows that a table of loudspeaker positions marks as "imaginary", meaning that no speaker is there."""
    # A layout adds imaginary loudspeakers only to close its convex hull.
    for index in with_role(table.names, "imaginary"):
        state.record_terms(kind="loudspeakers")
        real = [row for row, cell in enumerate(table.text(index)) if cell.lower() not in ("true", "1", "yes")]
        if len(real) < len(table):
            state.note(Routine(f"Left out {counted(len(table) - len(real), 'imaginary loudspeaker')}."))
            table.keep_rows(real)


def note_gradients(state: ReadState, table: Columns, vectors: Floats) -> Floats:
    """Detect whether a table's `vectors` are diffusion MRI gradients, and record the answer in `state`.

    The usual sign is a column of b-values. Returns the vectors, with those whose b-value is about 0 set to zero.
    """
    keys = {table.names[index].key: index for index in table.unused}
    b = next((keys[key] for key in B_VALUES if key in keys and "g" not in keys), None)  # r g b is a colour
    if (
        vectors.shape[1] != 3
        or zero_or_nan(vectors).all()
        or np.nanmax(np.linalg.norm(vectors, axis=1)) > 1 + UNIT_LENGTH_TOLERANCE
    ):
        return vectors
    if "shell" in keys:
        state.mark_as_gradients()
    if b is None or not table.is_complete(b):
        return vectors
    values = table.numbers(state, [b])[:, 0]
    if table.names[b].key != "b" or values.max() > 2 * MAX_UNWEIGHTED_B:
        state.mark_as_gradients()
        # The direction of an unweighted scan means nothing, and a zero vector gives no cap.
        return np.where((values <= min(MAX_UNWEIGHTED_B, values.max() / 20))[:, None], 0.0, vectors)
    return vectors
