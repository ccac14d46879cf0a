"""From a study's optimum, or its own plate, to ``workshop.json`` and its files."""

import shutil
from pathlib import Path

from potherm import store
from potherm.files import read_record
from potherm.postprocessing.plate.tables import verdict
from potherm.records import read
from potherm.runs.plate.stages import solve_unless_stored
from potherm.study.model import Study
from potherm.topics import assess, pot
from potherm.topics.assess.result import Assessment
from potherm.topics.design.result import parse_design
from potherm.topics.optimum.result import Optimum
from potherm.topics.workshop import FOLDER, TOPIC
from potherm.topics.workshop.order import Order, order_of
from potherm.topics.workshop.result import Workshop


def run_workshop(study: Study, out: Path, in_pot: bool = False) -> Workshop:
    """Draw the plate if it may be built. With ``in_pot``, that needs ``pot-optimum.json`` too."""
    shutil.rmtree(out / FOLDER, ignore_errors=True)
    if study.design:
        found = _of_design(out)
    else:
        found = _of_optimum(study, out, in_pot) if study.optimize else _of_plate(study, out)
    store.write_summary(out / TOPIC.file, found, study)
    return found


def _refusal(problem: str) -> Workshop:
    problem = problem.removesuffix(".")
    return Workshop(problem=problem, warnings=[f"{problem[0].upper()}{problem[1:]}."])


def _of_design(out: Path) -> Workshop:
    """Name the files that the design has written, so that there is one set of them."""
    design = parse_design(read_record(out / "design.json"))
    if not design.safe:
        return _refusal(design.problem or "the design has no safe plate")
    return design.workshop or _refusal("design.json has no cutting files: delete it and run again")


def _of_optimum(study: Study, out: Path, in_pot: bool) -> Workshop:
    optimum = read(Optimum, out / "optimum.json")
    if not optimum.feasible:
        return _refusal(f"no feasible plate: {optimum.problem}")
    if in_pot and (check := read_record(out / pot.OPTIMUM.file))["status"] == "failed":
        return _refusal(f"the check in the pot failed ({check['reason']})")
    if in_pot and (danger := pot.danger_in_pot(check)):
        return _refusal(danger)
    return _drawn(order_of(study, optimum, out), optimum.limits["pressure_drop"].value, out)


def _of_plate(study: Study, out: Path) -> Workshop:
    solved = solve_unless_stored(study, out)
    if solved.status == "failed":
        return _refusal(f"the plate could not be solved ({solved.reason}); see {solved.log}")
    if not solved.feasible:
        return _refusal(f"the plate is {verdict(solved)}")
    assessment = read(Assessment, out / assess.TOPIC.file) if study.asks_for_assessment else None
    order = Order(study, solved.name, study.case, study.case, assessment)
    return _drawn(order, solved.pressure_drop_Pa, out)


def _drawn(order: Order, pressure_drop: float, out: Path) -> Workshop:
    if order.refusal:
        return _refusal(order.refusal)
    from potherm.topics.workshop.files import write_workshop  # gmsh, ezdxf and matplotlib

    return write_workshop(order, pressure_drop, out, FOLDER)
