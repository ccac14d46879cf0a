"""The part of a conjugate case that concerns water alone: properties, schemes and controls."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

from potherm.base.files import write_text
from potherm.base.water import Water, transport_polynomials
from potherm.cases.render import render_file, render_folder, with_entries
from potherm.foam.originals import keep_originals
from potherm.study.entries import Entry
from potherm.study.openfoam import BUILT_IN, Overrides

SOLVER = "chtMultiRegionSimpleFoam"
CHECK_INTERVAL = 20
"""Iterations between two writes of the fields, and so between two checks of convergence."""
SECTOR_INTERVAL = 5
"""The same in a sector, whose unsteady rolls need more samples for their mean."""

_SOLUTION, _FACTORS = "system/water/fvSolution", "relaxationFactors"


@dataclass(frozen=True)
class Relaxation:
    """Settings that affect convergence, but not the converged solution."""

    velocity: float
    pressure: float
    energy: float
    pressure_tolerance: float

    def refined(self, resolution: float) -> "Relaxation":
        """Adjust the factors so that a finer mesh's smaller cells keep the pseudo-time step."""
        finer = max(resolution, 1.0)
        velocity = 1 - (1 - self.velocity) / finer
        return replace(self, velocity=velocity, pressure=self.pressure / finer)


# Each is tried when the one before has diverged or stalled.
RELAXATIONS = (
    Relaxation(velocity=0.97, pressure=0.04, energy=1.0, pressure_tolerance=0.003),
    Relaxation(velocity=0.93, pressure=0.07, energy=0.995, pressure_tolerance=0.01),
    Relaxation(velocity=0.985, pressure=0.015, energy=0.995, pressure_tolerance=0.01),
    Relaxation(velocity=0.7, pressure=0.3, energy=0.97, pressure_tolerance=0.01),
)


def render_water(
    case: Path,
    water: Water,
    *,
    gravity: tuple[float, float, float],
    iterations: int,
    solids: Sequence[str] = (),
    turbulent: bool = False,
    schemes: Literal["upwind", "central"] = "upwind",
    relaxation: Relaxation = RELAXATIONS[0],
    sector: bool = False,
    shaped: bool = False,
    variable: bool = False,
    own: Overrides = BUILT_IN,
) -> None:
    """Render ``constant`` and ``system`` for a region named ``water``.

    A ``shaped`` mesh is not orthogonal. If ``variable``, transport follows the temperature.
    """
    render_folder(
        "water",
        case,
        own,
        water=water,
        gravity=gravity,
        solids=solids,
        turbulent=turbulent,
        schemes=schemes,
        shaped=shaped,
        transport=transport_polynomials() if variable else None,
        **_controls(relaxation, iterations, sector),
    )


def render_controls(
    case: Path,
    relaxation: Relaxation,
    iterations: int,
    sector: bool = False,
    own: Overrides = BUILT_IN,
    retry: bool = False,
) -> None:
    """Change a rendered case's relaxation factors and its iteration limit.

    The study's ``own`` entries stay. Only in a ``retry`` are its relaxation factors replaced.
    """
    names = (_SOLUTION, "system/controlDict")
    for name in names:
        render_file(f"water/{name}", case, name, own, **_controls(relaxation, iterations, sector))
    if retry and may_set_relaxation(own):
        factors = {
            "fields/p_rgh": relaxation.pressure,
            "equations/U": relaxation.velocity,
            "equations/h": relaxation.energy,
        }
        safer = [Entry(_SOLUTION, f"{_FACTORS}/{key}", f"{x:.12g}") for key, x in factors.items()]
        text = (case / _SOLUTION).read_text(encoding="utf-8")
        write_text(case / _SOLUTION, with_entries(text, safer, own.KEY))
    keep_originals(case, names)


def may_set_relaxation(own: Overrides) -> bool:
    """Tell whether a study's entries or its templates may replace potherm's relaxation factors."""
    stated = any(entry.keys[0] == _FACTORS for entry in own.entries_of(_SOLUTION))
    return stated or f"water/{_SOLUTION}" in dict(own.templates)


def _controls(relaxation: Relaxation, iterations: int, sector: bool) -> dict[str, object]:
    return {
        "relaxation": relaxation,
        "iterations": iterations,
        "check_interval": SECTOR_INTERVAL if sector else CHECK_INTERVAL,
        "sector": sector,
    }


def render_decomposition(
    case: Path, regions: Sequence[str], ranks: int, own: Overrides = BUILT_IN
) -> None:
    """Say how each region is to be split among ``ranks`` processes."""
    names = [str(Path("system", region, "decomposeParDict")) for region in ("", *regions)]
    for name in names:
        render_file("common/decomposeParDict", case, name, own, ranks=ranks)
    keep_originals(case, names)
