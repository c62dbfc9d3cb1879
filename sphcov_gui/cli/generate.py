"""`sphcov generate`: make a set of caps and save it to a file.

It can spread a given number of centres over the sphere, search for the fewest caps of a given radius that cover the
sphere, or make a well-spread set of 3D rotations.
"""

from __future__ import annotations

import argparse

from sphcov_gui.cli.shared.output import check_target, note
from sphcov_gui.cli.shared.progress import terminal_monitor
from sphcov_gui.engine.generate import GENERATORS, Covering, RotationSet, fewest_caps, rotation_set
from sphcov_gui.engine.symmetry.group import SIDES
from sphcov_gui.formats import Terms, write
from sphcov_gui.formats.reading import ROTATION_LAYOUTS
from sphcov_gui.formats.symmetry import group_named, relion_warning, symmetry_file
from sphcov_gui.formats.writing import check_suffix
from sphcov_gui.model.text.coverings import efficiency, quick_radius, rotation_set_summary


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("-d", "--dimension", dest="d", type=int, metavar="D", help="the sphere lies in R^D")
    parser.add_argument("-n", type=int, metavar="N", help="how many centres to make")
    parser.add_argument(
        "--angle",
        type=float,
        metavar="DEG",
        help="search for the fewest caps of this angle that cover; with -n or --kind, just write it beside each centre",
    )
    parser.add_argument(
        "--kind", choices=GENERATORS, metavar="KIND", help=f"one of {', '.join(GENERATORS)} (default: the first)"
    )
    parser.add_argument("--rotations", action="store_true", help="make a set of rotations, with -n or --rotation-angle")
    parser.add_argument(
        "--rotation-angle", type=float, metavar="DEG", help="search for the fewest within this angle of every rotation"
    )
    parser.add_argument("--symmetry", metavar="G", help="their point group: a name, or a JSON file of 3×3 matrices")
    parser.add_argument(
        "--symmetry-side", choices=SIDES, help="the side on which G multiplies (default: right; left for a STAR file)"
    )
    parser.add_argument(
        "--layout", choices=ROTATION_LAYOUTS, metavar="L", help=f"how to write them: {', '.join(ROTATION_LAYOUTS)}"
    )
    parser.add_argument("-o", "--output", required=True, metavar="FILE", help="the table to write")
    parser.add_argument("--seed", type=int, default=0, metavar="S", help="for the random numbers (default: 0)")
    parser.add_argument("--seconds", type=float, metavar="T", help="stop after this long (60 for the fewest caps)")
    parser.add_argument("--tries", type=int, metavar="K", help="stop after this many tries, which is repeatable")


def run(args: argparse.Namespace) -> int:
    check_target(args.output, symmetry_file(args.symmetry))
    suffix = check_suffix(args.output, rotations=args.rotations)
    if args.rotations:
        return _rotations(args, for_relion=suffix == ".star")
    for option in ("rotation_angle", "symmetry", "symmetry_side", "layout"):
        if getattr(args, option) is not None:
            raise ValueError(f"--{option.replace('_', '-')} needs --rotations")
    if args.n is None and args.kind is None:
        if args.d is None or args.angle is None:
            raise ValueError("give -d with -n for that many centres, -d with --angle for the fewest caps, or --kind")
        return _search(args)
    generator = GENERATORS[args.kind or next(iter(GENERATORS))]
    for option in ("seconds", "tries"):
        if getattr(args, option) is not None and option not in generator.takes:
            raise ValueError(f"--{option} does not apply to --kind {generator.name}")
    if args.angle is not None and not 0 <= args.angle <= 180:
        raise ValueError(f"--angle must be from 0 to 180 degrees, not {args.angle:.12g}")
    with terminal_monitor() as monitor:
        centers = generator.make(args.d, args.n, args.seed, seconds=args.seconds, tries=args.tries, monitor=monitor)
    for text in write(args.output, centers, args.angle):
        note(text)
    n, d = centers.shape
    print(f"Wrote {n:,} centres in R^{d} to {args.output}.")
    with terminal_monitor() as monitor:
        radius = quick_radius(centers, monitor)
    if radius is not None:
        print(f"Covering radius {radius:.7f}°: {efficiency(n, d, radius)}.")
    elif args.angle is not None:
        note("whether these caps cover was not checked; sphcov verify will say")
    return 0


def _search(args: argparse.Namespace) -> int:
    saved: list[Covering] = []

    def command(covering: Covering) -> str:
        return f"sphcov generate -d {args.d} --angle {args.angle:.15g} --seed {args.seed} --tries {covering.tries}"

    def save(covering: Covering) -> None:
        write(args.output, covering.centers, args.angle, comment=f"Found by: {command(covering)} -o FILE")
        saved.append(covering)

    try:
        with terminal_monitor() as monitor:
            limits = {"seconds": args.seconds, "tries": args.tries}
            fewest_caps(args.d, args.angle, seed=args.seed, on_best=save, monitor=monitor, **limits)
    finally:
        if saved:  # even after an interruption the file is complete, so say what is in it
            best = saved[-1]
            print(f"{len(best.centers):,} caps of {args.angle:.12g}° cover the sphere in R^{args.d}.", end=" ")
            print(f"Verified, and written to {args.output}.")
            print(f"Covering radius {best.radius_deg:.7f}°: {efficiency(*best.centers.shape, best.radius_deg)}.")
            print(f"To find them again: {command(best)} -o FILE")
    return 0


def _rotations(args: argparse.Namespace, for_relion: bool) -> int:
    if args.kind or args.d not in (None, 4) or args.angle is not None:
        raise ValueError("--rotations takes -n or --rotation-angle, and not --kind, --angle or another dimension")
    if (args.n is None) == (args.rotation_angle is None):
        raise ValueError("--rotations needs either -n or --rotation-angle")
    if for_relion and args.layout not in (None, "euler-zyz"):
        raise ValueError(f"a STAR table holds the Euler angles of --layout euler-zyz, not {args.layout}")
    terms = Terms(kind="rotations", rotation="quaternion-wxyz")
    is_zyz = for_relion or args.layout == "euler-zyz"
    symmetry = group_named(args.symmetry or "C1", terms, 4, args.symmetry_side or ("left" if is_zyz else "right"))
    if is_zyz and (warning := relion_warning(symmetry)):
        note(warning)
    saved: list[tuple[RotationSet, tuple[str, ...]]] = []

    def save(found: RotationSet) -> None:
        comment = f"Covering radius {found.rotation_radius_deg:.7f} degrees of rotation, from sphcov generate."
        notes = write(
            args.output, found.quaternions, None, (), comment, terms, symmetry=symmetry, convention=args.layout
        )
        saved[:] = [(found, notes)]

    try:
        with terminal_monitor() as monitor:
            wanted = {"n": args.n, "rotation_angle_deg": args.rotation_angle}
            limits = {"seconds": args.seconds, "tries": args.tries}
            rotation_set(symmetry, seed=args.seed, on_best=save, monitor=monitor, **wanted, **limits)
    finally:
        for best, notes in saved:  # even after an interruption the file is complete, so say what is in it
            print(f"{rotation_set_summary(best)}. Verified, and written to {args.output}.")
            for text in notes:
                note(text)
    return 0
