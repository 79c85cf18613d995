"""Compare the spurious energy of our spinning holes with Bowen and York's, by evolution."""
