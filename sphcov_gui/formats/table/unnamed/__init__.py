"""Guessing the caps' centres from the numbers alone, in a table with no recognisable column names.

Start with the module `layouts`.
"""
