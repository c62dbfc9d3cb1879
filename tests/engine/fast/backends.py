"""A fixture that runs a test once on NumPy and once on the compiled kernel."""

import math

import pytest

from sphcov_gui.engine import Monitor
from sphcov_gui.engine.fast import compiler, pieces


@pytest.fixture
def kernel():
    assert compiler.wait(Monitor()) is not None


@pytest.fixture(params=["numpy", "kernel"])
def backend(request, monkeypatch):
    if request.param == "kernel":
        request.getfixturevalue("kernel")
    else:
        monkeypatch.setattr(compiler, "loaded", lambda: None)
        monkeypatch.setattr(pieces, "_PLAIN_SECONDS", math.inf)
