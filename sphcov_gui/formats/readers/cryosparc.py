"""The reader for particle orientations in the .cs files of the cryo-EM program cryoSPARC.

Such a file is a NumPy record array. It stores each orientation as a rotation vector, in radians.
"""

from __future__ import annotations

from typing import Any

from sphcov_gui.formats.notes import Topic
from sphcov_gui.formats.readers.nested import choose_part
from sphcov_gui.formats.reading import ReadError, Reading
from sphcov_gui.formats.state import ReadState
from sphcov_gui.formats.table.columns import Columns
from sphcov_gui.formats.table.tables import from_columns


def is_cryosparc(array: Any) -> bool:
    """Whether a record array has cryoSPARC's field names, such as alignments3D/pose."""
    names = array.dtype.names or ()
    return any(name.endswith("/pose") for name in names) or ("uid" in names and any("/" in name for name in names))


def from_cryosparc(state: ReadState, array: Any) -> Reading:
    """Read the particle orientations in a record array from the cryo-EM program cryoSPARC, as cap centres.

    Each orientation becomes a unit quaternion, which is a point of S³.
    """
    numeric = [name for name in array.dtype.names if array[name].dtype.kind in "fiu"]
    poses = [name for name in numeric if name.endswith("/pose") and array[name].shape[1:] == (3,)]
    if not poses or array.ndim != 1:
        raise ReadError("this cryoSPARC file has no field alignments3D/pose; open the particles of a 3D refinement")
    likely = [name for name in poses if name == "alignments3D/pose"] or poses
    vectors = array[choose_part(state, likely, poses, "field")].astype(float)
    # The other scalar fields are kept, so that --by can group by them.
    others = [name for name in numeric if array[name].ndim == 1 and "/" in name]
    names = ["rotvec_x_rad", "rotvec_y_rad", "rotvec_z_rad", *others]
    table = Columns(names, [*vectors.T, *(array[name].astype(float) for name in others)])
    table.use(range(3, len(names)))
    if state.user_options.symmetry and state.user_options.symmetry_side is None:
        state.note(
            "The symmetry was applied on the right, as for any rotation vectors. cryoSPARC's own symmetries act on the "
            "left, like RELION's: for those, use --symmetry-side left.",
            Topic.SYMMETRY,
        )
    return from_columns(state, table)
