"""Sundt (1987): credibility regression for the classification of passenger cars."""
