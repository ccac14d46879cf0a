"""Averaging a sector whose rolls keep moving, and judging whether the mean has settled."""

import math
from collections.abc import Sequence
from dataclasses import replace
from statistics import fmean, pstdev
from typing import Any

from potherm.cases.plate.sector import averaging_window
from potherm.solving.solution import PlateState
from potherm.study.case import PlateCase

MAX_MEAN_IMBALANCE = 3e-3
"""Under-relaxation acts like heat storage, at a rate that varies as the rolls swing. So the mean
imbalance is not quite 0."""

OUT_OF_BOUNDS = "temperatures lie outside bath and feed"

_MAX_MASS_IMBALANCE = 1e-3
_DRIFT_K = {"surface_max_K": 0.03, "outlet_max_K": 0.1, "outlet_bulk_K": 0.1}
# A steady drift is 3.5 times the scatter that it causes, so this allowance cannot hide it.
_DRIFT_IN_SCATTERS = 0.5
_DRIFT_OF_PRESSURE = 0.02
_WIDEST_SCATTER = 0.025  # of the feed's excess over the bath
_OVERSHOOT_K = 0.1


def last_states(history: Sequence[PlateState], iterations: int) -> list[PlateState]:
    """Return the states of the last ``iterations``."""
    return [state for state in history if state.iteration > history[-1].iteration - iterations]


def series(states: Sequence[PlateState], key: str) -> list[float]:
    """Return one quantity of each state."""
    return [float(getattr(state, key)) for state in states]


def summary(states: Sequence[PlateState]) -> PlateState:
    """Return one state for all: the mean of each flow and balance, and the worst of each peak."""
    means = ("outlet_bulk_K", "pressure_drop_Pa", "imbalance", "disc_imbalance", "mass_imbalance")
    peaks = ("top_max_K", "surface_max_K", "outlet_max_K", "greatest_K")
    values: dict[str, Any] = {key: fmean(series(states, key)) for key in means}
    values |= {key: max(series(states, key)) for key in peaks}
    heat = {zone: fmean(state.heat_W[zone] for state in states) for zone in states[0].heat_W}
    least = min(series(states, "least_K"))
    return replace(states[-1], **values, heat_W=heat, least_K=least)


def mean_shortfalls(case: PlateCase, history: Sequence[PlateState]) -> dict[str, float]:
    """Rate each condition on the last two windows of ``history``; at most 1 means it is met."""
    window = averaging_window(case.plate)
    now = last_states(history, window)
    if history[-1].iteration < 2 * window:
        return {"too few iterations to judge": math.inf}
    before, whole = last_states(history[: -len(now)], window), summary(now)
    scatter = {key: pstdev(series(now, key)) for key in _DRIFT_K}

    def drift(key: str) -> float:
        return abs(fmean(series(now, key)) - fmean(series(before, key)))

    overshoot = max(whole.greatest_K - case.hottest, case.bath.temperature - whole.least_K)
    imbalances = (whole.imbalance, whole.disc_imbalance, whole.imbalance - whole.disc_imbalance)
    return {
        "mean temperatures have not settled": max(
            drift(key) / (_DRIFT_K[key] + _DRIFT_IN_SCATTERS * scatter[key]) for key in _DRIFT_K
        ),
        "temperatures swing too widely": max(scatter.values())
        / (_WIDEST_SCATTER * (case.feed.temperature - case.bath.temperature)),
        "the mean pressure drop has not settled": drift("pressure_drop_Pa")
        / (_DRIFT_OF_PRESSURE * abs(whole.pressure_drop_Pa) + 1e-30),
        "energy is not conserved": max(map(abs, imbalances)) / MAX_MEAN_IMBALANCE,
        "mass is not conserved": abs(whole.mass_imbalance) / _MAX_MASS_IMBALANCE,
        OUT_OF_BOUNDS: overshoot / _OVERSHOOT_K,
    }
