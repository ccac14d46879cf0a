"""The scripts with which a case runs on a machine that has OpenFOAM but not potherm."""

import shlex
from pathlib import Path

from potherm.cases import cavity
from potherm.cases.render import render_folder
from potherm.foam.integrity import CHECKSUMS
from potherm.foam.process import MPI_SETTINGS
from potherm.foam.resources import Needs
from potherm.foam.switches import FIXED_SWITCHES, IGNORED_VARIABLES
from potherm.study.cluster import Cluster
from potherm.study.openfoam import BUILT_IN

_CERTIFICATE = "Passed the turned-cavity test:"
# Far stricter than potherm's own convergence test, since Allrun cannot check the heat balance.
_STILL_K = 2e-5


def render_scripts(case: Path, solver: str, needs: Needs, cluster: Cluster) -> None:
    """Write ``Allrun``, its job script, and the cavity cases with which it tests the solver."""
    region = cavity.cavity_region(solver)
    for name, degrees in (("upright", 0), ("turned", cavity.TURN_DEGREES)):
        cavity.render_cavity(case / "check" / name, solver, "laminar", degrees, cavity.STEPS)
    render_folder(
        "alone",
        case,
        BUILT_IN,
        solver=solver,
        regions=bool(region),
        name=case.name,
        needs=needs,
        cluster=cluster,
        srun=shlex.join(cluster.srun or cluster.replace(launcher="srun").srun),
        checksums=CHECKSUMS,
        mpi_settings=MPI_SETTINGS,
        ignored_variables=IGNORED_VARIABLES,
        switches=FIXED_SWITCHES,
        certificate=_CERTIFICATE,
        still=_STILL_K,
        degrees=cavity.TURN_DEGREES,
        tolerance=cavity.TOLERANCE,
        cavity_region=region,
        cavity_fields=Path("[1-9]*", region),
        peak_speed=cavity.PEAK_SPEED,
        speed_tolerance=cavity.SPEED_TOLERANCE,
    )


def solved_alone(case: Path, solver: str) -> bool:
    """Tell whether the solver's log in ``case`` is from ``Allrun``, and so from a sound binary."""
    try:
        with (case / f"log.{solver}").open(errors="replace") as log:
            return log.readline().startswith(_CERTIFICATE)
    except FileNotFoundError:
        return False
