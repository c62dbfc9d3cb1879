"""The session: the open caps, their results, the selection and the current step. Start with `session.py`.

`view_state.py` is the part that is copied, saved and restored. `tracer.py` and `euler_sheet.py` compute what the
views need in the background, `palette.py` holds the caps' colours, and `fitting.py` chooses a missing cap angle.
`source.py` records where the caps came from.
"""

from sphcov_gui.model.session.session import Session
from sphcov_gui.model.session.source import Source
from sphcov_gui.model.session.view_state import Cameras, ViewState

__all__ = ["Cameras", "Session", "Source", "ViewState"]
