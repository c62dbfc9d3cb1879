"""Running the coverage algorithms that the user selects with `sphcov verify --method` or `sphcov compare`.

The algorithms are imported only when used, to keep start-up fast.
"""

from __future__ import annotations

import argparse
import json
import math
from typing import TYPE_CHECKING, Any

from sphcov_gui.model.text.terms import Wording
from sphcov_gui.model.text.verdict_words import in_region, of_rotation

if TYPE_CHECKING:
    from sphcov_gui.engine.methods.comparison import Outcome
    from sphcov_gui.formats import Reading

_NAMES = ("polytope", "recursion", "monte-carlo", "qp-local", "qp-exact")


def add_method_arguments(parser: argparse.ArgumentParser, choose: bool = True) -> None:
    group = parser.add_argument_group("the paper's methods")
    if choose:
        group.add_argument(
            "--method",
            choices=_NAMES,
            default=_NAMES[0],
            help="recursion is the paper's Algorithms 4 and 5; monte-carlo and qp-local can find a hole, but never "
            "show that there is none (default: polytope)",
        )
    group.add_argument("--samples", type=_count, metavar="N", help="random points for monte-carlo (default: 1e6)")
    group.add_argument("--starts", type=_count, metavar="N", help="ascents for qp-local (default: 50)")
    group.add_argument(
        "--seed", type=int, metavar="S", help="for their random numbers, and those of --distances (default: 0)"
    )


def run_method(args: argparse.Namespace, reading: Reading) -> int:
    """Decide whether the caps cover by the algorithm that `--method` names, and print its answer.

    Returns the exit status.
    """
    (outcome,) = run_methods(args, reading, [args.method])
    if outcome.answer == "gave up":
        raise ValueError(f"--method {args.method} gave up. {outcome.detail}")
    if args.json:
        unknown = {"margin_deg": None, "covering_radius_deg": None}
        print(json.dumps(file_fields(reading) | unknown | outcome_fields(outcome)))
    else:
        wording = Wording.of(reading, reading.region)
        where = f"; {in_region(wording)}" if reading.region else ""
        print(f"{_headline(outcome)}: {outcome.method.title}, in {outcome.seconds:.3g} s{where}. {outcome.detail}")
        if outcome.value is not None:
            print(f"Best ‖x‖²: {outcome.value:.6f}")
        if outcome.point is not None and outcome.depth_deg is not None:
            side = "outside every cap" if outcome.depth_deg > 0 else "inside a cap"
            depth = wording.size(abs(outcome.depth_deg), 6) + of_rotation(wording)
            print(f"Best point, {depth} {side}: {wording.copyable(outcome.point)}")
        if outcome.verdict is None:
            print("This does not show that the caps cover. The default method decides.")
    return int(outcome.verdict == "uncovered")


def run_methods(args: argparse.Namespace, reading: Reading, names: list[str] | None) -> list[Outcome]:
    from sphcov_gui.cli.shared.progress import terminal_monitor
    from sphcov_gui.engine.methods.comparison import compare

    if reading.degrees is None:
        raise ValueError("the file gives no cap angle, and these methods need one: add --angle or --theta")
    options = {name: getattr(args, name) for name in ("samples", "starts", "seed") if getattr(args, name) is not None}
    # These methods do not use symmetry, so they are given every symmetric copy of every cap.
    caps = reading.symmetry.expand(reading.orbits).caps if reading.symmetry else reading.caps
    with terminal_monitor() as monitor:
        return compare(caps, names, region=reading.region, monitor=monitor, **options)


def file_fields(reading: Reading) -> dict[str, Any]:
    region = None if reading.region is None else reading.region.to_json()
    return size_fields(reading) | {"region": region, "notes": list(reading.notes)}


def size_fields(reading: Reading) -> dict[str, Any]:
    """Return the JSON fields with which a command reports the caps' dimension, number and symmetry group.

    The field "orbits" counts the caps that the input file lists. The field "caps" also counts their symmetric copies.
    """
    count, symmetry = len(reading.orbits), reading.symmetry
    fields: dict[str, Any] = {
        "dimension": reading.orbits.dimension,
        "caps": count * (symmetry.order if symmetry else 1),
    }
    fields |= {"symmetry": symmetry and symmetry.name, "orbits": count}
    return fields | ({"symmetry_side": symmetry.side} if symmetry and symmetry.side else {})


def outcome_fields(outcome: Outcome) -> dict[str, Any]:
    unbounded = outcome.value == math.inf  # JSON has no infinity
    return {
        "method": outcome.method.name,
        "verdict": outcome.verdict,
        "answer": outcome.answer,
        "seconds": outcome.seconds,
        "point": None if outcome.point is None else outcome.point.tolist(),
        "depth_deg": outcome.depth_deg,
        "value": None if unbounded else outcome.value,
        "unbounded": unbounded,
        "detail": outcome.detail,
    }


def _headline(outcome: Outcome) -> str:
    """Return a few words that state one algorithm's answer to whether the caps cover, such as "NOT COVERED".

    An inconclusive answer is not put in capitals.
    """
    if outcome.verdict is None:
        return outcome.answer
    return "NOT COVERED" if outcome.verdict == "uncovered" else outcome.answer.upper()


def _count(text: str) -> int:
    """Parse a command-line argument as a positive whole number, which may be written as 1e10."""
    try:
        number = float(text)
    except ValueError:
        number = 0.0
    if not (number >= 1 and number.is_integer()):
        raise argparse.ArgumentTypeError(f"must be a whole number, 1 or more, not {text!r}")
    return int(number)
