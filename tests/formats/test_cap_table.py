from dataclasses import dataclass

import numpy as np
import pytest

from sphcov_gui.formats.cap_table import CapTable


def test_a_new_column_follows_every_operation_with_no_more_code():
    @dataclass(frozen=True, eq=False)
    class Weighted(CapTable):
        weights: np.ndarray

    table = Weighted(**vars(CapTable.of(np.eye(3), [10, 20, 30], "abc")), weights=np.array([1, 2, 3]))
    changed = table.with_values(1, enabled=False).switched_on().with_antipodes().take([3, 0])
    assert (changed.weights.tolist(), changed.degrees.tolist()) == ([3, 1], [30, 10])
    assert changed.labels == ("c (antipode)", "a") and changed.centers.tolist() == [[0, 0, -1], [1, 0, 0]]
    assert table.equals(table.take([0, 1, 2])) and not table.equals(table.with_values(0, weights=7))


def test_a_table_cannot_be_changed_in_place_and_refuses_bad_values():
    table = CapTable.of(np.eye(3), 10)
    with pytest.raises(ValueError, match="read-only"):
        table.degrees[0] = 5
    with pytest.raises(ValueError, match="cap 2"):
        table.with_values(1, degrees=181)
    assert table.joined(CapTable.of([[1, 1, 1]])).degrees is None
