"""The folders in which a case, or one of its monitors, keeps each time."""

import re
from pathlib import Path

_NAME = re.compile(r"\d+(\.\d+)?")
_ROUNDING = 1e-6  # a folder's name has fewer digits than its time may have


def is_time(name: str) -> bool:
    """Tell whether a name is that of a time folder."""
    return _NAME.fullmatch(name) is not None


def time_folders(case: Path) -> list[Path]:
    """Return the folders of the times that a case holds, from the first to the last."""
    times = [path for path in case.iterdir() if is_time(path.name)]
    return sorted(times, key=lambda path: float(path.name))


def nearest_folder(case: Path, time: float) -> Path:
    """Return the folder whose time is nearest to ``time``."""
    return min(time_folders(case), key=lambda path: abs(float(path.name) - time))


def time_name(case: Path, time: float) -> str:
    """Return the name of the folder of ``time``, or the name that a missing one would have."""
    names = (path.name for path in time_folders(case))
    return next((n for n in names if abs(float(n) - time) <= _ROUNDING * time), f"{time:.10g}")


def reached(time: float, end: float) -> bool:
    """Tell whether ``time`` is ``end``, or later, within the rounding of a folder's name."""
    return time >= end * (1 - _ROUNDING)
