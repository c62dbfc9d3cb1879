"""The window. This internal package is the only one that imports Qt.

`window.py` assembles the `panels`, which are always there, and the features, each in its own package. A feature is
given a `Context`, and knows nothing else of the window or of the other features. Start with `context.py`.
"""

import os

# pyvistaqt picks its Qt binding when it is first imported.
os.environ["QT_API"] = "pyqt6"
