"""Couret and Venter (2008): multi-dimensional credibility for the mix of workers' injuries."""
