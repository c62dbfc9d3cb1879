"""Recognising the names of columns in a table's header."""

from __future__ import annotations

import re
import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from sphcov_gui.formats.conventions import UNORDERED
from sphcov_gui.formats.messages import quoted
from sphcov_gui.formats.reading import ReadError
from sphcov_gui.formats.table.units import DEGREES, stated_unit, unit_named

SIZE_ROLES = ("angle", "cosine", "theta", "radius")
"""The categories of table header whose columns may give the caps' radii, with the least ambiguous first.

Each category has several spellings. For example, the headers "cos" and "cos_theta" both belong to "cosine".
"""

_WORDS = {
    "azimuth": "azimuth azimuths azimut azim azi az longitude long lon lng ra rightascension raj2000 glon",
    "latitude": "latitude lat dec decl declination de dej2000 decj2000 glat",
    "elevation": "elevation elevations elev ele el altitude alt",
    "polar": "polar polarangle colatitude colat zenith zenithangle zen inclination incl",
    "phi": "phi varphi φ",
    "theta": "theta thetas vartheta θ",
    "angle": "angle angles capangle capradius halfangle angularradius alpha α footprintradius coverageradius",
    "radius": "radius radii fieldradius fovradius tileradius beamradius coneradius searchradius",
    "cosine": "cos cosine cosines costheta cosangle cosθ",
    "label": "label labels name names",
    "id": "id index idx no nr number channel ch speaker point cap vertex",
    "weight": "weight weights wght wghts wt b bval bvals bvalue gain distance dist r",
    "body": "bodyradius",
    "imaginary": "isimaginary imaginary",
}
_ROLES = {word: role for role, words in _WORDS.items() for word in words.split()}
_BRACKETED = re.compile(r"(.*?\S) *[(\[]([^()\[\]]*)[)\]] *")
_MARKED = re.compile(r"""(\w*radius) ?(''|['′’"″”])""", re.I)  # after any other name, the mark is a prime
_BACKWARDS = re.compile(r"[(\[] *(?:(?:°|º|deg[a-z]*?)[ _]*)?(?:W|S|[Ww]est|[Ss]outh) *[)\]] *$")
_BEFORE_UNIT = re.compile(r"(?<=[a-zA-Z]{2})(?=Deg|Rad(?!i[ui])|Km|Arc)|(?<=RA|DE)(?=deg|rad)")

_AFFIX = "(?:[ungvcpeqt]|pos|position|dir|direction|vec|bvec|center|centre|coord|coordinate|unit|grad|gradient)"
_LETTERED = re.compile(rf"({_AFFIX}?)([xyzw])({_AFFIX}?)")
_NUMBERED = re.compile(r"([xtqcupe]|coord|coordinate|center|centre|dim)([0-9]{1,5})")
_OWN_HEADER = re.compile(
    r"(q[wx1](,q[w-z2-4]){3}|r11(,r\d\d){8}|(phi1|rot|yaw|rotvec_x)_(deg|rad)(,\w+){2}|"
    r"x1(,x\d*)+|[a-z]+(_b1950)?_deg,[a-z]+(_b1950)?_deg)(,angle_deg|,cap_radius_[a-z]+)?(,body_radius_km)?(,label)?|x1(,x\d+){99}.*"
)

# Two names are a pair if these words stand between the same prefix and suffix: TILERA and TILEDEC.
_PAIR_WORDS = {
    "ra-dec": ("rightascension ra alpha α", "declination decl dec de delta δ"),
    "lon-lat": ("longitude long lon lng", "latitude lat"),
    "az-el": ("azimuth azim azi az", "elevation elev ele el altitude alt"),
}
_NOT_A_POSITION = re.compile(r"^(pm|e|d|v|mu|n)$|err|sig|std|unc|delta|off|rate|vel|corr|ivar|min$|max$|sec$|^[ms]$")
_FRAME_AFFIXES = {
    "lon-lat": {"galactic": "g|gal.*|.*galactic", "supergalactic": "sg|supergal.*", "ecliptic": "e|ecl.*|.*ecliptic"},
    "ra-dec": {"FK4": ".*1950|.*fk4"},
}
_QUATERNION_PARTS = ("wxyz", "0123", "1234", "rijk", "wijk", "sxyz", "0xyz", "abcd")
_QUATERNION_STEM = re.compile(r"q[a-z]{0,2}|.*quat.*|.*(rot|rotation|orientation|ori|attitude|att)q?")
_ROTATION_NAMES = {
    "rotation-vector": [[stem + axis for axis in "xyz"] for stem in ("rotvec", "rotationvector")],
    "rotation-matrix": [[f"r{i}{j}" for i in indices for j in indices] for indices in ("123", "012")],
}
_EULER_NAMES = {
    ("phi1", "phi", "phi2"): "euler-zxz",
    ("φ1", "φ", "φ2"): "euler-zxz",
    ("yaw", "pitch", "roll"): "euler-zyx",
    ("heading", "pitch", "roll"): "euler-zyx",
    ("rot", "tilt", "psi"): "euler-zyz",
    ("alpha", "beta", "gamma"): None,
    ("α", "β", "γ"): None,
    ("phi", "theta", "psi"): None,
    ("euler1", "euler2", "euler3"): None,
}


