import importlib.util
import os
import subprocess
import sys
from pathlib import Path

import numba
import pytest

import sphcov_gui

SOURCE = "from sphcov_gui.engine.support.jit import compiled\n@compiled()\ndef double(x):\n    return 2 * x\n"


@pytest.fixture
def load(tmp_path, monkeypatch):
    """Imports a compiled function afresh, for a user whose own cache folder cannot be made."""
    (tmp_path / "doubling.py").write_text(SOURCE)
    (tmp_path / "home").touch()  # a file in place of a folder stops root too
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "home/cache"))
    monkeypatch.setattr(numba.config, "CACHE_DIR", "")
    monkeypatch.setattr("sys.dont_write_bytecode", True)

    def load():
        spec = importlib.util.spec_from_file_location("doubling", tmp_path / "doubling.py")
        module = importlib.util.module_from_spec(spec)
        monkeypatch.setitem(sys.modules, "doubling", module)
        spec.loader.exec_module(module)
        return module.double

    return load


def test_the_second_use_is_not_compiled_again(load):
    assert load()(2) == 4
    again = load()
    assert again(3) == 6 and sum(again.stats.cache_hits.values()) == 1


def test_it_works_where_no_cache_can_be_made(load, tmp_path):
    (tmp_path / "__pycache__").touch()
    double = load()
    assert double(2) == 4 and double.stats.cache_path is None


def test_it_works_when_the_cache_fails_later(load, tmp_path):
    double = load()
    (tmp_path / "__pycache__").rmdir()
    (tmp_path / "__pycache__").touch()
    assert double(2) == 4


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
@pytest.mark.parametrize("share", [0, 0.5])
def test_a_truncated_cache_is_rebuilt(load, tmp_path, suffix, share):
    load()(2)
    (file,) = tmp_path.glob(f"__pycache__/*.{suffix}")
    file.write_bytes(file.read_bytes()[: int(share * file.stat().st_size)])
    assert load()(3) == 6
    again = load()
    assert again(4) == 8 and sum(again.stats.cache_hits.values()) == 1


def test_a_constant_that_changes_two_imports_away_is_compiled_in_afresh(tmp_path):
    package = tmp_path / "scaling"
    (package / "inner").mkdir(parents=True)
    (package / "inner/middle.py").write_text("from ..constants import (\n    FACTOR,\n)\n")
    (package / "top.py").write_text("from scaling.inner import middle\n" + SOURCE.replace("2", "middle.FACTOR"))
    search_path = os.pathsep.join([str(tmp_path), str(Path(sphcov_gui.__file__).parents[1])])
    for factor in 2, 3:
        (package / "constants.py").write_text(f"FACTOR = {factor}\n")
        command = [sys.executable, "-B", "-c", "from scaling.top import double; print(double(10))"]
        environment = os.environ | {"PYTHONPATH": search_path, "NUMBA_CACHE_DIR": str(tmp_path / "cache")}
        assert int(subprocess.check_output(command, env=environment)) == 10 * factor
        assert len(list(tmp_path.glob("cache/*/*.nbc"))) == 1


def test_nothing_is_cached_in_another_way():
    sources = [path for path in Path(sphcov_gui.__file__).parent.rglob("*.py") if path.name != "jit.py"]
    assert sources and not [path.name for path in sources if "cache=True" in path.read_text(encoding="utf-8")]
