"""The turned-cavity test: a solver's answer must be right for any orientation of the mesh.

GCC 11 and later can vectorise OpenFOAM's in-place tensor operations wrongly. A wrong product spoils
every cell that is both stretched and not aligned with the axes. A wrong transposition spoils only
flow that leaves the x-y plane, so the cavity is turned about a slanted axis.
"""

import re
import tempfile
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from potherm.base.errors import InstallationError
from potherm.cases.cavity import (
    PEAK_SPEED,
    SPEED_TOLERANCE,
    STEPS,
    TOLERANCE,
    TURN_DEGREES,
    cavity_region,
    render_cavity,
)
from potherm.foam.log import last_words
from potherm.foam.process import ProgramFailed, run_utility
from potherm.foam.runner import SolverRun, run_solver

MODELS = ("laminar", "kOmegaSST", "kEpsilon")
"""The turbulence models that are turned too; their code is in libraries, which are never rebuilt.
"""
_TURBULENT_STEPS = 12  # these are not compared with a benchmark, so they need not converge


def solve_cavity(
    case: Path, binary: Path, model: str, degrees: float, steps: int = STEPS, ranks: int = 1
) -> SolverRun:
    """Write, mesh and run one cavity."""
    render_cavity(case, binary.name, model, degrees, steps)
    region = cavity_region(binary.name)
    try:
        run_utility(case, "blockMesh", *(["-region", region] if region else []))
        if ranks > 1:
            run_utility(case, "decomposePar")
    except ProgramFailed as error:
        raise InstallationError(f"OpenFOAM cannot mesh a square: {ending(error.log)}") from None
    return run_solver(case, binary, ranks=ranks)


def last_field(case: Path, name: str) -> NDArray[np.float64]:
    """Return a field of a solved cavity, with a row for each cell."""
    latest = max(case.glob("[0-9]*/"), key=lambda folder: float(folder.name))
    text = next(latest.rglob(name)).read_text()
    cells = re.findall(r"internalField\s+nonuniform[^(]*\(\n(.*?)\n\)", text, re.DOTALL)
    if not cells:
        raise InstallationError(f"the solver left {name} uniform in the heated cavity")
    return np.loadtxt(re.sub("[()]", "", cells[0]).splitlines(), ndmin=2)


def ending(log: Path) -> str:
    """Return the fatal error, or else the end, of a log that is about to be deleted."""
    return last_words(log.read_text(errors="replace"))


def speed_error(case: Path) -> float:
    """Return by what share a solved laminar cavity misses the benchmark's greatest speed."""
    return float(np.linalg.norm(last_field(case, "U"), axis=1).max() / PEAK_SPEED - 1)


def _change(upright: Path, turned: Path, name: str) -> float:
    """Return the largest change in a field's magnitude, as a fraction of its range."""
    before, after = (np.linalg.norm(last_field(case, name), axis=1) for case in (upright, turned))
    return float(np.abs(after - before).max() / np.ptp(before))


def turned_cavity_fault(binary: Path) -> str | None:
    """Return how ``binary`` fails the test, or none if it passes.

    If the solver cannot even run the upright cavity, it has another problem, and this raises
    `InstallationError`.
    """
    for model in MODELS:
        with tempfile.TemporaryDirectory(prefix="potherm-cavity-") as folder:
            upright, turned = Path(folder, "upright"), Path(folder, "turned")
            steps = STEPS if model == "laminar" else _TURBULENT_STEPS
            run = solve_cavity(upright, binary, model, 0, steps)
            if run.crash:
                raise InstallationError(f"{binary} cannot solve a heated cavity: {ending(run.log)}")
            cavity = f"the {model} cavity is turned by {TURN_DEGREES}°"
            if solve_cavity(turned, binary, model, TURN_DEGREES, steps).crash:
                return f"it crashes when {cavity}"
            for name in ("U", "T") if model == "laminar" else ("U", "T", "nut"):
                change = _change(upright, turned, name)
                if not change <= TOLERANCE:
                    return f"{name} changes by {change:.2g} times its range when {cavity}"
            if model == "laminar" and not abs(miss := speed_error(upright)) <= SPEED_TOLERANCE:
                return f"the cavity's peak speed is {miss:+.0%} off the benchmark's"
    return None
