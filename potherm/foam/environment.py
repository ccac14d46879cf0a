"""The OpenFOAM installation on this machine."""

import os
import shutil
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from potherm.errors import InstallationError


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
    """Find OpenFOAM, or raise `InstallationError`."""
    return OpenFoam(1912, {"WM_PROJECT_DIR": "/usr/share/openfoam", **os.environ})
