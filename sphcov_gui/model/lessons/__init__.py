"""Lessons: pages of text, each with a scene. docs/lessons.md describes their files.

Start with `lesson.py`. `reading.py` and `scenes.py` make one from TOML. `check.py` and `goals.py` compare a page with
the engine's `measures.py`. The editor changes a `draft.py`, takes scenes by `capture.py` and saves by `writing.py`.
"""
