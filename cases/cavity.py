"""The heated square cavity, upright or turned together with gravity.

Turning changes nothing physical, so a solver whose answer changes with it is faulty. The fluid
is that of de Vahl Davis's benchmark at a Rayleigh number of 1e5, in a cavity of 1 m.
"""

import cmath
import math
from pathlib import Path

from potherm.cases.render import render_folder
from potherm.constants import GRAVITY

TURN_DEGREES = 30
STEPS = 12
TOLERANCE = 1e-5
"""The share of its range by which a field may change when the cavity is turned."""

_RAYLEIGH = 1e5
_PRANDTL = 0.71
_MEAN_K = 300.0
_DIFFERENCE_K = 10.0
_CORNERS = (0, 1, 1 + 1j, 1j)


def cavity_region(solver: str) -> str:
    """Return the name of the mesh region, which is empty unless the solver has several."""
    return "fluid" if solver.startswith("chtMultiRegion") else ""


def render_cavity(case: Path, solver: str, model: str, degrees: float, steps: int) -> None:
    """Write the case for ``solver`` and a turbulence ``model`` (or ``laminar``), not yet meshed."""
    turn = cmath.rect(1, math.radians(degrees))
    down = -1j * GRAVITY * turn
    region = cavity_region(solver)
    transient = "Pimple" in solver
    buoyancy = GRAVITY * _DIFFERENCE_K / _MEAN_K
    values = {
        "solver": solver,
        "model": model,
        "conjugate": bool(region),
        "transient": transient,
        "steps": steps,
        "time_step": 0.125 if transient else 1,
        "vertices": [((c * turn).real, (c * turn).imag, z) for z in (0, 0.1) for c in _CORNERS],
        "gravity": (down.real, down.imag, 0),
        "mean": _MEAN_K,
        "difference": _DIFFERENCE_K,
        "expansion": 1 / _MEAN_K,
        "prandtl": _PRANDTL,
        "viscosity": math.sqrt(buoyancy * _PRANDTL / _RAYLEIGH),
    }
    render_folder("cavity/case", case, **values)
    render_folder(f"cavity/{'conjugate' if region else 'boussinesq'}", case, **values)
    for folder in ("0", "constant", "system"):
        render_folder(f"cavity/region/{folder}", case / folder / region, **values)
