"""A pot's UA from the curve along which it cools."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from potherm.base.tables import celsius
from potherm.base.water import is_liquid, water_at
from potherm.measurements.log.blocks import BlockMeans
from potherm.measurements.log.log_summary import CoolingFit
from potherm.measurements.log.recording import Chunk, Recording
from potherm.readers.tables.table import Floats
from potherm.study.logger import Cooling

_BLOCKS, _LEAST_BLOCKS = 500, 5
_LEAST_DROP_IN_SCATTER = 10
_LEAST_DROP = 0.5
"""Kelvin. A smaller drop could be a sensor's drift."""


@dataclass(frozen=True)
class CoolingCurve:
    """The measured and the fitted temperature of the water."""

    times: Floats
    measured: Floats
    fitted: Floats
    fit: CoolingFit


def fit_cooling_rate(times: Floats, water: Floats, air: Floats) -> tuple[float, Floats]:
    """Fit k in dT/dt = −k·(T − T_air), and return it with the fitted curve.

    The equation is fitted in its integrated form. That allows the air temperature to change, and
    avoids differentiating noisy readings.

    >>> t = np.linspace(0, 1e5, 200)
    >>> round(1 / fit_cooling_rate(t, 280 + 30 * np.exp(-t / 2e5), 280 + 0 * t)[0])
    200000
    """
    from scipy.integrate import cumulative_trapezoid  # slow to load, and most logs need no fit

    exposure = cumulative_trapezoid(water - air, times, initial=0)
    line = np.polynomial.Polynomial.fit(exposure, water, 1)
    return float(-line.deriv()(0)), line(exposure)


class CoolingStretch:
    """Gathers the water's mean temperature and the air's over the stretch of cooling."""

    def __init__(self, recording: Recording, cooling: Cooling, points: Sequence[int]) -> None:
        recording.require_times("cooling")
        if not points:
            raise recording.problem("cooling", "no channel is a temperature of the water")
        self._recording, self._cooling, self._points = recording, cooling, points
        air = cooling.air_channel
        self._air = [recording.temperature(air, "cooling.air_channel")] if air else []
        end = min(cooling.end or np.inf, recording.duration)
        self._blocks = BlockMeans(max(end - cooling.start, recording.step) / _BLOCKS)
        self._rows = 0

    def add(self, chunk: Chunk, valve_state: Floats | None) -> None:
        """Take in the rows of a chunk that lie in the stretch."""
        inside = chunk.within(self._cooling)
        if valve_state is not None and (fed := chunk.times[inside & (valve_state == 1)]).size:
            raise self._recording.problem(
                "cooling", f"the valve is open at {fed[0]:g} s; choose a stretch without feed"
            )
        kelvin = self._recording.kelvin(chunk.values[:, inside], [*self._points, *self._air])
        times = chunk.times[inside]
        water = kelvin[: len(self._points)].mean(axis=0)
        air = kelvin[-1] if self._air else np.full(len(times), self._cooling.air_temperature)
        whole = ~np.isnan(water + air)  # the mean would jump if a point dropped out of it
        self._rows += int(whole.sum())
        self._blocks.add(times[whole], np.array([times, water, air])[:, whole])

    def curve(self) -> CoolingCurve:
        """Fit what was gathered."""
        if self._rows < _LEAST_BLOCKS or self._blocks.means()[0].size < _LEAST_BLOCKS:
            raise self._recording.problem(
                "cooling",
                f"fewer than {_LEAST_BLOCKS} rows between start and end have a valid reading of "
                f"every point; the log lasts {self._recording.duration:g} s",
            )
        times, water, air = self._blocks.means()[1]
        rate, fitted = fit_cooling_rate(times, water, air) if (water > air).all() else (0.0, water)
        scatter = float(np.sqrt(np.mean((water - fitted) ** 2)))
        drop = float(fitted[0] - fitted[-1])
        if rate <= 0 or drop < max(_LEAST_DROP_IN_SCATTER * scatter, _LEAST_DROP):
            raise self._recording.problem(
                "cooling",
                f"the water does not cool steadily towards the air here: it falls {drop:.2f} K, "
                f"with a scatter of {scatter:.2f} K. Choose a longer stretch without feed.",
            )
        if not is_liquid(mean := float(water.mean())):
            raise self._recording.problem(
                "cooling",
                f"the points have a mean of {celsius(mean)} here, and water is liquid from 0 to "
                "100 °C. Check their unit, and that measurements.log.points are in the water.",
            )
        liquid = water_at(mean)
        fit = CoolingFit(
            ua_W_K=rate * self._cooling.volume * liquid.density * liquid.heat_capacity,
            time_constant_s=1 / rate,
            drop_K=drop,
            air_mean_K=float(air.mean()),
            rms_error_K=scatter,
        )
        return CoolingCurve(times, water, fitted, fit)
