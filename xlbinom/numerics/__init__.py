"""The beta distribution on NumPy arrays, which the statistics and the built-ins both rest on."""
