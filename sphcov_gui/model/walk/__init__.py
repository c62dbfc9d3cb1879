"""Lets the user step through the recursive covering algorithm, as in a debugger. Start with `steps.py`.

The algorithm checks a sphere by checking that each cap's rim is covered by the other caps. A rim is a sphere of one
dimension less, so the same algorithm applies to it.
"""
