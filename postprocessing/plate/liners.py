"""The peak and the heat balance of each liner of a solved plate."""

from dataclasses import replace

import numpy as np

from potherm.base.errors import ComputationError
from potherm.meshing.plate.grid import Array, PlateGrid
from potherm.postprocessing.plate.result import Findings


def with_liners(
    found: Findings, grid: PlateGrid, disc: Array, faces: Array, rim_flux: Array, allowed: float
) -> Findings:
    """Add the liners to what was ``found``, given the temperatures of the upper disc.

    ``disc`` has its cells by slice, ring and layer, and ``faces`` its lower face's peak by ring.
    The heat across each interface is worked out here from the temperatures on its two sides.
    Raises `ComputationError` unless the water, each liner and the metal balance as ``allowed``.
    """
    profiles, heat, numbers = found.profiles, found.heat_W, grid.solid
    faces_of_disc = grid.true_heights[:, grid.ceiling - grid.floor :]
    slopes = np.diff(faces_of_disc[:, [0, -1]].T) / np.diff(grid.radii)
    below, above = grid.areas * np.hypot(1, slopes)
    thick = np.diff(faces_of_disc[-1])
    entering = np.multiply(profiles.interface_flux_W_m2, below)
    net = _conducted_in(grid, disc.mean(axis=0))
    net[:, 0] += entering
    net[:, -1] -= np.multiply(profiles.top_flux_W_m2, above)
    net[-1] += rim_flux * np.pi * grid.plate.diameter * thick
    water = heat["inlet"] + heat["outlet"] + heat["underside"] - entering.sum()
    exchanged = abs(heat["top"] + heat["rim"] + heat["underside"])
    imbalance = float(np.abs([water, *np.bincount(numbers.ravel(), net.ravel())]).max()) / exchanged
    if imbalance > allowed:
        raise ComputationError(f"the heat balance of a liner's faces misses by {imbalance:.2%}")
    each = range(1, len(grid.stack.solids))
    peaks = (
        max(faces[numbers[:, 0] == n].max(initial=0), disc[:, numbers == n].max()) for n in each
    )
    return replace(
        found,
        liner_max_K=[round(float(peak), 4) for peak in peaks],
        liner_heat_W=[float(entering[numbers[:, 0] == n].sum()) for n in each],
        interface_imbalance=imbalance,
    )


def _conducted_in(grid: PlateGrid, disc: Array) -> Array:
    """Return the heat that each cell of the upper disc gets from its neighbours, W.

    Under a sloping face, the flux between two cells is wrong. But this only affects cells of the
    same solid, so the error cancels in that solid's sum.
    """
    thick, k, faces = np.diff(grid.heights)[grid.ceiling :], grid.conductivity, grid.radii[1:-1]
    upward = (
        grid.areas[:, None] * -np.diff(disc) / (thick[1:] / k[:, 1:] + thick[:-1] / k[:, :-1]) * 2
    )
    inner, outer = (faces - grid.centroids[:-1])[:, None], (grid.centroids[1:] - faces)[:, None]
    area = 2 * np.pi * faces[:, None] * thick
    outward = area * -np.diff(disc, axis=0) / (inner / k[:-1] + outer / k[1:])
    return -np.diff(upward, prepend=0, append=0) - np.diff(outward, axis=0, prepend=0, append=0)
