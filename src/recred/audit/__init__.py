"""Recipes, rounding intervals, verdicts, diagnosis and claims. Knows no paper."""
