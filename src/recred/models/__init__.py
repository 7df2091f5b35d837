"""Estimators: arrays in, frozen results out. No file, no paper, no plot."""
