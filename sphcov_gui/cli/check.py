"""`sphcov check`: verify a saved proof that caps do or do not cover, and print exactly what it proves."""

from __future__ import annotations

import argparse
from pathlib import Path

from sphcov_gui.cli.shared.output import check_target, note
from sphcov_gui.cli.shared.source import add_source_arguments, angle_from, inputs, load
from sphcov_gui.engine import Verdict
from sphcov_gui.engine.certificate import NotProved, Proved, check_certificate, checker_source
from sphcov_gui.engine.region import Hull, Region
from sphcov_gui.formats import Terms
from sphcov_gui.formats.atomic import write_atomically
from sphcov_gui.model.text import region_words, verdict_words, words
from sphcov_gui.model.text.terms import Wording


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("certificate", metavar="CERTIFICATE", help="as `sphcov verify --certificate` writes it")
    add_source_arguments(parser, optional=True)
    parser.add_argument(
        "--save-checker", metavar="OUT", help="also save the checker, one Python file that stands alone"
    )
    parser.epilog = "With FILE, the claim must hold for its caps too. Exit status: 0 proved, 1 not proved, 2 error."


def run(args: argparse.Namespace) -> int:
    if args.file is None and (angle_from(args) is not None or args.region or args.symmetry):
        raise ValueError(
            "--angle, --theta, --rotation-angle, --symmetry and --region describe FILE, and none was given"
        )
    text = Path(args.certificate).read_bytes()
    reading = load(args) if args.file is not None else None
    if reading:
        if reading.degrees is None:
            raise ValueError(f"{args.file} gives no cap angle: add --angle or --theta")
        for each in reading.notes:
            note(each)
    if args.save_checker:
        check_target(args.save_checker, args.certificate, *inputs(args))
        write_atomically(args.save_checker, checker_source().encode())
    try:
        if reading:
            proved = check_certificate(text, reading.orbits, region=reading.region, symmetry=reading.symmetry)
        else:
            proved = check_certificate(text)
    except NotProved as failure:
        print(f"NOT PROVED: {failure}")
        return 1
    except ValueError as error:
        raise ValueError(f"{args.certificate}: {error}") from None
    print(f"PROVED: {proved.statement}")
    if reading:
        caps = verdict_words.orbits_subject(Wording.of(reading), reading.orbits)
        print(f"PROVED for {args.file}: its {caps}{',' * (', ' in caps)} {_outcome(proved, reading.terms)}")
        if proved.by_symmetry:
            print("The exact check is of one fundamental zone. The rest follows from the symmetry.")
    elif proved.region:
        print(f"PROVED: the listed caps {_outcome(proved, Terms())}")
    return 0


def _outcome(proved: Proved, terms: Terms) -> str:
    verb = "cover" if proved.verdict == Verdict.COVERED else "do NOT cover"
    if proved.by_symmetry:
        return f"{verb} the whole sphere"
    if proved.region:
        return f"{verb} the region: {_name(proved.region, terms)}"
    return f"{verb} {'the whole sphere' if proved.whole_sphere else 'the listed pieces'}"


def _name(region: Region, terms: Terms) -> str:
    """Describe in words the part of the sphere (`region`) that a saved proof of coverage applies to.

    `terms` is the coordinate system to use, such as longitude and latitude.
    """
    # A hull's points are called "listed", since they need not be the caps' centres.
    names = [
        f"hull of {words.count(len(part.centers), 'listed point')}"
        if isinstance(part, Hull)
        else region_words.part_name(part, terms)
        for part in region.parts
    ]
    return " + ".join(names)
