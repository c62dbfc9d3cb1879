import json
from pathlib import Path

import numpy as np
import pytest

from sphcov_gui.cli import main
from sphcov_gui.engine import Monitor
from sphcov_gui.formats import ReadError, read
from sphcov_gui.model.document import Document
from sphcov_gui.model.session import Session, Source, ViewState
from sphcov_gui.model.storage.pending import PendingViewState
from sphcov_gui.model.storage.project import open_project, read_project, save_project
from sphcov_gui.model.walk.steps import Stage, Step
from sphcov_gui.scene.views import Views

VERSION_1 = Path(__file__).with_name("version_1.sphcov")  # never to be regenerated: every release must open it


def changed(place, value):
    found = inner = json.loads(VERSION_1.read_text())
    *outer, last = place.split(".")
    for key in outer:
        inner = inner[key]
    inner[last] = value
    return found


def test_version_1_opens_as_it_was_saved():
    session = Session()
    session.set_look(dark=True)
    left, right = open_project(session, VERSION_1)
    document = session.document
    assert document.enabled.tolist() == [True] * 6 + [False] and document.degrees.tolist() == [50] * 6 + [20]
    assert document.labels[2] == "up" and session.selected == 2 and not session.modified
    assert (session.walk.step, session.walk.guided) == (Step((), Stage.RIM, 1), True)
    assert session.pole.tolist() == [0, 0, -1] and session.probe.tolist() == [0, 0.6, 0.8]
    assert np.allclose(session.analysis.selected_hole.point, np.array([-1, 1, 1]) / np.sqrt(3))
    assert session.look.grid and session.look.dark
    assert (left.span, right.center.tolist()) == (1.1, [0.25, -0.5, 0])


@pytest.mark.parametrize(("count", "dimension"), [(0, 3), (4, 2), (9, 3), (12, 4), (14, 5)])
def test_every_step_of_a_walk_is_saved_and_found_again(tmp_path, count, dimension):
    rng, path = np.random.default_rng(dimension), tmp_path / "walk.sphcov"
    labels = ['"é\n\ud800', *[""] * count][:count]
    document = Document.of(rng.normal(size=(count, dimension)), rng.uniform(25, 45, count), labels)
    session, again = Session(), Session()
    session.open(document.with_values(np.arange(count) == 1, enabled=False), Source())
    session.set_look(animate=False)
    views = Views(session)
    for step in session.walk.route or [Step()]:
        session.walk.go(step, guided=True)
        save_project(path, session.document, session.view_state((views.left.camera, views.right.camera)))
        cameras = open_project(again, path)
        assert again.walk.step == step and np.allclose(again.level.focus, session.level.focus)
        assert np.array_equal(cameras[1].center, views.right.camera.center)
    for name in ("centers", "degrees", "enabled", "labels"):
        assert np.array_equal(getattr(again.document, name), getattr(session.document, name))


@pytest.mark.parametrize(
    ("place", "value", "words"),
    [
        ("version", 4, "newer sphcov"),
        ("format", "other", "not a project"),
        ("off", [0], '"off"'),
        ("caps.angle_deg", 200, "outside 0° to 180°"),
        ("scene.pole", [0, 0, 0], '"scene.pole"'),
        ("scene.probe", [1, 0], "3 numbers"),
        ("scene.selected", 8, "from 1 to 7"),
        ("scene.step.rims", [1, 2], '"scene.step.rims"'),
        ("scene.step.stage", "later", "one of caps, invert"),
        ("scene.look.section", float("nan"), '"scene.look.section"'),
        ("scene.cameras.left.axes", [[1, 0, 0]] * 3, "right angles"),
        ("scene.cameras.right.span", 0, '"scene.cameras.right.span"'),
    ],
)
def test_damage_is_named_and_leaves_the_session_alone(tmp_path, place, value, words):
    path, session = tmp_path / "bad.sphcov", Session()
    path.write_text(json.dumps(changed(place, value)))
    with pytest.raises(ReadError, match=r"bad\.sphcov") as error:
        open_project(session, path)
    assert words in str(error.value) and not len(session.document)


