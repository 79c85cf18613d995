"""Evolve head-on pairs with NRPy's BSSN code, and judge their horizons and radiation."""
