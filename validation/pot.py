"""The pot in 3D against the heated cube, the thesis, finer grids and other settings.

Run:  python -m validation.pot [cube thesis grid swings settings]
"""

import shutil
import sys
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from statistics import fmean
from typing import TypeVar

import numpy as np

from potherm import store
from potherm.base.constants import ZERO_CELSIUS
from potherm.base.errors import ComputationError
from potherm.cases.pot.render import solver_name
from potherm.foam.runner import run_solver
from potherm.foam.times import time_folders
from potherm.installation.solvers import sound_solver
from potherm.postprocessing.pot.extract import extract_pot
from potherm.postprocessing.pot.figures import draw_pot
from potherm.postprocessing.pot.mesh_error import floor_error, spread_error
from potherm.postprocessing.pot.result import ConvergedPot, FailedPot, PotFindings, SolvedPot
from potherm.runs.grid_error import grid_convergence
from potherm.runs.pot import stages as pot_stages
from potherm.runs.pot.identity import case_name
from potherm.site.well_mixed import pot_of
from potherm.study.loading import load_study
from potherm.study.model import Study
from validation.checked import given
from validation.pages import IMAGES, ROOT, WORK, markdown_table, replace_block
from validation.pot_cube import TRIC_NUSSELT, cube_nusselt
from validation.pot_swings import LongRun, carried_on
from validation.workers import in_parallel

PAGE = "reference/validation.md"
OUT = WORK / "pot"
SIDE, PLATE = (ROOT / "examples" / name for name in ("hot-pot.yaml", "hot-pot-plate.yaml"))

CUBE_TOLERANCE, CUBE_CELLS, CUBE_ITERATIONS = 0.02, 20, 800
WELL_MIXED_TOLERANCE_K, WALL_FILM_TOLERANCE_K = 1.0, 1.5

# Jalilinasrabady (2008), Tables 13 to 23. Watts are into the water; "wall" includes the floor.
# Flow, then heat through lid and wall, then the means of water, outlet, lid and wall.
THESIS = {
    "Side inlet": (0.02, -141.77, -1045.8, 308.72, 306.46, 306.80, 301.68),
    "Plate, 18 g/s": (0.018, -535.05, -1140.89, 323.93, 325.49, 311.52, 304.57),
    "Plate, 8 g/s": (0.008, -126.03, -740.13, 315.22, 319.03, 303.10, 293.48),
    "Plate, 5 g/s": (0.005, -190.07, -529.30, 305.83, 309.91, 286.68, 287.64),
}
PROTOTYPE = ("plate.diameter=30cm", "plate.thickness=2mm", "plate.inlet_radius=30mm")


_Pot = TypeVar("_Pot", bound=ConvergedPot)


def converged(result: _Pot | FailedPot) -> _Pot:
    """Return ``result``, which must have converged."""
    if result.status != "converged":
        raise ComputationError(f"{result.name}: {result.reason}")
    return result


def solved(example: Path, *overrides: str) -> SolvedPot:
    """Return the result of an example with some values changed."""
    return converged(pot_stages.solve_pot(load_study(example, overrides), OUT))


def degrees(kelvin: float) -> str:
    """Format a temperature in °C, without the unit."""
    return f"{kelvin - ZERO_CELSIUS:.2f}"


def below_mean(result: PotFindings, zone: str) -> float:
    """Return how much colder a zone's mean is than the water's, K."""
    return result.water_mean_K - result.zones[zone].mean_K


def cube() -> bool:
    """Require the cube's Nusselt numbers within 2 %."""
    found = in_parallel(
        lambda ra: cube_nusselt(OUT / f"cube-{ra:g}", ra, CUBE_CELLS, CUBE_ITERATIONS), TRIC_NUSSELT
    )
    rows, worst = [], 0.0
    for (rayleigh, tric), walls in zip(TRIC_NUSSELT.items(), found, strict=True):
        error = max((wall / tric - 1 for wall in walls), key=abs)
        worst = max(worst, abs(error))
        rows.append([f"{rayleigh:,.0f}", *(f"{nu:.3f}" for nu in (tric, *walls)), f"{error:+.2%}"])
    header = ["Rayleigh number", "Tric et al.", "Hot wall", "Cold wall", "Error"]
    replace_block(PAGE, "pot-cube", markdown_table(header, rows))
    return worst <= CUBE_TOLERANCE


