"""An A3 sheet, and the marks of a drawing on it. Places are in millimetres from the lower left."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.patches import Polygon

from potherm.base.style import GREY, INK

Point = tuple[float, float]

SIZE = (420.0, 297.0)
THIN, THICK = 0.45, 1.1
CHAIN, HIDDEN = (0, (12, 3, 1, 3)), (0, (4, 2))
LABEL: dict[str, Any] = {"bbox": {"fc": "white", "ec": "none", "pad": 0.8}}
"""The look of text that stands on lines or on a hatch."""
TEXT = 9.0
"""The size of text, in points."""

_SCALES = (10, 5, 4, 2.5, 2, 1, 1 / 2, 1 / 2.5, 1 / 4, 1 / 5, 1 / 10, 1 / 20, 1 / 50)


def fitting_scale(*sizes: tuple[float, float]) -> float:
    """Return the largest usual scale at which each size (m) fits its room (mm), in mm per m.

    >>> fitting_scale((1.25, 256))
    200.0
    """
    return next(1e3 * s for s in _SCALES if all(size * 1e3 * s <= room for size, room in sizes))


def ratio(scale: float) -> str:
    """Format a scale as a ratio such as 1:5. It is given in millimetres of paper per metre."""
    return f"{scale / 1e3:g}:1" if scale > 1e3 else f"1:{1e3 / scale:g}"


class Paper:
    """One sheet with its frame."""

    def __init__(self, figure: Figure) -> None:
        figure.set_layout_engine(None)
        self.axes = figure.add_axes((0, 0, 1, 1), xlim=(0, SIZE[0]), ylim=(0, SIZE[1]))
        self.axes.set_axis_off()
        self.line((10, 10), (410, 10), (410, 287), (10, 287), (10, 10), width=THICK)

    def lines(
        self, lines: Iterable[Sequence[Point]], width: float = THIN, style: Any = "-"
    ) -> None:
        """Draw many lines in one style."""
        drawn = LineCollection(list(lines), colors=INK, linewidths=width, linestyles=[style])
        self.axes.add_collection(drawn, autolim=False)

    def line(self, *points: Point, width: float = THIN, style: Any = "-") -> None:
        """Draw one line through the ``points``."""
        self.lines([points], width, style)

    def face(self, points: Sequence[Point], colour: str, hatch: str | None = None) -> None:
        """Draw a face with its outline."""
        self.axes.add_artist(Polygon(points, fc=colour, ec=GREY, lw=0, hatch=hatch))
        self.axes.add_artist(Polygon(points, fill=False, ec=INK, lw=0.7))

    def tint(self, points: Sequence[Point], colour: str) -> None:
        """Colour an area, and give it no outline."""
        self.axes.add_artist(Polygon(points, fc=colour, lw=0))

    def text(self, at: Point, text: str, ha: str = "left", **look: Any) -> None:
        """Write text, centred in height unless ``look`` says otherwise."""
        look = {"ha": ha, "va": "center", "color": INK, "size": TEXT, **look}
        self.axes.text(*at, text, **look)

    def heading(self, at: Point, text: str) -> None:
        """Name a view."""
        self.text(at, text, weight="bold", size=TEXT + 1)

    def arrow(self, start: Point, end: Point, colour: str = INK, head: float = 2.4) -> None:
        """Draw a line with a head at its ``end``."""
        back = complex(*start) - complex(*end)
        barbs = [complex(*end) + back / abs(back) * complex(head, s * head / 5) for s in (-1, 1)]
        outline = [start, end, *((barb.real, barb.imag) for barb in barbs), end]
        self.axes.add_artist(Polygon(outline, color=colour, lw=THIN * head / 2.4, zorder=3))

    def leader(self, target: Point, at: Point, text: str) -> None:
        """Draw an arrow from a note to a ``target``. The text runs away from the target."""
        away = math.copysign(1, at[0] - target[0])
        self.arrow(at, target)
        self.line(at, (at[0] + 2 * away, at[1]))
        self.text((at[0] + 3 * away, at[1]), text, "left" if away > 0 else "right")

    def height(self, z: Point, edge: float, level: float, text: str) -> None:
        """Dimension the distance between two ``z``, from a part's ``edge`` out to ``level``."""
        away = math.copysign(1, level - edge)
        for end, outside in zip(z, (-4, 4), strict=True):
            self.line((edge + away, end), (level + 1.5 * away, end))
            self.arrow((level, end + outside), (level, end))
        self.line((level, z[0]), (level, z[1]))
        self.text((level + 2.5 * away, sum(z) / 2), text, "left" if away > 0 else "right")
