"""A solved plate's profiles, its heat balance, and its convergence history."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from matplotlib.ticker import MaxNLocator

from potherm.base.constants import ZERO_CELSIUS
from potherm.base.style import (
    BLUE,
    COLUMN,
    GREEN,
    INK,
    ORANGE,
    RED,
    figure,
    limit_line,
    limit_lines,
)
from potherm.postprocessing.plate.result import (
    SolvedPlate,
)
from potherm.solving.solution import (
    PlateState,
)
from potherm.study.limits import Limits

_HEIGHT = 3.6
_RADIUS = "Radius (mm)"
_RESIDUALS = {
    "water.Ux": ("Velocity", "-"),
    "water.p_rgh": ("Pressure", "--"),
    "water.h": ("Heat, water", "-."),
    "disc.h": ("Heat, disc", ":"),
}


def _in_celsius(kelvins: Sequence[float]) -> list[float]:
    return [kelvin - ZERO_CELSIUS for kelvin in kelvins]


def draw_temperatures(result: SolvedPlate, limits: Limits, path: Path) -> None:
    """Plot the water and both faces of the upper disc over the radius."""
    profiles = result.profiles
    radius = np.multiply(profiles.radius_m, 1e3)
    with figure(path, COLUMN, _HEIGHT) as drawing:
        axes = drawing.subplots()
        for kelvins, label, colour, dashes in (
            (profiles.bulk_K, "Water, bulk", RED, "-"),
            (profiles.interface_K, "Disc, lower face", ORANGE, "-."),
            (profiles.top_K, "Disc, top", BLUE, "-"),
        ):
            axes.plot(radius, _in_celsius(kelvins), dashes, color=colour, label=label)
        limit_lines(axes, limits.surface, limits.outflow)
        axes.set(xlabel=_RADIUS, ylabel="Temperature (°C)", xlim=(0, radius[-1]))
        drawing.legend(loc="outside lower center", ncols=2)


def draw_fluxes(result: SolvedPlate, path: Path) -> None:
    """Plot the heat that enters the upper disc and the heat that leaves its top."""
    profiles = result.profiles
    radius = np.multiply(profiles.radius_m, 1e3)
    with figure(path, COLUMN, _HEIGHT) as drawing:
        axes = drawing.subplots()
        for flux, label, colour, dashes in (
            (profiles.interface_flux_W_m2, "From the water into the disc", ORANGE, "-."),
            (profiles.top_flux_W_m2, "From the top into the bath", BLUE, "-"),
        ):
            axes.plot(radius, np.divide(flux, 1e3), dashes, color=colour, label=label)
        axes.set(xlabel=_RADIUS, ylabel="Heat flux (kW/m²)", xlim=(0, radius[-1]))
        axes.set_ylim(bottom=min(0, *np.divide(profiles.interface_flux_W_m2, 1e3)))
        drawing.legend(loc="outside lower center")


def draw_outflow(result: SolvedPlate, limits: Limits, path: Path) -> None:
    """Plot the temperature of the water across the gap, where it leaves."""
    outlet = result.outlet_profile
    with figure(path, COLUMN, _HEIGHT) as drawing:
        axes = drawing.subplots()
        heights = np.multiply(outlet.height_m, 1e3)
        axes.plot(heights, _in_celsius(outlet.temperature_K), color=RED, label="Outflow")
        axes.axhline(result.outlet_bulk_K - ZERO_CELSIUS, color=GREEN, ls="-.", label="Bulk")
        limit_line(axes, limits.outflow)
        axes.set(xlabel="Height above the lower disc (mm)", ylabel="Temperature (°C)")
        axes.set_xlim(0, result.shape[-1].gap * 1e3)
        drawing.legend(loc="outside lower center", ncols=3)


def draw_pressure(result: SolvedPlate, path: Path) -> None:
    """Plot the gap's static pressure over the radius."""
    profiles = result.profiles
    radius = np.multiply(profiles.radius_m, 1e3)
    with figure(path, COLUMN, _HEIGHT) as drawing:
        axes = drawing.subplots()
        axes.plot(radius, profiles.pressure_Pa)
        axes.set(xlabel=_RADIUS, ylabel="Pressure above the bath's (Pa)", xlim=(0, radius[-1]))


def draw_balance(result: SolvedPlate, path: Path) -> None:
    """Draw the heat balance as a waterfall chart, with one bar for each zone."""
    heat = {zone: watts for zone, watts in result.heat_W.items() if watts}
    watts = np.array(list(heat.values()))
    with figure(path, COLUMN, 1.0 + 0.45 * len(heat)) as drawing:
        axes = drawing.subplots()
        starts = np.cumsum(watts) - watts
        axes.barh(list(heat), watts, 0.6, starts, color=[RED if w > 0 else BLUE for w in watts])
        for row, (start, change) in enumerate(zip(starts, watts, strict=True)):
            axes.text(max(start, start + change), row, f" {change:+,.0f} W", va="center")
        ends = np.append(starts, 0)
        axes.set_xlim(ends.min(), ends.max() + 0.27 * np.ptp(ends))
        axes.set_xlabel("Heat still to be accounted for (W)")
        axes.invert_yaxis()
        axes.grid(False, axis="y")


def draw_residuals(history: Sequence[PlateState], path: Path) -> None:
    """Plot each equation's residual and the heat imbalance over the iterations."""
    iterations = [state.iteration for state in history]
    with figure(path, COLUMN, _HEIGHT + 0.3) as drawing:
        axes = drawing.subplots()
        for key, (label, dashes) in _RESIDUALS.items():
            values = [state.residuals[key] for state in history]
            axes.plot(iterations, np.log10(np.maximum(values, 1e-16)), dashes, label=label)
        imbalance = np.maximum([abs(state.imbalance) for state in history], 1e-16)
        axes.plot(iterations, np.log10(imbalance), ".-", color=INK, label="Heat imbalance")
        axes.yaxis.set_major_locator(MaxNLocator(integer=True))
        axes.yaxis.set_major_formatter("1e{x:.0f}")
        axes.set(xlabel="Iteration", ylabel="Residual (–)")
        drawing.legend(loc="outside lower center", ncols=3, columnspacing=1.0)


def draw_settling(history: Sequence[PlateState], path: Path) -> None:
    """Plot how far the reported temperatures were from their final values."""
    iterations = [state.iteration for state in history]
    with figure(path, COLUMN, _HEIGHT + 0.3) as drawing:
        axes = drawing.subplots()
        for key, label, look in (
            ("top_max_K", "Top, peak", "o-"),
            ("outlet_max_K", "Outflow, peak", "s--"),
            ("outlet_bulk_K", "Outflow, bulk", "^:"),
        ):
            change = [getattr(state, key) - getattr(history[-1], key) for state in history]
            axes.plot(iterations, change, look, markersize=3.5, label=label)
        axes.set(xlabel="Iteration", ylabel="Difference from the final value (K)")
        drawing.legend(loc="outside lower center", ncols=3, columnspacing=1.0)
