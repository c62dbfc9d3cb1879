"""Output helpers for the command line: checking output paths, and coping with encoding errors and closed pipes."""

from __future__ import annotations

import os
import re
import sys
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from typing import Any, TextIO

_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ᵀ"
_SPELLINGS = {
    "°": " deg", "′": " arcmin", "″": " arcsec", "−": "-", "–": "-", "—": "-", "±": "+/-", "∓": "-/+", "×": "x",
    "·": "*", "√": "sqrt", "‖": "||", "≤": "<=", "≥": ">=", "≈": "~", "≠": "!=", "∞": "infinity", "Σ": "sum",
    "→": "->", "←": "<-", "⟨": "<", "⟩": ">", "‹": "<", "›": ">", "‘": "'", "’": "'", "“": '"', "”": '"',
    "✓": "ok", "✗": "x", "⋮": ":", "\u200e": "",
}  # fmt: skip


def note(text: str) -> None:
    say(f"note: {text}")


def say(text: str) -> None:
    """Print a line on standard error."""
    if sys.stderr is not None:  # print would otherwise fall back on stdout, and corrupt the JSON
        print(text, file=sys.stderr)


def problem_text(error: BaseException) -> str:
    """Return the message to show the user for an exception."""
    match error:
        case KeyboardInterrupt():
            return "interrupted"
        case MemoryError():
            return "out of memory"
        case OSError() if error.filename:
            return f"{error.filename}: {error.strerror}"
        case OSError() | ValueError():
            return str(error)
    return f"internal error ({type(error).__name__}: {error})"


def check_target(path: str, *sources: str | None) -> None:
    """Raise a ValueError if the output `path` is a folder, is in no existing folder, or is an input file.

    `sources` are the input files. Call this before any slow work, so that a mistake is reported at once.
    """
    folder = os.path.dirname(path) or "."
    if os.path.isdir(path):
        raise ValueError(f"{path}: it is a folder")
    if not os.path.isdir(folder):
        raise ValueError(f"{path}: there is no folder {folder}")
    if os.path.exists(path) and any(each and os.path.exists(each) and os.path.samefile(path, each) for each in sources):
        raise ValueError(f"{path}: that would overwrite a file that is being read")


def plain(text: str, encoding: str) -> str:
    """Return the text with ASCII spellings, such as R^4, theta and deg, for characters that the encoding lacks."""
    # Replace all superscripts or none: cp1252 has only ¹, ² and ³, so R¹⁰ would become R¹^0.
    if not _encodes(_RAISED[:10], encoding):
        text = re.sub(f"[{_RAISED}]+", lambda run: "^" + unicodedata.normalize("NFKC", run[0]), text)
    return "".join(each if _encodes(each, encoding) else _spelled(each) for each in text)


def _spelled(character: str) -> str:
    if character in _SPELLINGS:
        return _SPELLINGS[character]
    if greek := re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(character, "")):
        return greek[2].lower() if greek[1] == "SMALL" else greek[2].title()
    if (simpler := unicodedata.normalize("NFKC", character)).isascii():  # such as ₁ and …
        return simpler
    return character.encode("ascii", "backslashreplace").decode()  # a letter of a name, which must not be lost


def _encodes(text: str, encoding: str) -> bool:
    try:
        text.encode(encoding)
    except UnicodeEncodeError:
        return False
    return True


class _PlainStream:
    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def write(self, text: str) -> int:
        encoding = getattr(self._stream, "encoding", None)
        self._stream.write(plain(text, encoding) if encoding and not text.isascii() else text)
        return len(text)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)


@contextmanager
def plain_streams() -> Iterator[None]:
    """Redirect stdout and stderr so that characters which they cannot encode are spelled out in ASCII."""
    streams: list[Any] = [stream and _PlainStream(stream) for stream in (sys.stdout, sys.stderr)]
    with redirect_stdout(streams[0]), redirect_stderr(streams[1]):
        yield


def discard_what_cannot_be_written() -> None:
    """Flush stdout and stderr, and redirect either to the null device if that fails.

    Python flushes both streams at exit, and a failure there would replace our exit status with its own.
    """
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError:
            with suppress(OSError), open(os.devnull, "w") as nowhere:
                os.dup2(nowhere.fileno(), stream.fileno())