@dataclass(frozen=True)
class ColumnName:
    """The name of a table column, with its unit split off and a normalised form for matching."""

    text: str
    key: str
    """A table column's name in lower case, without punctuation or unit."""
    unit: str | None
    """The unit in a table column's name, such as "deg" or "km", or None. An unknown unit is kept as written."""

    @property
    def backwards(self) -> bool:
        """Whether a column's name says that its angles increase to the west or the south, as `Lon (°W)` does."""
        return bool(_BACKWARDS.search(self.text))

    @property
    def role(self) -> str | None:
        """What a table column with this name holds, such as "azimuth" or "label", or None if the name is unknown."""
        if self.key in ("r", "rad") and self.unit in DEGREES:
            return "radius"
        return _ROLES.get(self.key) or _ROLES.get(self.key.removesuffix("angle"))


class AngleColumns(NamedTuple):
    """The indices of two table columns of angles that give a direction, such as longitude and latitude."""

    azimuth: int
    other: int
    names: str | None
    """The spherical coordinate system that a pair of table columns uses, such as "lon-lat" or "ra-dec".

    It is None for columns named theta and phi, since either column may be the azimuth.
    """
    affix: str = ""
    """The prefix or suffix shared by the names of two angle columns, such as "tile" in TILERA and TILEDEC."""

    @property
    def frame(self) -> str | None:
        """The celestial frame that two column names indicate, such as "galactic" for glon and glat, or None."""
        affixes = _FRAME_AFFIXES.get(self.names or "", {})
        return next((name for name in reversed(affixes) if re.fullmatch(affixes[name], self.affix)), None)

    @property
    def celestial(self) -> bool:
        """Whether this pair of angle columns holds equatorial, galactic or ecliptic coordinates."""
        return self.names == "ra-dec" or self.frame is not None or self.affix == "sky"


def parse_name(text: str) -> ColumnName:
    """Split a column name such as `Azimuth (°)`, `radius_km` or `RAdeg` into a normalised key and a unit."""
    plain, unit = text[:80], None
    found = _BRACKETED.fullmatch(plain)
    if found and not re.fullmatch(r"[xyzwXYZ]|\d+", found[2]) and found[1].lower() not in ("cos", "sin", "cosine"):
        plain, unit = found[1], "deg" if _BACKWARDS.search(plain) else stated_unit(found[2])
        # The brackets hold an explanation, and not a unit.
        if _ROLES.get(found[2].lower()) in ("azimuth", "latitude", "elevation", "polar"):
            plain, unit = (plain if _ROLES.get(plain.lower()) in ("theta", "phi") else found[2]), None
    elif found := _MARKED.fullmatch(plain):
        plain, unit = found[1], unit_named(found[2])
    plain = unicodedata.normalize("NFKC", re.sub("[°º]", " deg ", plain))
    words = re.findall(r"[^\W_]+", _BEFORE_UNIT.sub(" ", plain).lower())
    for length in (2, 1):
        if len(words) > length and (suffix := unit_named("".join(words[-length:]))):
            words, unit = [word for word in words[:-length] if word != "in"], unit or suffix
            break
    return ColumnName(text, "".join(words), unit)


def is_own_header(line: str) -> bool:
    """Whether a header line is one that this program writes when it saves caps as CSV."""
    return bool(_OWN_HEADER.fullmatch(line))


