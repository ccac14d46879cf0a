"""A bath case's identity and size."""

import math
from pathlib import Path

from potherm import store
from potherm.base.errors import InputError
from potherm.base.files import read_record
from potherm.foam.resources import MOST_TASKS, Needs
from potherm.meshing.bath.layout import bath_layout
from potherm.runs.plate import identity as plate_case
from potherm.study.bath_cfd import BathCfd
from potherm.study.changes import changed
from potherm.study.guard import Guard
from potherm.study.identity import identifying, without
from potherm.study.model import Study
from potherm.study.openfoam import BUILT_IN, Changes
from potherm.study.plate import Bath

MODEL_REVISION = 1
"""Raise this when a change to mesh, templates or stopping rule changes results."""

_LEAST_CELLS_A_RANK = 4_000
_STEPS_A_SECOND = 40  # with two pressure correctors, and allowing for a run that must be extended
_START_S = 30


def cfd_of(study: Study) -> BathCfd:
    """Return the study's `bath_cfd`, or the default one."""
    return study.bath_cfd or BathCfd()


def case_study(study: Study) -> Study:
    """Return the part of a study that a bath case needs. The case computes its own h."""
    cfd = {key: value for key, value in cfd_of(study).stated().items() if key != "ranks"}
    part = {
        "plate": study.case.wedge.plate,
        "feed": study.feed,
        "bath": Bath(temperature=study.bath.temperature),
        "bath_cfd": cfd,
        "solver": study.solver.replace(ranks=1),
    }
    own = {"openfoam": study.openfoam} if study.openfoam != BUILT_IN else {}
    return Study.model_validate(part | own)


def case_name(study: Study) -> str:
    """Return the name of the case's folder: the plate's diameter in mm, its guard, and a hash.

    >>> case_name(Study()).rpartition("_")[0]
    'bath_d630_bare'
    """
    case, cfd = case_study(study).case, cfd_of(study)
    deciding = {
        "revision": MODEL_REVISION,
        "plate": plate_case.case_name(case),
        "cfd": without(identifying(cfd), "ranks", "openfoam"),
        **Changes.of(cfd.openfoam).identity,
    }
    words = [f"d{case.plate.diameter * 1e3:.5g}", "guarded" if case.plate.guard else "bare"]
    words += [f"s{math.degrees(cfd.sector):.3g}"] if cfd.sector else []
    return "_".join(["bath", *words, store.digest(deciding)])


def stored_study(folder: Path) -> Study:
    """Return the inputs of the bath case in ``folder``."""
    path = folder / store.INPUTS
    if not path.is_file() or (record := read_record(path)).get("kind") != "bath":
        raise InputError(f"{folder}: not a bath case; those are in results/cases")
    return Study.model_validate(record["inputs"])


def ranks_for(study: Study, cores: int) -> int:
    """Return the MPI ranks for a bath case that may use ``cores`` cores."""
    cfd = cfd_of(study)
    return max(
        1, min(cfd.ranks or bath_layout(study.plate, cfd).cells // _LEAST_CELLS_A_RANK, cores)
    )


def bath_needs(study: Study) -> Needs:
    """Return the size of a bath's solve, on the ranks that are stated or that its mesh can use."""
    cfd = cfd_of(study)
    steps = round((_START_S + cfd.duration) * _STEPS_A_SECOND * cfd.resolution)
    return Needs(
        bath_layout(study.plate, cfd).cells, steps, cfd.ranks or ranks_for(study, MOST_TASKS)
    )


def widest_guarded(study: Study) -> Study:
    """Return the study with the largest plate that its search may choose, to size a job by."""
    search, plate = study.optimize, study.plate
    guard = (search.guard_of(plate) if search else plate.guard) or Guard()
    diameter = max((search and search.diameter) or [plate.diameter])
    return changed(study, plate=changed(plate, diameter=diameter, guard=guard))


def require_solvable(study: Study) -> None:
    """Raise `InputError`, naming the key, if the bath round the study's plate cannot be solved."""
    plate, cfd = study.case.plate, cfd_of(study)
    if not plate.is_level:
        raise InputError(
            "plate.profile: in the bath's mesh the plate is a flat block, which does not describe "
            "a profile"
        )
    if plate.underside_loss:
        raise InputError("plate.underside_loss: in the bath's mesh the plate lies on the floor")
    if cfd.cover and not plate.guard:
        raise InputError("bath_cfd.cover: the mat lies on a guard, so state plate.guard too")
    if (cells := bath_layout(plate, cfd).cells) > study.solver.max_cells:
        raise InputError(
            f"bath_cfd.{'sector' if cfd.sector else 'resolution'}: a mesh of {cells:,} cells is "
            f"more than the limit of {study.solver.max_cells:,}; raise solver.max_cells if it is "
            "meant"
        )
    plate_case.require_affordable(study.case.wedge.plate, study.solver, "plate.resolution")
