"""Labels, as OpenGL draws them."""

import re
import shutil

import matplotlib
import numpy as np
from PIL import ImageFont

from sphcov_gui.model.camera import Camera
from sphcov_gui.scene.drawing import labels, typeface
from sphcov_gui.scene.drawing.offscreen import Offscreen
from sphcov_gui.scene.drawing.picture import Picture
from sphcov_gui.scene.drawing.vector import vector_art
from sphcov_gui.scene.theme import LIGHT


def ink_of(screen, text, pixel=(0, 0)):
    picture = Picture((200, 100), Camera(), LIGHT)
    picture.label(text, pixel, size=20)
    return np.array(screen.image(picture).convert("L")) < 128


def test_symbols_show_where_freetype_cannot_open_the_fonts_path(tmp_path, monkeypatch):
    folder = tmp_path / "José"
    folder.mkdir()
    shutil.copy(typeface.font_folder() / "DejaVuSans.ttf", folder)
    monkeypatch.setattr(typeface, "font_folder", lambda: folder)
    opened, load = [], ImageFont.core.getfont

    def as_on_windows(path, *rest, **options):
        opened.append(path)
        if not path.isascii():
            raise OSError("cannot open resource")
        return load(path, *rest, **options)

    monkeypatch.setattr(ImageFont.core, "getfont", as_on_windows)
    for cached in (typeface._font_bytes, typeface.font, labels._typeset):
        cached.cache_clear()
    with Offscreen() as screen:
        inks = [ink_of(screen, symbol) for symbol in "θ∞→\U0010fffd"]  # the last is in no font
    assert opened
    assert all(ink.sum() > 15 for ink in inks[:3])
    assert len({ink.tobytes() for ink in inks}) == 4


def test_a_label_is_upright_and_centred_on_its_pixel():
    with Offscreen() as screen:
        rows, columns = np.nonzero(ink_of(screen, "L", (40, 20)))
    assert abs((columns.min() + columns.max()) / 2 - 140) < 2.5
    assert abs((rows.min() + rows.max()) / 2 - 30) < 2.5
    assert rows.mean() > (rows.min() + rows.max()) / 2
    assert columns.mean() < (columns.min() + columns.max()) / 2


def test_hebrew_runs_from_right_to_left_and_arabic_is_joined():
    with Offscreen() as screen:
        # The first letter, lamed, is the only one that rises above the others.
        rows, columns = np.nonzero(ink_of(screen, "לםםם"))
        assert columns[rows == rows.min()].min() > np.percentile(columns, 70)
        # Joined letters share one unbroken stroke.
        columns = np.flatnonzero(ink_of(screen, "سسس").any(axis=0))
        assert np.all(np.diff(columns) == 1)


def test_vector_files_have_hebrew_the_right_way_round():
    picture = Picture((200, 100), Camera(), LIGHT)
    picture.label("אבג", (0, 0))
    # An SVG holds the text in reading order, which its viewer lays out. A PDF holds each letter from left to right.
    assert "אבג" in vector_art([picture], "svg").decode()
    with matplotlib.rc_context({"pdf.compression": 0}):
        pdf = vector_art([picture], "pdf")
    letters = re.findall(rb"<(05d.)>", pdf)  # the embedded font lists its glyphs in the order of their codes
    codes = re.findall(rb"\x00(.)", re.search(rb"\[ \(.*\) \] TJ", pdf)[0])
    assert [letters[code[0]] for code in codes] == [b"05d2", b"05d1", b"05d0"]
