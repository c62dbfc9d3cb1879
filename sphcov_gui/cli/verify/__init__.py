"""`sphcov verify`: say whether the caps in a file cover the sphere, or a region of it.

This module runs the computation, and `results.py` prints the outcome. `holes.py`, `overlap.py` and `distances.py`
report on the flags of the same names, and `terms.py` formats points for JSON. `suggestions.py` suggests symmetry
groups, `several.py` handles several sets of caps, and `cluster.py` connects to Dask.
"""

from __future__ import annotations

import argparse
import atexit
import gc
from concurrent.futures import Executor

from sphcov_gui.cli.shared.methods import add_method_arguments, outcome_fields, run_method, run_methods
from sphcov_gui.cli.shared.output import check_target, note
from sphcov_gui.cli.shared.progress import terminal_monitor
from sphcov_gui.cli.shared.source import add_source_arguments, angle_from, inputs, load
from sphcov_gui.cli.verify.answer import Answer
from sphcov_gui.cli.verify.cluster import cluster
from sphcov_gui.engine import Deepest, Monitor, Verdict, Verification, assess, verify
from sphcov_gui.formats import Reading
from sphcov_gui.formats.atomic import write_atomically
from sphcov_gui.model.suggestion import suggest
from sphcov_gui.model.text.verdict_words import Finding, ellipsoid_note

