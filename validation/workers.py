"""Running cases side by side, and scripts one after another."""

import os
import subprocess
import sys
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import NoReturn, TypeVar

from potherm.foam.resources import usable_cores

CORES = int(os.environ.get("CORES") or usable_cores())

_A = TypeVar("_A")
_B = TypeVar("_B")


def in_parallel(function: Callable[[_A], _B], items: Iterable[_A]) -> list[_B]:
    """Map ``function`` over ``items``, one solver to a core."""
    with ThreadPoolExecutor(CORES) as pool:
        return list(pool.map(function, items))


def run_scripts(package: str, names: Sequence[str]) -> NoReturn:
    """Run each module of ``package`` to its end, and exit with the names of those that failed."""
    failed = []
    for name in names:
        print(f"== {package}.{name}", flush=True)
        if subprocess.run([sys.executable, "-m", f"{package}.{name}"], check=False).returncode:
            failed.append(name)
    sys.exit(f"{package}: failed: {', '.join(failed)}" if failed else 0)
