"""Guessing the caps' centres from the numbers alone, in a table with no recognisable column names.

Start with the module `layouts`. If `plausibility` finds that the columns do not look like Cartesian coordinates,
`guesses` lists what else they may be, for the user to choose from.
"""