def thesis() -> bool:
    """Set the thesis's runs beside ours; require the side inlet's mean and its wall film."""
    runs: list[tuple[Path, Sequence[str]]] = [(SIDE, ())]
    runs += [(PLATE, (*PROTOTYPE, f"feed.flow={run[0]}")) for run in [*THESIS.values()][1:]]
    results = in_parallel(lambda run: solved(run[0], *run[1]), runs)
    rows = []
    for (name, (_, lid, wall, *means)), ours in zip(THESIS.items(), results, strict=True):
        heat, zones = ours.heat_W, ours.zones
        sides = [zones["wall"], zones["floor"]]
        areas = [given(zone.area_m2, "a boundary's area") for zone in sides]
        wetted = fmean([zone.mean_K for zone in sides], areas)
        found = [*(zones[zone].mean_K for zone in ("water", "outlet", "lid")), wetted]
        rows += [
            [name, "thesis", f"{-lid:.0f}", f"{-wall:.0f}", *map(degrees, means), "", ""],
            [
                "",
                "potherm",
                f"{-heat['lid']:.0f}",
                f"{-heat['wall'] - heat['floor']:.0f}",
                *map(degrees, found),
                degrees(ours.well_mixed_K),
                f"{ours.spread_K:.2f}",
            ],
        ]
    header = ["Run", "", "Lid, W", "Wall and floor, W", "Water, °C", "Outlet, °C", "Lid, °C"]
    header += ["Wall and floor, °C", "Well mixed, °C", "Spread, K"]
    replace_block(PAGE, "pot-thesis", markdown_table(header, rows))
    side = results[0]
    return (
        abs(side.water_mean_K - side.well_mixed_K) <= WELL_MIXED_TOLERANCE_K
        and below_mean(side, "wall") <= WALL_FILM_TOLERANCE_K
    )


_MEASURES: dict[str, Callable[[PotFindings], float]] = {
    "Mean, °C": lambda result: result.water_mean_K - ZERO_CELSIUS,
    "Stratification, K": lambda result: result.stratification_K,
    "Spread, K": lambda result: result.spread_K,
    "Wall below mean, K": lambda result: below_mean(result, "wall"),
    "Floor below mean, K": lambda result: below_mean(result, "floor"),
}


def grid() -> bool:
    """Solve both examples on three grids; hold the standard mesh to the errors that are shown."""
    levels, rows, sound = ("fine", "medium", "coarse"), [], True
    for name, example in (("Side inlet", SIDE), ("Plate", PLATE)):
        results = in_parallel(
            lambda run: solved(*run), [(example, f"pot.resolution={level}") for level in levels]
        )
        cells = [given(result.cells, "the count of cells") for result in results]
        rows.append([name, "Cells", *(f"{count:,}" for count in reversed(cells)), "", ""])
        allowed = {
            "Mean, °C": 0.5,
            "Spread, K": spread_error(results[1]),
            "Floor below mean, K": floor_error(results[1]),
        }
        for measure, of in _MEASURES.items():
            values = [of(result) for result in results]
            found = grid_convergence(cells, values, dimensions=3)
            shown = (f"{value:.2f}" for value in reversed(values))
            rows.append(["", measure, *shown, found.behaviour, f"± {found.medium_error:.2f}"])
            sound &= found.medium_error <= allowed.get(measure, found.medium_error)
        stem = f"pot-{results[1].feed_through}"
        slices = draw_pot(results[1], load_study(example), OUT, stem)[0]
        shutil.copy(OUT / slices.file, IMAGES / f"{stem}.png")
    header = ["Example", "", "Coarse", "Medium", "Fine", "Sequence", "Error of medium"]
    replace_block(PAGE, "pot-grid", markdown_table(header, rows))
    return sound


def swings() -> bool:
    """Carry the three grids on; require that the shown errors cover the long means of each."""
    names = {"Side inlet": SIDE, "Plate": PLATE}
    runs = [(name, level) for level in ("fine", "medium", "coarse") for name in names]

    def long_run(name: str, level: str) -> tuple[SolvedPot, LongRun]:
        study = load_study(names[name], [f"pot.resolution={level}"])
        result = converged(pot_stages.solve_pot(study, OUT))
        return result, carried_on(Path(result.case), study, OUT / "long" / result.name)

    found = dict(zip(runs, in_parallel(lambda run: long_run(*run), runs), strict=True))
    return write_swings(found)


