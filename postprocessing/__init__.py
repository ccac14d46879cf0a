"""Balances, peaks, grid error, figures and the report."""
