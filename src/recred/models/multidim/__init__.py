"""Multi-dimensional credibility for the mix of claim types (Couret and Venter 2008)."""
