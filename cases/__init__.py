"""OpenFOAM case templates and their renderers."""
