"""Builds the text that users read in the window, in reports and on the command line.

Start with `terms.py`, which formats sizes, points and caps in the units, coordinates and labels of the user's file.
`words.py` formats plain numbers and names, and the modules `*_words.py` build sentences. `captions.py` and
`algorithm.py` explain each step of the algorithm that decides whether caps cover. `typed.py` parses what the user
types.
"""
