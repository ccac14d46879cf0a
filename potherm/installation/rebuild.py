"""Compiling solvers without vectorisation, against the installed libraries."""

import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from potherm.errors import InstallationError
from potherm.files import atomic, write_text
from potherm.foam.environment import openfoam
from potherm.installation.cache import libraries, rebuilt_path
from potherm.installation.source import source_tree

_FLAGS = ("-w", "-fpermissive", "-O3", "-fno-tree-vectorize", "-DNoRepository", "-DWM_DP")
_CORE_HEADERS = ("OpenFOAM/lnInclude", "OSspecific/POSIX/lnInclude")
_NOT_HEADERS = {"lnInclude", "Make", "config", "noLink"}


def rebuild(solvers: Sequence[Path]) -> None:
    """Compile a replacement for each of the installed ``solvers`` into the user's cache."""
    if not shutil.which("g++", path=openfoam().environ.get("PATH")):
        raise InstallationError("g++ is missing: sudo apt-get install g++")
    with tempfile.TemporaryDirectory(prefix="potherm-build-") as folder:
        scratch = Path(folder)
        tree = source_tree(solvers[0], scratch / "apt")
        commands = [_command(solver, tree, scratch / "include") for solver in solvers]
        with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
            list(pool.map(_compile, solvers, commands))


def _command(installed: Path, tree: Path, includes: Path) -> list[str]:
    """Return the compiler's command, but for its output, as the solver's Make/options asks."""
    source = next((tree / "applications" / "solvers").rglob(f"{installed.name}.C"), None)
    if source is None:
        raise InstallationError(f"{tree} does not hold the source of {installed.name}")
    options = (source.parent / "Make" / "options").read_text()
    folders = [source.parent]
    for name in [*re.findall(r"-I(\S+)", options), *(f"$(LIB_SRC)/{h}" for h in _CORE_HEADERS)]:
        folder = source.parent / name.replace("$(LIB_SRC)", str(tree / "src"))
        if folder.name == "lnInclude" and not folder.is_dir():
            folder = _flattened(folder.parent, includes / folder.parent.relative_to(tree))
        folders.append(folder)
    version = openfoam().version
    label_size = openfoam().environ.get("WM_LABEL_SIZE", "32")
    linked = libraries(installed)
    return [
        "g++",
        "-std=c++11" if version < 2312 else "-std=c++17",
        *_FLAGS,
        f"-DOPENFOAM={version}",
        f"-DWM_LABEL_SIZE={label_size}",
        *(f"-I{folder}" for folder in folders),
        str(source),
        # Models register themselves when their library is loaded, so none may be dropped.
        "-Wl,--no-as-needed",
        *dict.fromkeys(f"-L{library.parent}" for library in linked),
        *re.findall(r"(?<!\S)-l\w+", options),
        *("-lOpenFOAM", "-lPstream", "-ldl", "-lm"),
    ]


def _flattened(library: Path, target: Path) -> Path:
    """Link all of a library's files into one folder, as wmake does, but outside its tree."""
    target = target / "lnInclude"
    if not target.is_dir():
        target.mkdir(parents=True)
        for folder, subfolders, files in os.walk(library):
            subfolders[:] = sorted(set(subfolders) - _NOT_HEADERS)
            for name in files:
                if not (target / name).is_symlink():
                    (target / name).symlink_to(Path(folder, name))
    return target


def _compile(installed: Path, command: list[str]) -> None:
    target = rebuilt_path(installed)
    with atomic(target) as binary:
        done = subprocess.run(
            [*command, "-o", str(binary)],
            env=openfoam().environ,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            errors="replace",
            check=False,
        )
        log = target.with_name("log.g++")
        write_text(log, f"{' '.join(command)}\n{done.stdout}")
        if done.returncode:
            raise InstallationError(f"{installed.name} did not compile; see {log}")