def with_role(names: Sequence[ColumnName], *roles: str) -> list[int]:
    """Return the indices of the table columns whose names have a given meaning, such as "label" or "id".

    Several meanings (`roles`) may be given. They are tried in order, until one of them matches some column.
    """
    for role in roles:
        if found := [index for index, name in enumerate(names) if name.role == role]:
            return found
    return []


def axes(names: Sequence[ColumnName]) -> list[int]:
    """Return the indices of the table columns named as Cartesian coordinates, such as x y z or x1 x2 x3.

    The list is in the order of the axes, and may be empty. A repeated or skipped axis raises a ReadError.
    """
    families: dict[str, list[tuple[int, int]]] = defaultdict(list)
    for column, name in enumerate(names):
        if found := _LETTERED.fullmatch(name.key):
            families[f"{found[1]}_{found[3]}"].append(("xyzw".index(found[2]) + 1, column))
        elif found := _NUMBERED.fullmatch(name.key):
            families[found[1]].append((int(found[2]), column))
    if not families:
        return []
    family = max(families, key=lambda key: (len(families[key]) > 1, key in ("_", "x"), len(families[key])))
    members, lettered = sorted(families[family]), "_" in family
    if lettered and family != "q_" and [place for place, _ in members] == [1, 2, 4]:
        members.pop()  # in x y w, the w is a weight
    if len(members) < 2:
        return []
    start = min(members[0][0], 1)  # x0 or x1
    for expected, (place, column) in enumerate(members, start):
        if place != expected:
            missing = family.replace("_", "xyzw"[expected - 1]) if lettered else f"{family}{expected}"
            fault = "twice" if place < expected else f"but not {quoted(missing)}"
            raise ReadError(f"the header names {quoted(names[column].text)} {fault}")
    columns = [column for _, column in members]
    w_comes_first = lettered and len(columns) == 4 and columns[3] < min(columns[:3])
    return sorted(columns) if w_comes_first else columns


def pairs(names: Sequence[ColumnName]) -> list[AngleColumns]:
    """Return every pair of table columns whose names give a direction, such as ra and dec, from left to right."""
    keys = [name.key for name in names]
    found: dict[int, AngleColumns] = {}
    for pair, (first_words, second_words) in _PAIR_WORDS.items():
        seconds = _by_affix(keys, second_words)
        for affixes, columns in _by_affix(keys, first_words).items():
            affix = "".join(affixes)
            ecliptic = affix == "e" and pair == "lon-lat"
            if ecliptic or affixes == ("s", "") or not _NOT_A_POSITION.search(affix):  # ObsCore has s_ra and s_dec
                for azimuth, other in zip(columns, seconds.get(affixes, ()), strict=False):
                    found.setdefault(azimuth, AngleColumns(azimuth, other, pair, affix))
    # Astropy saves a column of coordinates as coord.l and coord.b.
    bare = [parse_name(name.text.rpartition(".")[2]).key if "." in name.text else name.key for name in names]
    for first, second, affix in (("l", "b", "gal"), ("gall", "galb", "gal"), ("sgl", "sgb", "sg")):
        if first in bare and second in bare and not found:
            found[bare.index(first)] = AngleColumns(bare.index(first), bare.index(second), "lon-lat", affix)
    if all(pair.affix for pair in found.values()) and (mixed := _pair_by_roles(names)):
        found.setdefault(mixed.azimuth, mixed)
    return sorted(found.values())


def _by_affix(keys: Sequence[str], words: str) -> dict[tuple[str, str], list[int]]:
    """Find the table columns whose names contain a word, and group them by the text before and after the word.

    `keys` has the column names, and `words` has the words to look for, separated by spaces. For example, the keys
    ["id", "startlon"] and the word "lon" give {("start", ""): [1]}.
    """
    columns: dict[tuple[str, str], list[int]] = defaultdict(list)
    for word in words.split():
        for column, key in enumerate(keys):
            at = key.find(word)
            while at >= 0:
                columns[key[:at], key[at + len(word) :].removesuffix("angle").removesuffix("s")].append(column)
                at = key.find(word, at + 1)
    return columns


