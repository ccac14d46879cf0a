"""Running a solver through PyFoam, with a caller watching its output line by line."""

import subprocess
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from PyFoam.Execution.BasicRunner import BasicRunner
from PyFoam.Infrastructure.Logging import foamLogger

from potherm.base.errors import InstallationError
from potherm.base.machine import variables
from potherm.foam.log import SKIPPED_FUNCTION, build_of, rejection
from potherm.foam.process import rule_out_outside_causes, srun_command, started

STOP_FILE = "stop"
"""The file whose appearance in a case makes its ``abort`` function object end the run."""

Watcher = Callable[[str], bool]
"""Called with each line of output; returns true to have the solver stop."""


@dataclass(frozen=True)
class SolverRun:
    """How one run of a solver ended: ``crash`` is the reason, or none if it ended in order."""

    crash: str | None
    seconds: float
    log: Path
    rejection: str | None = None
    """OpenFOAM's reason, if it has refused a setting."""


class _Output:
    """Stands in for PyFoam's ``FoamThread``, to feed its runner from a process of ours.

    ``FoamThread`` goes through a shell, reads a byte at a time, and waits two seconds at the end.
    """

    keyboardInterupted = False

    def __init__(self, process: "subprocess.Popen[bytes]") -> None:
        assert process.stdout is not None
        self._lines = process.stdout
        self._line = b"\n"

    def start(self) -> None:
        """Do nothing: the process is running already."""

    def check(self) -> bool:
        return bool(self._line)

    def read(self) -> None:
        self._line = self._lines.readline()

    def getLine(self) -> str:
        return self._line.decode(errors="replace").rstrip()

    def interrupt(self, pass_int: bool = False) -> None:
        raise KeyboardInterrupt

    def _unmeasured(self) -> float:
        return 0.0

    cpuTime = cpuUserTime = cpuSystemTime = wallTime = usedMemory = _unmeasured


def _open_pyfoams_log() -> None:
    """Open PyFoam's own log, once. If the home folder is not writable, use a temporary folder.

    PyFoam always opens this log, and has no setting for its path, which it derives from ``HOME``
    and ``USER``.
    """
    try:
        foamLogger()
    except OSError:
        with (
            tempfile.TemporaryDirectory(prefix="potherm-", ignore_cleanup_errors=True) as home,
            variables(HOME=home, USER=""),
        ):
            foamLogger()


class _Runner(BasicRunner):  # type: ignore[misc]
    """PyFoam's runner, which keeps the log and recognises OpenFOAM's ways of failing."""

    def __init__(self, case: Path, solver: Path, log: Path, watch: Watcher | None) -> None:
        _open_pyfoams_log()
        super().__init__([solver.name, "-case", str(case)], silent=True, writeState=False)
        self.logFile = str(log)
        self.skipped = False
        self._watch = watch
        self._stop_file = case / STOP_FILE

    def lineHandle(self, line: str) -> None:
        self.skipped = self.skipped or SKIPPED_FUNCTION in line
        if self._watch is not None and (self.skipped or self._watch(line)):
            self._watch = None
            self._stop_file.touch()


def run_solver(
    case: Path,
    solver: Path,
    *,
    ranks: int = 1,
    watch: Watcher | None = None,
    log: str | None = None,
) -> SolverRun:
    """Run ``solver`` on ``case`` (decomposed, if ``ranks`` > 1) until it ends or is stopped.

    A crash is reported in the result. An interrupt, a full disk or a solver without MPI raises.
    """
    path = case / (log or f"log.{solver.name}")
    (case / STOP_FILE).unlink(missing_ok=True)
    runner = _Runner(case, solver, path, watch)
    start = time.perf_counter()
    with started(case, [solver], subprocess.PIPE, ranks) as process:
        runner.run = _Output(process)
        runner.start()
        status = process.wait()
    seconds = time.perf_counter() - start
    (case / STOP_FILE).unlink(missing_ok=True)
    rule_out_outside_causes(case, solver.name, status)
    if status and ranks > 1 and b"dummy Pstream" in path.read_bytes():
        raise InstallationError(f"{solver} was built without MPI, so give each case one core")
    if status and ranks > 1 and srun_command() and not build_of(path):
        raise InstallationError(
            f"cluster.launcher: srun could not start {solver.name}; see {path}. "
            "Give it the --mpi option that this cluster needs, or use mpirun."
        )
    crash = None
    if runner.fatalError:
        crash = "the solver stopped with a fatal error"
    elif status or not runner.runOK():
        crash = "the solver crashed"
    refused = rejection(path.read_text(errors="replace")) if crash or runner.skipped else None
    return SolverRun(crash, seconds, path, refused)
