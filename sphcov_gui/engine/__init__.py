"""The mathematics of covering a sphere with caps, with no GUI. The names in `__all__` are public.

The input is a `Constellation`, which is a set of caps. It may come with a `Symmetry`, and with a `Region` to be covered
in place of the whole sphere.

- `verdict/` decides whether the caps cover, and by how much. Start there.
- `recursion/` decides the same by the recursive algorithm of Petković, Pokrajac and Latecki, step by step.
- `methods/` compares these two methods with Monte Carlo and with quadratic programming.
- `holes/` lists the uncovered areas, `repair/` closes them, and `overlap/` counts the caps over each point.
- `certificate/` writes and checks proofs that the caps do or do not cover.
- `placement/` optimises the caps' positions, for `generate` and `improve`.
- `pictures/` is geometry for drawing, and `support/` holds shared utilities.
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
