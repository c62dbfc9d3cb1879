"""The mathematics, with no GUI. The names below are the public interface."""

from sphcov_gui.engine.constellation import Constellation
from sphcov_gui.engine.monitor import Cancelled, Monitor

__all__ = ["Cancelled", "Constellation", "Monitor"]
