"""Parsing the option `--columns`, such as `lon=2,lat=3,angle=RADIUS`, which says what table columns hold.

A column's meaning, such as "lon" or "angle", is called its role.
"""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence

from sphcov_gui.formats.messages import counted, listed, quoted
from sphcov_gui.formats.reading import ReadError
from sphcov_gui.formats.table.headers import ColumnName, parse_name

LONGITUDE_ROLES = ("lon", "ra", "ra_hours", "az")
LATITUDE_ROLES = ("lat", "dec", "el", "polar")
EULER = ("euler1", "euler2", "euler3")
NON_COORDINATE_ROLES = ("angle", "label")
"""What a column in a table of caps may hold besides coordinates: the caps' angular radii, or their labels."""

_OTHER_SPELLINGS = {
    **{"x1": "x", "x2": "y", "x3": "z", "radius": "angle", "name": "label"},
    **{"longitude": "lon", "latitude": "lat", "azimuth": "az", "elevation": "el"},
}
_KNOWN = "x y z, x1 x2 …, lon lat, az el, ra dec, ra_hours, polar, euler1 euler2 euler3, angle and label"


def coordinate_roles(dimension: int) -> list[str]:
    """Return the names x, y, z, x4, x5, … by which the user refers to a point's `dimension` coordinates."""
    return [*"xyz", *(f"x{axis}" for axis in range(4, dimension + 1))][:dimension]


def roles_text(roles: Mapping[int, str]) -> str:
    """Build a value for the option `--columns`, such as "lon=2,lat=3".

    `roles` maps each column's index, counted from 0, to its meaning, such as "lat".
    """
    return ",".join(f"{role}={column + 1}" for column, role in roles.items())


def with_role_given(roles: Mapping[int, str], column: int, role: str | None) -> dict[int, str]:
    """Change the meaning of one table column, in a dict from column indices to meanings such as "lat".

    Returns a new dict in which `column` has the meaning `role`, or no meaning if that is None. Any other column that
    would conflict with it, such as a second latitude, is removed.
    """

    def clashes(other: str) -> bool:
        if role is None or role in NON_COORDINATE_ROLES or other in NON_COORDINATE_ROLES:
            return other == role
        groups = [
            next((group for group in (LONGITUDE_ROLES, LATITUDE_ROLES, EULER) if each in group), None)
            for each in (role, other)
        ]
        if groups[0] in (LONGITUDE_ROLES, LATITUDE_ROLES):
            return set(groups) != {LONGITUDE_ROLES, LATITUDE_ROLES}
        return other == role or groups[0] != groups[1]

    kept = {place: other for place, other in roles.items() if place != column and not clashes(other)}
    return dict(sorted((kept | {column: role} if role else kept).items()))


def parse_roles(text: str) -> dict[str, str]:
    """Parse a value of the option `--columns`, such as `lon=2,lat=dec`, into {"lon": "2", "lat": "dec"}.

    Raises a ReadError if the entries do not fit together, such as a longitude with no latitude.
    """
    roles: dict[str, str] = {}
    for entry in re.split(r",(?=[^,=]*=)", text.strip().rstrip(",")):  # a name may hold a comma
        role, _, column = (word.strip() for word in entry.partition("="))
        role = _OTHER_SPELLINGS.get(role.lower(), role.lower())
        if not column:
            raise ReadError(f"each entry of --columns is a role and a column, such as lat=3, not {quoted(entry)}")
        if role not in (*LONGITUDE_ROLES, *LATITUDE_ROLES, *EULER, *NON_COORDINATE_ROLES) and not re.fullmatch(
            r"[xyz]|x[1-9][0-9]{0,4}", role
        ):
            raise ReadError(f"{quoted(role)} is not a role for a column; the roles are {_KNOWN}")
        if role in roles:
            raise ReadError(f"two columns have the role {role}")
        roles[role] = column
    _check_centre([role for role in roles if role not in NON_COORDINATE_ROLES])
    return roles


def _check_centre(roles: list[str]) -> None:
    around, across = set(roles) & set(LONGITUDE_ROLES), set(roles) & set(LATITUDE_ROLES)
    is_pair = len(around) == len(across) == 1 and len(roles) == 2
    is_point = len(roles) > 1 and set(roles) == set(coordinate_roles(len(roles)))
    if roles and not (is_pair or is_point or set(roles) == set(EULER)):
        if len(roles) == 1 and (around or across):
            missing = "a latitude, Dec, elevation or polar angle" if around else "a longitude, RA or azimuth"
            raise ReadError(f"beside {roles[0]}, another column must be {missing}")
        raise ReadError(
            f"the {listed('role', roles)} cannot make a centre, which takes x, y and any further coordinates; "
            "or one of lon, ra and az with one of lat, dec, el and polar; or three Euler angles"
        )


def locate(text: str, names: Sequence[ColumnName]) -> dict[str, int]:
    """Resolve a value of the option `--columns`, such as `lon=2,lat=dec`, against a table's column `names`.

    Returns a dict from each meaning, such as "lon", to the index of its column, counted from 0.
    """
    found = {role: find_column(column, names) for role, column in parse_roles(text).items()}
    numeric = [column for role, column in found.items() if role != "label"]
    if twice := [column for column in numeric if numeric.count(column) > 1]:
        raise ReadError(f"column {twice[0] + 1} is given two roles")
    return found


def find_column(wanted: str, names: Sequence[ColumnName]) -> int:
    """Return the index, from 0, of the table column that the user gave by its name or by its number from 1."""
    if wanted.isdecimal() and len(wanted) < 10:
        if not 1 <= int(wanted) <= len(names):
            raise ReadError(f"there is no column {wanted}: the table has {counted(len(names), 'column')}, from 1")
        return int(wanted) - 1
    key = parse_name(wanted).key
    exact = [index for index, name in enumerate(names) if name.text == wanted]
    matches = exact or [index for index, name in enumerate(names) if key and name.key == key]
    if len(matches) > 1:
        raise ReadError(f"{quoted(wanted)} is the name of {listed('column', [i + 1 for i in matches])}; give a number")
    if not matches:
        known = [quoted(name.text) for name in names if name.text]
        others = f"the header has the {listed('name', known)}" if known else "no header was found, so give a number"
        raise ReadError(f"no column is called {quoted(wanted)}: {others}")
    return matches[0]
