"""The reader for region files of the astronomical viewer SAOImage ds9. Each circle becomes a cap.

The Python package `regions` is not used, because it would skip shapes that it cannot read. It would also skip those
of the X-ray software CIAO, which name no coordinate system.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

import numpy as np

from sphcov_gui.formats.finishing import finish, record_fixed_layout
from sphcov_gui.formats.messages import quoted
from sphcov_gui.formats.notes import Routine
from sphcov_gui.formats.reading import ReadError, Reading
from sphcov_gui.formats.state import ReadState
from sphcov_gui.formats.table import angles
from sphcov_gui.formats.table.numerals import is_number, parse
from sphcov_gui.formats.table.sexagesimal import parse_sexagesimal
from sphcov_gui.formats.table.units import DEGREES
from sphcov_gui.formats.text.cells import head, split_lines

# FK5 and ICRS differ by less than 0.1″.
_FRAMES = {"fk5": "fk5", "j2000": "fk5", "icrs": "fk5", "fk4": "fk4", "b1950": "fk4"}
_FRAMES |= {"galactic": "galactic", "ecliptic": "ecliptic"}
_TERMS = {"fk4": "FK4", "galactic": "galactic", "ecliptic": "ecliptic"}
_PIXELS = re.compile(r"image|physical|linear|amplifier|detector|wcs[a-z]?")
_SHAPES = "circle|ellipse|box|rotbox|polygon|annulus|point|line|vector|text|ruler|compass|projection|[eb]?panda|pie"
_SHAPE = re.compile(rf"([-+!]?)\s*((?:[a-z]+ +(?=point))?(?:{_SHAPES}))(?![a-z])\s*\(?([^()]*)\)?[\s|]*")
_COMMAND = re.compile(rf"global\s.*=|[-+!]?\s*(?:[a-z]+ +(?=point))?(?:{_SHAPES})[\s(]+[-+\d.]")
_LABEL = re.compile(r"""\btext\s*=\s*(?:\{([^}]*)\}|"([^"]*)"|'([^']*)')""")
_TEXT = re.compile(r"""=\s*(?:\{[^}]*\}|"[^"]*"|'[^']*')""")
_MARKS = {'"': "arcsec", "'": "arcmin", "d": "deg", "r": "rad"}
_IN_PIXELS = "its circles are in pixels of an image; save the regions again in a sky system, such as fk5"


def is_ds9(name: str, text: str) -> bool:
    """Whether the text is a ds9 region file, judged by its first line or by a shape such as `circle(…)`."""
    start = head(text).lstrip().lower()
    if re.match(r"#\s*region file format", start):
        return True
    framed = name.endswith(".reg") or re.search(rf"(?m)^\s*({'|'.join(_FRAMES)}|image|physical)\s*(;|$)", start)
    return bool(
        re.search(rf"(?m)(^|;)[ \t]*[-+]?({_SHAPES})" + (r"[ (]+[-+\d.]" if framed else r"\([\d.]+[,:dh]"), start)
    )


def from_ds9(state: ReadState, text: str) -> Reading:
    """Read the circles of a ds9 region file as caps.

    Other shapes raise a ReadError, since skipping them could change whether the sphere is covered.
    """
    frame: str | None = None
    included = True
    frames, units, labels, lines, circles = set(), set(), [], [], []
    for number, line in enumerate(split_lines(text), 1):
        for command, properties in _commands(line):
            if _is_system(command):
                frame = _FRAMES.get(command, "pixels")
            elif command.startswith("global"):
                included = _is_included(command, included)
            else:
                try:
                    circle, unit = _circle(command, frame, _is_included(properties, included))
                except ReadError as error:
                    raise ReadError(error.cause, number) from None
                frames.add(frame or "fk5")
                if len(frames) > 1:
                    raise ReadError(f"it mixes the systems {' and '.join(sorted(frames))}; save it in one", number)
                labels.append("".join(found.groups("")) if (found := _LABEL.search(properties)) else "")
                units.add(unit)
                lines.append(number)
                circles.append(circle)
    if not circles:
        raise ReadError("the ds9 region file has no circles")
    lon, lat, radii = np.array(circles).T
    (frame,) = frames
    state.note(Routine(f"The circles of the ds9 region file were read in its own system, {frame}."))
    state.record_terms(kind="sky", unit=units.pop() if len(units) == 1 else "deg", frame=_TERMS.get(frame))
    record_fixed_layout(state, 3, "ds9")
    vectors = angles.to_vectors(state, lon, lat, "ra-dec" if frame.startswith("fk") else "lon-lat", lines)
    return finish(state, vectors, lines, radii, labels)


