"""The plate's temperature field, in colours that turn from blue to red at the limit."""

from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import TwoSlopeNorm
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from potherm.base.constants import ZERO_CELSIUS
from potherm.base.style import COLUMN, INK, LIMIT_COLOURS, degrees, figure
from potherm.construction.stack import stack_of
from potherm.postprocessing.plate.section import Array, CrossSection

_BANDS = 16  # on each side of the limit
_STREAMLINES = (-0.05, 0.1, 0.3, 0.5, 0.7, 0.9, 1.03, 1.08, 1.15)  # past 0 and 1 are eddies


def colour_range(bath: float, limit: float, feed: float) -> list[float]:
    """Return the temperatures in °C of the colour scale's start, middle and end."""
    return [k - ZERO_CELSIUS for k in (min(bath, limit - 1), limit, max(feed, limit + 1))]


class Colouring:
    """The colour scale of one plate: from the bath, through the ``limit``, to the feed."""

    def __init__(self, section: CrossSection, limit: float) -> None:
        case, self._label = section.case, degrees(limit)
        low, self._limit, high = colour_range(case.bath.temperature, limit, case.feed.temperature)
        self._norm = TwoSlopeNorm(self._limit, low, high)
        self._levels = self._norm.inverse(np.linspace(0, 1, 2 * _BANDS + 1))

    def paint(self, axes: Axes, x: Array, y: Array, kelvins: Array) -> None:
        """Fill a grid with its temperatures, and draw the line on which they equal the limit."""
        celsius = np.clip(kelvins - ZERO_CELSIUS, self._levels[0] + 1e-6, self._levels[-1] - 1e-6)
        axes.contourf(x, y, celsius, self._levels, cmap=LIMIT_COLOURS, norm=self._norm)
        if celsius.min() < self._limit < celsius.max():
            axes.contour(x, y, celsius, [self._limit], colors=INK, linewidths=1.1, linestyles="--")

    def key(self, drawing: Figure, **placing: Any) -> None:
        """Add the colour bar."""
        colours = ScalarMappable(self._norm, LIMIT_COLOURS)
        label = f"Temperature (°C); dashed: the limit, {self._label}"
        bar = drawing.colorbar(colours, orientation="horizontal", label=label, **placing)
        bar.ax.set_xscale("linear")
        bar.ax.axvline(self._limit, color=INK, linewidth=1.1, linestyle="--")
        bar.ax.xaxis.set_major_locator(MaxNLocator(9, steps=[1, 2, 5, 10]))


def draw_field(section: CrossSection, limit: float, path: Path) -> None:
    """Draw disc and gap from the axis to the rim, each stretched to a panel of its own."""
    colouring, plate = Colouring(section, limit), section.case.plate
    with figure(path, COLUMN, 4.6) as drawing:
        panels = drawing.subplots(2, sharex=True)
        for axes, part in zip(panels, ("disc", "gap"), strict=True):
            _draw_part(axes, section, part, colouring)
            axes.set_ylabel(f"{part.title()}: height (mm)")
            if plate.is_shaped:  # its faces do not coincide with the panel's frame
                r, z = (each[section.part(part)] * 1e3 for each in section.places)
                faces = [-1] if part == "gap" else [0, -1]
                axes.plot(r[faces].T, z[faces].T, color=INK, linewidth=0.8)
                axes.set_ylim(z[0, -1] if part == "gap" else z.min(), z.max())
        panels[1].set(xlabel="Radius (mm)", xlim=(0, plate.radius * 1e3))
        colouring.key(drawing, ax=panels, aspect=30)


def draw_jet(section: CrossSection, limit: float, path: Path) -> None:
    """Draw the place where the feed meets the upper disc and turns into the gap."""
    colouring, plate = Colouring(section, limit), section.case.plate
    above = "Liner" if stack_of(plate).depth_at(plate.inlet_radius) else "Upper disc"
    with figure(path, COLUMN, 4.6) as drawing:
        axes = drawing.subplots()
        for part in ("disc", "gap", "pipe"):
            _draw_part(axes, section, part, colouring)
        reach = min(plate.radius, 2 * plate.inlet_radius + 20 * plate.gap) * 1e3
        r, z = (each * 1e3 for each in section.places)
        (layers, _), (_, pipe) = section.part("gap"), section.part("pipe")
        floor, ceiling, wall = layers.start, layers.stop - 1, pipe.stop - 1
        gap = z[ceiling, r[ceiling] <= reach].max()
        low = max(z[0, 0], -0.5 * gap - plate.inlet_fillet * 1e3)
        high = min(z[-1].max(), 1.6 * gap)
        axes.set(xlim=(0, reach), ylim=(low, high), xlabel="Radius (mm)", ylabel="Height (mm)")
        axes.set_facecolor("#d9dde2")
        for edge in (np.s_[: floor + 1, wall], np.s_[floor, wall:], np.s_[ceiling]):
            axes.plot(r[edge], z[edge], color=INK)
        for height, name in ((gap + 0.2 * (high - gap), above), (low / 2, "Lower disc")):
            backing = {"facecolor": "white", "alpha": 0.75, "linewidth": 0, "pad": 2}
            axes.text(0.97 * reach, height, name, ha="right", va="center", bbox=backing)
        colouring.key(drawing, ax=axes, aspect=30)


def _draw_part(axes: Axes, section: CrossSection, part: str, colouring: Colouring) -> None:
    rows, columns = section.part(part)
    x, y = (each[rows, columns] * 1e3 for each in section.places)
    colouring.paint(axes, x, y, section.temperature[rows, columns])
    axes.grid(False)
    if part == "disc":
        for outline in section.liner_outlines:
            axes.plot(
                *np.multiply(outline, 1e3), color=INK, linewidth=0.9, scalex=False, scaley=False
            )
    else:
        stream = section.stream_function[rows, columns]
        axes.contour(x, y, stream, _STREAMLINES, colors="white", linewidths=0.6, linestyles="-")
