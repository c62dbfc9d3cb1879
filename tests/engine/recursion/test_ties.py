"""Nothing that the user sees of the recursion may change when symmetric caps move by a few ulps."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from sphcov_gui.engine import Constellation, shapes
from sphcov_gui.engine.recursion.nodes import root
from sphcov_gui.engine.recursion.witness import find_uncovered_point, step_inside
from tests.engine.recursion.tree_cases import SYMMETRIC, cross, hull_hole

CASES = {
    **{name: (centers, radius - 0.01) for name, (centers, radius) in SYMMETRIC.items()},
    "icosahedron": (shapes.icosahedron(), np.radians(37)),
    "covering icosahedron": (shapes.icosahedron(), np.radians(38)),
    "dodecahedron": (shapes.dodecahedron(), np.radians(30)),
    "touching rims": (cross(3), np.pi / 4),
    "touching from inside": (np.vstack([cross(3), [[0.5**0.5, 0.5**0.5, 0]]]), np.radians([50] * 6 + [5])),
    "cell24 at 42": (shapes.cell24(), np.radians(42)),
    "cross5": (cross(5), np.radians(61)),
}


def seen(caps, hole):
    """The choices made, and the points shown."""
    choices, points = [], []
    for tree in (root(caps), root(caps, focus=hole)):
        nodes = [tree, *(tree.child(number) for number in tree.numbers[: 0 if tree.ending else 3])]
        if leaf := tree.first_failure():
            for found in (leaf, tree.locate(hole)):
                nodes.append(found)
                points.append(step_inside(caps, found.lift_to_root(found.boundary_point())[-1]))
        while not nodes[-1].ending:
            nodes.append(nodes[-1].child(nodes[-1].numbers[0]))
        for node in nodes:
            steps = [(step.row, step.front_after > step.front_before) for step in node.scan.steps] if node.scan else []
            choices.append((node.path, node.numbers.tolist(), node.ending, node.ended_by, steps))
            points.append(node.chart.pole)
    witness = find_uncovered_point(caps)
    return choices, np.concatenate(points if witness is None else [*points, witness])


@pytest.mark.parametrize("name", CASES)
def test_shaken_caps_show_the_same(name):
    centers, angles = CASES[name]
    hole, rng = hull_hole(centers)[1], np.random.default_rng(0)
    choices, points = seen(Constellation.from_radians(centers, angles), hole)
    for _ in range(2):
        shaken = Constellation.from_radians(centers + 3e-16 * rng.normal(size=centers.shape), angles)
        shaken_choices, shaken_points = seen(shaken, hole + 3e-16 * rng.normal(size=len(hole)))
        assert shaken_choices == choices
        assert_allclose(shaken_points, points, atol=1e-5)
