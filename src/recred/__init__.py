"""Five papers on insurance credibility, replicated number by number."""
