import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from sphcov_gui.engine import Monitor
from sphcov_gui.formats import ReadOptions
from sphcov_gui.model.compared_sets import ComparedSets
from sphcov_gui.model.storage.loading import Request, load

TURNS = Rotation.random(15, random_state=2)


def measured(sets):
    if work := sets.work(None):
        work(Monitor(), lambda news: sets.take(*news))
    return [summary.radius_deg for summary in sets.summaries]


def test_other_files_are_asked_the_open_sets_question_in_their_own_conventions(tmp_path):
    """All three files hold the same rotations."""
    np.savetxt(tmp_path / "a.txt", TURNS.as_quat())
    np.savetxt(tmp_path / "b.txt", TURNS.as_euler("ZXZ", degrees=True), header="phi1 Phi phi2")
    np.savetxt(tmp_path / "c.txt", TURNS.as_quat())
    loaded = load(Request(tmp_path / "a.txt", ReadOptions("quaternion-xyzw", symmetry="D3")))
    sets = ComparedSets()
    sets.follow(loaded.document, loaded.source, True)
    for name in "bca":
        sets.add(Request(tmp_path / f"{name}.txt"))
    radius, unasked, _ = measured(sets)
    assert unasked > 1.2 * radius and sets.summaries[1].symmetry.is_antipodal

    sets.shares_symmetry = True
    _, *others = measured(sets)
    assert others == pytest.approx([radius] * 2) and sets.work(None) is None
    assert sets.entries[1].to_open().request.options.symmetry == "D3"


def test_the_open_files_options_answer_a_doubt_only_about_the_same_columns(tmp_path):
    for name, header in (("a", "alpha beta gamma"), ("b", "alpha beta gamma"), ("c", "rot tilt psi")):
        np.savetxt(tmp_path / name, TURNS.as_euler("ZXZ", degrees=True), header=header)
    loaded, sets = load(Request(tmp_path / "a", ReadOptions("euler-zxz"))), ComparedSets()
    sets.follow(loaded.document, loaded.source, True)
    for name in "bc":
        sets.add(Request(tmp_path / name))
    radius, *others = measured(sets)
    assert others == [radius, None] and "Open it to answer" in sets.summaries[2].problem


def test_a_result_for_caps_that_have_changed_is_dropped(tmp_path):
    np.savetxt(tmp_path / "a.txt", np.vstack([np.eye(3), -np.eye(3)]))
    loaded, sets = load(Request(tmp_path / "a.txt", angle=30)), ComparedSets()
    for edited, kept in ((loaded.document.without([0]), False), (loaded.document.with_angle(40), True)):
        sets.follow(loaded.document, loaded.source, True)
        work = sets.work(None)
        sets.follow(edited, loaded.source, False)
        work(Monitor(), lambda news: sets.take(*news))
        assert (sets.summaries[0].radius_deg is not None) == kept
