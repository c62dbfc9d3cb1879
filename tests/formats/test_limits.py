import gzip
import os
import zipfile

import numpy as np
import pytest
from scipy.io import savemat

from sphcov_gui.formats import ReadError, ReadOptions, limits, preview, read, read_text


def test_what_is_no_file(tmp_path):
    causes = {tmp_path / "missing": "no such file", tmp_path: "folder", "a\0b": "cannot be opened"}
    if hasattr(os, "mkfifo"):
        os.mkfifo(tmp_path / "pipe")
        causes[tmp_path / "pipe"] = "pipe"
    for path, cause in causes.items():
        with pytest.raises(ReadError, match=cause) as raised:
            read(path)
        assert (raised.value.file, preview(path)) == (str(path), [])


def test_size_counts_after_unpacking(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_BYTES", 10_000)
    (tmp_path / "a.txt").write_bytes(b"1 0\n" * 5000)
    (tmp_path / "a.gz").write_bytes(gzip.compress(b"1 0\n" * 5000))
    np.savez_compressed(tmp_path / "a.npz", np.ones((5000, 3)))
    savemat(tmp_path / "a.mat", {"x": np.ones((5000, 3))}, do_compression=True)
    with zipfile.ZipFile(tmp_path / "a.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("[Content_Types].xml", " " * 20_000)
    for path in tmp_path.iterdir():
        with pytest.raises(ReadError, match="larger than the limit"):
            read(path)


def test_a_header_cannot_claim_memory(tmp_path):
    with open(tmp_path / "a.npy", "wb") as stream:
        np.lib.format.write_array_header_1_0(stream, {"descr": "<f8", "fortran_order": False, "shape": (10**12, 3)})
    with pytest.raises(ReadError, match="more than the limit"):
        read(tmp_path / "a.npy")


@pytest.mark.parametrize("name", ["a.json", "a.txt"])
@pytest.mark.parametrize("text", ["[" * 10**5 + "1, 0" + "]" * 10**5, '{"a":' * 10**5], ids=["lists", "objects"])
def test_depth(text, name):
    with pytest.raises(ReadError, match="nested deeper"):
        read_text(text, name=name)


@pytest.mark.parametrize("options", [ReadOptions(layout="diagonal"), ReadOptions(dimension=0), ReadOptions(extra="a")])
def test_bad_options(options):
    with pytest.raises(ReadError, match="must be"):
        read_text("1 0", options)


def test_preview_of_a_broken_file(tmp_path):
    (tmp_path / "a.csv").write_text("x;y\n1;oops\n" + "0;1\n" * 100)
    rows = preview(tmp_path / "a.csv")
    assert (rows[:3], len(rows)) == ([["x", "y"], ["1", "oops"], ["0", "1"]], 50)
