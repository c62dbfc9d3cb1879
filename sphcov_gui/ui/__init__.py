"""The graphical interface. This internal package is the only one that imports Qt.

`window.py` builds the main window from fixed panels and from features, such as the cap editor and the lessons. A
feature never imports another feature. It uses the window only through the services in `context.py`, so start there.
"""

import os

# pyvistaqt picks its Qt binding when it is first imported.
os.environ["QT_API"] = "pyqt6"