def _commands(line: str) -> Iterator[tuple[str, str]]:
    """Split a line of a ds9 region file into its commands, which are separated by semicolons.

    Yields (command in lower case, properties). The properties are the text after a # sign, such as `color=red`.
    """
    if line.lstrip().startswith("#"):
        return
    start, after_properties = 0, False
    for part in _without_text(line).split(";"):
        command, mark, _ = part.partition("#")
        properties = line[start + len(command) + 1 : start + len(part)]
        command, start = command.strip().lower(), start + len(part) + 1
        # A remark after a # may have a semicolon of its own.
        is_remark = after_properties and not (_is_system(command) or _COMMAND.match(command))
        after_properties = bool(mark) or is_remark
        if command and not is_remark:
            yield command, properties


def _without_text(line: str) -> str:
    """Overwrite the quoted strings, such as labels, in a line of a ds9 region file, without changing its length.

    The strings may contain characters, such as ; and #, that would confuse the parser.
    """
    return _TEXT.sub(lambda found: "=".ljust(len(found[0]), "_"), line)


def _is_system(command: str) -> bool:
    return command in _FRAMES or bool(_PIXELS.fullmatch(command))


def _is_included(properties: str, default: bool) -> bool:
    found = re.findall(r"\binclude\s*=\s*(\w+)", _without_text(properties).lower())
    return found[-1] not in ("0", "no", "false", "off") if found else default


def _circle(command: str, frame: str | None, included: bool) -> tuple[tuple[float, float, float], str]:
    """Parse a circle in a region file of the astronomical viewer ds9. Any other shape raises a ReadError.

    Returns (longitude, latitude, radius) in degrees, and the unit in which the file gave the radius. `frame` is the
    coordinate system, such as "fk5". `included` is False if the file marks the circle as an area to exclude, which is
    an error too.
    """
    found = _SHAPE.fullmatch(command)
    if not found:
        raise ReadError(f"{quoted(command)} is neither a shape nor a coordinate system of ds9")
    sign, shape, words = found[1], found[2], found[3].replace(",", " ").split()
    if shape == "polygon":
        raise ReadError('the shape "polygon" is no cap; for a region, list its corners as CSV under the header ra,dec')
    if shape != "circle":
        raise ReadError(
            f"the shape {quoted(shape)} is no cap, and only circles are read; remove it or make it a circle"
        )
    if sign in ("-", "!") or not included:
        raise ReadError("an excluded circle takes a part away, which no cap does; remove it")
    if len(words) != 3:
        raise ReadError(f"a circle has a centre and a radius, 3 numbers, and this has {len(words)}")
    # If no coordinate system is named, ds9 means pixels. CIAO names none, but writes units on its angles.
    unmarked = frame is None and (parse(words[0]) is not None or (words[2][-1] not in _MARKS and is_number(words[2])))
    if frame == "pixels" or unmarked or any(word[-1] in "pi" for word in words):
        raise ReadError(_IN_PIXELS)
    in_hours = frame is None or frame.startswith("fk")
    radius, unit = _degrees(words[2], False)
    return (_degrees(words[0], in_hours)[0], _degrees(words[1], False)[0], radius), unit


def _degrees(word: str, colons_are_hours: bool) -> tuple[float, str]:
    unit = _MARKS.get(word[-1])
    if (value := parse(word[:-1] if unit else word)) is not None:
        return value * DEGREES[unit or "deg"], unit or "deg"
    if found := parse_sexagesimal(word):
        value, mark = found
        return value * DEGREES["hours" if mark == "h" or (mark == ":" and colons_are_hours) else "deg"], "deg"
    raise ReadError(f"{quoted(word)} is not an angle")
