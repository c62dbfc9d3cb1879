"""The mathematics, with no GUI. The names below are its public interface.

A question is a `Constellation` of caps, perhaps with a `Symmetry`, and a `Region` that they are to cover.

- `verdict/` answers it: `verify`, `deepest_point` and `assess`. Start there.
- `recursion/` is the paper's method, step by step, and `methods/` has the rivals of both.
- `holes/` lists what is left uncovered, `repair/` closes it, and `overlap/` counts the caps over each point.
- `certificate/` proves a verdict.
- `placement/` makes coverings, for `generate` and `improve`.
- `pictures/` is geometry for drawing, and `support/` holds what several parts share.
"""

from sphcov_gui.engine.constellation import Constellation
from sphcov_gui.engine.limits import OutOfReach
from sphcov_gui.engine.monitor import Cancelled, Monitor
from sphcov_gui.engine.region import Region
from sphcov_gui.engine.symmetry import Symmetry
from sphcov_gui.engine.verdict.assess import Assessment, assess
from sphcov_gui.engine.verdict.deepest import Deepest, deepest_point
from sphcov_gui.engine.verdict.verify import Verdict, Verification, verify

__all__ = [
    "Assessment",
    "Cancelled",
    "Constellation",
    "Deepest",
    "Monitor",
    "OutOfReach",
    "Region",
    "Symmetry",
    "Verdict",
    "Verification",
    "assess",
    "deepest_point",
    "verify",
]
