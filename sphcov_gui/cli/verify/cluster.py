"""`sphcov verify --scheduler`: run the coverage check in parallel on a Dask cluster."""

from __future__ import annotations

import logging
from collections.abc import Iterator
from concurrent.futures import CancelledError, Executor
from contextlib import contextmanager

from sphcov_gui.cli.shared.output import note

_CONNECT_SECONDS = 10


@contextmanager
def cluster(address: str | None) -> Iterator[Executor | None]:
    """Connect to the Dask scheduler at this address and yield its executor, or yield None if there is no address."""
    if address is None:
        yield None
        return
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise ValueError("--scheduler needs Dask: install sphcov[dask]") from None
    # These loggers would print tracebacks for errors that we report below.
    for name in ("distributed", "distributed.client", "tornado.application"):
        logging.getLogger(name).setLevel(logging.CRITICAL)
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise ValueError(f"cannot reach a Dask scheduler at {address}: {error}") from None

    with client:
        if not client.nthreads():
            note("the cluster has no workers yet; waiting for one")
        try:
            yield client.get_executor(pure=False)
        except (CancelledError, KilledWorker) as error:
            why = str(error) or "the scheduler has gone, or cancelled it"
            raise ValueError(f"the cluster lost a piece of the sphere, so there is no verdict: {why}") from None
