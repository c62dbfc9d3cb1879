"""The command-line arguments that say which file of caps to read and how, shared by several subcommands."""

from __future__ import annotations

import argparse
import math
import re
from collections.abc import Callable
from dataclasses import fields, replace
from functools import partial

import numpy as np

from sphcov_gui.formats import Doubt, Reading, ReadOptions, read
from sphcov_gui.formats.files import read_for_angle
from sphcov_gui.formats.groups import read_groups, some_rows
from sphcov_gui.formats.notes import Routine
from sphcov_gui.formats.reading import DECIMALS, EXTRAS, LAYOUTS, SWITCHES
from sphcov_gui.formats.regions import parse_region, region_files
from sphcov_gui.formats.symmetry import symmetry_file
from sphcov_gui.formats.terms import EARTH_RADIUS, UNITS, Terms

_SWITCH_HELP = {
    "--antipodal": "add the opposite of every centre",
    "--no-antipodal": "add none, even where the format implies them",
    "--radians": "angles in the file are in radians",
    "--degrees": "angles in the file are in degrees",
    "--azimuth-first": "of two angles, the azimuth comes first",
    "--azimuth-second": "of two angles, the azimuth comes second",
}


def add_source_arguments(parser: argparse.ArgumentParser, optional: bool = False) -> None:
    """Add the command-line arguments that describe an input file of caps.

    They give the file's path, the caps' radius, the part of the sphere to be covered, and options for reading the file.
    If `optional` is true, the path may be left out.
    """
    parser.add_argument(
        "file", metavar="FILE", nargs="?" if optional else None, help="a table, array or mesh of cap centres"
    )
    # Before Python 3.14, argparse takes the value in `--origin -1,0,0` for a flag.
    parser._negative_number_matcher = re.compile(r"-\.?\d")
    size = parser.add_mutually_exclusive_group()
    size.add_argument("--angle", type=float, metavar="DEG", help="the angle of every cap, in degrees")
    size.add_argument("--theta", type=float, metavar="COS", help="the same, given as its cosine")
    size.add_argument(
        "--rotation-angle", type=float, metavar="DEG", help="for rotations, the largest misorientation: twice --angle"
    )
    parser.add_argument(
        "--region",
        action="append",
        default=[],
        metavar="PART",
        help="cover only this part of the sphere: lat=-55:55, ra=342:14,dec=2:23, el=0:90, cap=X1,...,XD:DEG, hull "
        "or polygon=FILE; several mean their union",
    )

    parser.add_argument(
        "--symmetry",
        metavar="G",
        help="the file holds one centre of each orbit of G: a point group such as C4, D6, O, 432 or m-3m, "
        "or a JSON file with a list of matrices that generate it",
    )
    parser.add_argument(
        "--symmetry-side",
        choices=("left", "right"),
        help="for rotations, the side on which G multiplies (default: left for euler-zyz, and otherwise right)",
    )
    group = parser.add_argument_group("reading the file", "Needed only where the file leaves a doubt.")
    group.add_argument(
        "--layout",
        choices=LAYOUTS,
        metavar="LAYOUT",
        help="rows or columns, for a centre in each; flat, for one long list of coordinates; az-el or az-polar, for "
        "two angles; quaternion-wxyz, quaternion-xyzw, euler-zxz, euler-zyz, euler-zyx (yaw, pitch, roll), "
        "rotation-matrix or rotation-vector, for rotations",
    )
    group.add_argument(
        "--columns",
        metavar="ROLES",
        help="which column is what, by number from 1 or by name, as in lon=2,lat=3,angle=RADIUS,label=1. The roles are "
        "x y z or x1 x2 ..., lon lat, az el, ra dec, ra_hours, polar, euler1 euler2 euler3, angle and label",
    )
    group.add_argument("--angle-unit", choices=UNITS, help="the unit of --angle, and of sizes whose file states none")
    group.add_argument(
        "--body-radius",
        type=float,
        metavar="KM",
        help=f"kilometres run along a ball this large (default {EARTH_RADIUS})",
    )
    group.add_argument("--origin", metavar="X,Y,Z|fit", help="the sphere's centre, if it is not at the origin")
    group.add_argument("--dimension", type=int, metavar="D", help="how many coordinates a centre has")
    group.add_argument("--extra", choices=EXTRAS, help="what the column after the centre, or theta or radius, holds")
    for name, (off, on) in SWITCHES.items():
        pair = group.add_mutually_exclusive_group()
        for flag in (on, off):
            pair.add_argument(flag, dest=name, action="store_const", const=flag == on, help=_SWITCH_HELP[flag])
    group.add_argument("--part", metavar="NAME", help="which array, sheet or JSON list to read")
    group.add_argument("--decimal", choices=DECIMALS, help="the decimal mark")
    group.add_argument("--encoding", metavar="NAME", help="the text encoding, such as cp1252")