_FULL_METHODS = ("polytope", "recursion")
"""The values of `--method` for which `sphcov verify` prints its full report.

That report says how much the caps could shrink or must grow, and allows flags such as --holes. For any other algorithm,
only that algorithm's own result is printed.
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_source_arguments(parser)
    parser.add_argument("more_files", nargs="*", default=[], metavar="MORE", help="more files, to get a row for each")
    parser.add_argument("--by", metavar="COLUMN", help="a row for each value in this column, given by name or number")
    parser.add_argument("--json", action="store_true", help="print one JSON object, or one a line for several sets")
    parser.add_argument("--distances", action="store_true", help="how far a random point is from the nearest centre")
    parser.add_argument("--quick", action="store_true", help="the verdict and any uncovered point, without the margin")
    parser.add_argument("--holes", action="store_true", help="list every hole")
    parser.add_argument("--overlap", action="store_true", help="the shares held by 0, 1, 2, … caps, in d = 2 or 3")
    parser.add_argument("--certificate", metavar="OUT", help="write a proof of the verdict, for `sphcov check`")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="share the work out on this Dask cluster")
    add_method_arguments(parser)
    parser.epilog = "Exit status: 0 covered, touching or no verdict; 1 uncovered; 2 any error. Of several, the highest."


def run(args: argparse.Namespace) -> int:
    atexit.register(gc.freeze)  # collecting Numba's objects at exit would delay Ctrl-C
    if args.more_files or args.by is not None:
        from sphcov_gui.cli.verify import several

        _refuse_for_several(args)
        return several.run(args, _answer)
    reading = load(args)
    if args.method not in _FULL_METHODS:
        _refuse_what_cannot_be_done(args, reading)
        for text in reading.notes:
            note(text)
        return run_method(args, reading)

    answer = Answer(reading, terminal_monitor(), "json" if args.json else "text")
    try:
        return _answer(args, reading, answer)
    finally:
        answer.finish()


def _answer(args: argparse.Namespace, reading: Reading, answer: Answer) -> int:
    """Check whether one set of caps covers, as the command line asks, and return the exit status.

    `reading` holds the caps, and `results` collects and prints what is found.
    """
    _refuse_what_cannot_be_done(args, reading)
    monitor, symmetry = answer.monitor, reading.symmetry
    for text in reading.notes:
        answer.note(text)
    may_suggest = reading.region is None and (symmetry is None or symmetry.is_antipodal)
    if may_suggest and (suggestion := suggest(reading.caps, reading.terms)):
        answer.note(suggestion.note)
    try:
        if args.method == "recursion":
            _decide_by_recursion(args, reading, answer)
        with cluster(args.scheduler) as executor:
            deepest = _measure(args, answer, executor, monitor)
        answer.print_facts()
        if answer.finding and (warning := ellipsoid_note(answer.wording, answer.finding)):
            answer.note(warning)
        _add_parts(args, reading, answer, deepest)
    except KeyboardInterrupt:
        wanted_more = args.certificate or args.holes or args.overlap or args.distances
        if answer.verdict is None or wanted_more or not answer.is_alone:
            raise
        has_margin = answer.finding and answer.finding.margin_deg is not None
        answer.note(f"Interrupted{'' if has_margin else ' before the margin was found'}. The verdict stands.")
    return int(answer.verdict == Verdict.UNCOVERED)


def _refuse_for_several(args: argparse.Namespace) -> None:
    if args.by == "":
        raise ValueError("--by needs the name or the number of a column")
    if args.certificate or args.method not in _FULL_METHODS:
        flag = "--certificate" if args.certificate else f"--method {args.method}"
        raise ValueError(f"{flag} is for one set at a time")
    if (args.holes or args.overlap) and not args.json:
        raise ValueError(f"for several sets, {'--holes' if args.holes else '--overlap'} needs --json")
    angle_from(args)  # report an invalid angle once, and not once for each file


def _refuse_what_cannot_be_done(args: argparse.Namespace, reading: Reading) -> None:
    for flag in ("holes", "overlap", "distances", "certificate", "scheduler"):
        if getattr(args, flag) and args.method not in _FULL_METHODS:
            raise ValueError(f"--{flag} cannot be used with --method {args.method}")
    for flag in ("overlap", "certificate"):
        if getattr(args, flag) and reading.degrees is None:
            raise ValueError(f"the file gives no cap angle, and --{flag} needs one: add --angle or --theta")
    if args.overlap and (dimension := reading.centers.shape[1]) > 3:
        raise ValueError(f"--overlap is for d = 2 and 3, and these caps are in d = {dimension}")
    if args.certificate:
        check_target(args.certificate, *inputs(args))


def _decide_by_recursion(args: argparse.Namespace, reading: Reading, answer: Answer) -> None:
    if not answer.has_angle:
        answer.note("The recursion needs a cap angle, so the covering radius is the polytope method's.")
        return
    (outcome,) = run_methods(args, reading, ["recursion"])
    if outcome.verdict is None:
        raise ValueError(f"--method recursion gave up. {outcome.detail}")
    verdict = Verdict(outcome.verdict)
    answer.learn(Finding(answer.caps, verdict, outcome.point if verdict == Verdict.UNCOVERED else None))
    rest = "" if args.quick else " It has no margin: the figures below are the polytope method's."
    answer.credit(outcome_fields(outcome), f"{outcome.method.title}, in {outcome.seconds:.3g} s.{rest}")


def _measure(args: argparse.Namespace, answer: Answer, executor: Executor | None, monitor: Monitor) -> Deepest | None:
    """Decide whether the caps cover, and then by what angle they could shrink or must grow.

    Both are recorded in `results`. The flag --quick skips the angle. Returns the least-covered point of the sphere, or
    None if it was not computed.
    """
    caps, region, deepest = answer.caps, answer.wording.region, None
    if args.quick and answer.has_angle:
        if answer.verdict is None:
            found = verify(caps, region=region, symmetry=answer.symmetry, executor=executor, monitor=monitor)
            answer.learn(Finding(caps, found.verdict, found.point))
        return None
    for known in assess(caps, region=region, symmetry=answer.symmetry, executor=executor, monitor=monitor):
        if known.note and not answer.has_angle:
            raise ValueError(f"{known.note} For a verdict, give --angle.")
        answer.learn_from(known)
        deepest = known.deepest
        if known.note:
            answer.note(known.note)
    return deepest


def _add_parts(args: argparse.Namespace, reading: Reading, answer: Answer, deepest: Deepest | None) -> None:
    """Run the extra analyses that flags such as --holes and --certificate ask for, and add them to `results`.

    `deepest` is the least-covered point of the sphere, if known. Each analysis is imported only when needed, so that
    the command starts faster.
    """
    monitor, region, symmetry = answer.monitor, reading.region, reading.symmetry
    if (reading.terms.rotation or reading.named_symmetry) and region is None and not args.quick:
        from sphcov_gui.cli.verify.offers import symmetry_offers

        for text in symmetry_offers(reading, monitor):
            answer.note(text)
    if args.distances:
        from sphcov_gui.cli.verify.distances import describe
        from sphcov_gui.engine.distances import distances

        seed = args.seed or 0
        answer.distances = distances(answer.caps, region=region, symmetry=symmetry, seed=seed, monitor=monitor)
        answer.add(*describe(answer.distances, answer.wording, seed))
    if args.holes:
        from sphcov_gui.cli.verify import holes

        answer.add(*holes.describe(answer.key_caps, answer.key_wording, answer.has_angle, monitor, deepest))
    if args.overlap:
        from sphcov_gui.cli.verify import overlap

        every_image = symmetry.expand(answer.caps).caps if symmetry else answer.caps
        answer.add(*overlap.describe(every_image, answer.wording, monitor))
    if args.certificate:
        from sphcov_gui.engine.certificate import certify

        assert answer.finding and answer.verdict
        known = Verification(answer.verdict, answer.finding.point)
        text = certify(answer.caps, region=region, symmetry=symmetry, known=known, monitor=monitor)
        write_atomically(args.certificate, text.encode())
        answer.add({"certificate": args.certificate}, f"Wrote a proof to {args.certificate}, for `sphcov check`.")
