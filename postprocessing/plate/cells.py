"""A solved plate's cell and face values in double precision, which pyvista does not keep."""

from pathlib import Path

import numpy as np

from potherm.base.errors import ComputationError
from potherm.meshing.plate.grid import Array, PlateGrid
from potherm.meshing.plate.layout import plate_layout
from potherm.meshing.plate.mesh import CENTRES_FILE


def _read(folder: Path, name: str, key: str | None = "internalField") -> Array:
    """Return the internal values of a field, or with no ``key`` the list in a mesh file."""
    from foamlib import FoamFile  # a plain plate does not need this import

    try:
        return np.asarray(FoamFile(folder / name)[key], np.float64)
    except (OSError, ValueError, KeyError):
        raise ComputationError(f"the stored field {name} is missing or damaged") from None


def disc_temperatures(grid: PlateGrid, folder: Path, iteration: int, field: str = "T") -> Array:
    """Return the upper disc's temperatures, by slice across the mesh, ring and layer."""
    layout = plate_layout(grid.plate)
    with np.load(folder / CENTRES_FILE) as stored:
        (ring, layer), across = grid.cells_at(stored["disc"]), layout.slices_at(stored["disc"])
    temperatures = np.empty((layout.across, *grid.solid.shape))
    temperatures[across, ring, layer - grid.ceiling] = _read(folder, f"{iteration}/disc/{field}")
    return temperatures


def stream_function(grid: PlateGrid, folder: Path, iteration: int) -> Array:
    """Return the share of the feed that passes above each mesh point of the gap."""
    with np.load(folder / CENTRES_FILE) as stored:
        ring, layer = grid.cells_at(stored["water"])
    flux = _read(folder, f"{iteration}/water/phi")
    owner, neighbour = (
        _read(folder, f"constant/water/polyMesh/{name}", None).astype(int)[: flux.size]
        for name in ("owner", "neighbour")
    )
    outward = ring[neighbour] - ring[owner]
    faces = (outward != 0) & (layer[owner] >= grid.floor)
    radial = np.zeros((grid.radii.size, grid.ceiling - grid.floor + 1))
    line = np.maximum(ring[owner], ring[neighbour])
    radial[line[faces], layer[owner][faces] - grid.floor] = (flux * outward)[faces]
    radial[-1] = radial[-2]
    stream = np.cumsum(radial[:, ::-1], axis=1)[:, ::-1]
    # The solver's remaining mass imbalance is spread over each mesh line.
    feed = stream[grid.core, 0]
    stream[: grid.core] /= feed
    stream[grid.core :] /= stream[grid.core :, :1]
    return stream
