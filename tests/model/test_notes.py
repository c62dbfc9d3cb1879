"""Notes carry their topic, so that an edit removes those that it makes untrue, whatever their wording."""

import copy
import json
import pickle

import pytest

from sphcov_gui.engine import Symmetry
from sphcov_gui.formats import ReadOptions, read_text
from sphcov_gui.formats.notes import Note, Routine, Topic
from sphcov_gui.model.document import Document
from sphcov_gui.model.examples import examples
from sphcov_gui.model.session import Session, Source
from sphcov_gui.model.storage.project import open_project, save_project

AXES = [[1, 0, 0], [0, 1, 0], [0, 0, 1]]
ROWS = "x,y,z\n2,0,0\n0,2,0\n0,0,2\n"
QUATERNIONS = "w,x,y,z\n1,0,0,0\n0,1,0,0\n0,0,1,0\n"


def test_a_note_is_a_string_that_keeps_its_topic_when_copied():
    note = Routine("Text.", Topic.SYMMETRY)
    assert note == "Text." and json.dumps([note]) == '["Text."]' and repr(note) == "'Text.'"
    for twin in (copy.deepcopy(note), pickle.loads(pickle.dumps(note))):
        assert (type(twin), twin, twin.topic) == (Routine, "Text.", Topic.SYMMETRY)


def test_a_new_symmetry_removes_notes_by_topic_and_not_by_wording():
    session, kept = Session(), ('Ignored column "symmetry".', Routine("Routine."))
    session.open(Document.of(AXES, 60), Source(notes=(Note("Reworded.", Topic.SYMMETRY), *kept)))
    session.set_symmetry(Symmetry.named("mmm"))
    assert session.source.notes == kept


@pytest.mark.parametrize(
    ("text", "options", "outdated"),
    [
        (ROWS, {"antipodal": True}, "Antipodes were added"),
        ("# symmetry: m-3m\n" + ROWS, {}, "which was not applied"),
        ("# symmetry: m-3m\n" + ROWS, {"symmetry": "432"}, "The one given"),
        ("# Symmetry generators: [[1]]\n" + ROWS, {}, "lists the matrices"),
        (QUATERNIONS, {}, "they need antipodes"),
        (QUATERNIONS, {"symmetry": "O"}, "Each symmetry S"),
    ],
)
def test_a_new_symmetry_removes_what_the_reader_said_of_the_old(text, options, outdated):
    session, reading = Session(), read_text(text, ReadOptions(**options))
    session.open_reading(reading, "caps", angle=60)
    assert any(outdated in note for note in reading.notes)
    session.set_symmetry(None if reading.symmetry else Symmetry.antipodal(session.document.dimension))
    others = [note for note in reading.notes if "symmetry" not in note and "antipodes" not in note.lower()]
    assert list(session.source.notes) == others


def test_the_notes_on_a_saved_project_have_their_topics(tmp_path):
    session, path = Session(), tmp_path / "caps.sphcov"
    save_project(path, Document.of(AXES, 60), session.view_state())
    saved = json.loads(path.read_text())
    saved["caps"] |= {"symmetry": "O", "author": "me"}
    path.write_text(json.dumps(saved))
    open_project(session, path)
    assert len(session.source.notes) == 2
    session.set_symmetry(Symmetry.named("mmm"))
    assert session.source.notes == ("The entry 'author' was ignored.",)


def test_an_example_made_for_a_symmetry_loses_its_description_with_that_symmetry():
    session = Session()
    next(example for example in examples() if example.symmetry).open_in(session)
    assert session.source.notes
    session.set_symmetry(Symmetry.of_rotations("I"))
    assert not session.source.notes
