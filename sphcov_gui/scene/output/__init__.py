"""Exports pictures, animations and web pages.

Start with `film`, which makes the frames, and `export`, which encodes them. `report` and `handout` are web pages.
"""
