"""Evolve a head-on pair with NRPy's BSSN code, and judge its horizons."""
