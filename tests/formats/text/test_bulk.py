"""The short cut for long tables must give just what reading cell by cell gives."""

import numpy as np
import pytest

from sphcov_gui.engine.limits import MAX_CAPS
from sphcov_gui.formats import ReadError, read, read_text
from sphcov_gui.formats.readers import file_types
from sphcov_gui.formats.text import bulk

POINTS = np.random.default_rng(0).normal(size=(200, 3))


def table(top="", separator=",", end="\n", middle=None):
    rows = [separator.join(map(repr, row)) for row in POINTS.tolist()]
    rows[150:150] = [] if middle is None else [middle]
    return top + end.join(rows) + end


TEXTS = {
    "bare": (table(separator=" "), True),
    "header": (table("# radius in arcmin\nx,y,z\n"), True),
    "Windows": (table("z;y;x\r\n", ";", "\r\n"), True),
    "zeros": (table(separator="\t", middle="0\t0\t0"), True),
    "count": (table("200\n"), False),
    "blank line": (table(middle="") + "0,0,0", False),
    "short row": (table(middle="1,2"), False),
    "word": (table(middle="1,2,a"), False),
    "footer": (table() + "Total,1,2", False),
    "row names": (table("x,y\n"), False),
}


def outcome(text):
    try:
        reading = read_text(text)
    except ReadError as error:
        return str(error)
    return reading.centers.tolist(), reading.notes, reading.options, reading.labels


@pytest.mark.parametrize(("text", "is_plain"), TEXTS.values(), ids=TEXTS)
def test_both_ways_agree(monkeypatch, text, is_plain):
    slow, slow_splits, split = outcome(text), [], file_types.split
    monkeypatch.setattr(bulk, "LONG", 100)
    monkeypatch.setattr(bulk, "_TOP", 5000)
    monkeypatch.setattr(file_types, "split", lambda *given: slow_splits.append(1) or split(*given))
    assert outcome(text) == slow
    assert is_plain != bool(slow_splits)


def test_a_file_may_hold_as_many_caps_as_the_engine_takes(tmp_path):
    (tmp_path / "a.csv").write_text("x,y,angle_deg\n" + "0.6,0.8,1\n" * MAX_CAPS)
    assert len(read(tmp_path / "a.csv").centers) == MAX_CAPS
