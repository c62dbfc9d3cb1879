"""Notices when the caps' centres cluster on a part of the sphere, and suggests checking only that part.

Centres count as clustered if uniformly random centres would hardly ever leave so much of the sphere empty.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sphcov_gui.engine.constellation import Constellation, Floats, angle_between
from sphcov_gui.engine.region import Region
from sphcov_gui.engine.support.cap_area import approximate_cap_share
from sphcov_gui.formats import Terms
from sphcov_gui.formats.regions import region_texts
from sphcov_gui.model.text import words
from sphcov_gui.model.text.region_words import region_name

# The least fraction of the sphere that must be empty, and the greatest probability that random centres leave it so.
_EMPTY_BEYOND_A_CAP, _CHANCE_OF_A_CAP = 0.3, 0.02
_EMPTY_BEYOND_A_BOX, _CHANCE_OF_A_BOX = 0.15, 0.003
_WIDEST_HULL = math.radians(75)  # closer to a hemisphere, a hull's edge is too sensitive to single centres
_HULL_DIMENSIONS = 4  # in higher dimensions, a hull has too many facets to compute quickly
_ROUNDING = 1e-4  # degrees by which a file's own rounding may have moved a bound off a whole number


class EnclosingCap(NamedTuple):
    """One large cap that contains the centres of all the user's caps, when they cluster on a part of the sphere."""

    middle: Floats
    radians: float


@dataclass(frozen=True, eq=False)
class RegionSuggestion:
    """A suggestion to the user to check only the part of the sphere where the caps' centres lie."""

    flag: str
    """The part of the sphere that the user is advised to check, in the syntax of the `--region` option."""
    name: str
    empty_fraction: float
    """When the caps' centres cluster, a lower bound on the fraction of the sphere that lies outside the cluster."""
    centers: Floats
    ready: Region | None = None
    """A part of the sphere that the user is advised to check for coverage, in place of the whole sphere.

    None means that the part is the convex hull of the caps' centres. A hull is slow to compute, so it is not stored.
    """

    def region(self) -> Region:
        return self.ready or Region.hull(self.centers)

    @property
    def reason(self) -> str:
        share = words.percent(math.floor(100 * self.empty_fraction) / 100)
        return f"At least {share} of the {words.whole_name(self.centers.shape[1])} has no centre."

    @property
    def note(self) -> str:
        """Tells a command-line user how to check only the part of the sphere around the caps' centres."""
        return f"{self.reason} To ask about only the part around the centres, add --region {self.flag}"


def suggest(caps: Constellation, terms: Terms) -> RegionSuggestion | None:
    """If the caps' centres occupy only a part of the sphere, suggest checking only that part. Else return None.

    `terms` gives the user's units and coordinates. Caps with no angular radius yet should be passed with 0°.
    """
    # These tests take only a few passes over the centres, so the command line can run them on every file.
    centers, widest = caps.centers, float(caps.angles.max(initial=0))
    cluster, box = find_enclosing_cap(centers), _box_of(centers, widest)
    if cluster is None or cluster.radians + widest >= math.pi or (box and cluster.radians > _WIDEST_HULL):
        return box and _box_suggestion(box, centers, terms)
    empty = 1 - approximate_cap_share(caps.dimension, cluster.radians)
    if cluster.radians <= _WIDEST_HULL and caps.dimension <= _HULL_DIMENSIONS:
        return RegionSuggestion("hull", "hull of the centres", empty, centers)
    degrees = float(f"{math.degrees(cluster.radians):.3g}")
    return _suggestion(Region.cap(cluster.middle.round(6) + 0.0, degrees), empty, centers, terms)


def _suggestion(region: Region, empty_fraction: float, centers: Floats, terms: Terms) -> RegionSuggestion:
    return RegionSuggestion(region_texts(region, terms)[0], region_name(region, terms), empty_fraction, centers, region)


def find_enclosing_cap(centers: Floats) -> EnclosingCap | None:
    """Return the smallest cap that is centred on the mean direction of `centers` and contains them all.

    Return None unless the points clearly cluster, which means that random points would hardly leave so much empty.
    """
    count, dimension = centers.shape
    total = centers.sum(axis=0)
    length = float(np.linalg.norm(total))
    if count <= dimension or length < 1e-9 * count:
        return None
    middle = total / length
    radians = float(angle_between(centers[np.argmin(centers @ middle)], middle))
    share = approximate_cap_share(dimension, radians)
    if not 0 < share < 1 - _EMPTY_BEYOND_A_CAP:
        return None
    # Any d centres fix a cap, and the others must then fall in it.
    log_chance = math.log(math.comb(count, dimension)) + (count - dimension) * math.log(share)
    return EnclosingCap(middle, radians) if log_chance < math.log(_CHANCE_OF_A_CAP) or _box_of(centers, 0) else None


class _Box(NamedTuple):
    lon: tuple[float, float] | None
    lat: tuple[float, float] | None


def _box_of(centers: Floats, widest: float) -> _Box | None:
    """Guess which latitude-longitude box on S² the caps were meant to cover, from where their centres cluster.

    Return None if the centres do not clearly cluster. `widest` is the largest cap's angular radius, in radians.
    """
    count, dimension = centers.shape
    if dimension != 3 or count <= dimension:
        return None

    # The box leaves out an empty area only if it is too large to be due to chance, and too wide for the caps to fill.
    def is_plainly_empty(share: float, degrees_to_its_middle: float) -> bool:
        return (1 - share) ** count < _CHANCE_OF_A_BOX and degrees_to_its_middle > math.degrees(widest)

    low, high = np.degrees(np.arcsin(np.clip([centers[:, 2].min(), centers[:, 2].max()], -1, 1))).tolist()
    south = math.ceil(low - _ROUNDING) if is_plainly_empty(_band_share(-90, low), 90 + low) else -90
    north = math.floor(high + _ROUNDING) if is_plainly_empty(_band_share(high, 90), 90 - high) else 90
    if south > north:  # all the centres lie between two consecutive whole degrees
        south, north = north, south
    lat = None if (south, north) == (-90, 90) else (south, north)
    lon = None
    off_the_axis = centers[np.hypot(centers[:, 0], centers[:, 1]) > math.radians(_ROUNDING)]
    if len(off_the_axis):
        around = np.sort(np.degrees(np.arctan2(off_the_axis[:, 1], off_the_axis[:, 0])))
        gaps = np.diff(around, append=around[0] + 360)
        last = int(np.argmax(gaps))
        # Any of the gaps could have been the widest, so a wide gap is likelier than its size alone suggests.
        if gaps[last] > 90 + _ROUNDING and is_plainly_empty(gaps[last] / 720, min(gaps[last] / 2, 90)):
            lon = math.floor(around[(last + 1) % len(around)] + _ROUNDING), math.ceil(around[last] - _ROUNDING)
    box = _Box(lon, lat)
    return box if _empty_beyond(box) >= _EMPTY_BEYOND_A_BOX else None


def _box_suggestion(box: _Box, centers: Floats, terms: Terms) -> RegionSuggestion:
    if box.lon and (terms.from_zero or terms.pair == "ra-dec"):
        box = box._replace(lon=(box.lon[0] % 360, box.lon[1] % 360))
    return _suggestion(Region.box(*box), _empty_beyond(box), centers, terms)


def _empty_beyond(box: _Box) -> float:
    width = (box.lon[1] - box.lon[0]) % 360 if box.lon else 360
    return 1 - width / 360 * _band_share(*(box.lat or (-90, 90)))


def _band_share(south: float, north: float) -> float:
    return (math.sin(math.radians(north)) - math.sin(math.radians(south))) / 2
