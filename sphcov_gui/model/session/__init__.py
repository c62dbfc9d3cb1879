"""The application state: the loaded caps, whether they cover, the selection and the display settings.

Start with `session.py`, whose class `Session` holds the state. The other modules are its helpers.
"""

from sphcov_gui.model.session.session import Session
from sphcov_gui.model.session.source import Source
from sphcov_gui.model.session.view_state import Cameras, ViewState

__all__ = ["Cameras", "Session", "Source", "ViewState"]
