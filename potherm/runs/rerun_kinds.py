"""One interface to the stages of a plate, a pot and a bath, for cases that are solved again."""

from pathlib import Path
from typing import TypeVar

from pydantic import ValidationError

from potherm import store
from potherm.base.errors import InputError
from potherm.base.files import read_record
from potherm.cases.alone import render_scripts, solved_alone
from potherm.cases.bath.render import SOLVER as BATH_SOLVER
from potherm.cases.plate.render import REGIONS
from potherm.cases.pot.render import solver_name
from potherm.cases.water import SOLVER
from potherm.foam.integrity import require_file
from potherm.foam.resources import Needs
from potherm.postprocessing.bath.result import BathResult
from potherm.postprocessing.plate.result import (
    PlateResult,
)
from potherm.postprocessing.pot.result import (
    PotResult,
)
from potherm.runs.bath import identity as bath_case
from potherm.runs.bath import stages as bath_stages
from potherm.runs.bath.identity import cfd_of
from potherm.runs.needs import plate_needs, pot_needs
from potherm.runs.plate import identity as plate_case
from potherm.runs.plate import stages as plate
from potherm.runs.pot import identity as pot_case
from potherm.runs.pot import stages as pot_stages
from potherm.runs.whole import require_returned
from potherm.site.well_mixed import pot_of
from potherm.study.bath_cfd import BathCfd
from potherm.study.limits import Limits
from potherm.study.model import Study
from potherm.study.openfoam import Overrides
from potherm.study.plate import Plate
from potherm.study.pot import Pot
from potherm.study.source import Body

SETTINGS = ("limits", "solver", "cluster")
"""The sections that may differ between a case and its rerun."""

_Meshed = TypeVar("_Meshed", Plate, Pot, BathCfd)


class _Plate:
    name: Body = "plate"
    regions: tuple[str, ...] = REGIONS

    def study(self, folder: Path, settings: Study, refine: float) -> Study:
        case = plate_case.stored_case(folder)
        inputs = dict(case) | {"plate": _refined(case.plate, refine)}
        study = Study.model_validate(inputs | _settings(settings))
        plate_case.require_affordable(study.plate, study.solver, "--refine")
        return study

    def overrides(self, study: Study) -> Overrides:
        return study.openfoam

    def with_overrides(self, study: Study, own: Overrides) -> Study:
        return study.replace(openfoam=own)

    def case_name(self, study: Study) -> str:
        return plate_case.case_name(study.case)

    def needs(self, study: Study) -> Needs:
        return plate_needs(study.case, study.solver)

    def is_steady(self, study: Study) -> bool:
        return True

    def build(self, study: Study, folder: Path, ranks: int) -> None:
        plate.mesh_case(study.case, folder)
        plate.render_case(folder, study.solver.replace(ranks=ranks), study.cluster)

    def finish(self, study: Study, folder: Path, ranks: int) -> None:
        plate.solve_case(folder, study.solver, ranks)
        plate.extract_case(folder)

    def adopt(self, study: Study, folder: Path) -> None:
        if _came_back(folder, SOLVER):
            plate.adopt_solution(folder)
            plate.extract_case(folder)

    def judged(self, folder: Path, limits: Limits) -> PlateResult:
        return plate_case.read_result(folder, limits)


