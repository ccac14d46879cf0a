"""Parametric gmsh geometry, and its conversion to OpenFOAM meshes."""
