"""Guessing the centres from the numbers alone, in tables whose header is missing or does not name them.

Start with `layouts`. If `oddities` finds that the columns do not look like Cartesian coordinates, `guesses` lists
what they may be.
"""
