"""Starting OpenFOAM's programs so that any path works and none outlives potherm."""

import errno
import os
import re
import shutil
import signal
import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from potherm.base.errors import ComputationError
from potherm.foam.environment import openfoam
from potherm.foam.log import rejection

_PLAIN_PATH = re.compile(r"[A-Za-z0-9_./+-]+")
_LEAST_FREE_BYTES = 2_000_000
_OUTSIDE_SIGNALS = (signal.SIGHUP, signal.SIGINT, signal.SIGKILL, signal.SIGTERM)

SRUN_VARIABLE = "POTHERM_SRUN"
"""The environment variable with the ``srun`` command that starts the ranks within a Slurm job."""

MPI_SETTINGS = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "OMPI_MCA_mpi_yield_when_idle": "1",
    "OMPI_MCA_hwloc_base_binding_policy": "none",
    "OMPI_MCA_btl_vader_single_copy_mechanism": "none",
    # Version 5 leaves slots and binding to its own launcher.
    "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe",
    "PRTE_MCA_hwloc_default_binding_policy": "none",
}
"""Let Open MPI 4 and 5 run in containers, and share cores with other jobs.

MPICH needs no setting: it counts no slots and binds no rank.
"""


class ProgramFailed(ComputationError):
    """An OpenFOAM program ended with an error, which its ``log`` shows."""

    def __init__(self, message: str, log: Path) -> None:
        super().__init__(message)
        self.log = log

    def __reduce__(self) -> tuple[type["ProgramFailed"], tuple[str, Path]]:
        return type(self), (str(self), self.log)


class Interrupted(ComputationError):
    """A program was ended from outside, which says nothing about its case."""


@contextmanager
def plain_path(case: Path) -> Iterator[Path]:
    """Yield a path to ``case`` that OpenFOAM accepts: it aborts on spaces and quotes."""
    case = case.resolve()
    if _PLAIN_PATH.fullmatch(str(case)):
        yield case
        return
    parent = None if _PLAIN_PATH.fullmatch(tempfile.gettempdir()) else "/tmp"
    with tempfile.TemporaryDirectory(prefix="potherm-", dir=parent) as folder:
        link = Path(folder) / "case"
        link.symlink_to(case)
        yield link


@contextmanager
def started(
    case: Path, command: Sequence[str | Path], output: int | IO[bytes], ranks: int = 1
) -> Iterator["subprocess.Popen[bytes]"]:
    """Start an OpenFOAM program on ``case``, and make sure it has ended when the block is left.

    In an argument, ``<case>`` stands for the case's folder.
    """
    with plain_path(case) as path:
        environ = {**MPI_SETTINGS, **openfoam().environ}
        program = Path(command[0])
        if not _PLAIN_PATH.fullmatch(str(program)):  # OpenFOAM is as strict with its own path
            environ["PATH"] = f"{program.parent}{os.pathsep}{environ['PATH']}"
            command = [program.name, *command[1:]]
        if ranks > 1 and (srun := srun_command()):
            launcher = openfoam().program(srun[0])
            command = [launcher, *srun[1:], f"--ntasks={ranks}", *command, "-parallel"]
        elif ranks > 1:
            # All ranks share this node. If it saw Slurm's variables, mpirun would look for other
            # nodes, or abort.
            environ = {k: v for k, v in environ.items() if not k.startswith("SLURM_")}
            command = [openfoam().program("mpirun"), "-np", str(ranks), *command, "-parallel"]
        folder = path.parent if path.is_symlink() else path
        with subprocess.Popen(
            [
                *tether("TERM"),
                *(str(word).replace("<case>", str(path)) for word in command),
                "-case",
                path,
            ],
            cwd=folder,
            env={**environ, "PWD": str(folder)},
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=subprocess.STDOUT,
        ) as process:
            try:
                yield process
            except BaseException:
                process.terminate()
                raise


def srun_command() -> list[str]:
    """Return the words that start the ranks, if this is a Slurm job that is to use ``srun``."""
    return os.environ.get(SRUN_VARIABLE, "").split() if "SLURM_JOB_ID" in os.environ else []


def tether(signal_name: str) -> list[str]:
    """Return a command prefix that has the kernel signal a program when potherm dies."""
    return ["setpriv", "--pdeathsig", signal_name] if shutil.which("setpriv") else []


def require_free_space(folder: Path) -> None:
    """Raise if the disk is full, which OpenFOAM and gmsh report badly or not at all."""
    if shutil.disk_usage(folder).free < _LEAST_FREE_BYTES:
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC), str(folder))


def rule_out_outside_causes(case: Path, name: str, status: int) -> None:
    """Raise if a program was ended by a full disk or an outside signal, and not by its case."""
    require_free_space(case)
    for number in _OUTSIDE_SIGNALS:
        if status in (-number, 128 + number):
            raise Interrupted(f"{case}: {name} was ended by {number.name}; run again to carry on")


def run_utility(case: Path, name: str, *arguments: str, log: str | None = None) -> str:
    """Run an OpenFOAM utility on ``case`` and return its output, kept in ``log.<name>``."""
    path = case / (log or f"log.{name}")
    command = [str(openfoam().program(name)), *arguments]
    with path.open("wb") as file, started(case, command, file) as process:
        status = process.wait()
    rule_out_outside_causes(case, name, status)
    if status:
        why = rejection(path.read_text(errors="replace"))
        raise ProgramFailed(f"{name} failed{f' ({why})' if why else ''}; see {path}", path)
    return path.read_text(errors="replace")