class _Pot:
    name: Body = "pot"
    regions: tuple[str, ...] = ("",)

    def study(self, folder: Path, settings: Study, refine: float) -> Study:
        stored = pot_case.stored_study(folder)
        study = stored.replace(pot=_refined(pot_of(stored), refine), **_settings(settings))
        pot_case.require_solvable(study)
        return study

    def overrides(self, study: Study) -> Overrides:
        return pot_of(study).openfoam

    def with_overrides(self, study: Study, own: Overrides) -> Study:
        return study.replace(pot=pot_of(study).replace(openfoam=own))

    def case_name(self, study: Study) -> str:
        return pot_case.case_name(study)

    def needs(self, study: Study) -> Needs:
        return pot_needs(study)

    def is_steady(self, study: Study) -> bool:
        return pot_of(study).duration is None

    def build(self, study: Study, folder: Path, ranks: int) -> None:
        pot_stages.mesh_case(study, folder)
        pot_stages.render_case(folder)
        needs = self.needs(study).on(ranks)
        render_scripts(folder, solver_name(pot_of(study)), needs, study.cluster)

    def finish(self, study: Study, folder: Path, ranks: int) -> None:
        pot_stages.solve_case(folder, ranks)
        pot_stages.extract_case(folder)

    def adopt(self, study: Study, folder: Path) -> None:
        """Read the returned fields; if the pot has not yet settled and is unedited, carry on."""
        solver = solver_name(pot_of(study))
        if _came_back(folder, solver):
            require_returned(folder, solver)
            self.finish(study, folder, 1)

    def judged(self, folder: Path, limits: Limits) -> PotResult:
        return pot_stages.load_result(pot_case.stored_study(folder).replace(limits=limits), folder)


class _Bath:
    name: Body = "bath"
    regions: tuple[str, ...] = ("",)

    def study(self, folder: Path, settings: Study, refine: float) -> Study:
        stored = bath_case.stored_study(folder)
        study = stored.replace(bath_cfd=_refined(cfd_of(stored), refine), **_settings(settings))
        bath_case.require_solvable(study)
        return study

    def overrides(self, study: Study) -> Overrides:
        return cfd_of(study).openfoam

    def with_overrides(self, study: Study, own: Overrides) -> Study:
        return study.replace(bath_cfd=cfd_of(study).replace(openfoam=own))

    def case_name(self, study: Study) -> str:
        return bath_case.case_name(study)

    def needs(self, study: Study) -> Needs:
        return bath_case.bath_needs(study)

    def is_steady(self, study: Study) -> bool:
        return False

    def build(self, study: Study, folder: Path, ranks: int) -> None:
        bath_stages.mesh_case(study, folder)
        bath_stages.render_case(folder, study.cluster, ranks)

    def finish(self, study: Study, folder: Path, ranks: int) -> None:
        bath_stages.solve_case(folder, ranks)
        bath_stages.extract_case(folder)

    def adopt(self, study: Study, folder: Path) -> None:
        """Read the returned fields; if the plate does not yet agree with them, carry on."""
        if _came_back(folder, BATH_SOLVER):
            self.finish(study, folder, 1)

    def judged(self, folder: Path, limits: Limits) -> BathResult:
        return bath_stages.load_result(folder)


Kind = _Plate | _Pot | _Bath
KINDS: dict[str, Kind] = {"plate": _Plate(), "pot": _Pot(), "bath": _Bath()}


def kind_of(folder: Path) -> Kind:
    """Return the kind of the case in ``folder``."""
    require_file(folder, store.INPUTS)
    name = read_record(folder / store.INPUTS).get("kind")
    if name not in KINDS:
        raise InputError(f"{folder}: not a case of a plate, a pot or a bath")
    return KINDS[name]


def _settings(study: Study) -> dict[str, object]:
    return {name: getattr(study, name) for name in SETTINGS}


def _refined(section: _Meshed, factor: float) -> _Meshed:
    resolution = float(f"{section.resolution * factor:.15g}")
    try:
        return section if factor == 1 else section.replace(resolution=resolution)
    except ValidationError as error:
        first = error.errors()[0]
        cause = first.get("ctx", {}).get("error", first["msg"])
        raise InputError(f"--refine: that makes the resolution {resolution:g}; {cause}") from None


def _came_back(folder: Path, solver: str) -> bool:
    """Tell whether ``Allrun`` has solved a case or it has its result; refuse any other."""
    if solved_alone(folder, solver):
        return True
    if not store.result_file(folder).is_file():
        raise InputError(
            f"{folder}: log.{solver} is missing, or is not from ./Allrun, which tests the solver "
            "before it is trusted. Solve the case with ./Allrun or 'sbatch job.slurm'."
        )
    return False
