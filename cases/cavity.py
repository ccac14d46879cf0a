"""The heated square cavity, upright or turned together with gravity.

Rotation changes nothing physical, so a solver is faulty if its answer changes. It is also faulty if
it misses the peak speed of de Vahl Davis's benchmark (1983), here at a Rayleigh number of 1e3.
"""

import math
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from scipy.spatial.transform import Rotation

from potherm.base.constants import GRAVITY
from potherm.cases.render import render_folder
from potherm.study.openfoam import BUILT_IN

TURN_DEGREES = 30
TURN_AXIS = np.array([1, 2, 3]) / math.sqrt(14)  # oblique, to involve every tensor component
STEPS = 60
"""Enough for the laminar flow to settle."""
TOLERANCE = 1e-5
"""The share of its range by which a field may change when the cavity is turned."""

_RAYLEIGH = 1e3
_PRANDTL = 0.71
_MEAN_K = 300.0
_DIFFERENCE_K = 10.0
_CORNERS = [(x, y, z) for z in (0, 4) for x, y in ((0, 0), (1, 0), (1, 1), (0, 1))]
_VISCOSITY = math.sqrt(GRAVITY * _DIFFERENCE_K / _MEAN_K * _PRANDTL / _RAYLEIGH)

PEAK_SPEED = 3.697 * _VISCOSITY / _PRANDTL
"""The benchmark's greatest speed, m/s."""
SPEED_TOLERANCE = 0.05
"""The allowed relative error of that speed, on this coarse mesh."""


def turned(vector: Sequence[float], degrees: float) -> tuple[float, ...]:
    """Return a vector turned about the slanted axis."""
    rotation = Rotation.from_rotvec(degrees * TURN_AXIS, degrees=True)
    return tuple(rotation.apply(vector).tolist())


def cavity_region(solver: str) -> str:
    """Return the name of the mesh region, which is empty unless the solver has several."""
    return "fluid" if solver.startswith("chtMultiRegion") else ""


def render_cavity(case: Path, solver: str, model: str, degrees: float, steps: int) -> None:
    """Write the case for ``solver`` and a turbulence ``model`` (or ``laminar``), not yet meshed."""
    region = cavity_region(solver)
    transient = "Pimple" in solver
    values = {
        "solver": solver,
        "model": model,
        "conjugate": bool(region),
        "transient": transient,
        "steps": steps,
        "time_step": 0.25 if transient else 1,
        "vertices": [turned(corner, degrees) for corner in _CORNERS],
        "gravity": turned((0, -GRAVITY, 0), degrees),
        "mean": _MEAN_K,
        "difference": _DIFFERENCE_K,
        "expansion": 1 / _MEAN_K,
        "prandtl": _PRANDTL,
        "viscosity": _VISCOSITY,
    }
    render_folder("cavity/case", case, BUILT_IN, **values)
    render_folder(f"cavity/{'conjugate' if region else 'boussinesq'}", case, BUILT_IN, **values)
    for folder in ("0", "constant", "system"):
        render_folder(f"cavity/region/{folder}", case / folder / region, BUILT_IN, **values)
