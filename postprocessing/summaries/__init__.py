"""Stored results turned into tables, for the terminal and the report alike."""