def test_any_value_anywhere_gives_a_scene_that_draws_or_a_clear_error(tmp_path):
    def places(found, above=""):
        for key, value in found.items():
            yield above + key
            yield from places(value, f"{above}{key}.") if isinstance(value, dict) else ()

    values = [None, True, -1, 7, 10**400, 1e-320, "x", [], {}, [7], [[]], [1e99, 0, 1], [None] * 3]
    path, outcomes = tmp_path / "odd.sphcov", set()
    for place in places(json.loads(VERSION_1.read_text())):
        for value in values:
            path.write_text(json.dumps(changed(place, value)))
            try:
                read_project(path)
            except ReadError:
                outcomes.add("refused")
                continue
            if value is not None and value is not True:
                views = Views(Session())
                if cameras := open_project(views.session, path):
                    views.restore(*cameras)
                outcomes.update("drawn" for view in views.both if views.picture(view))
    assert outcomes == {"refused", "drawn"}


def test_unknown_keys_are_ignored_and_a_cut_file_names_its_line(tmp_path):
    path = tmp_path / "edited.sphcov"
    path.write_text(json.dumps(changed("scene.look.sparkle", 3) | {"author": "me"}))
    assert "sparkle" not in read_project(path).view_state.look
    path.write_text("\n".join(VERSION_1.read_text().splitlines()[:12]))
    with pytest.raises(ReadError, match="line 12"):
        read_project(path)


def test_the_command_line_takes_a_project_without_its_switched_off_caps(capsys):
    assert read(VERSION_1).labels == ("east", "", "up", "", "", "")
    assert main(["verify", str(VERSION_1), "--json"]) == 1
    answer = json.loads(capsys.readouterr().out)
    assert answer["caps"] == 6 and "cap 7" in answer["notes"][0]
    assert answer["margin_deg"] == pytest.approx(50 - np.degrees(np.arccos(3**-0.5)))


class Later:
    """A runner whose results arrive when the test says."""

    def __init__(self):
        self.jobs = {}

    def submit(self, channel, job, done, failed=None):
        self.jobs[channel] = lambda: done(job(Monitor()))

    def drop(self, channel):
        self.jobs.pop(channel, None)

    def finish(self):
        while self.jobs:
            self.jobs.pop(next(iter(self.jobs)))()


@pytest.mark.parametrize("user_moves_on", [False, True])
def test_a_scene_is_held_until_its_verdict_arrives_unless_the_user_moves_on(user_moves_on):
    runner, put_back = Later(), []
    session, state = Session(runner), ViewState(step=Step((), Stage.END), close_up=True)
    session.open(Document.of(np.vstack([np.eye(3), -np.eye(3)]), 60), Source())
    session.restore(state)
    hold = PendingViewState(session, state, lambda: put_back.append(session.walk.step))
    assert session.walk.step == Step()
    if user_moves_on:
        session.walk.forward()
    runner.finish()
    assert not hold.active
    assert (session.walk.step == state.step) == session.close_up == (state.step in put_back) == (not user_moves_on)


def test_the_look_is_saved_and_a_project_from_before_the_whole_s3_opens_with_its_section(tmp_path):
    path, session, again = tmp_path / "s3.sphcov", Session(), Session()
    session.open(Document.of(np.vstack([np.eye(4), -np.eye(4)]), 70), Source())
    session.set_look(swell=0.25, tilt=-30.0, section=0.5, map=True)
    save_project(path, session.document, session.view_state())
    open_project(again, path)
    assert again.look == session.look and again.look.whole
    found = json.loads(path.read_text())
    found["scene"]["look"] = json.loads(VERSION_1.read_text())["scene"]["look"] | {"section": 0.5}
    path.write_text(json.dumps(found))
    open_project(again, path)
    assert (again.look.whole, again.look.section, again.look.swell) == (False, 0.5, 0)
