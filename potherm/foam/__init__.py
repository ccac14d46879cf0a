"""Finding OpenFOAM and running its programs."""