def options_from(args: argparse.Namespace) -> ReadOptions:
    """Return the options for reading the input file, from the parsed command-line arguments."""
    return ReadOptions(**{field.name: getattr(args, field.name) for field in fields(ReadOptions)})


def inputs(args: argparse.Namespace) -> list[str | None]:
    """Return the paths of all the input files on the command line, so that no output overwrites them.

    Some entries may be None.
    """
    return [args.file, *region_files(args.region), symmetry_file(args.symmetry)]


def angle_from(args: argparse.Namespace) -> float | None:
    """Return the caps' angular radius in degrees as given on the command line, or None if it was not given.

    The user may give the radius (--angle), its cosine (--theta), or twice the radius (--rotation-angle).
    """
    if args.rotation_angle is not None:
        if not 0 <= args.rotation_angle <= 180:
            raise ValueError(f"--rotation-angle must be from 0 to 180 degrees, not {args.rotation_angle:.12g}")
        return float(args.rotation_angle / 2)
    if args.theta is not None:
        if not -1 <= args.theta <= 1:
            raise ValueError(f"--theta is a cosine, from -1 to 1, not {args.theta:.12g}; for degrees use --angle")
        return math.degrees(math.acos(args.theta))
    if args.angle is not None and args.angle_unit not in (None, "deg"):
        terms = Terms(unit=args.angle_unit, body_radius=args.body_radius or EARTH_RADIUS)
        if not 0 <= args.angle <= (most := terms.to_size(180)):
            raise ValueError(f"--angle must be from 0 to {most:.7g} {terms.unit}, not {args.angle:.12g}")
        return min(float(terms.from_size(args.angle)), 180.0)
    if args.angle is not None and not 0 <= args.angle <= 180:
        raise ValueError(f"--angle must be from 0 to 180 degrees, not {args.angle:.12g}")
    return args.angle


def load(args: argparse.Namespace) -> Reading:
    """Read the caps in the file named on the command line.

    Flags may override the caps' radius and the part of the sphere to be covered. The result includes messages on what
    was assumed about the file, which the caller should print.
    """
    return _load(args, partial(read, args.file))


def load_groups(args: argparse.Namespace) -> dict[str | None, Reading]:
    """Read the caps in the file named on the command line, and group them by the table column that --by names.

    Returns a dict from each value in that column to the caps that have that value.
    """
    groups: dict[str, list[int]] = {}

    def reader(options: ReadOptions) -> Reading:
        nonlocal groups
        reading, groups = read_groups(args.file, options, args.by)
        return reading

    # Every group keeps the region of the whole file, such as the hull of all its centres.
    whole = _load(args, reader)
    return {value: some_rows(whole, rows) for value, rows in groups.items()}


def _load(args: argparse.Namespace, reader: Callable[[ReadOptions], Reading]) -> Reading:
    reading = _with_angle(args, reader if args.rotation_angle is None else partial(_read_rotations, reader, args.file))
    if region := parse_region(args.region, reading.centers, reading.terms):
        replaced = ("The project's region was replaced.",) if reading.region not in (None, region) else ()
        return replace(reading, region=region, notes=reading.notes + replaced)
    return reading


def _read_rotations(reader: Callable[[ReadOptions], Reading], file: str, options: ReadOptions) -> Reading:
    """Read a file of caps whose centres must be 3D rotations, by calling `reader(options)`.

    Rows of four numbers are taken as quaternions. Raises a ValueError if the centres cannot be read as rotations.
    """
    # Giving a symmetry group, even the trivial C1, makes the rows count as rotations.
    as_rotations = replace(options, symmetry=options.symmetry or "C1")
    try:
        reading = reader(options)
    except Doubt:
        reading = reader(as_rotations)
    if not reading.terms.rotation and reading.centers.shape[1] == 4 and options.antipodal is not False:
        reading = reader(as_rotations)
    if not reading.terms.rotation:
        raise ValueError(
            f"{file}: --rotation-angle is for rotations with their antipodes, and the centres were not read as such; "
            "give --angle, or a --layout for rotations"
        )
    return reading


def _with_angle(args: argparse.Namespace, reader: Callable[[ReadOptions], Reading]) -> Reading:
    angle = angle_from(args)
    options = options_from(args)
    if angle is None:
        return reader(options)
    reading = read_for_angle(reader, options, angle)
    notes = reading.notes
    if args.angle is not None and args.angle_unit not in (None, "deg"):
        notes += (f"--angle was taken in the unit given: {args.angle:.12g} {args.angle_unit} is {angle:.7g}°.",)
    if reading.terms.rotation and args.rotation_angle is None:
        notes += (Routine(f"The cap angle given is on S³. It is the same as --rotation-angle {2 * angle:.12g}."),)
    return replace(reading, degrees=np.full(len(reading.centers), angle), notes=notes)
