"""The pot's OpenFOAM case.

A run is a series of windows, between which its boundary values change.
"""

import math
from pathlib import Path
from typing import Any, assert_never

import numpy as np

from potherm.base.constants import GRAVITY
from potherm.base.files import atomic
from potherm.cases.pot.conditions import (
    UNRESOLVED_DIFFUSIVITY,
    PotConditions,
    face_conductivity,
    face_laws,
    unresolved_patches,
)
from potherm.cases.render import nonuniform, render_file, render_folder, rendered, set_cells
from potherm.foam.fields import Cells, Values, field_of, nearest_inside, read_blocks
from potherm.foam.originals import keep_originals
from potherm.site.well_mixed import expected_water, pot_of, with_lid_off
from potherm.study.model import Study
from potherm.study.pot import Pot

MOMENTUM_STEPS = (3.0, 1.0, 0.3)
"""The longest step of the momentum equation in the first windows of a steady run, s.

Long steps set the water moving quickly, but disturb its stratification. Later windows start from
the last value.
"""

_WINDOW = 200  # iterations on the standard mesh
_WINDOWS_ALONE = 20  # for ./Allrun, which cannot tell when to stop
_TURBULENT_FIELDS = ("k", "nut", "omega")

_INLET_TURBULENCE = 0.05
_STILL_K = 1e-12  # m²/s², at a shut inlet
_INLET_EDDY_VISCOSITY = 1.0  # as a multiple of the molecular viscosity


def solver_name(pot: Pot) -> str:
    """Return the name of the solver that a pot needs."""
    return f"buoyantBoussinesq{'Simple' if pot.duration is None else 'Pimple'}Foam"


def _is_turbulent(pot: Pot) -> bool:
    """Tell whether the case takes the templates of k-ω SST."""
    match pot.turbulence:
        case "laminar":
            return False
        case "k_omega_sst":
            return True
        case _:
            assert_never(pot.turbulence)


def window_length(study: Study) -> int:
    """Return the iterations in a window of a steady run."""
    return round(_WINDOW * max(pot_of(study).resolution, 0.7))


def render_pot(case: Path, study: Study, cells: Cells, conditions: PotConditions) -> None:
    """Write a whole case for the mesh in ``case``, starting from still, uniform water."""
    pot = pot_of(study)
    values = _values(study, cells, conditions)
    render_folder("pot", case, pot.openfoam, **values)
    if values["turbulent"]:
        render_folder("pot_turbulent", case, pot.openfoam, **values)
    render_start(case / "0", study, cells, conditions, np.array([first_temperature(study)]))
    render_ranks(case, study, 1)


def first_temperature(study: Study) -> float:
    """Return the temperature of the still water that a run starts from, K."""
    pot = pot_of(study)
    return (pot.duration and pot.initial_temperature) or expected_water(study).temperature


def render_switched(time: Path, study: Study, cells: Cells, conditions: PotConditions) -> None:
    """Rewrite the boundary conditions of a ``time`` for a new state of the valve or the lid."""
    case, pot, values = time.parent, pot_of(study), _values(study, cells, conditions)
    folders = dict.fromkeys(("U", "alphat"), "pot")
    folders |= dict.fromkeys(_TURBULENT_FIELDS * _is_turbulent(pot), "pot_turbulent")
    blocks = read_blocks(case, time)
    # A field is replaced in one step, so that an interruption cannot lose its cell values.
    for name, folder in folders.items():
        with atomic(time / name) as scratch:
            text = rendered(f"{folder}/0/{name}", f"{time.name}/{name}", pot.openfoam, **values)
            scratch.write_text(text, encoding="utf-8")
            set_cells(scratch, field_of(blocks, name).cells)
    # The first time step still carries heat with the old flow, so it should be short. Deleting the
    # stored step length makes it short.
    (time / "uniform" / "time").unlink(missing_ok=True)


