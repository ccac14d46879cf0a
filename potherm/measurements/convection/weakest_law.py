"""Whether a fit may be used as a measured law, and the weakest law that its readings allow."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import chdtri

from potherm.base.records import Result
from potherm.construction.stack import stack_of
from potherm.measurements.convection.fit import LawFit
from potherm.measurements.convection.liners import LinerFit
from potherm.physics.convection import horizontal_plate_law
from potherm.physics.plate.reduced import estimate_plate
from potherm.readers.points import PlatePoints
from potherm.study.case import PlateCase
from potherm.study.plate import Convection

POOR_FIT_IN_NOISE = 3
"""A residual of more standard deviations than this is not sensor noise."""

_FEWEST_RADII = 3
_CHANCE = 1e-3  # the probability that a good test is refused only because of noise
_LEAST_SHARE = 0.75  # of the fitted h, at the low end of its interval
_USUAL_EXPONENTS = (1 / 5, 1 / 3)  # of free convection, from laminar to turbulent
_EXCESS = 5.0  # K, at which two baths are compared


@dataclass(frozen=True, kw_only=True)
class WeakestLaw(Result):
    """The fitted law, reduced by each uncertainty. Each share is a factor on h."""

    coefficient_W_m2K: float
    """C: the fitted one, times the three shares."""
    exponent: float
    """The fit's n."""
    scatter_share: float
    """For the readings' scatter: the low end of the confidence interval, all over the plate."""
    instrument_share: float
    """For a systematic error of all readings, and for the error of the flow."""
    transfer_share: float
    """For the change from the test's feed and bath to those that are assessed."""

    @property
    def law(self) -> Convection:
        """The law, as a study states it."""
        return Convection(coefficient=self.coefficient_W_m2K, exponent=self.exponent)


def why_ill_determined(
    fit: LawFit, liners: LinerFit | None, points: PlatePoints, noise: float
) -> str | None:
    """Say why the fit must not be used as a measured law, or return None if it may be."""
    radii = np.unique(points.radius[~np.isnan(points.radius)]).size
    if radii < (fewest := _FEWEST_RADII + bool(liners)):
        return f"the top must be read at {fewest} radii or more, not at {radii}"
    # Opposite sides of a tilted plate differ, and only their mean is the level plate's.
    places = np.column_stack([np.nan_to_num(points.radius, nan=-1), points.conditions])
    _, place, count = np.unique(places, axis=0, return_inverse=True, return_counts=True)
    misses = np.bincount(place.ravel(), fit.fitted - points.temperature) / count
    freedom = count.size - 1 - bool(fit.exponent_interval) - bool(liners)
    # Readings at one place share much of their error, so a place counts once.
    if misses @ misses > noise**2 * chdtri(freedom, _CHANCE):
        return (
            f"no law fits the readings: the best is {abs(misses).max():.2f} K off at one place. "
            "Check the flow, the probe, and that the plate and its liners are as stated"
        )
    if fit.exponent_interval and not 1e-3 < fit.exponent < 1 - 1e-3:
        return "the exponent reached an end of its range; state measurements.convection.exponent"
    if (share := _scatter_share(fit, liners)) < _LEAST_SHARE:
        return (
            f"h may be {1 - share:.0%} less than fitted, and at most {1 - _LEAST_SHARE:.0%} is "
            "allowed. Take more readings, or use a better probe"
        )
    return None


def weakest_law(fit: LawFit, liners: LinerFit | None, assessed: PlateCase) -> WeakestLaw:
    """Return the law with which the plate is to be assessed under the conditions of a case."""
    scatter = _scatter_share(fit, liners)
    transfer = _other_excess(fit, assessed) * _other_bath(fit, assessed)
    return WeakestLaw(
        coefficient_W_m2K=max(math.floor(fit.coefficient * scatter * fit.unbiased * transfer), 1),
        exponent=round(fit.exponent, 4),
        scatter_share=scatter,
        instrument_share=fit.unbiased,
        transfer_share=transfer,
    )


def _scatter_share(fit: LawFit, liners: LinerFit | None) -> float:
    return fit.coefficient_range[0] / fit.coefficient * (liners.law_share if liners else 1.0)


def _other_excess(fit: LawFit, assessed: PlateCase) -> float:
    """Return the share of h that may remain if the top is hotter or cooler than in the test.

    Outside the tested range of the excess, an error in the exponent changes h.
    """
    law = Convection(coefficient=fit.coefficient, exponent=fit.exponent)

    def excess(flow: float, feed: float, bath: float) -> float:
        case = assessed.replace(
            plate=assessed.plate.replace(guard=None),  # which the fitted law includes
            feed={"flow": flow, "temperature": feed},
            bath={"temperature": bath, "convection": law},
        )
        return estimate_plate(case, stack_of(case.plate)).top_mean_K - bath

    tested = [excess(*conditions) for conditions in fit.conditions.tolist()]
    wanted = excess(assessed.feed.flow, assessed.feed.temperature, assessed.bath.temperature)
    beyond = wanted / min(max(wanted, min(tested)), max(tested))
    exponents = fit.exponent_interval or _USUAL_EXPONENTS
    return min(1.0, *(math.pow(beyond, other - fit.exponent) for other in exponents))


def _other_bath(fit: LawFit, assessed: PlateCase) -> float:
    """Return the share of h that remains in a colder bath than the test's; 1 in a warmer bath."""
    tested, wanted = (
        horizontal_plate_law("mcadams", assessed.plate.diameter, bath, _EXCESS).h(_EXCESS)
        for bath in (float(fit.conditions[:, 2].max()), assessed.bath.temperature)
    )
    return min(1.0, wanted / tested)
