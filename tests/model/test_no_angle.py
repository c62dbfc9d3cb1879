"""Commands that arrive while the angle is still being fitted."""

import numpy as np
import pytest

from sphcov_gui import formats
from sphcov_gui.engine import Region, Verdict, deepest_point, shapes
from sphcov_gui.formats import Reading
from sphcov_gui.model.events import Change, Events
from sphcov_gui.model.jobs import InlineRunner
from sphcov_gui.model.session import Session
from sphcov_gui.model.storage.loading import Request, load
from sphcov_gui.model.storage.saving import has_unsaved_edits, save
from sphcov_gui.model.text.banner import banner
from tests.model.held_runner import HeldRunner


@pytest.fixture
def session():
    session = Session(HeldRunner())
    session.open_reading(Reading(shapes.icosahedron(), None, ()), "twelve")
    return session


@pytest.mark.parametrize("suffix", [".sphcov", ".csv", ".json", ".npy"])
def test_a_save_before_the_fit_writes_no_angle(session, tmp_path, suffix):
    path, early = tmp_path / f"early{suffix}", session.document
    origin = save(path, early, session.view_state()).origin
    session.runner.finish()
    session.mark_saved(session.source, early)  # the save ends after the fit
    assert formats.read(path).degrees is None and load(Request(path)).needs_angle
    assert session.document.angle == 37.4 and not session.modified and not has_unsaved_edits(session, origin)
    session.set_angle(0)
    assert session.modified and has_unsaved_edits(session, origin)


def test_an_edit_before_the_fit_keeps_the_fit_and_so_does_its_undo(session):
    session.edit(session.document.with_cap(0, label="first"), "rename")
    assert banner(session)[0] == "CHECKING…"
    session.runner.finish()
    assert (session.document.labels[0], session.document.angle, session.modified) == ("first", 37.4, True)
    session.undo()
    session.runner.finish()
    assert (session.document.labels[0], session.document.angle, session.modified) == ("", 37.4, False)
    assert session.analysis.verdict is Verdict.COVERED and session.history.redo_name == "rename"


def test_a_typed_angle_wins_over_the_fit_and_one_cap_alone_cannot_have_one(session):
    with pytest.raises(ValueError, match="no angle yet"):
        session.document.with_cap(0, degrees=5)
    session.set_angle(20)
    session.runner.finish()
    assert session.document.angle == 20 and session.analysis.verdict is Verdict.UNCOVERED


def test_a_cancelled_fit_leaves_no_verdict_until_it_is_run_again(session):
    session.runner.cancel("verdict")
    assert banner(session)[0] == banner(session.copy(InlineRunner()))[0] == "NO VERDICT"
    session.recheck()
    session.runner.finish()
    assert banner(session)[0].startswith("Covering radius")


def test_centres_out_of_reach_show_their_lower_bound_and_nothing_as_uncovered():
    session = Session()
    session.open_reading(Reading(shapes.random_centers(40, 300, 0), None, ()), "points")
    least = session.analysis.least_radius_deg
    assert least - 0.1 < session.document.angle <= least and not session.document.has_angle and not session.modified
    for each in (session, session.copy(InlineRunner())):
        headline, detail = banner(each)
        assert headline == "NO VERDICT" and f"at least {session.document.angle:g}°" in detail
        assert each.analysis.verdict is None and each.analysis.selected_hole is None and each.level.covered


@pytest.mark.parametrize("seed", range(8))
def test_whatever_the_order_of_commands_and_results_the_verdict_is_that_of_the_document(session, seed):
    rng, runner = np.random.default_rng(seed), session.runner
    commands = [
        lambda: session.edit(session.document.with_cap(1, label=str(rng.integers(9))), "rename"),
        lambda: session.edit(session.document.with_cap(2, center=rng.normal(size=3)), "move"),
        lambda: session.edit(session.document.added(rng.normal(size=(1, 3)), session.document.angle), "add"),
        lambda: session.edit(session.document.with_cap(3, enabled=bool(rng.integers(2))), "switch"),
        lambda: session.set_region(Region.cap(rng.normal(size=3), 50)),
        lambda: session.set_angle(rng.uniform(20, 60)) if seed % 2 else None,
        session.undo,
        session.redo,
        *[lambda: runner.held and runner.release(rng.choice(list(runner.held)))] * 4,
    ]
    for _ in range(25):
        commands[rng.integers(len(commands))]()
        document, verdict = session.document, session.analysis.verdict
        assert not document.has_angle or document.degrees.min() > 0
        if verdict is not None:
            assert document.has_angle and verdict is deepest_point(document.caps, region=document.region).verdict
    runner.finish()
    assert session.document.has_angle and session.analysis.verdict


def test_a_listener_that_raises_does_not_keep_the_event_from_later_ones():
    events, heard = Events(), []
    events.listen(Change.CAPS, lambda _: 1 / 0)
    events.listen(Change.CAPS, lambda _: events.emit(Change.FILE))
    events.listen(Change.CAPS | Change.FILE, heard.append)
    with pytest.raises(ZeroDivisionError):
        events.emit(Change.CAPS)
    assert heard == [Change.CAPS, Change.FILE]
