"""Seeded generators of simulated portfolios, shaped like those that the papers withheld."""
