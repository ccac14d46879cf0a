"""The user's cache: rebuilt solvers, and what the turned-cavity test said of each binary."""

import fcntl
import hashlib
import json
import re
import subprocess
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import asdict, dataclass
from pathlib import Path

from potherm.base.files import to_json, write_text
from potherm.base.machine import cache_folder as cache_folder
from potherm.foam.environment import openfoam

_TEST_VERSION = 3  # raise it whenever the test asks more, so that all binaries are tested again


@dataclass(frozen=True)
class SolverVerdict:
    """A binary's fault, or none, and the size and date of each library that it was tested with."""

    fault: str | None
    libraries: dict[str, str]


_unstored: dict[Path, SolverVerdict] = {}  # kept in memory if the cache is read-only


@contextmanager
def exclusive() -> Iterator[None]:
    """Wait until no other thread or process is testing or building."""
    with ExitStack() as held:
        with suppress(OSError):  # without locks work may be done twice, but each write is atomic
            cache_folder().mkdir(parents=True, exist_ok=True)
            fcntl.flock(held.enter_context((cache_folder() / "lock").open("wb")), fcntl.LOCK_EX)
        yield


def libraries(binary: Path) -> list[Path]:
    """Return the shared libraries that ``binary`` loads in OpenFOAM's environment."""
    done = subprocess.run(
        ["ldd", binary], env=openfoam().environ, capture_output=True, text=True, check=False
    )
    return [Path(path) for path in re.findall(r"=> (/.*) \(0x", done.stdout)]


def _stamp(path: Path) -> str:
    try:
        status = path.stat()
    except OSError:
        return "missing"
    return f"{status.st_size} {int(status.st_mtime)}"


def _digest(*parts: object) -> str:
    return hashlib.sha256(json.dumps(parts, default=str).encode()).hexdigest()[:16]


def rebuilt_path(installed: Path) -> Path:
    """Return the place of an installed solver's replacement; an upgrade gives it a new one."""
    key = _digest(installed.resolve(), _stamp(installed))
    return cache_folder() / "solvers" / key / installed.name


def _verdict_path(binary: Path) -> Path:
    search_path = openfoam().environ.get("LD_LIBRARY_PATH", "")
    key = _digest(_TEST_VERSION, binary.resolve(), _stamp(binary), search_path)
    return cache_folder() / "verdicts" / f"{binary.name}-{key}.json"


def recall(binary: Path) -> SolverVerdict | None:
    """Return the verdict on ``binary``, unless it or one of its libraries has changed since."""
    try:
        file = _verdict_path(binary)
        verdict = _unstored.get(file) or SolverVerdict(**json.loads(file.read_bytes()))
        unchanged = all(_stamp(Path(path)) == was for path, was in verdict.libraries.items())
    except (OSError, ValueError, TypeError, AttributeError):
        return None
    return verdict if unchanged else None


def remember(binary: Path, fault: str | None) -> None:
    """Store the verdict on ``binary``; if the cache is read-only, for this process alone."""
    verdict = SolverVerdict(fault, {str(path): _stamp(path) for path in libraries(binary)})
    try:
        write_text(_verdict_path(binary), to_json(asdict(verdict)))
    except OSError:
        _unstored[_verdict_path(binary)] = verdict
