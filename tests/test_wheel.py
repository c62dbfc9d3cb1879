import os
import subprocess
import sys
import zipfile
from pathlib import Path

ROOT = Path(__file__).parents[1]

CHECK = """
import sys
from PyQt6 import sip
from PyQt6.QtCore import QSettings
from PyQt6.QtWidgets import QApplication
from sphcov_gui.cli import main
from sphcov_gui.model.examples import examples
from sphcov_gui.resources import ASSETS
from sphcov_gui.ui.app import prepare
from sphcov_gui.ui.window import Window

assert "dossier é" in str(ASSETS), ASSETS
assert all((ASSETS / "examples" / example.file).is_file() for example in examples())
app = QApplication([])
prepare(app)
assert not app.windowIcon().pixmap(32).isNull()
window = Window(QSettings("settings.ini", QSettings.Format.IniFormat))
examples()[0].open_in(window.session)
window.close()
sip.delete(window)
file = str(ASSETS / "examples" / "four_D_85.csv")
assert main(["verify", file, "--certificate", "proof.json"]) == 1
assert main(["check", "proof.json", file, "--save-checker", "checker.py"]) == 0
assert main(["render", file, "-o", "vue é.png", "--scale", "1"]) == 0
"""


def test_the_wheel_works_away_from_the_checkout(tmp_path):
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True)
    site = tmp_path / "un dossier é"
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(site)
    for folder, shipped_in in (
        ("sphcov_gui", ""),
        ("assets/examples", "sphcov_gui"),
        ("assets/lessons", "sphcov_gui"),
        ("assets/icons", "sphcov_gui"),
        ("assets/thumbnails", "sphcov_gui"),
    ):
        files = [path.relative_to(ROOT) for path in (ROOT / folder).rglob("*") if "__pycache__" not in path.parts]
        assert files and not [file for file in files if not (site / shipped_in / file).exists()]
    assert "[gui_scripts]\nsphcov-gui" in next(site.glob("*.dist-info/entry_points.txt")).read_text()
    env = os.environ | {"PYTHONPATH": str(site), "XDG_DATA_HOME": str(tmp_path)}
    run = subprocess.run([sys.executable, "-c", CHECK], cwd=tmp_path, env=env, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    assert (tmp_path / "vue é.png").stat().st_size > 10_000
