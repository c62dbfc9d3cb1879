import numpy as np
import pytest

from sphcov_gui.engine.recursion.inversion import InvertedCaps
from sphcov_gui.engine.recursion.scan import Gap, ScanStep, scan_line


def line(exteriors, intervals):
    ends = np.array([*exteriors, *intervals], dtype=float).reshape(-1, 2)
    outside = np.arange(len(ends)) < len(exteriors)
    quadrics = np.column_stack([np.ones(len(ends)), -ends.sum(1), ends.prod(1)]) * np.where(outside, 1, -1)[:, None]
    return InvertedCaps(ends.mean(axis=1, keepdims=True), np.diff(ends)[:, 0] / 2, outside, quadrics)


def test_the_record_of_a_scan_that_meets_a_gap():
    result = scan_line(line([(0, 12), (-3, 10)], [(7, 11), (1, 2), (-1, 4), (4, 6)]))
    assert (result.start, result.start_by, result.end, result.end_by) == (0, 0, 10, 1)
    assert result.steps == (ScanStep(4, -1, 4, 0, 4), ScanStep(3, 1, 2, 4, 4), ScanStep(5, 4, 6, 4, 6))
    assert result.gap == Gap(6, 7, 5, 2)


def test_the_scan_stops_at_the_finish():
    result = scan_line(line([(0, 4)], [(0, 4), (3, 5), (9, 10)]))
    assert [step.row for step in result.steps] == [1]
    assert result.gap is None


def test_a_gap_ends_where_an_outside_begins():
    assert scan_line(line([(0, 4)], [(0, 1), (6, 7)])).gap == Gap(1, 4, 1, 0)


def test_with_no_outside_the_gap_is_unbounded():
    assert scan_line(line([], [(0, 1)])).gap == Gap(-np.inf, 0, None, 0)
    assert scan_line(line([], [])).gap == Gap(-np.inf, np.inf, None, None)


def test_the_gap_is_the_first_one_that_brute_force_finds():
    rng = np.random.default_rng(0)
    answers = set()
    for _ in range(300):
        ends = np.sort(rng.integers(0, 12, size=(rng.integers(2, 9), 2))).tolist()
        split = rng.integers(1, 3)
        exteriors, intervals = ends[:split], ends[split:]
        bare = [
            x
            for x in np.arange(0.5, 12)
            if all(low < x < high for low, high in exteriors) and not any(low < x < high for low, high in intervals)
        ]
        gap = scan_line(line(exteriors, intervals)).gap
        assert (gap and gap.low + 0.5) == (bare[0] if bare else None)
        answers.add(gap is None)
    assert answers == {True, False}


def test_only_a_line_is_scanned():
    with pytest.raises(ValueError, match="2 dimensions"):
        scan_line(InvertedCaps(np.zeros((1, 2)), np.ones(1), np.ones(1, bool), np.zeros((1, 4))))
