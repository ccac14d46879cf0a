"""The pictures of a resolved bath: its plumes, and its h over the radius."""

from pathlib import Path

import numpy as np
from matplotlib import colormaps

from potherm.base.constants import ZERO_CELSIUS
from potherm.base.records import Picture
from potherm.base.style import BLUE, COLUMN, GREY, HEAT_COLOURS, figure
from potherm.cases.bath.render import BathCase
from potherm.meshing.bath.layout import top_level
from potherm.postprocessing.bath.result import SolvedBath
from potherm.postprocessing.bath.section import last_section, mean_section

_SOLID = "#9aa5b1"
_SHOWN = 0.1  # m, beside the plate and above it or its guard
_SCALE = 0.25  # of the feed's excess, at which the colour scale ends


def colour_span(bath: SolvedBath) -> tuple[float, float]:
    """Return the temperatures at the two ends of the colour scale, °C."""
    low = bath.bath_K - ZERO_CELSIUS
    return low, low + _SCALE * (bath.feed_K - bath.bath_K)


def draw_bath(bath: SolvedBath, case: BathCase, out: Path, name: str) -> list[Picture]:
    """Draw into ``figures`` below ``out``."""
    plumes, profile = f"figures/{name}-plumes.png", f"figures/{name}-h.png"
    _draw_plumes(bath, case, out / plumes)
    with figure(out / profile, COLUMN, 3.4) as drawing:
        axes, found = drawing.subplots(), bath.profiles
        radii = 100 * np.array(found.radius_m)
        axes.plot(
            radii, found.textbook_h_W_m2K, "--", color=GREY, label="Textbook, at the same top"
        )
        axes.plot(radii, found.h_W_m2K, color=BLUE, label="Resolved")
        axes.set(xlabel="Radius (cm)", ylabel="h (W/(m²·K))", xlim=(0, radii[-1]), ylim=(0, None))
        axes.legend(loc="upper right")
    solids = "Plate and guard are grey" if bath.guarded else "The plate is grey"
    return [
        Picture(file=plumes, caption=f"The water from the axis outward. {solids}."),
        Picture(file=profile, caption="The top's heat transfer coefficient, as a mean over time."),
    ]


def _draw_plumes(bath: SolvedBath, case: BathCase, path: Path) -> None:
    plate, (first, last), (low, high) = case.plate.plate, bath.averaged_s, colour_span(bath)
    guard = plate.guard.clearance + plate.guard.thickness if plate.guard else 0.0
    width, height = 100 * (plate.radius + _SHOWN), 100 * (top_level(plate) + guard + _SHOWN)
    sections = {
        f"At {last:g} s": last_section(case),
        f"Mean from {first:g} to {last:g} s": mean_section(case, first),
    }
    colours = colormaps[HEAT_COLOURS].with_extremes(bad=_SOLID)
    with figure(path, 7.5, min(1.3 + 12 * height / width, 8.0)) as drawing:
        panels = drawing.subplots(2, sharex=True)
        for axes, (title, section) in zip(panels, sections.items(), strict=True):
            celsius = section.temperature - ZERO_CELSIUS
            edges = 100 * section.radii, 100 * section.heights
            shown = axes.pcolormesh(*edges, celsius, cmap=colours, vmin=low, vmax=high)
            axes.set(title=title, xlim=(0, width), ylim=(0, height), aspect="equal")
            axes.set_ylabel("Height (cm)")
            axes.grid(False)
        panels[-1].set_xlabel("Radius (cm)")
        drawing.colorbar(shown, ax=panels, label="Temperature (°C)", extend="max", shrink=0.8)
