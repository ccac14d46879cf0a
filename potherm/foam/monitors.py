"""What function objects have written in a case whose solver was started many times."""

import math
import shutil
from pathlib import Path

import numpy as np

from potherm.foam.fields import Values
from potherm.foam.times import time_folders


def monitored(case: Path, monitor: str, since: float = 0.0) -> Values | None:
    """Return the rows that a monitor has written ``since`` a start: the time, then its values.

    Each start has its own folder. Its rows count up to the next start, which may have gone back to
    an earlier time. A last line that was cut short is left out.
    """
    folder = case / "postProcessing" / monitor
    starts = time_folders(folder) if folder.is_dir() else []
    ends = [*(float(start.name) for start in starts[1:]), math.inf]
    found = []
    for start, end in zip(starts, ends, strict=False):
        files = sorted(start.iterdir(), key=lambda file: file.stat().st_mtime)
        if files and end > since:
            *lines, _ = files[-1].read_text(errors="replace").split("\n")
            if lines := [line for line in lines if not line.startswith("#")]:
                rows = np.loadtxt(lines, ndmin=2)
                found.append(rows[rows[:, 0] <= end])
    return np.concatenate(found) if found else None


def forget_monitors(case: Path, since: float) -> None:
    """Remove what all monitors have written in the runs that started at ``since`` or later."""
    for monitor in case.glob("postProcessing/*/"):
        for start in time_folders(monitor):
            if float(start.name) >= since:
                shutil.rmtree(start)
