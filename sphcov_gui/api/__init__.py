"""The window, pictures and meshes for callers in Python. Import these names from `sphcov_gui` itself."""

from sphcov_gui.api.meshing import meshes
from sphcov_gui.api.plotting import Plot, plot
from sphcov_gui.api.viewer import Viewer, show

__all__ = ["Plot", "Viewer", "meshes", "plot", "show"]
