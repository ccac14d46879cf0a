"""Which of a time history's folders are its frames, and what is kept of them."""

import shutil
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from potherm.foam.times import time_folders
from potherm.study.pot import Pot
from potherm.study.pot_time import frame_times

_SHOWN_FIELDS = ("T", "U")


def frames(case: Path, pot: Pot) -> list[Path]:
    """Return the folder of each frame that is written so far.

    A history that was extended, or solved by ``./Allrun``, may have written at other times. Each
    frame is then the nearest within half an interval.
    """
    folders = time_folders(case)
    written = np.array([float(folder.name) for folder in folders])
    wanted = np.array(frame_times(pot.duration or 0.0, pot.frame_interval))
    nearest = abs(written - wanted[:, None]).argmin(axis=1)
    close = abs(written[nearest] - wanted) < pot.frame_interval / 2
    return [folders[number] for number in np.unique(nearest[close])]


def thin_out(case: Path, pot: Pot, starts: Sequence[float]) -> None:
    """Keep only T and U of each frame, and delete the other times.

    The first time, the last time and the ``starts`` keep all their fields.
    """
    shown = set(frames(case, pot))
    for folder in time_folders(case)[1:-1]:
        if float(folder.name) in starts:
            continue
        if folder not in shown:
            shutil.rmtree(folder)
            continue
        for path in folder.iterdir():
            if path.is_dir():
                shutil.rmtree(path)
            elif path.name not in _SHOWN_FIELDS:
                path.unlink()
