"""Credibility regression and its hierarchical forms (Sundt 1987). Equation numbers are that paper's."""
