"""The application state: the loaded caps, their results, the selection and what is on display.

Start with `session.py`. `view_state.py` holds the display state that is saved with the caps. `tracer.py` and
`euler_sheet.py` compute data for drawing in the background. `palette.py` holds the caps' colours, and `slice_anchor.py`
keeps pictures still during edits. `fitting.py` chooses a radius for caps that have none, and `source.py` records where
the caps came from.
"""

from sphcov_gui.model.session.session import Session
from sphcov_gui.model.session.source import Source
from sphcov_gui.model.session.view_state import Cameras, ViewState

__all__ = ["Cameras", "Session", "Source", "ViewState"]
