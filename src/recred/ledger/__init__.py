"""Printed numbers, tables and corrections, as read from a paper's folder."""
