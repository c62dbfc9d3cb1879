"""Lessons: pages of text, each with a scene (the caps, step and views to show). docs/lessons.md describes the files.

Start with `lesson.py`. `reading.py` and `scenes.py` parse TOML. `check.py` and `goals.py` compare the quantities
that a page states with those from `measures.py`. The editor uses `draft.py`, `capture.py` and `writing.py`.
"""
