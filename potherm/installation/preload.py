"""Repairing conda-forge's OpenFOAM, whose fault lies in its libraries.

They transpose a tensor field in place, and get it wrong outside the x-y plane. That makes the gap's
friction about 50 % too high. The package has headers but no solver sources, so a correct copy of
that one function is compiled, and a script loads it ahead of the libraries.
"""

import shlex
from collections.abc import Sequence
from pathlib import Path

from potherm.base.files import atomic, write_text
from potherm.foam.environment import openfoam
from potherm.installation.cache import rebuilt_path
from potherm.installation.compiler import CORE_HEADERS, compile_file

_HEADERS = (*CORE_HEADERS, "finiteVolume/lnInclude", "meshTools/lnInclude")
_LIBRARY = "libsoundTranspose.so"
_SOURCE = """\
#include "volFields.H"

namespace Foam
{
    template tmp<volTensorField> T(const tmp<volTensorField>&);
}
"""


def conda_headers(installed: Path) -> Path | None:
    """Return the ``src`` folder of the headers, if ``installed`` is from conda's package."""
    source = installed.resolve().parents[1] / "include" / f"OpenFOAM-{openfoam().version}" / "src"
    return source if source.is_dir() else None


def preload(solvers: Sequence[Path], headers: Path) -> None:
    """Write a replacement for each of the installed ``solvers`` into the user's cache."""
    folder, lib = rebuilt_path(solvers[0]).parent, solvers[0].resolve().parents[1] / "lib"
    write_text(folder / "transpose.C", _SOURCE)
    compile_file(
        folder / "transpose.C",
        (headers / name for name in _HEADERS),
        ["-fPIC", "-shared", f"-L{lib}", "-lfiniteVolume", "-lOpenFOAM"],
        folder / _LIBRARY,
    )
    # The package looks for its MPI library under a wrong name, and falls back on a serial dummy.
    mpi = map(str, lib.glob("mpich*/libPstream.so"))
    settings = {
        "LD_LIBRARY_PATH": str(folder),  # LD_PRELOAD itself cannot hold a space
        "LD_PRELOAD": ":".join([*mpi, _LIBRARY]),
    }
    exports = "".join(
        f'export {name}={shlex.quote(value)}"${{{name}:+:${name}}}"\n'
        for name, value in settings.items()
    )
    for solver in solvers:
        with atomic(rebuilt_path(solver)) as script:
            script.write_text(f'#!/bin/sh\n{exports}exec {shlex.quote(str(solver))} "$@"\n')
            script.chmod(0o755)
