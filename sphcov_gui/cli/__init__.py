"""The `sphcov` command line. Start with `main`, below.

Each subcommand is a module or package of the same name, with `add_arguments(parser)` and a `run(args)` that returns
the exit status. The default subcommand is `window`. Code that several of them use is in `shared`.
"""

from __future__ import annotations

import argparse
import gc
import importlib
import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from types import ModuleType

from sphcov_gui.cli.shared.output import discard_what_cannot_be_written, plain_streams, problem_text, say

__all__ = ["main"]

_COMMANDS = {
    "verify": "say whether the caps in a file cover the sphere",
    "check": "check a certificate, in exact arithmetic",
    "render": "draw the views to a picture, with no display",
    "generate": "make a constellation",
    "compare": "run the rival methods side by side",
    "reduce": "answer a polytope or clique question through coverage",
}
_ERROR = 2


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command line and return its exit status.

    The status is 0 for success, 1 if the caps do not cover or a proof fails its check, and 2 for any error.
    """
    # Our matrices are small, and idle BLAS threads would busy-wait in competition with the engine's own threads.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    words = list(sys.argv[1:] if argv is None else argv)
    name = words.pop(0) if words and words[0] in _COMMANDS else "window"
    with plain_streams():
        try:
            command = _imported(name)
            parser = _parser(name)
            command.add_arguments(parser)
            status = int(command.run(parser.parse_args(words)))
            print(end="", flush=True)  # an answer that cannot be delivered is an error
            return status
        except BrokenPipeError:
            pass  # the program that read our output has exited
        except (Exception, KeyboardInterrupt) as error:  # Python's own status would be 1, which means "uncovered"
            with suppress(OSError):
                say(f"sphcov: {problem_text(error)}")
        discard_what_cannot_be_written()
    return _ERROR


def _imported(name: str) -> ModuleType:
    """Import and return the module of one subcommand.

    Subcommands are imported only when run, so that `sphcov verify` loads neither Qt nor VTK.
    """
    module = f"sphcov_gui.cli.{name}"
    if module in sys.modules:
        return sys.modules[module]
    gc.disable()  # imports create many long-lived objects, and collecting garbage meanwhile slows the start
    try:
        return importlib.import_module(module)
    finally:
        gc.freeze()
        gc.enable()


def _parser(name: str) -> argparse.ArgumentParser:
    if name in _COMMANDS:
        return argparse.ArgumentParser(prog=f"sphcov {name}", description=_COMMANDS[name])
    listing = "\n".join(f"  sphcov {command:<10}{summary}" for command, summary in _COMMANDS.items())
    return argparse.ArgumentParser(
        prog="sphcov",
        description="See whether spherical caps cover a sphere, and why. With no command, opens the window.",
        epilog=f"commands, each with its own --help:\n{listing}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
