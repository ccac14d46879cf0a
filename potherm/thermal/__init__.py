"""Lumped thermal models. They need neither gmsh, VTK nor OpenFOAM."""
