"""A pot case's identity and size, and the checks that span the study's sections."""

import math
from pathlib import Path

from pydantic import ValidationError

from potherm import store
from potherm.base.constants import ZERO_CELSIUS
from potherm.base.errors import InputError
from potherm.base.files import read_record
from potherm.base.tables import celsius
from potherm.postprocessing.pot.result import (
    PotInputs,
)
from potherm.runs.plate import identity as plate_case
from potherm.runs.pot.history import (
    HISTORY_KEYS,
    history_keys,
    plate_capacity,
    require_history_solvable,
)
from potherm.site.well_mixed import expected_water, pot_of
from potherm.study.base import KeyProblem, first_problem
from potherm.study.checks import check_count, check_law_has, require_deciding
from potherm.study.experiment import Combination
from potherm.study.identity import identifying, without
from potherm.study.model import Study
from potherm.study.openfoam import BUILT_IN, Changes
from potherm.study.paths import with_values
from potherm.study.pot import Pot

MODEL_REVISION = 1
"""Raise this when a change to mesh, templates or stopping rule changes results."""

_STANDARD_CELLS = 20_000
_LEAST_CELLS_A_RANK = 8_000
_CLEARANCE = 0.02  # m, round the plate and above it
_FASTEST_INFLOW = 5.0  # m/s
_COLDEST = ZERO_CELSIUS + 8  # nearer to 4 °C, water's density is far from linear in temperature
_LEAST_FEED_EXCESS = 1.0  # K
_WEATHER_KEYS = {"air_temperature", "open_air_temperature", "wind", "humidity"}
_NOT_DECIDING = ("cfd", "sweep", "comfort", "ranks", "max_iterations", "openfoam")


def case_study(study: Study) -> Study:
    """Return the part of a study that one pot case needs."""
    stated = study.stated()
    pot = {k: v for k, v in stated.get("pot", {}).items() if k not in ("cfd", "sweep", "ranks")}
    pot = without(pot, *HISTORY_KEYS) | history_keys(study)
    weather = {k: v for k, v in stated.get("weather", {}).items() if k in _WEATHER_KEYS}
    part = {"pot": pot, "feed": study.feed, "weather": weather}
    if pot_of(study).has_plate:
        bath = study.bath.replace(temperature=round(expected_water(study).temperature, 2))
        part |= {"plate": study.plate, "bath": bath, "solver": study.solver.replace(ranks=1)}
        part |= {"openfoam": study.openfoam} if study.openfoam != BUILT_IN else {}
    return Study.model_validate(part)


def case_name(study: Study) -> str:
    """Return the name of the case's folder: sizes in cm, feed in g/s, lid, and a hash.

    >>> case_name(Study()).rpartition("_")[0]
    'pot_d200_h70_side_30gs_closed'
    """
    pot = pot_of(study)
    own = without(identifying(pot), *_NOT_DECIDING, *HISTORY_KEYS) | history_keys(study)
    if not pot.has_plate or pot.plate_centre == pot.well.centre:
        own = without(own, "plate_position")
    deciding = {
        "revision": MODEL_REVISION,
        "pot": own | {"probes": [without(probe, "name") for probe in own["probes"]]},
        "feed": identifying(study.feed),
        "weather": study.weather.model_dump(mode="json", include=_WEATHER_KEYS),
        **Changes.of(pot.openfoam).identity,
    }
    if pot.has_plate:
        deciding["plate"] = plate_case.case_name(case_study(study).case)
    if capacity := plate_capacity(study):  # a steady plate's name leaves it out
        deciding["plate_capacity"] = round(capacity)
    words = [
        pot.plan.label,
        f"h{pot.depth * 100:.4g}",
        pot.feed_through,
        f"{study.feed.flow * 1e3:.5g}gs",
        "open" if pot.lid.open else "closed",
    ]
    return "_".join(["pot", *words, store.digest(deciding)])


def stored_study(folder: Path) -> Study:
    """Return the inputs of the pot case in ``folder``."""
    path = folder / store.INPUTS
    if not path.is_file() or (record := read_record(path)).get("kind") != "pot":
        raise InputError(f"{folder}: not a pot case; those are in results/cases")
    return Study.model_validate(record["inputs"])


def described(study: Study) -> PotInputs:
    """Return the case's chief inputs under the keys that results use."""
    pot = pot_of(study)
    return PotInputs(
        shape=pot.shape,
        spans_m=list(pot.plan.spans),
        depth_m=pot.depth,
        lid_open=pot.lid.open,
        feed_through=pot.feed_through,
        flow_kg_s=study.feed.flow,
        feed_K=study.feed.temperature,
        duration_s=pot.duration,
        turbulence=pot.turbulence,
        resolution=pot.resolution,
    )


def estimated_cells(study: Study) -> int:
    """Return the size of the pot's mesh, to within a factor of about two."""
    return round(_STANDARD_CELLS * math.pow(pot_of(study).resolution, 2.4))


def ranks_for(study: Study, cores: int) -> int:
    """Return the MPI ranks for a pot case that may use ``cores`` cores."""
    useful = pot_of(study).ranks or estimated_cells(study) // _LEAST_CELLS_A_RANK
    return max(1, min(useful, cores))