def write_swings(found: Mapping[tuple[str, str], tuple[SolvedPot, LongRun]]) -> bool:
    """Write the table of `swings`, from each example's result and long run on each mesh."""
    rows, sound = [], True
    for name in dict.fromkeys(name for name, _ in found):
        results, runs = zip(
            *(found[name, level] for level in ("coarse", "medium", "fine")), strict=True
        )
        measures = [
            ("Spread, K", [run.spread for run in runs], spread_error),
            ("Floor below mean, K", [run.floor_below_mean for run in runs], floor_error),
        ]
        for number, (label, series, error) in enumerate(measures):
            rows.append(
                [
                    name * (not number),
                    label,
                    *(f"{v.mean():.2f} ± {np.ptp(v) / 2:.2f}" for v in series),
                ]
            )
            finest = series[-1].mean()
            sound &= all(abs(_MEASURES[label](each) - finest) <= error(each) for each in results)
        rows += [
            ["", "Gradient on the floor, K/cm", *(f"{r.gradient.mean() / 100:.2f}" for r in runs)],
            ["", "Eddy ÷ molecular diffusivity", *(f"{r.eddy_share.mean():.2f}" for r in runs)],
            ["", "Height of the cells, mm", *(f"{r.cell_height[0] * 1e3:.0f}" for r in runs)],
        ]
    header = ["Example", "", "Coarse", "Medium", "Fine"]
    replace_block(PAGE, "pot-swings", markdown_table(header, rows))
    return sound


def _prepared(study: Study, label: str) -> Path:
    folder = store.case_folder(OUT, f"{label}_{case_name(study)}")
    pot_stages.mesh_case(study, folder)
    pot_stages.render_case(folder)
    return folder


def left_alone(study: Study) -> PotFindings:
    """Solve a case as ``./Allrun`` does: for a fixed count of iterations, and with no shift."""
    folder = _prepared(study, "alone")
    run_solver(folder, sound_solver(solver_name(pot_of(study))))
    return extract_pot(folder, study)


def followed_in_time(study: Study, steady: SolvedPot, duration: float) -> PotFindings:
    """Carry a steady result on with the transient solver, whose time steps are true ones."""
    pot = pot_of(study).replace(duration=duration, temperature=steady.water_mean_K)
    history = study.replace(pot=pot)
    folder = _prepared(history, "continued")
    for field in ("T", "U", "phi", "p_rgh", "k", "omega", "nut"):
        shutil.copy(time_folders(Path(steady.case))[-1] / field, folder / "0")
    pot_stages.solve_case(folder)
    return converged(pot_stages.extract_case(folder))


def settings() -> bool:
    """Solve the coarse side-fed pot in other ways; require that neither check moves it much."""
    coarse = "pot.resolution=coarse"
    study, base = load_study(SIDE, [coarse]), solved(SIDE, coarse)
    films = ("pot.wall.inside_resistance=0.005", "pot.floor.inside_resistance=0.005")
    checks: dict[str, Callable[[], PotFindings]] = {
        "No shifts, 20 windows": lambda: left_alone(study),
        "Carried on for 30 minutes in true time": lambda: followed_in_time(study, base, 1800.0),
    }
    changes = {
        "Laminar": ("pot.turbulence=laminar",),
        "Inlet 15 cm above the floor": ("pot.inlet.height=15cm",),
        "Inlet of 12 mm": ("pot.inlet.diameter=12mm",),
        "Water films in place of the thesis's air films": films,
    }
    results: dict[str, PotFindings] = {"As in the example": base}
    results |= zip(checks, in_parallel(lambda check: check(), checks.values()), strict=True)
    varied = in_parallel(lambda change: solved(SIDE, coarse, *change), changes.values())
    results |= zip(changes, varied, strict=True)
    rows = [
        [
            name,
            *(f"{of(result):.2f}" for of in _MEASURES.values()),
            degrees(result.well_mixed_K),
            f"{result.imbalance:+.2%}",
        ]
        for name, result in results.items()
    ]
    header = ["", *_MEASURES, "Well mixed, °C", "Imbalance"]
    replace_block(PAGE, "pot-settings", markdown_table(header, rows))
    return all(
        abs(getattr(results[name], key) - getattr(base, key)) <= 0.25
        for name in checks
        for key in ("water_mean_K", "stratification_K")
    )


def main(*names: str) -> bool:
    """Run the named parts, or all, and tell whether each kept its tolerance."""
    parts = {part.__name__: part for part in (cube, thesis, grid, swings, settings)}
    outcomes = {name: parts[name]() for name in names or parts}
    print(*(f"pot {name}: {'ok' if ok else 'FAILED'}" for name, ok in outcomes.items()), sep="\n")
    return all(outcomes.values())


if __name__ == "__main__":
    sys.exit(not main(*sys.argv[1:]))
