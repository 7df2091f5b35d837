"""Tomberlin (1985): Poisson models and empirical Bayes for the accidents of California drivers."""
