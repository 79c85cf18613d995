"""Measure how far binaries lie above the energy of a circular orbit."""
