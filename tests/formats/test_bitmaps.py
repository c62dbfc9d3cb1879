import struct
import zlib

import numpy as np
import pytest
from PIL import Image

from sphcov_gui.formats import bitmaps
from sphcov_gui.formats.bitmaps import bitmap_from_text, read_bitmap


def noise(width, height):
    return Image.fromarray(np.random.default_rng(0).integers(0, 256, (height, width, 3), dtype=np.uint8))


@pytest.mark.parametrize("suffix", bitmaps.SUFFIXES)
def test_each_format_is_read_and_survives_as_text(tmp_path, suffix):
    Image.new("RGB", (30, 20), (0, 80, 200)).save(tmp_path / f"a{suffix}")
    bitmap = read_bitmap(tmp_path / f"a{suffix}")
    assert bitmap.aspect == 1.5 and bitmap.pixels[5, 5].tolist() == pytest.approx([0, 80, 200, 255], abs=4)
    assert np.array_equal(bitmap_from_text(bitmap.to_text()).pixels, bitmap.pixels)


def test_a_photograph_is_turned_upright_and_scaled_down(tmp_path):
    exif = Image.Exif()
    exif[0x0112] = 6  # the camera was held on its side
    noise(1600, 400).save(tmp_path / "a.jpg", exif=exif)
    bitmap = read_bitmap(tmp_path / "a.jpg")
    assert bitmap.pixels.shape == (1024, 256, 4) and len(bitmap.data) < 300_000


def test_sixteen_bit_greys_keep_their_contrast(tmp_path):
    Image.fromarray(np.array([[1000, 60000]], dtype=np.uint16)).save(tmp_path / "a.png")
    assert read_bitmap(tmp_path / "a.png").pixels[0, :, 0].tolist() == pytest.approx([4, 255], abs=1)


@pytest.mark.parametrize("side", [8000, 10_000, 60_000])
@pytest.mark.filterwarnings("ignore::PIL.Image.DecompressionBombWarning")
def test_a_huge_picture_is_refused_from_its_header(tmp_path, side):
    noise(4, 4).save(path := tmp_path / "huge.png")
    data = path.read_bytes()
    header = b"IHDR" + struct.pack(">II", side, side) + data[24:29]
    path.write_bytes(data[:12] + header + struct.pack(">I", zlib.crc32(header)) + data[33:])
    with pytest.raises(ValueError, match=r"^huge.png is too large: .*50 million pixels. Scale it down"):
        read_bitmap(path)


def test_other_files_are_refused_with_the_cause(tmp_path):
    noise(64, 64).save(tmp_path / "cut.png")
    (tmp_path / "cut.png").write_bytes((tmp_path / "cut.png").read_bytes()[:3000])
    (tmp_path / "table.png").write_text("x,y,z\n0,0,1\n")
    (tmp_path / "empty.jpg").touch()
    (tmp_path / "folder.png").mkdir()
    with open(tmp_path / "film.png", "wb") as stream:
        stream.truncate(bitmaps.MOST_BYTES + 10**6)
    causes = {
        "cut.png": "is damaged or cut short",
        "table.png": "is not a picture",
        "empty.jpg": "is not a picture",
        "folder.png": "is not a file",
        "film.png": "is too large: it has 51.0 MB",
        "missing.png": "cannot be read",
    }
    for name, cause in causes.items():
        with pytest.raises(ValueError, match=f"^{name} {cause}"):
            read_bitmap(tmp_path / name)
