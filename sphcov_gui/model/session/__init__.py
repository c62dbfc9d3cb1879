"""Everything that is open, selected and stepped to. Start with `session.py`.

`view_state.py` is the part of a session that is copied, saved and restored. `tracer.py` keeps the holes' outline
current, `palette.py` holds the caps' colours, and `fitting.py` finds an angle for caps that came with none.
"""

from sphcov_gui.model.session.session import Session, Source
from sphcov_gui.model.session.view_state import Cameras, ViewState

__all__ = ["Cameras", "Session", "Source", "ViewState"]
