"""Small made-up portfolios for the examples. `python -m recred.studies.samples.make` writes them."""
