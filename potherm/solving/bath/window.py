"""What the windows of a bath's run show, and whether their mean may count as a result."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np
from scipy.special import stdtrit

from potherm.cases.bath.conditions import bath_water
from potherm.cases.bath.render import WINDOW_S, BathCase
from potherm.foam.fields import Values, field_of, read_blocks
from potherm.foam.times import nearest_folder, time_folders
from potherm.study.convection_table import H_RANGE, ConvectionTable

IMBALANCE = 0.01
"""The greatest imbalance of the mean, as a share of the heat that comes in."""
AGREEMENT = 0.02
"""The share by which the plate's heat and the bath's may differ."""
MOST_ERROR = 0.05
"""The greatest error of the mean heat, as a share of it."""

_RINGS = 20  # of the table of h
_CONFIDENCE = 0.95
_LEAST_EXCESS_K = 1e-3


@dataclass(frozen=True)
class Window:
    """Means over one window, for the full circle. Temperatures are in kelvin above the bath."""

    end: float
    heat: dict[str, float]
    """Watts into the water: by `top`, `rim`, `outflow` and `open`, and out of `storage`."""
    cells: Values
    top: Values
    flux: Values
    """The heat flux of each face of the top, W/m²."""
    hottest: float
    """The highest temperature of any reachable cell, at any instant."""

    @property
    def imbalance(self) -> float:
        """The net heat as a share of that which the plate brings."""
        return _imbalance(self.heat)


def _imbalance(heat: dict[str, float]) -> float:
    return sum(heat.values()) / sum(heat[zone] for zone in ("top", "rim", "outflow"))


def window_ends(case: Path) -> list[Path]:
    """Return the folders of the times at which a window ends, without the frames between them."""
    return [time for time in time_folders(case) if (time / "TMean").is_file()]


def read_window(case: BathCase, end: Path) -> Window:
    """Read the window that ends at a time."""
    cells, water, bath = case.cells, bath_water(case.plate), case.plate.bath.temperature
    whole, capacity = case.layout.to_full_circle, water.density * water.heat_capacity
    times = float(end.name) - WINDOW_S, float(end.name)
    start = nearest_folder(case.folder, times[0])
    blocks = read_blocks(case.folder, end)
    mean = field_of(blocks, "TMean")
    flux = {
        name: water.conductivity * (mean.faces[name] - mean.cells[patch.cells]) / patch.distances
        for name, patch in cells.patches.items()
        if name not in ("front", "back")
    }
    heat = {name: whole * float(each @ cells.patches[name].areas) for name, each in flux.items()}
    inlet = cells.patches["inlet"]
    speeds = (field_of(blocks, "UMean").faces["inlet"] * inlet.inward).sum(axis=1)
    brought = float((speeds * inlet.areas) @ (mean.faces["inlet"] - bath))
    heat["outflow"] = heat.pop("inlet") + whole * capacity * brought
    carried, leaving = (_mean(*history(case.folder, n, *times)) for n in ("carried", "leaving"))
    heat["open"] -= whole * capacity * (carried - bath * leaving)
    warmed = field_of(blocks, "T").cells - field_of(read_blocks(case.folder, start), "T").cells
    heat["storage"] = -whole * capacity * float(warmed @ cells.volumes) / WINDOW_S
    return Window(
        end=times[1],
        heat=heat,
        cells=mean.cells - bath,
        top=mean.faces["top"] - bath,
        flux=flux["top"],
        hottest=float(history(case.folder, "hottest", *times)[1].max()) - bath,
    )


def history(case: Path, monitor: str, start: float, end: float) -> tuple[Values, Values]:
    """Return the length of each time step from ``start`` to ``end``, and a monitor's value."""
    rows = np.empty((0, 2))
    files = (case / "postProcessing" / monitor).glob("*/*.dat")
    for file in sorted(files, key=lambda file: (float(file.parent.name), file.name)):
        lines = [line.split() for line in file.read_text().splitlines() if line[:1] != "#"]
        new = np.array([line for line in lines if len(line) == 2], float).reshape(-1, 2)
        # A window that was cut short is solved again, and then has a second file.
        rows = np.vstack([rows[rows[:, 0] <= float(file.parent.name) + 1e-6], new])
    times, values = rows[(rows[:, 0] > start + 1e-6) & (rows[:, 0] < end + 1e-6)].T
    return np.diff(times, prepend=start), values


def _mean(steps: Values, values: Values) -> float:
    return float(steps @ values / WINDOW_S)


def error_of_mean(values: Sequence[float]) -> float:
    """Return half the 95 % interval of the mean of independent values, by Student's t.

    >>> round(error_of_mean([1.0, 2.0, 3.0]), 2)
    2.48
    """
    factor = float(stdtrit(len(values) - 1, (1 + _CONFIDENCE) / 2))
    return factor * float(np.std(values, ddof=1)) / math.sqrt(len(values))


@dataclass(frozen=True)
class Average:
    """The mean of some windows of a case."""

    case: BathCase
    windows: Sequence[Window]

    @cached_property
    def heat(self) -> dict[str, float]:
        """Watts into the water, as in each window."""
        zones = self.windows[0].heat
        return {z: float(np.mean([each.heat[z] for each in self.windows])) for z in zones}

    @property
    def heat_error(self) -> float:
        """The error of the top's mean heat, W."""
        return error_of_mean([each.heat["top"] for each in self.windows])

    @cached_property
    def rings(self) -> tuple[Values, Values, Values, Values]:
        """The radius, the area, the mean excess and the mean heat flux of each ring of the top."""
        patch, rim = self.case.cells.patches["top"], self.case.plate.plate.radius
        radii = np.hypot(*patch.centres[:, :2].T)
        _, ring = np.unique((radii / rim * _RINGS).astype(int), return_inverse=True)
        areas = np.bincount(ring, patch.areas).astype(float)
        top, flux = (
            np.mean([getattr(each, name) for each in self.windows], axis=0)
            for name in ("top", "flux")
        )
        radius, top, flux = (np.bincount(ring, x * patch.areas) / areas for x in (radii, top, flux))
        return radius, areas * self.case.layout.to_full_circle, top, flux

    @cached_property
    def table(self) -> ConvectionTable:
        """The mean flux ÷ the mean excess, from the axis to the rim."""
        radius, _, top, flux = self.rings
        h = (flux / np.maximum(top, _LEAST_EXCESS_K)).clip(*H_RANGE)
        radii = (0.0, *radius.round(4).tolist(), self.case.plate.plate.radius)
        return ConvectionTable(radius=radii, h=np.pad(h, 1, "edge").round(1).tolist())

    @property
    def imbalance(self) -> float:
        """The net heat as a share of that which the plate brings."""
        return _imbalance(self.heat)

    def open_balance(self) -> str | None:
        """Say how the heat fails to balance, or return none if it balances."""
        if abs(self.imbalance) <= IMBALANCE:
            return None
        return (
            f"the heat balance misses by {abs(self.imbalance):.1%}, and {IMBALANCE:.0%} is allowed"
        )

    def unsettled(self, plate_heat: float) -> str | None:
        """Say why this mean is not valid, given the heat of the plate solved with its `table`."""
        if fault := self.open_balance():
            return fault
        if (error := self.heat_error / self.heat["top"]) > MOST_ERROR:
            return f"the mean heat is uncertain by {error:.1%}, and {MOST_ERROR:.0%} is allowed"
        if (apart := abs(plate_heat / self.heat["top"] - 1)) > AGREEMENT:
            return (
                f"plate and bath differ by {apart:.1%} of the heat, and {AGREEMENT:.0%} is allowed"
            )
        return None