def _values(study: Study, cells: Cells, conditions: PotConditions) -> dict[str, Any]:
    """Return the variables of the templates in ``pot`` and ``pot_turbulent``."""
    study = with_lid_off(study, conditions.lid_off)
    pot, water = pot_of(study), expected_water(study)
    flow = study.feed.flow / water.density
    inlet_k = 1.5 * (_INLET_TURBULENCE * flow / float(cells.patches["inlet"].areas.sum())) ** 2
    return {
        "solver": solver_name(pot),
        "transient": pot.duration is not None,
        "turbulent": _is_turbulent(pot),
        "traced": pot.is_traced,
        "lid_open": pot.lid.open,
        "unresolved": unresolved_patches(study),
        "unresolved_diffusivity": UNRESOLVED_DIFFUSIVITY,
        "depth": pot.depth,
        "gravity": (0.0, 0.0, -GRAVITY),
        "water": water,
        "flow": flow * conditions.valve_open,
        "inlet_k": inlet_k if conditions.valve_open else _STILL_K,
        "inlet_omega": inlet_k / (_INLET_EDDY_VISCOSITY * water.kinematic_viscosity),
    }


def render_start(
    time: Path,
    study: Study,
    cells: Cells,
    conditions: PotConditions,
    temperatures: Values,
    step: float = MOMENTUM_STEPS[-1],
) -> None:
    """Write what the window after ``time`` starts with; ``step`` is one of `MOMENTUM_STEPS`."""
    study = with_lid_off(study, conditions.lid_off)
    case, water = time.parent, expected_water(study)
    patches = {}
    for name, law in face_laws(study, cells, conditions).items():
        conductivity, distances = face_conductivity(study, name), cells.patches[name].distances
        patches[name] = {
            "law": law,
            "gradient": _spelt(np.asarray(law.flux) / conductivity),
            "fraction": _spelt(law.coefficient / (law.coefficient + conductivity / distances)),
        }
    mean = float(temperatures.mean())
    field = _spelt(temperatures)
    _render("T", case, f"{time.name}/T", study, field=field, patches=patches, mean=mean)
    steady = pot_of(study).duration is None
    _render(
        "fvOptions",
        case,
        "constant/fvOptions",
        study,
        storage=conditions.storage / (water.density * water.heat_capacity),
        momentum_step=step if steady else None,
    )
    conditions.write(case)


def _spelt(values: Values) -> str:
    same = values.min() == values.max()
    return f"uniform {values.min():.12g}" if same else nonuniform(values.tolist())


def render_control(case: Path, study: Study, end: float, window: float) -> None:
    """Have the solver run until ``end``, and write its fields and means after each ``window``."""
    pot = pot_of(study)
    _render(
        "controlDict",
        case,
        "system/controlDict",
        study,
        solver=solver_name(pot),
        transient=pot.duration is not None,
        end=end,
        window=window,
        probes=nearest_inside(case, [probe.position for probe in pot.probes]),
        sensor=nearest_inside(case, [pot.sensor] if pot.sensor else []),
    )


def render_alone(case: Path, study: Study, start: float) -> None:
    """Set up a steady case so that ``./Allrun`` continues from ``start``, or solves it anew."""
    window = window_length(study)
    render_control(case, study, max(start + 2 * window, _WINDOWS_ALONE * window), window)


def render_ranks(case: Path, study: Study, ranks: int) -> None:
    """Split the plan into ``ranks`` columns of water, as nearly square as their number allows."""
    across = max(n for n in range(1, math.isqrt(ranks) + 1) if ranks % n == 0)
    split = (ranks // across, across, 1)
    _render("decomposeParDict", case, "system/decomposeParDict", study, ranks=ranks, split=split)


def _render(template: str, case: Path, name: str, study: Study, /, **values: object) -> None:
    """Write one of the files that change from window to window."""
    render_file(f"pot_window/{template}", case, name, pot_of(study).openfoam, **values)
    keep_originals(case, [name])
