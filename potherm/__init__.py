"""Size the open heat exchanger of a geothermal hot pot with OpenFOAM and Snakemake."""

__version__ = "0.1.0"
