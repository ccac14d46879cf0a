"""Running the plate's validation cases side by side, and its studies through the workflow."""

import os
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

CORES = int(os.environ.get("CORES") or os.cpu_count() or 1)

_A, _B = TypeVar("_A"), TypeVar("_B")


def in_parallel(function: Callable[[_A], _B], items: Iterable[_A]) -> list[_B]:
    """Map ``function`` over ``items``, one solver to a core."""
    with ThreadPoolExecutor(CORES) as pool:
        return list(pool.map(function, items))
