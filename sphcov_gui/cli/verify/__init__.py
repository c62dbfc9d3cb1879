"""`sphcov verify`: say whether the caps in a file cover the sphere, or a region of it.

This module runs the computation, and `results.py` prints the outcome. The package's other modules handle optional parts
of the command, such as `holes.py` for the flag --holes.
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
from sphcov_gui.cli.verify.cluster import cluster
from sphcov_gui.cli.verify.results import VerifyResults
from sphcov_gui.engine import Deepest, Monitor, Verdict, Verification, assess, verify
from sphcov_gui.formats import Reading
from sphcov_gui.formats.atomic import write_atomically
from sphcov_gui.model.suggestion import suggest
from sphcov_gui.model.text.verdict_words import Finding, ellipsoid_note

_FULL_METHODS = ("polytope", "recursion")
"""The algorithms (values of `--method`) for which `sphcov verify` gives its full report.

Besides whether the caps cover, that report says how much they could shrink or must grow, and can list uncovered areas.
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
        return several.run(args, _verify)
    reading = load(args)
    if args.method not in _FULL_METHODS:
        _refuse_what_cannot_be_done(args, reading)
        for text in reading.notes:
            note(text)
        return run_method(args, reading)

    results = VerifyResults(reading, terminal_monitor(), "json" if args.json else "text")
    try:
        return _verify(args, reading, results)
    finally:
        results.finish()


def _verify(args: argparse.Namespace, reading: Reading, results: VerifyResults) -> int:
    """Check whether one set of caps covers, as the command line asks, and return the exit status.

    `reading` holds the caps, and `results` collects and prints what is found.
    """
    _refuse_what_cannot_be_done(args, reading)
    monitor, symmetry = results.monitor, reading.symmetry
    for text in reading.notes:
        results.note(text)
    may_suggest = reading.region is None and (symmetry is None or symmetry.is_antipodal)
    if may_suggest and (suggestion := suggest(reading.caps, reading.terms)):
        results.note(suggestion.note)
    try:
        if args.method == "recursion":
            _decide_by_recursion(args, reading, results)
        with cluster(args.scheduler) as executor:
            deepest = _find_verdict_and_margin(args, results, executor, monitor)
        results.print_facts()
        if results.finding and (warning := ellipsoid_note(results.wording, results.finding)):
            results.note(warning)
        _add_sections(args, reading, results, deepest)
    except KeyboardInterrupt:
        wanted_more = args.certificate or args.holes or args.overlap or args.distances
        if results.verdict is None or wanted_more or not results.is_alone:
            raise
        has_margin = results.finding and results.finding.margin_deg is not None
        results.note(f"Interrupted{'' if has_margin else ' before the margin was found'}. The verdict stands.")
    return int(results.verdict == Verdict.UNCOVERED)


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


def _decide_by_recursion(args: argparse.Namespace, reading: Reading, results: VerifyResults) -> None:
    if not results.has_angle:
        results.note("The recursion needs a cap angle, so the covering radius is the polytope method's.")
        return
    (outcome,) = run_methods(args, reading, ["recursion"])
    if outcome.verdict is None:
        raise ValueError(f"--method recursion gave up. {outcome.detail}")
    verdict = Verdict(outcome.verdict)
    results.update(Finding(results.caps, verdict, outcome.point if verdict == Verdict.UNCOVERED else None))
    rest = "" if args.quick else " It has no margin: the figures below are the polytope method's."
    results.set_method(outcome_fields(outcome), f"{outcome.method.title}, in {outcome.seconds:.3g} s.{rest}")


def _find_verdict_and_margin(
    args: argparse.Namespace, results: VerifyResults, executor: Executor | None, monitor: Monitor
) -> Deepest | None:
    """Decide whether the caps cover the sphere, and by what angle they could shrink or must grow to just cover.

    Both answers are recorded in `results`. Returns the point farthest from all caps or, if they cover, the point that
    shrinking caps would uncover first. If the caps' radii are known, the flag --quick skips the angle and that point,
    and the result is then None.
    """
    caps, region, deepest = results.caps, results.wording.region, None
    if args.quick and results.has_angle:
        if results.verdict is None:
            found = verify(caps, region=region, symmetry=results.symmetry, executor=executor, monitor=monitor)
            results.update(Finding(caps, found.verdict, found.point))
        return None
    for known in assess(caps, region=region, symmetry=results.symmetry, executor=executor, monitor=monitor):
        if known.note and not results.has_angle:
            raise ValueError(f"{known.note} For a verdict, give --angle.")
        results.update_from(known)
        deepest = known.deepest
        if known.note:
            results.note(known.note)
    return deepest


def _add_sections(args: argparse.Namespace, reading: Reading, results: VerifyResults, deepest: Deepest | None) -> None:
    """Run the optional analyses that `sphcov verify` was asked for, such as listing the uncovered areas.

    Their output is added to `results`. `deepest` is the point that growing caps would cover last, if already known.
    """
    # Each analysis is imported only when needed, so that the command starts faster.
    monitor, region, symmetry = results.monitor, reading.region, reading.symmetry
    if (reading.terms.rotation or reading.named_symmetry) and region is None and not args.quick:
        from sphcov_gui.cli.verify.suggestions import symmetry_suggestions

        for text in symmetry_suggestions(reading, monitor):
            results.note(text)
    if args.distances:
        from sphcov_gui.cli.verify.distances import describe
        from sphcov_gui.engine.distances import distances

        seed = args.seed or 0
        results.distances = distances(results.caps, region=region, symmetry=symmetry, seed=seed, monitor=monitor)
        results.add_section(*describe(results.distances, results.wording, seed))
    if args.holes:
        from sphcov_gui.cli.verify import holes

        results.add_section(
            *holes.describe(results.json_caps, results.json_wording, results.has_angle, monitor, deepest)
        )
    if args.overlap:
        from sphcov_gui.cli.verify import overlap

        every_image = symmetry.expand(results.caps).caps if symmetry else results.caps
        results.add_section(*overlap.describe(every_image, results.wording, monitor))
    if args.certificate:
        from sphcov_gui.engine.certificate import certify

        assert results.finding and results.verdict
        known = Verification(results.verdict, results.finding.point)
        text = certify(results.caps, region=region, symmetry=symmetry, known=known, monitor=monitor)
        write_atomically(args.certificate, text.encode())
        results.add_section(
            {"certificate": args.certificate}, f"Wrote a proof to {args.certificate}, for `sphcov check`."
        )
