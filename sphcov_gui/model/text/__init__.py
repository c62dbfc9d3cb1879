"""Wording that the window, the pictures, the report and the command line share.

Start with `terms.py`, whose `Wording` formats sizes, points and caps in the user's own terms. `verdict_words`,
`hole_words` and `symmetry_words` build sentences, and `words` formats plain numbers and names. `captions` and
`algorithm` describe the steps of the recursion, and `typed` parses what the user types.
"""
