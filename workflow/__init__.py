"""Snakemake rules, profiles and report captions."""
