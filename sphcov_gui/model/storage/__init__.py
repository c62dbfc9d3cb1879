"""Loading and saving documents. Start with `loading.py` and `saving.py`; `project.py` adds the view state."""
