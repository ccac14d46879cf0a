"""The heat that steady runs of an exchanger carry, and the difference that drives it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import assert_never

import numpy as np

from potherm.base.water import Water, water_at
from potherm.readers.tables.table import Floats
from potherm.site.exchanger.model import end_differences, log_mean_difference
from potherm.study.exchanger import Arrangement, StreamName
from potherm.study.measurements import Duty

Streams = dict[StreamName, list[Water]]
"""The water of the hot and the cold side in each run, at its mean temperature."""
Arrangements = Arrangement | Sequence[Arrangement]
"""One flow arrangement for all runs, or one for each run."""


@dataclass(frozen=True)
class Duties:
    """For each run: the heat that each stream gave or took, in W, and the LMTD in K."""

    hot: Floats
    cold: Floats
    lmtd: Floats

    @property
    def mean(self) -> Floats:
        """The mean of the two duties."""
        return (self.hot + self.cold) / 2

    @property
    def mismatch(self) -> Floats:
        """The hot minus the cold duty, as a share of their mean."""
        return (self.hot - self.cold) / self.mean

    def conductance(self, duty: Duty) -> Floats:
        """Return UA in W/K from the ``hot``, the ``cold`` or the ``mean`` duty."""
        match duty:
            case "hot":
                return self.hot / self.lmtd
            case "cold":
                return self.cold / self.lmtd
            case "mean":
                return self.mean / self.lmtd
            case _:
                assert_never(duty)


def streams(readings: Floats) -> Streams:
    """Return the water of both sides, for readings as `Runs` holds them."""
    means = readings[2:].reshape(2, 2, -1).mean(axis=1)
    return {"hot": [*map(water_at, means[0])], "cold": [*map(water_at, means[1])]}


def ends(readings: Floats, arrangement: Arrangements) -> Floats:
    """Return the temperature differences at the hot inlet's end and at the other."""
    each = [arrangement] * readings.shape[1] if isinstance(arrangement, str) else arrangement
    return np.array([*map(end_differences, each, *readings[2:].tolist())]).T


def duties(readings: Floats, water: Streams, arrangement: Arrangements) -> Duties:
    """Return both duties and the logarithmic mean temperature difference of each run."""
    hot_flow, cold_flow, hot_in, hot_out, cold_in, cold_out = readings
    hot, cold = (
        np.array([w.heat_capacity for w in side]) for side in (water["hot"], water["cold"])
    )
    lmtd = np.array([*map(log_mean_difference, *ends(readings, arrangement).tolist())])
    return Duties(
        hot_flow * hot * (hot_in - hot_out), cold_flow * cold * (cold_out - cold_in), lmtd
    )
