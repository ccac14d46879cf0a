"""The look that all plots share, and the one way to draw and save one."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import matplotlib.style
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler

from potherm.files import atomic

# Okabe and Ito's palette, which stays distinct under the common kinds of colour blindness.
BLUE, ORANGE, GREEN, RED = "#0072B2", "#E69F00", "#009E73", "#D55E00"
PURPLE, SKY, GREY = "#CC79A7", "#56B4E9", "#555555"
PALETTE = (BLUE, ORANGE, GREEN, PURPLE, SKY, RED, GREY)
HEAT_COLOURS = "inferno"

_STYLE = {
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.prop_cycle": cycler(color=PALETTE),
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlesize": "medium",
    "font.size": 10,
    "grid.color": "#e6e6e6",
    "legend.frameon": False,
    "savefig.dpi": 130,
    "text.parse_math": False,  # users' labels may hold dollar signs
}
_drawing = threading.RLock()  # matplotlib's settings are global, and rules run in threads


@contextmanager
def figure(path: Path, width: float = 7.5, height: float = 4.0) -> Iterator[Figure]:
    """Yield an empty figure of the given size in inches, and save it to ``path`` afterwards."""
    with _drawing, matplotlib.style.context(["default", _STYLE]):
        drawing = Figure(figsize=(width, height), layout="constrained")
        yield drawing
        with atomic(path) as scratch:
            drawing.savefig(scratch)
