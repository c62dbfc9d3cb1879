import json
import os
import subprocess
import sys
import threading
import time

import numpy as np
import pytest

from sphcov_gui.cli import main
from tests.engine import oracles

RADIUS = float(np.degrees(np.arccos(3**-0.5)))


def write(folder, centers, degrees=None):
    header = [f"x{k + 1}" for k in range(centers.shape[1])] + ["angle_deg"] * (degrees is not None)
    table = centers if degrees is None else np.column_stack([centers, degrees])
    np.savetxt(folder / "caps.csv", table, delimiter=",", header=",".join(header), comments="")
    return str(folder / "caps.csv")


@pytest.fixture
def octahedron(tmp_path):
    return write(tmp_path, oracles.cross(3))


@pytest.fixture
def ask(capsys):
    def ask(*words):
        status = main(["verify", "--json", *map(str, words)])
        return status, json.loads(capsys.readouterr().out)

    return ask


@pytest.mark.parametrize(
    ("angle", "verdict", "code"), [(60, "covered", 0), (RADIUS, "touching", 0), (50, "uncovered", 1)]
)
def test_json_and_exit_status(ask, octahedron, angle, verdict, code):
    status, answer = ask(octahedron, "--angle", angle)
    assert status == code
    assert np.abs(answer.pop("point")) == pytest.approx(3**-0.5)
    assert answer == {
        "verdict": verdict,
        "dimension": 3,
        "caps": 6,
        "symmetry": None,
        "orbits": 6,
        "density": pytest.approx(3 * (1 - 3**-0.5)),
        "margin_deg": pytest.approx(angle - RADIUS),
        "covering_radius_deg": pytest.approx(RADIUS),
        "notes": [],
        "nearest_caps": [1, 2, 3],
    }


@pytest.mark.parametrize("flags", [[], ["--quick"]])
def test_with_no_angle_the_answer_is_the_covering_radius(ask, octahedron, flags):
    status, answer = ask(octahedron, *flags)
    assert (status, answer["verdict"], answer["margin_deg"]) == (0, None, None)
    assert answer["covering_radius_deg"] == pytest.approx(RADIUS)


def test_mixed_angles_have_no_covering_radius(ask, tmp_path):
    _, answer = ask(write(tmp_path, np.array([[0, 0, 1], [0, 0, -1]]), [30, 151]))
    assert (answer["margin_deg"], answer["covering_radius_deg"]) == (pytest.approx(0.5), None)


def test_quick_gives_a_point_only_if_uncovered_and_never_a_margin(ask, octahedron):
    status, answer = ask(octahedron, "--quick", "--theta", 0.6)
    assert (status, answer["margin_deg"]) == (1, None)
    assert np.abs(answer["point"]).max() < 0.6
    status, answer = ask(octahedron, "--quick", "--theta", 0.5)
    assert (status, answer["verdict"], answer["point"]) == (0, "covered", None)


def test_holes_join_the_answer(ask, octahedron):
    status, answer = ask(octahedron, "--angle", 50, "--holes")
    assert (status, len(answer["holes"])) == (1, 8)


def test_text_goes_to_stdout_and_notes_to_stderr(tmp_path, capsys):
    main(["verify", write(tmp_path, np.eye(3), [10, 20, 30]), "--angle", "120"])
    out, err = capsys.readouterr()
    assert out.startswith("NOT COVERED: 3 caps of 120° on S² in R³\n")
    assert "-5.2643897°" in out
    assert "Nearest caps     1, 2, 3\n" in out
    assert err == "note: The file's cap angles were replaced by 120°.\n"


@pytest.mark.parametrize("flags", [[], ["--angle", "85"]], ids=["radius", "verdict"])
def test_too_large_a_question_is_an_error(tmp_path, capsys, flags):
    assert main(["verify", write(tmp_path, oracles.cross(40)), "--json", *flags]) == 2
    out, err = capsys.readouterr()
    assert not out and "80 caps in dimension 40 are past the limit" in err


def test_a_small_file_loads_nothing_heavy(octahedron):
    script = f"""
import sys
from sphcov_gui.cli import main
main(["verify", {octahedron!r}, "--angle", "60"])
assert not {{"numba", "scipy", "PyQt6", "vtkmodules", "distributed"}} & set(sys.modules)
"""
    subprocess.run([sys.executable, "-c", script], check=True, capture_output=True)


def test_a_scheduler_needs_dask(octahedron, capsys, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert main(["verify", octahedron, "--scheduler", "unused"]) == 2
    assert "sphcov[dask]" in capsys.readouterr().err


def test_a_dask_worker_killed_midway_loses_no_piece(ask, tmp_path):
    distributed, psutil = pytest.importorskip("distributed"), pytest.importorskip("psutil")
    centers = oracles.random_centers(np.random.default_rng(0), 64, 8)
    path, radius = write(tmp_path, centers), np.degrees(oracles.hull_radius(centers))
    loopback = {
        "host": "127.0.0.1",
        "dashboard_address": None,
        "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"},
    }
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, local_directory=tmp_path, **loopback) as cluster:
        victim, held = cluster.workers[0], []

        def kill_once_busy():
            state, deadline = cluster.scheduler.workers[victim.worker_address], time.monotonic() + 60
            while not state.processing and time.monotonic() < deadline:
                time.sleep(0.005)
            held.append(len(state.processing))
            psutil.Process(victim.pid).kill()

        killer = threading.Thread(target=kill_once_busy)
        killer.start()
        status, answer = ask(path, "--angle", radius - 1e-6, "--scheduler", cluster.scheduler_address)
        killer.join()
    assert held[0] > 0
    assert (status, answer["margin_deg"]) == (1, pytest.approx(-1e-6, abs=1e-10))


@pytest.mark.parametrize("flags", [[], ["--antipodal"]], ids=["answer", "note"])
def test_a_closed_pipe_is_an_error_and_never_a_verdict(octahedron, flags):
    source, sink = os.pipe()
    os.close(source)
    command = [sys.executable, "-m", "sphcov_gui", "verify", octahedron, "--angle", "60", *flags]
    done = subprocess.run(command, stdout=sink, stderr=sink, env=os.environ | {"PYTHONUNBUFFERED": ""}, check=False)
    os.close(sink)
    assert done.returncode == 2


def test_notes_stay_out_of_the_json_when_there_is_no_standard_error(ask, octahedron, monkeypatch):
    monkeypatch.setattr(sys, "stderr", None)
    assert len(ask(octahedron, "--antipodal")[1]["notes"]) == 1


@pytest.mark.parametrize(("flags", "count"), [([], 0), (["--angle", 50], 8)])
def test_holes_reuse_the_deepest_point(ask, octahedron, monkeypatch, flags, count):
    for name in ("cli.verify.holes.deepest_point", "engine.holes.survey.assess"):
        monkeypatch.setattr(f"sphcov_gui.{name}", None)
    assert len(ask(octahedron, "--holes", *flags)[1]["holes"]) == count
