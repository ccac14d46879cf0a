"""The OpenFOAM installation on this machine."""

import os
import re
import shutil
import subprocess
import sys
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from potherm.base.errors import InstallationError
from potherm.base.machine import keeping_freed_memory
from potherm.foam.log import last_words
from potherm.foam.switches import with_own_switches

OLDEST_RELEASE = 1912
"""The first release with the expression boundary conditions that the cases use."""

MODULES_VARIABLE = "POTHERM_MODULES"
"""The environment variable that names modules to load, for OpenFOAM's programs alone."""

_PROBE = "blockMesh"
_PRINT_ENVIRONMENT = r"printf '\0' && env -0"  # the first NUL ends a script's own output
_HOMES = (
    "/usr/lib/openfoam/openfoam[0-9]*",
    "/opt/OpenFOAM-v[0-9]*",
    "~/OpenFOAM/OpenFOAM-v[0-9]*",
)
_HOW_TO_GET = (
    f"Install OpenFOAM.com v{OLDEST_RELEASE} or later (on Debian: sudo apt-get install openfoam), "
    "or load your own with 'source .../etc/bashrc' or 'module load'."
)


@dataclass(frozen=True)
class OpenFoam:
    """An OpenFOAM.com installation: its release, such as 1912, and the environment it runs in."""

    version: int
    environ: Mapping[str, str]

    def program(self, name: str) -> Path:
        """Return the installed program of that name."""
        found = shutil.which(name, path=self.environ.get("PATH"))
        if found is None:
            raise InstallationError(f"{name} was not found. 'potherm doctor' says what to install.")
        return Path(found)


@cache
def openfoam() -> OpenFoam:
    """Find OpenFOAM, or raise `InstallationError`.

    The one on ``PATH`` (sourced, a module, conda's or Debian's) is preferred to any other.
    """
    environ = _on_path(_with_modules()) or _not_yet_sourced()
    if environ is None:
        raise InstallationError(f"OpenFOAM was not found. {_HOW_TO_GET}")
    environ = keeping_freed_memory(with_own_switches(environ))
    probe = OpenFoam(0, environ).program(_PROBE)
    done = subprocess.run(
        [probe, "-help"],
        env={**environ, "PWD": "/"},
        cwd="/",
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        errors="replace",
        check=False,
    )
    return OpenFoam(_release(probe, done.stdout + done.stderr), environ)


def _shell(*arguments: str | Path) -> tuple[dict[str, str], str]:
    """Run bash; return the environment that it prints with ``env -0``, and its stderr."""
    done = subprocess.run(
        ["bash", *arguments], stdin=subprocess.DEVNULL, capture_output=True, check=False
    )
    entries = (os.fsdecode(entry).partition("=") for entry in done.stdout.split(b"\0")[1:-1])
    return {name: value for name, _, value in entries}, done.stderr.decode(errors="replace")


def _with_modules() -> dict[str, str]:
    """Return this process's environment, after loading the modules that were asked for."""
    modules = os.environ.get(MODULES_VARIABLE, "").split()
    if not modules:
        return dict(os.environ)
    # Only a login shell is sure to know the module command.
    environ, said = _shell("-lc", f'module load "$@" && {_PRINT_ENVIRONMENT}', "bash", *modules)
    if not environ:
        raise InstallationError(
            f"cluster.modules: 'module load {' '.join(modules)}' failed: {last_words(said)}"
        )
    return environ


def _on_path(environ: dict[str, str]) -> dict[str, str] | None:
    """Return the environment for the programs on ``PATH``, or beside Python as conda has them."""
    if not shutil.which(_PROBE, path=environ.get("PATH")):
        beside_python = str(Path(sys.prefix, "bin"))
        environ["PATH"] = os.pathsep.join([*os.get_exec_path(environ), beside_python])
    probe = shutil.which(_PROBE, path=environ.get("PATH"))
    if probe is None:
        return None
    # Packages that need no sourcing still need to be told where their etc/ is.
    prefix = Path(probe).resolve().parents[1]
    for home in (environ.get("WM_PROJECT_DIR"), prefix / "share" / "openfoam", prefix):
        if home and Path(home, "etc", "controlDict").is_file():
            return {**environ, "WM_PROJECT_DIR": str(home)}
    return environ


def _not_yet_sourced() -> dict[str, str] | None:
    """Return the environment that the newest installation in a usual place sets up for itself."""
    scripts: list[Path] = []
    for pattern in _HOMES:
        home = Path(pattern).expanduser()
        scripts += home.parent.glob(f"{home.name}/etc/bashrc")
    for script in sorted(scripts, key=lambda path: path.parents[1].name[-4:], reverse=True):
        environ, _ = _shell("-c", f'source "$0"; {_PRINT_ENVIRONMENT}', script)
        if shutil.which(_PROBE, path=environ.get("PATH", "")):
            return environ
    return None


def _release(program: Path, usage: str) -> int:
    """Read the release from the end of a program's help.

    >>> _release(Path("blockMesh"), "Using: OpenFOAM-v2506 (2506) - visit www.openfoam.com")
    2506
    """
    if "openfoam.org" in usage.lower():
        raise InstallationError(
            f"{program} is from OpenFOAM.org, which has dropped the solvers that potherm uses. "
            f"Start a shell in which it is not loaded. {_HOW_TO_GET}"
        )
    found = re.search(r"^Using: OpenFOAM\D*(\d{4})", usage, re.MULTILINE)
    if found is None:
        said = last_words(usage)
        raise InstallationError(f"{program} names no OpenFOAM.com release: {said!r}. {_HOW_TO_GET}")
    if int(found[1]) < OLDEST_RELEASE:
        raise InstallationError(f"{program} is from v{found[1]}, which is too old. {_HOW_TO_GET}")
    return int(found[1])
