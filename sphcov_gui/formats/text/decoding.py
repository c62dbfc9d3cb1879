"""Decoding the bytes of a text file, and detecting their encoding."""

from __future__ import annotations

import codecs
import re

from sphcov_gui.formats.messages import quoted
from sphcov_gui.formats.notes import Routine
from sphcov_gui.formats.reading import ReadError
from sphcov_gui.formats.state import ReadState

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_CODE_PAGES = ["cp1250", "cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gb18030", "cp949", "big5", "koi8_r"]


def decode(state: ReadState, data: bytes) -> str:
    """Decode a file's bytes with the encoding that the user gave, or else with the likeliest encoding."""
    encoding = state.user_options.encoding or _detect(state, data)
    if encoding is None:
        state.note(Routine("A few bytes that are not UTF-8 were replaced."))
        return data.decode(errors="replace")
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        raise ReadError(f"the text is not valid {encoding}", line) from None
    except (LookupError, ValueError):
        raise ReadError(f"{quoted(encoding)} is not a known text encoding") from None
    state.record_options(encoding=encoding)
    return text


def _detect(state: ReadState, data: bytes) -> str | None:
    """Return the likeliest encoding of the bytes, or None if they are UTF-8 with a few invalid bytes."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:4096]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) < len(head) / 50:
        state.note(Routine("The text was taken to be UTF-16."))
        return "utf-16-be" if even > odd else "utf-16-le"
    if b"\0" in head and len(re.findall(rb"[\0-\x08\x0e-\x1f]", head)) > 2:
        raise ReadError("it is neither text nor a .npy, .npz, .mat, .xlsx, FITS or PLY file")
    try:
        data.decode()
    except UnicodeDecodeError:
        sample = data[: 2**20].decode(errors="replace")
        if 3 * sample.count("\ufffd") < len(re.findall("[^\0-\x7f]", sample)):
            return None
        encoding = _code_page(data)
        state.note(
            Routine(f"The text is not UTF-8 and was taken to be {encoding}. Accented letters in labels may be wrong.")
        )
        return encoding
    return "utf-8"


def _code_page(data: bytes) -> str:
    # Detection is reliable only on whole words. A few lone accents or degree signs are most likely Western European.
    if re.search(rb"[\x80-\xff]{3}", data):
        from charset_normalizer import from_bytes

        words = [word for word in re.split(rb"[\r\n,;\t]", data[: 2**20]) if not word.isascii()]
        guess = from_bytes(b" ".join(words[:500]), cp_isolation=["cp1252", *_CODE_PAGES]).best()
        if guess and _fits(data, guess.encoding):
            return guess.encoding
    return "cp1252" if _fits(data, "cp1252") else "latin-1"


def _fits(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True
