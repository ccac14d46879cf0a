"""Continuing a time history that was solved for a shorter time."""

import shutil
from pathlib import Path

from potherm import store
from potherm.base.errors import InputError
from potherm.base.files import read_record, write_text
from potherm.cases.alone import render_scripts
from potherm.cases.pot.render import solver_name
from potherm.foam.integrity import CHECKSUMS
from potherm.runs.needs import pot_needs
from potherm.runs.origin import afresh, is_edited
from potherm.runs.pot.identity import case_name, case_study
from potherm.runs.whole import require_solution
from potherm.site.well_mixed import pot_of
from potherm.solving.pot.legs import Legs
from potherm.study.model import Study

_NOT_COPIED = (store.INPUTS, store.RENDERED, store.SOLUTION, store.RESULT, CHECKSUMS)


def longest_stored(study: Study, out: Path) -> Path | None:
    """Return the longest converged case in ``out`` that is the study's history, but shorter."""
    if (duration := pot_of(study).duration) is None:
        return None
    found = {}
    for folder in store.case_folder(out, case_name(study)).parent.glob("pot_*"):
        if (folder / store.RESULT).is_file() and Legs.exist(folder):
            try:
                solved = read_record(folder / store.RESULT)
                shorter = study.replace(pot=pot_of(study).replace(duration=solved["duration_s"]))
                if solved["duration_s"] < duration and case_name(shorter) == folder.name:
                    require_solution(folder, history=True)
                    if solved["status"] == "converged" and not is_edited(folder):
                        found[solved["duration_s"]] = folder
            except (InputError, ValueError):  # a damaged case, or another pot, is of no use here
                continue
    return found[max(found)] if found else None


def extend(shorter: Path, study: Study, folder: Path) -> None:
    """Copy the ``shorter`` case into ``folder``, as the start of the study's longer history."""
    left_out = shutil.ignore_patterns("VTK", "figures", "log.*Foam")

    def ignore(where: str, names: list[str]) -> set[str]:
        return {*left_out(where, names), *_NOT_COPIED} if Path(where) == shorter else set()

    with afresh(folder, "pot", case_study(study).stated()):
        shutil.copytree(shorter, folder, ignore=ignore, dirs_exist_ok=True)
    render_scripts(folder, solver_name(pot_of(study)), pot_needs(study), study.cluster)
    write_text(folder / store.RENDERED, "")
