"""A sector's rolls, seen from above and in a cut across the flow."""

from pathlib import Path

import numpy as np
from matplotlib.ticker import MaxNLocator

from potherm.base.constants import ZERO_CELSIUS
from potherm.base.style import COLUMN, HEAT_COLOURS, INK, LIMIT_COLOURS, figure
from potherm.meshing.plate.layout import plate_layout
from potherm.postprocessing.plate.section import CrossSection

_LEAST_RANGE_K = 0.5  # so that a gap without rolls looks even


def draw_rolls(section: CrossSection, path: Path) -> None:
    """Draw the deviation from the ring's mean at mid-gap, and the cut where it is largest."""
    plate, (rows, _) = section.case.plate, section.part("gap")
    turns, heights = plate_layout(plate).turns, section.height[rows]
    kelvins = section.slices[0, :, rows]
    middle = (kelvins - kelvins.mean(axis=0))[:, np.abs(heights - plate.gap / 2).argmin()]
    ring, reach = np.ptp(middle, axis=0).argmax(), max(np.abs(middle).max(), _LEAST_RANGE_K)
    radius = section.radius * 1e3
    with figure(path, COLUMN, 4.6) as drawing:
        plan, cut = drawing.subplots(2)
        across, levels = np.outer(turns, radius), np.linspace(-reach, reach, 22)
        along = np.broadcast_to(radius, across.shape)
        shown = plan.contourf(along, across, middle, levels, cmap=LIMIT_COLOURS)
        plan.plot(along[[0, -1]].T, across[[0, -1]].T, color=INK, linewidth=0.7)
        plan.plot(along[:, ring], across[:, ring], color=INK, linewidth=1.1, linestyle="--")
        plan.set(xlabel="Radius (mm)", ylabel="Across (mm)")
        drawing.colorbar(shown, label="Above the mean (K)").locator = MaxNLocator(5)
        celsius = kelvins[:, :, ring].T - ZERO_CELSIUS
        there = section.places[1][rows, ring] * 1e3
        shown = cut.contourf(across[:, ring], there, celsius, 20, cmap=HEAT_COLOURS)
        cut.set(xlabel=f"Across, at a radius of {radius[ring]:.0f} mm (mm)", ylabel="Height (mm)")
        drawing.colorbar(shown, label="Temperature (°C)").locator = MaxNLocator(5)
        for axes in (plan, cut):
            axes.grid(False)
