"""Parsing and formatting the values of `--region`, which limits the check to a part of the sphere.

Examples are `lat=-55:55` for a band of latitudes, and `hull` for the convex hull of the caps' centres.
"""

from __future__ import annotations

import math
import os
import re
from collections.abc import Sequence

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.engine.region import Box, Cap, Polygon, Region, pieces_of
from sphcov_gui.formats.files import read
from sphcov_gui.formats.messages import quoted
from sphcov_gui.formats.reading import Doubt, ReadOptions
from sphcov_gui.formats.table.numerals import parse
from sphcov_gui.formats.terms import Terms

_FORMS = "lat=A:B, lon=A:B,lat=C:D (or ra and dec, az and el), cap=X1,…,XD:DEG, hull or polygon=FILE"
_LONGITUDE_NAMES = ("lon", "ra", "az", "longitude", "azimuth")
_LATITUDE_NAMES = ("lat", "dec", "el", "latitude", "elevation", "polar")
_HEADER = "a header, such as lon_deg,lat_deg or ra_deg,dec_deg or ra_hours,dec_deg or x,y,z"
_CORNERS = re.compile(r"[-+.\de]+,[-+.\de]+(:[-+.\de]+,[-+.\de]+){2,}")


def parse_region(texts: Sequence[str], centers: Floats, terms: Terms | None = None) -> Region | None:
    """Parse the values of `--region`, and return their union as the part of the sphere to be covered.

    Returns None if `texts` is empty. The value `hull` means the convex hull of the caps' `centers`. `terms` is the
    caps' coordinate system. Raises a ValueError for invalid text, or for a region in another celestial frame than the
    caps.
    """
    regions = []
    for text in texts:
        try:
            regions.append(_region(text.strip(), centers, terms or Terms()))
            pieces_of(regions[-1], centers.shape[1])
        except ValueError as error:
            raise ValueError(f"--region {quoted(text)}: {error}") from None
    return Region.union(regions) if regions else None


def region_texts(region: Region, terms: Terms) -> list[str]:
    """Write a part of the sphere as values of the `--region` flag, such as `lat=-55:55`.

    `terms` is the coordinate system to write in. A convex hull is written as the word `hull`, without its points.
    """
    around, across = terms.names or ("lon", "lat")
    texts = []
    for part in region.parts:
        if isinstance(part, Box):
            lat = part.lat or (None if part.lon else (-90, 90))
            bounds = {around: part.lon, across: _complementary_range(lat) if lat and across == "polar" else lat}
            texts.append(",".join(f"{name}={_joined(ends, ':')}" for name, ends in bounds.items() if ends))
        elif isinstance(part, Cap):
            texts.append(f"cap={_joined(part.center, ',')}:{part.degrees:.15g}")
        elif isinstance(part, Polygon):
            corners = Terms().to_pair(part.corners).round(12).tolist()
            texts.append("polygon=" + ":".join(_joined(corner, ",") for corner in corners))
        else:
            texts.append("hull")
    return texts


def region_files(texts: Sequence[str]) -> list[str]:
    """Return the paths of the files that are named by command-line options such as `--region polygon=FILE`.

    `texts` holds the values of all the `--region` options.
    """
    return [path for text in texts if (path := _polygon_file(text.strip()))]


def _polygon_file(text: str) -> str | None:
    name, _, value = text.partition("=")
    if name.strip().lower() != "polygon" or not value or _CORNERS.fullmatch(value):
        return None
    return os.path.expanduser(value)  # no shell expands the ~ in polygon=~/a.csv


def read_polygon(path: str | os.PathLike[str], terms: Terms | None = None) -> Region:
    """Read a spherical polygon, as a region to be covered, from a file that has one corner in each row.

    `terms` gives the caps' coordinate system. A ValueError is raised if the file uses another celestial frame, for
    example if it is galactic and the caps are equatorial.
    """
    try:
        reading = read(path, ReadOptions(antipodal=False))
    except Doubt as doubt:  # the flags that it suggests would apply to the file of caps
        raise ValueError(f"{doubt.file}: {doubt.question} Say so in {_HEADER}") from None
    corners = reading.centers
    _check_frame(f"the corners in {os.fspath(path)}", reading.terms.sky_frame, terms or Terms())
    if corners.shape[1] != 3:
        raise ValueError(f"{os.fspath(path)}: its corners have {corners.shape[1]} coordinates. Give it {_HEADER}")
    return Region.polygon(corners)


def _check_frame(what: str, frame: str | None, terms: Terms) -> None:
    """Raise a ValueError if the region to be covered and the caps are in different celestial frames.

    `frame` is the region's frame, such as "galactic", and `terms` is the caps' coordinate system. `what` is the error
    message's name for the region's coordinates, such as "RA and Dec".
    """
    # The program does not convert between frames.
    if frame and terms.sky_frame not in (None, frame):
        raise ValueError(f"{what} are {frame}, but the caps are {terms.sky_frame}; give both in one frame")


def _region(text: str, centers: Floats, terms: Terms) -> Region:
    name, _, value = text.partition("=")
    name = name.strip().lower()
    if text.lower() == "hull":
        return Region.hull(centers)
    if name == "polygon" and _CORNERS.fullmatch(value):
        corners = [[_number(word) for word in corner.split(",")] for corner in value.split(":")]
        if any(abs(lat) > 90 for _, lat in corners):
            raise ValueError("each corner is a longitude, then a latitude from -90° to 90°")
        return Region.polygon(Terms().from_pair(corners))
    if path := _polygon_file(text):
        return read_polygon(path, terms)
    if name == "cap":
        center, colon, angle = value.rpartition(":")
        if not colon:
            raise ValueError("a cap is its centre, a colon and its angle in degrees, as in cap=0,0,1:20")
        return Region.cap([_number(word) for word in center.split(",")], _number(angle))
    if name in (*_LONGITUDE_NAMES, *_LATITUDE_NAMES):
        if terms.pair != "ra-dec" and re.search(r"\b(ra|dec) *=", text.lower()):
            _check_frame("RA and Dec", "equatorial", terms)
        return _box(text)
    raise ValueError(f"a region is one of {_FORMS}")


def _box(text: str) -> Region:
    bounds: dict[str, tuple[float, float]] = {}
    for entry in text.lower().split(","):
        name, _, value = (word.strip() for word in entry.partition("="))
        if name not in (*_LONGITUDE_NAMES, *_LATITUDE_NAMES):
            raise ValueError(f"{quoted(name)} is none of lon, lat, ra, dec, az, el and polar")
        if value.count(":") != 1:
            raise ValueError(f"{name} needs two bounds in degrees, as in {name}=10:50")
        axis = "lon" if name in _LONGITUDE_NAMES else "lat"
        if axis in bounds:
            raise ValueError(f"{name} bounds the same angle a second time; for a union, give --region again")
        first, second = map(_number, value.split(":"))
        if name == "polar" and not 0 <= first <= second <= 180:
            raise ValueError("polar angles run from 0° to 180°, the smaller first")
        bounds[axis] = _complementary_range((first, second)) if name == "polar" else (first, second)
    return Region.box(**bounds)


def _complementary_range(bounds: tuple[float, float]) -> tuple[float, float]:
    """Convert a range of polar angles to a range of latitudes, or the reverse."""
    return 90 - bounds[1], 90 - bounds[0]


def _number(word: str) -> float:
    value = parse(word.strip())
    if value is None or not math.isfinite(value):
        raise ValueError(f"{quoted(word)} is not a number")
    return value


def _joined(numbers: Sequence[float], mark: str) -> str:
    return mark.join(f"{number + 0.0:.15g}" for number in numbers)
