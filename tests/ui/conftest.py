import threading

import pytest
from PyQt6.QtCore import QEvent, QSettings
from PyQt6.QtWidgets import QApplication

from sphcov_gui.model.examples import examples
from sphcov_gui.ui import app as application
from sphcov_gui.ui.window import Window
from tests.ui.driver import Driver, wait_until


@pytest.fixture(scope="session")
def prepared(qapp):
    application.prepare(qapp)


@pytest.fixture
def ui(qtbot, prepared, tmp_path, monkeypatch):
    """The real window at 1366×768 on twelve caps with one hole, with settings of its own and animations off."""
    for name in ("XDG_DATA_HOME", "XDG_STATE_HOME", "XDG_CONFIG_HOME"):
        monkeypatch.setenv(name, str(tmp_path / "home"))
    window = Window(QSettings(str(tmp_path / "settings.ini"), QSettings.Format.IniFormat))
    window.session.set_look(animate=False)
    next(each for each in examples() if each.file == "one_hole.csv").open_in(window.session)
    window.resize(1366, 768)
    with qtbot.waitExposed(window, timeout=30_000):
        window.show()
    driver = Driver(window)
    driver.settle()
    yield driver
    window.session.mark_saved(window.session.source, window.session.document)
    window.files.current.origin = None  # its file may have been deleted, which closing would ask about
    window.close()
    window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    wait_until(lambda: not any(thread.name.startswith("sphcov ") for thread in threading.enumerate()), 30)
    assert not [widget for widget in QApplication.topLevelWidgets() if widget.isVisible()]
