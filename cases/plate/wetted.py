"""What the boundary condition of each wetted patch needs: its h, and each face's conductance.

The conductance is the conductivity over the distance from a face to its cell's centre.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from potherm.base.water import transport_polynomials
from potherm.meshing.plate.grid import Array, PlateGrid
from potherm.physics.convection import Law, PowerLaw
from potherm.study.case import PlateCase

_RADIUS = "sqrt(sqr(pos().x()) + sqr(pos().y()))"


def conductances(case: PlateCase, grid: PlateGrid) -> dict[str, float]:
    """Return the conductance of each wetted patch, W/(m²·K); its mean, if its faces differ."""
    return {
        zone: float(_conductivity(case, zone) / grid.wall_distances[zone][1].mean())
        for zone in case.plate.wetted
    }


def face_variables(case: PlateCase, grid: PlateGrid, law: Law) -> dict[str, list[str]]:
    """Return, for each wetted patch, OpenFOAM's statements that define ``htc`` and ``conductance``.

    A patch has none if its law is a power law and all its faces have one conductance.
    """
    return {zone: list(_statements(case, grid, law, zone)) for zone in case.plate.wetted}


def _conductivity(case: PlateCase, zone: str) -> float:
    return (case.water if zone == "underside" else case.plate.material).conductivity


def _statements(case: PlateCase, grid: PlateGrid, law: Law, zone: str) -> Iterator[str]:
    follows_temperature = zone == "underside" and case.plate.properties == "variable"
    radii, distances = grid.wall_distances[zone]
    if isinstance(law, PowerLaw) and not (follows_temperature or case.plate.is_shaped):
        return
    yield f"radius = {_RADIUS}"
    yield f"excess = max(T - {case.bath.temperature:.12g}, 1e-9)"
    if isinstance(law, PowerLaw):
        yield f"htc = {law.coefficient:.12g}*pow(excess, {law.exponent:.12g})"
    else:
        yield from _curve("htc", "radius" if law.table.radius else "excess", law.places, law.values)
    yield from _curve("distance", "radius", radii, distances)
    conductivity = f"{_conductivity(case, zone):.12g}"
    if follows_temperature:
        conductivity = _polynomial(transport_polynomials().conductivity)
    yield f"conductance = {conductivity}/distance"


def _curve(name: str, of: str, places: Array, values: Array) -> Iterator[str]:
    """Define a variable that is linear between points, and constant beyond them.

    It is a sum of ramps, one statement each, since OpenFOAM limits the length of a string.
    """
    yield f"{name} = {values[0]:.12g}"
    for (low, high), (first, last) in zip(pairwise(places), pairwise(values), strict=True):
        if not np.isclose(first, last, rtol=1e-9, atol=0):
            ramp = f"(min(max({of}, {low:.12g}), {high:.12g}) - {low:.12g})"
            slope = (last - first) / (high - low)
            yield f"{name} = {name} {'-' if slope < 0 else '+'} {abs(slope):.12g}*{ramp}"


def _polynomial(coefficients: Sequence[float]) -> str:
    first, *others = coefficients
    return f"({first:.12g} + T*{_polynomial(others)})" if others else f"({first:.12g})"
