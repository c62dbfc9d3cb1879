"""Text for the user that the window, the pictures, the report and the command line share.

Start with `terms.py`, which formats sizes, points and caps in the units, coordinates and labels of the user's file.
`words.py` formats plain numbers and names, and the modules `*_words.py` build sentences. `captions.py` and
`algorithm.py` explain each step of the covering algorithm. `typed.py` parses what the user types.
"""
