"""Plots of an exchanger's runs: the two duties, and the Wilson plot."""

from pathlib import Path
from typing import assert_never

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter

from potherm.base.records import Picture
from potherm.base.style import GREY, figure
from potherm.measurements.wilson.result import NusseltLaw, WilsonResult

_LABELLED_RUNS = 8


def draw_wilson(result: WilsonResult, out: Path) -> list[Picture]:
    """Draw the plots into ``out``, and list them."""
    duties = Picture(file="figures/wilson-duties.png", caption="Hot against cold duty of each run.")
    with figure(out / duties.file, 5.5, 4.2) as drawing:
        _draw_duties(drawing, result)
    file, fit = "figures/wilson.png", result.fit
    with figure(out / file, 9 if fit else 5.5, 4.2) as drawing:
        caption = _draw_fit(drawing, result, fit) if fit else _draw_resistances(drawing, result)
    return [duties, Picture(file=file, caption=caption)]


def _draw_duties(drawing: Figure, result: WilsonResult) -> None:
    axes = drawing.subplots()
    for marker, (instrument, runs) in zip("os", result.instruments.items(), strict=False):
        cold, hot = np.array([(run.cold_W, run.hot_W) for run in runs]).T / 1e3
        axes.plot(cold, hot, marker, label=instrument)
    axes.axline((cold[0], cold[0]), slope=1, color=GREY, linewidth=1, label="equal duties")
    axes.set(xlabel="Heat taken by the cold stream, kW", ylabel="Heat given by the hot stream, kW")
    axes.legend()


def _draw_resistances(drawing: Figure, result: WilsonResult) -> str:
    runs, side = result.runs, result.unknown
    match side:
        case "hot":
            flows = [run.hot_flow_kg_s for run in runs]
        case "cold":
            flows = [run.cold_flow_kg_s for run in runs]
        case _:
            assert_never(side)
    x, y = np.array(flows) ** -0.8, 1e3 / np.array([run.ua_W_K for run in runs], float)
    axes = drawing.subplots()
    axes.plot(x, y, "o")
    if len(runs) <= _LABELLED_RUNS:
        for run, point in zip(runs, zip(x, y, strict=True), strict=True):
            axes.annotate(f"{run.run:.12}", point, xytext=(5, 3), textcoords="offset points")
    axes.set(xlabel=f"({side.capitalize()} flow in kg/s)^−0.8", ylabel="1/UA, K/kW")
    axes.set(xlim=(0, 1.1 * x.max()), ylim=(0, 1.1 * y.max()))
    return "The Wilson plot, without a fit. Runs with the same flow on the other side line up."


def _draw_fit(drawing: Figure, result: WilsonResult, fit: NusseltLaw) -> str:
    runs = result.fitted_runs
    c, m, n = fit.coefficient, fit.reynolds_exponent, fit.prandtl_exponent
    wilson, law = drawing.subplots(1, 2)
    x = 1e3 * c / np.array([run.fitted_h_W_m2K for run in runs], float)
    overall, known = np.array([(run.u_W_m2K, run.known_h_W_m2K) for run in runs]).T
    y = 1e3 * (1 / overall - 1 / known)
    wilson.plot(x, y, "o", label="runs")
    ends = np.array([0, 1.05 * x.max()])
    line = 1e3 * fit.wall_resistance_m2K_W + ends / c
    wilson.plot(ends, line, color=GREY, label="wall's resistance + x/C")
    wilson.set(xlabel="x = L/(k·Reᵐ·Prⁿ), m²·K/kW", ylabel="1/U − 1/h of the known side, m²·K/kW")
    wilson.set(xlim=0, ylim=min(0, y.min()), title="Wilson plot")
    reynolds, prandtl, nusselt = np.array(
        [(r.reynolds, r.prandtl, r.nusselt) for r in runs], float
    ).T
    law.loglog(reynolds, nusselt / prandtl**n, "o", label="runs")
    ends = np.array([reynolds.min(), reynolds.max()])
    law.loglog(ends, c * ends**m, color=GREY, label=f"C = {c:.3g}, m = {m:.3f}, n = {n:.3f}")
    law.set(xlabel="Re", ylabel="Nu/Prⁿ", title=f"Law of the {result.unknown} side")
    for axis in (law.xaxis, law.yaxis):  # the default labels need mathtext, which is switched off
        axis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        axis.set_major_formatter("{x:g}")
        axis.set_minor_formatter(NullFormatter())
    wilson.legend()
    law.legend()
    return "The Wilson plot, whose slope is 1/C, and the fitted law through the runs."
