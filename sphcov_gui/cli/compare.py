"""`sphcov compare`: decide by several algorithms whether a file's caps cover, and list answers and times."""

from __future__ import annotations

import argparse
import json

from sphcov_gui.cli.shared.methods import add_method_arguments, file_fields, outcome_fields, run_methods
from sphcov_gui.cli.shared.output import note
from sphcov_gui.cli.shared.source import add_source_arguments, load
from sphcov_gui.model.text.terms import Wording


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_source_arguments(parser)
    parser.add_argument("--json", action="store_true", help="print one object, with a list `methods`")
    add_method_arguments(parser, choose=False)


def run(args: argparse.Namespace) -> int:
    reading = load(args)
    for text in reading.notes:
        note(text)
    outcomes = run_methods(args, reading, None)
    if args.json:
        print(json.dumps(file_fields(reading) | {"methods": [outcome_fields(outcome) for outcome in outcomes]}))
    else:
        wording = Wording.of(reading, reading.region)
        if reading.region:
            print(f"Region: {wording.region_name}\n")
        row = "{:<14}{:<18}{:>9}{:>12}{:>15}  {}".format
        print(row("Method", "Answer", "Seconds", "Best ‖x‖²", "Depth", "").rstrip())
        for outcome in outcomes:
            value = "" if outcome.value is None else f"{outcome.value:.6f}"
            depth = (
                ""
                if outcome.depth_deg is None
                else f"{wording.terms.to_shown_size(outcome.depth_deg):+.4f}{wording.terms.symbol}"
            )
            print(row(outcome.method.title, outcome.answer, f"{outcome.seconds:.4f}", value, depth, outcome.detail))
        print(
            "\nDepth is how far a method's best point lies outside every cap"
            + (", as an angle of rotation." if wording.terms.rotation else ".")
        )
    if any(outcome.verdict == "uncovered" for outcome in outcomes):
        return 1
    if all(outcome.answer == "gave up" for outcome in outcomes if outcome.method.complete):
        raise ValueError("no method that can decide was able to finish")
    return 0