def _pair_by_roles(names: Sequence[ColumnName]) -> AngleColumns | None:
    """Find two table columns whose names make them spherical coordinates, or return None.

    Any name for an azimuth may be paired with any name for a latitude or polar angle, as in "azimuth" and "zenith".
    """
    azimuth = with_role(names, "azimuth", "phi", "theta")[:1]
    for role in ("latitude", "elevation", "polar", "theta", "phi"):
        others = [column for column in with_role(names, role) if column not in azimuth]
        if azimuth and others:
            kinds = {"latitude": "lon-lat", "elevation": "az-el", "polar": "az-polar"}
            return AngleColumns(azimuth[0], others[0], kinds.get(role))
    return None


def quaternion_stem(word: str) -> bool:
    """Whether `word` is a prefix that marks a table's columns as a quaternion, as "quat" does in quat_w, quat_x."""
    return bool(_QUATERNION_STEM.fullmatch(word.lower()))


def quaternion(names: Sequence[ColumnName]) -> list[int]:
    """Return the indices of four table columns named as a quaternion, such as qw qx qy qz, or an empty list.

    The order is w, x, y, z if the table has w first, and otherwise x, y, z, w. Numbered columns, such as q0 to q3, are
    returned in the order of their numbers.
    """
    columns, spelling = _quaternion_parts(names)
    scalar_last = columns and spelling[1] in "xi" and columns[0] > min(columns)
    return [*columns[1:], columns[0]] if scalar_last else columns


def quaternion_convention(names: Sequence[ColumnName], columns: Sequence[int]) -> str:
    """Tell from the names of four table columns whether a quaternion's scalar part is first or last.

    Returns "quaternion-wxyz" or "quaternion-xyzw", or "quaternion" if the names do not show which.
    """
    parts, spelling = _quaternion_parts(names)
    keys = "".join(names[column].key for column in columns)
    if keys in ("wxyz", "xyzw"):
        return f"quaternion-{keys}"
    if parts and spelling != "1234":  # q4 is the scalar in aerospace, and q1 in MATLAB
        if list(columns) == parts:
            return "quaternion-wxyz"
        if list(columns) == [*parts[1:], parts[0]]:
            return "quaternion-xyzw"
    return UNORDERED


def _quaternion_parts(names: Sequence[ColumnName]) -> tuple[list[int], str]:
    """Find four table columns named as a quaternion's components, such as qw qx qy qz or q0 q1 q2 q3.

    Returns their indices and the matching suffixes, as in ([2, 3, 4, 5], "wxyz"), or ([], "") if there are none.
    """
    stems: dict[str, dict[str, int]] = defaultdict(dict)
    for column, name in enumerate(names):
        for stem, part in ((name.key[:-1], name.key[-1:]), (name.key[1:], name.key[:1])):
            if quaternion_stem(stem) or (not stem and part and part in "wrijk"):
                stems[stem][part] = column
    for parts in stems.values():
        for spelling in _QUATERNION_PARTS:
            if set(parts) == set(spelling):
                return [parts[part] for part in spelling], spelling
    return [], ""


def vector_or_matrix(names: Sequence[ColumnName]) -> tuple[list[int], str | None]:
    """Find table columns named as a rotation vector (rotvec_x to rotvec_z) or a rotation matrix (r11 to r33).

    Returns their indices with "rotation-vector" or "rotation-matrix", or else ([], None).
    """
    keys = [name.key for name in names]
    for layout, spellings in _ROTATION_NAMES.items():
        for spelling in spellings:
            if set(spelling) <= set(keys):
                return [keys.index(key) for key in spelling], layout
    return [], None


def euler_angles(names: Sequence[ColumnName]) -> tuple[list[int], str | None]:
    """Find three table columns named as Euler angles, such as yaw, pitch and roll.

    Returns their indices, or an empty list. The second result is their order of axes, such as "euler-zyx", or None if
    the names do not show it.
    """
    keys = [re.sub(r"^(rln)?angle|^euler(?!\d)|angle", "", name.key) for name in names]
    for triple, layout in _EULER_NAMES.items():
        if set(triple) <= set(keys):
            return [keys.index(key) for key in triple], layout
    return [], None


def names_coordinates(cells: Sequence[str]) -> bool:
    """Whether a table row is a header with names for the coordinates of the caps' centres, such as `x y z`.

    A faulty header, such as `x x z`, counts too.
    """
    names = [parse_name(cell) for cell in cells]
    try:
        return bool(
            axes(names) or pairs(names) or quaternion(names) or euler_angles(names)[0] or vector_or_matrix(names)[0]
        )
    except ReadError:
        return True