def require_solvable(study: Study) -> None:
    """Raise `InputError`, naming the key, if the study's pot cannot be solved in 3D."""
    pot, water = pot_of(study), expected_water(study)
    if (cells := estimated_cells(study)) > study.solver.max_cells:
        raise InputError(
            f"pot.resolution: a mesh of about {cells:,} cells is more than the limit of "
            f"{study.solver.max_cells:,}; raise solver.max_cells if it is meant"
        )
    if water.temperature < _COLDEST:
        raise InputError(
            f"{'pot.temperature' if pot.duration or pot.temperature < _COLDEST else 'feed.flow'}: "
            f"the water would be at {celsius(water.temperature)} or less, and the Boussinesq "
            f"model needs at least {celsius(_COLDEST, 0)}"
        )
    require_history_solvable(study, cells, _COLDEST)
    if pot.has_plate:
        _require_room_for_plate(study)
        if study.feed.temperature < water.temperature + _LEAST_FEED_EXCESS:
            raise InputError(
                f"feed.temperature: the plate needs a feed at least {_LEAST_FEED_EXCESS:g} K "
                f"warmer than the pot, which would be at {celsius(water.temperature)}"
            )
    else:
        _require_openings_apart(pot)
    for name in ("outlet",) if pot.has_plate else ("inlet", "outlet"):
        speed = study.feed.flow / water.density / getattr(pot, name).side ** 2
        if speed > _FASTEST_INFLOW:
            raise InputError(
                f"pot.{name}.diameter: the feed would pass the {name} at {speed:.3g} m/s; "
                f"at most {_FASTEST_INFLOW:g} m/s is allowed"
            )


def _require_openings_apart(pot: Pot) -> None:
    heights = [pot.height_of(opening) for opening in (pot.inlet, pot.outlet)]
    aside = math.dist(pot.place_of(pot.inlet), pot.place_of(pot.outlet))
    needed = pot.inlet.diameter + pot.outlet.diameter
    if max(aside, abs(heights[0] - heights[1])) < needed:
        key = "position" if pot.outlet.position else "angle"
        raise InputError(
            f"pot.outlet.{key}: the outlet touches the inlet; their centres must be at least "
            f"{needed:g} m apart, in height or along the wall"
        )


def _require_room_for_plate(study: Study) -> None:
    pot, plate = pot_of(study), study.plate
    if not plate.is_level:
        raise InputError(
            "plate.profile: in the pot's mesh the plate is a flat block, which does not describe "
            "a profile. Solve the pot with a level plate, or set pot.cfd to false."
        )
    floor, top = pot.clear_floor, plate.gap + plate.thickness
    if plate.diameter > floor - 2 * _CLEARANCE:
        if pot.plate_position and plate.diameter <= pot.well.clear_diameter - 2 * _CLEARANCE:
            x, y = pot.well.centre
            raise InputError(
                f"pot.plate_position: {list(pot.plate_position)} m is {floor / 2:.3g} m from the "
                f"floor's edge, and a plate of {plate.diameter:g} m needs "
                f"{plate.radius + _CLEARANCE:g} m; it fits at [{x:.3g}, {y:.3g}] m"
            )
        floor = pot.well.clear_diameter
        raise InputError(
            f"plate.diameter: a plate of {plate.diameter:g} m does not fit the pot's floor, which "
            f"is {floor:g} m wide; at most {floor - 2 * _CLEARANCE:g} m is allowed"
        )
    if top > pot.depth - _CLEARANCE:
        raise InputError(
            f"plate.thickness: a plate {top:g} m high is not under water {pot.depth:g} m deep; "
            f"at most {pot.depth - _CLEARANCE - plate.gap:g} m is allowed"
        )
    for number, probe in enumerate(pot.probes, 1):
        x, y, z = probe.position
        if math.dist((x, y), pot.plate_centre) < plate.radius and z < top:
            raise InputError(f"pot.probes: probe {probe.name or number} lies inside the plate")
    plate_case.require_affordable(plate, study.solver, "plate.resolution")


def swept_studies(study: Study) -> list[tuple[Combination, Study]]:
    """Return each combination of ``pot.sweep``, with its solvable study."""
    sweep = pot_of(study).sweep
    if not (sweep and sweep.swept):
        raise InputError("pot.sweep: give a list of values for at least one key")
    try:
        check_count(sweep, study.solver, "pot.sweep")
    except KeyProblem as problem:
        raise InputError(f"{problem.key}: {problem}") from None
    combinations = sweep.combinations()
    found = [(each, _varied(study, each)) for each in combinations]
    require_deciding(sweep, combinations, lambda each: case_name(_varied(study, each)), "pot.sweep")
    return found


def _varied(study: Study, combination: Combination) -> Study:
    kept = {"sweep": None, "pot.sweep": None, "pot.seat": pot_of(study).seat}
    try:
        varied = Study.model_validate(with_values(study, kept | dict(combination.values)))
        check_law_has(combination.values, varied.bath)
        require_solvable(varied)
    except ValidationError as error:
        at, message = first_problem(error)
        key = ".".join(map(str, at))
        raise InputError(f"pot.sweep, at {combination}: {key}: {message}") from None
    except InputError as error:
        raise InputError(f"pot.sweep, at {combination}: {error}") from None
    return varied
