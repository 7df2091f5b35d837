"""Simulation studies, one a module, found by file name. Each is a recred.studies.monte_carlo.Study."""
