import base64
import io
from html.parser import HTMLParser

import numpy as np
import pytest
from PIL import Image
from PyQt6.QtWidgets import QMessageBox

from sphcov_gui.engine import Monitor
from sphcov_gui.model.document import Document
from sphcov_gui.model.session import Session, Source
from sphcov_gui.scene.output.report import Report
from tests.ui.editor.helpers import open_caps
from tests.ui.files.errands import choose_file

MARKUP = '<script>x</script> & <a href="y">'


class Parsed(HTMLParser):
    def __init__(self, data):
        super().__init__()
        self.tags, self.sources, self.text = set(), [], ""
        self.feed(data.decode())

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.sources += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        self.text += data


def save_as(ui, path):
    ui.menu("File", "Save a report")
    choose_file(path)
    ui.settle()


def test_the_report_stands_alone_and_leaves_the_window_as_it_was(ui, tmp_path):
    ui.open_example("four_D_85.csv")
    open_caps(ui, ui.session.document.centers, 30, [MARKUP] * 85, MARKUP, (f"A note on {MARKUP}",))
    ui.key("Right")
    ui.settle()
    step, before = ui.session.walk.step, ui.pixels(ui.right)
    save_as(ui, tmp_path / "why")
    report = Parsed((tmp_path / "why.html").read_bytes())
    assert not report.tags & {"script", "a", "link"}
    for words in (
        "NOT COVERED",
        "0.0203",
        "caps 36 (<script>",
        f"A note on {MARKUP}",
        "circle: rim of",
        "outside all 85",
    ):
        assert words in report.text
    for words in ("not saved", "Press ", "Step forward", "right view", "left view"):
        assert words not in report.text
    assert len(set(report.sources)) == 3  # the whole, the close-up and the levels
    for source in report.sources:
        image = Image.open(io.BytesIO(base64.b64decode(source.removeprefix("data:image/png;base64,"), validate=True)))
        r, g, _ = np.moveaxis(np.asarray(image.convert("RGB"), dtype=int), -1, 0)
        assert 100 < np.sum((r > 130) & (g < 0.35 * r)) < r.size / 4
    ui.right.redraw()
    assert ui.session.walk.step == step
    assert np.array_equal(ui.pixels(ui.right), before)

    save_as(ui, tmp_path / "caps.csv")
    assert "must end in .html" in ui.window.findChild(QMessageBox).text()
    ui.window.findChild(QMessageBox).close()
    assert not (tmp_path / "caps.csv").exists()


@pytest.mark.parametrize(
    ("centers", "degrees", "words"),
    [
        (np.empty((0, 3)), 0, "100% of the sphere"),
        ([[1, 0], [-1, 0]], 80, "11.11% of the circle"),
        ([[0, 0, 1], [0, 0, -1]], 90, "TOUCHING"),
        ([[0, 0, 1]], 180, "contains this whole sphere"),
        (np.vstack([np.eye(3), -np.eye(3)]), 60, "weakest spots"),
        (np.vstack([np.eye(5), -np.eye(5)]), 61, "32 holes"),
    ],
)
def test_every_kind_of_verdict_has_a_report(centers, degrees, words):
    session = Session()
    session.open(Document.of(centers, degrees), Source("lone \udcff surrogate"))
    report = Report(session, Monitor())
    assert words in Parsed(report.page([b""] * len(report.frames))).text
