"""Post-processing of a solved case: its result, tables and figures."""
