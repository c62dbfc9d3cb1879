# ruff: noqa: F811 (fixtures are imported)
import threading
from concurrent.futures import BrokenExecutor, CancelledError, Future, ThreadPoolExecutor

import numpy as np
import pytest

from sphcov_gui.engine import Cancelled, Constellation, Monitor, deepest_point, verify
from sphcov_gui.engine.verdict import cutting_plane, running
from sphcov_gui.engine.verdict.kernel import arrays
from sphcov_gui.engine.verdict.planes import Planes
from sphcov_gui.engine.verdict.running import planning, sectors
from tests.engine import oracles
from tests.engine.verdict.backends import (
    backend,  # noqa: F401
    kernel,  # noqa: F401
)


@pytest.fixture(scope="module")
def tight():
    """Caps that cover with 1e-7 rad to spare."""
    centers = oracles.random_centers(np.random.default_rng(0), 150, 4)
    return Constellation.from_radians(centers, oracles.hull_radius(centers) + 1e-7)


def assert_tight(caps, **options):
    assert deepest_point(caps, **options).margin == pytest.approx(1e-7, abs=1e-12)
    assert verify(caps, **options).verdict == "covered"
    assert verify(caps.grown(-2e-7), **options).verdict == "uncovered"


class Counting(ThreadPoolExecutor):
    """Loses the sector numbered `lost`, if any, in the way that `lose` says."""

    def __init__(self, lost=None, lose=None):
        super().__init__(2)
        self.count, self.lost, self.lose = 0, lost, lose

    def submit(self, *args):
        self.count += 1
        if self.count != self.lost:
            return super().submit(*args)
        self.lose(future := Future())
        return future


def test_an_executor_gives_the_same_answers(tight, backend):
    with Counting() as executor:
        assert_tight(tight, executor=executor)
    assert executor.count >= 3 * 16


def test_a_hole_on_a_wall_is_found(monkeypatch, backend):
    """Walls along the axes pass through every deepest point of a cube."""
    monkeypatch.setattr(np.linalg, "eigh", lambda spread: (None, np.eye(5)[:, [spread.diagonal().argmax()]]))
    monkeypatch.setattr(planning, "_splits_well", lambda n, d: True)
    caps = Constellation.from_radians(oracles.cube(5), np.arccos(5**-0.5) + 1e-7)
    with ThreadPoolExecutor(2) as executor:
        assert_tight(caps, executor=executor)


@pytest.mark.parametrize(
    ("lose", "error"),
    [(lambda future: future.set_exception(BrokenExecutor()), BrokenExecutor), (Future.cancel, CancelledError)],
)
def test_a_lost_sector_never_counts_as_covered(tight, lose, error):
    with Counting(11, lose) as executor, pytest.raises(error):
        verify(tight, executor=executor)


def test_a_sector_too_large_for_memory_is_split(tight, monkeypatch, backend):
    monkeypatch.setattr(cutting_plane, "MAX_BYTES", 200 * cutting_plane.vertex_bytes(4))
    assert_tight(tight)


def test_the_kernel_resumes_after_pauses_and_after_running_out_of_room(tight, monkeypatch, kernel):
    monkeypatch.setattr(arrays, "_BUDGET", 50)
    monkeypatch.setattr(planning, "room_for", lambda vertices, d: 0)
    assert_tight(tight)


def test_a_pass_whose_error_outgrew_the_slack_is_repeated(tight, monkeypatch):
    slacks, task = [], Planes.task

    def spoil(planes, *args):
        slacks.append(planes.slack)
        made = task(planes, *args)
        object.__setattr__(made, "corner_error", 1e-12)
        return made

    monkeypatch.setattr(Planes, "task", spoil)
    assert verify(tight).verdict == "covered"
    assert slacks[0] < 2e-12 <= slacks[-1]


def test_many_threads_ask_at_once(kernel):
    rng = np.random.default_rng(1)
    sets = [oracles.random_centers(rng, n, d) for n, d in [(3000, 3), (400, 4), (200, 5), (250, 6)]]
    with ThreadPoolExecutor(6) as threads:
        radii = list(
            threads.map(lambda centers: -deepest_point(Constellation.from_radians(centers, 0)).margin, sets * 3)
        )
    assert radii == pytest.approx([oracles.hull_radius(centers) for centers in sets] * 3, abs=1e-12)


def test_a_long_run_is_announced_shows_progress_and_can_be_cancelled(monkeypatch, kernel):
    monkeypatch.setattr(planning, "_cores", lambda: 2)
    reports = []

    def listen(*report):
        reports.append(report)
        if report[1]:
            monitor.cancel()

    monitor = Monitor(listen)
    caps = Constellation.from_degrees(oracles.random_centers(np.random.default_rng(2), 5000, 9), 0)
    with pytest.raises(Cancelled):
        deepest_point(caps, monitor=monitor)
    assert "minutes" in reports[0][0]
    assert 0 < reports[-1][1] < 1
    for thread in threading.enumerate():
        if thread.name == "sphcov sector":
            thread.join(20)
            assert not thread.is_alive()


@pytest.mark.parametrize("order", ["random", "sorted", "repeated"])
def test_many_caps_on_the_ordinary_sphere_in_small_sectors(order, monkeypatch, kernel):
    monkeypatch.setattr(sectors, "CACHED_VERTICES", 1000)
    centers = oracles.random_centers(np.random.default_rng(5), 8000, 3)
    if order == "sorted":
        centers = centers[centers[:, 2].argsort()]
    if order == "repeated":  # which leaves some leaves of the tree empty
        centers[2000:] = centers[0]
    assert_tight(Constellation.from_radians(centers, oracles.hull_radius(centers) + 1e-7))


@pytest.mark.parametrize(("n", "d"), [(1600, 3), (60, 5), (24, 9)])
def test_the_surface_is_closed_and_each_vertex_is_on_its_planes(n, d, backend):
    centers = oracles.random_centers(np.random.default_rng(n), n // 2, d)
    centers = np.vstack([centers, -centers])
    radius = oracles.hull_radius(centers)

    def enclosing_polytope(angle):
        return running.enclosing_polytope(Planes(centers, np.full(n, np.cos(angle))).task(1.0, None), Monitor())

    cells, vertices = enclosing_polytope(radius + 1e-6)
    assert np.linalg.norm(vertices, axis=1).max() < 1
    assert np.einsum("vkd,vd->vk", centers[cells], vertices) == pytest.approx(np.cos(radius + 1e-6), abs=1e-11)
    ridges = np.sort(cells[:, cutting_plane.all_but_one(d)].reshape(-1, d - 1))
    assert set(np.unique(ridges, axis=0, return_counts=True)[1]) == {2}
    assert enclosing_polytope(radius - 1e-6) is None
