"""A problem with a known answer, which the Numba-compiled covering test must solve before it is trusted.

That code uses private parts of Numba and llvmlite, so a new version of either could compile it wrongly.
"""

from __future__ import annotations

from types import ModuleType

import numpy as np

from sphcov_gui.engine.support.streams import random_points, stream
from sphcov_gui.engine.verdict.kernel import arrays, tree
from sphcov_gui.engine.verdict.planes import Planes

_DIMENSIONS = (3, 5)  # one for each width of a vertex's row
_PLANES = 1600  # enough for a k-d tree with median splits
_TOLERANCE = 1e-9


def check(kernel: ModuleType) -> None:
    """Test `kernel`, the compiled module that finds a polytope's point of greatest norm, on a known problem.

    The polytope is a box, given with many redundant planes. Raises an ArithmeticError if the answer is wrong.
    """
    for d in _DIMENSIONS:
        rng = stream("kernel self-test")
        axes = np.linalg.qr(rng.normal(size=(d, d)))[0]
        far_sides = np.linspace(0.3, 0.5, d)
        corner = far_sides @ axes
        others = random_points(rng, _PLANES, d)
        # The other planes pass just outside the box, so they cut while it is being found.
        clear_of_box = np.maximum(others @ axes.T, others @ axes.T / -2) @ far_sides + 0.01
        normals = np.vstack([others, axes, -axes])
        offsets = np.concatenate([clear_of_box, far_sides, far_sides / 2])
        task = Planes(normals, offsets).task(0.1, 2.0)
        index = tree.build_kd_tree(kernel, task.normals, task.offsets)
        found = arrays.farthest(kernel, task, index, 0, lambda cuts: None).vertex
        if found is None or not np.abs(found - corner).max() < _TOLERANCE:
            raise ArithmeticError(f"it gave a wrong answer to a test in dimension {d}")
