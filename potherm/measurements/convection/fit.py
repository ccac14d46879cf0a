"""The plate's convection law h = C·ΔTⁿ, fitted to temperatures measured on it.

CFD is too slow for a least-squares search. So the search uses a quick model, multiplied at each
measuring point by the ratio of CFD to that model. After each search, CFD is solved with the new law
and the ratios are updated, until the law no longer changes. At that law the corrected model equals
CFD, however large the quick model's own error is.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.optimize import approx_fprime, least_squares

from potherm.base.errors import ComputationError, InputError
from potherm.construction.stack import stack_of
from potherm.measurements.fitting import (
    LOOSEST_EXPONENT,
    SPARE_POINTS,
    interval_factor,
    standard_errors,
)
from potherm.physics.plate.reduced import estimate_plate
from potherm.readers.points import PlatePoints
from potherm.readers.tables.table import Floats
from potherm.study.case import PlateCase
from potherm.study.changes import changed
from potherm.study.measurements import ConvectionFit
from potherm.study.plate import Bath, Convection, Feed, Plate

MAX_CONDITIONS = 12
_MAX_ROUNDS = 8
_SETTLED = 0.03
"""Kelvin. The fit ends when a round changes no fitted temperature by more than this."""

_PIVOT = 10.0
"""Kelvin. The unknowns are ln h at this excess, and n. They correlate far less than C and n."""
_BOUNDS = np.array([[np.log(10.0), 0.0], [np.log(1e5), 1.0]])
_STEP, _STEP_IF_ITERATED = 1e-3, 1e-2  # of x, for its derivatives
_TELLING_EXPONENT = 1 / 3 - 1 / 4  # the turbulent exponent minus the laminar one


@dataclass(frozen=True)
class PlateTemperatures:
    """A plate's temperatures according to a model, in m and K."""

    radius: Floats
    top: Floats
    outflow: float


Model = Callable[[PlateCase], PlateTemperatures]


@dataclass(frozen=True)
class LawFit:
    """The fitted law, with confidence intervals."""

    coefficient: float
    exponent: float
    coefficient_interval: tuple[float, float]
    exponent_interval: tuple[float, float] | None
    coefficient_range: tuple[float, float]
    """The range of C that, at the fitted n, covers the interval of h at every excess on the
    plate."""
    unbiased: float
    """The share of h that remains if systematic errors of probe and flow have both raised it."""
    excess: tuple[float, float]
    """The least and the greatest temperature of the top above the bath."""
    fitted: Floats
    profiles: list[PlateTemperatures]
    """The accurate model's last answer for each of the `conditions`."""
    conditions: Floats
    solves: int


def reduced_model(case: PlateCase) -> PlateTemperatures:
    """Return the reduced model's temperatures."""
    estimate = estimate_plate(case, stack_of(case.plate))
    return PlateTemperatures(estimate.radius, estimate.top, estimate.outlet_bulk_K)


class FitProblem:
    """The readings as functions of the unknowns x: ln h at `_PIVOT`, and n unless it is fixed."""

    bounds = _BOUNDS

    def __init__(
        self, plate: Plate, points: PlatePoints, settings: ConvectionFit, quick: Model | None = None
    ) -> None:
        self.quick, self._step = (quick, _STEP_IF_ITERATED) if quick else (reduced_model, _STEP)
        self.plate, self.points, self.settings = plate, points, settings
        self.exponent = Convection().exponent if settings.exponent is None else settings.exponent
        self.conditions, self._run = np.unique(points.conditions, axis=0, return_inverse=True)
        if len(self.conditions) > MAX_CONDITIONS:
            raise InputError(
                f"{settings.file}: {len(self.conditions)} different sets of flow, feed and bath "
                f"are more than the limit of {MAX_CONDITIONS}; give a run's rows the same values"
            )
        self._base = points.conditions[:, 2] - 1  # below the bath, so that no ratio is 0/0

    def law(self, x: Floats) -> tuple[float, float]:
        """Return C and n."""
        n = float(x[1]) if len(x) > 1 else self.exponent
        return float(np.exp(x[0]) / _PIVOT**n), n

    def solve(self, model: Model, x: Floats) -> list[PlateTemperatures]:
        """Return a model's answer for each set of conditions."""
        coefficient, exponent = self.law(x)
        law = Convection(coefficient=min(max(coefficient, 1), 1e5), exponent=exponent)
        return [
            model(
                PlateCase(
                    plate=self.plate,
                    feed=Feed(flow=flow, temperature=feed),
                    bath=Bath(temperature=bath, convection=law),
                )
            )
            for flow, feed, bath in self.conditions.tolist()
        ]

    def at_points(self, answers: list[PlateTemperatures]) -> Floats:
        """Return what such answers give for each reading."""
        kelvin = np.empty(len(self._run))
        for run, answer in enumerate(answers):
            radius = self.points.radius[self._run == run]
            on_top = np.interp(radius, answer.radius, answer.top)
            kelvin[self._run == run] = np.where(np.isnan(radius), answer.outflow, on_top)
        return kelvin

    def estimate(self, x: Floats, ratio: Floats | float) -> Floats:
        """Return the readings by the quick model times ``ratio``."""
        return self._base + ratio * (self.at_points(self.solve(self.quick, x)) - self._base)

    def ratio(self, x: Floats, kelvin: Floats) -> Floats:
        """Return the ratio with which the quick model gives these readings."""
        return (kelvin - self._base) / (self.estimate(x, 1.0) - self._base)

    def first_guess(self) -> Floats:
        """Return a first x without fitting n, since the quick model's error would distort n."""
        return np.append(self.search(_BOUNDS[:, :1].mean(axis=0), 1.0)[0], self.exponent)

    def unbiased(self, x: Floats, fitted: Floats, jacobian: Floats) -> float:
        """Return the share of h that remains if the probe read low and the flow was overstated."""

        def starved(case: PlateCase) -> PlateTemperatures:
            flow = case.feed.flow * (1 - self.settings.flow_error)
            feed = changed(case.feed, flow=flow)
            return reduced_model(changed(case, feed=feed))

        full, less = (
            self.at_points(self.solve(model, x)) - self._base for model in (reduced_model, starved)
        )
        hidden = self.settings.shared_error + (fitted - self._base) * (1 - less / full)
        slope = jacobian[:, 0]
        return min(float(np.exp(slope @ hidden / (slope @ slope))), 1.0)

    def search(self, x: Floats, ratio: Floats | float) -> tuple[Floats, Floats]:
        """Return the best x for the quick model times ``ratio``, and the Jacobian there."""

        def residuals(x: Floats) -> Floats:
            return self.estimate(x, ratio) - self.points.temperature

        bounds = _BOUNDS[:, : len(x)]
        found = least_squares(
            residuals,
            x,
            lambda x: approx_fprime(x, residuals, np.copysign(self._step, bounds.mean(axis=0) - x)),
            bounds,
            xtol=1e-5,
            ftol=1e-6,
        )
        self._require_fixed(found.x, found.jac)
        return found.x, found.jac

    def _require_fixed(self, x: Floats, jacobian: Floats) -> None:
        file = self.settings.file
        errors = 2 * self.settings.temperature_noise * standard_errors(jacobian)
        if np.abs(x[0] - _BOUNDS[:, 0]).min() < 0.01:
            raise InputError(
                f"{file}: no convection law explains these readings; "
                "check that the study's plate, feed and bath are those of the test"
            )
        if len(x) > 1 and errors[1] > LOOSEST_EXPONENT:
            raise InputError(
                f"{file}: these readings cannot separate C from n. Measure the top at more radii "
                "or at other flows, or state measurements.convection.exponent."
            )
        if errors[0] > 0.5:
            raise InputError(f"{file}: these readings hardly depend on C; measure the top as well")


def fixes_exponent(plate: Plate, points: PlatePoints, settings: ConvectionFit) -> bool:
    """Tell, without CFD, whether the readings can tell a laminar exponent from a turbulent one."""
    if len(points.temperature) < 2 + SPARE_POINTS:
        return False
    problem = FitProblem(plate, points, settings)
    jacobian = approx_fprime(problem.first_guess(), problem.estimate, _STEP, 1.0)
    return bool(2 * settings.temperature_noise * standard_errors(jacobian)[1] < _TELLING_EXPONENT)


def fit_law(
    plate: Plate,
    points: PlatePoints,
    settings: ConvectionFit,
    accurate: Model,
    quick: Model | None = None,
) -> LawFit:
    """Fit the law so that the ``accurate`` model meets the readings.

    The search runs on the reduced model, unless another ``quick`` one is given.
    """
    constants = 2 if settings.exponent is None else 1
    if len(points.temperature) < constants + SPARE_POINTS:
        raise InputError(
            f"{settings.file}: too few readings: {len(points.temperature)}, "
            f"where a fit with intervals takes at least {constants + SPARE_POINTS}"
        )
    problem = FitProblem(plate, points, settings, quick)
    x = problem.first_guess()[:constants]
    for rounds in range(1, _MAX_ROUNDS + 1):
        # Rounding lets a repeated fit reuse the solved cases.
        x = np.clip(x.round(3), *_BOUNDS[:, : len(x)])
        profiles = problem.solve(accurate, x)
        solved = problem.at_points(profiles)
        ratio = problem.ratio(x, solved)
        x, jacobian = problem.search(x, ratio)
        fitted = problem.estimate(x, ratio)
        if np.abs(fitted - solved).max() < _SETTLED:
            return _with_intervals(problem, x, jacobian, fitted, profiles, rounds)
    raise ComputationError(f"the fit of the convection law did not settle in {_MAX_ROUNDS} rounds")


def _with_intervals(
    problem: FitProblem,
    x: Floats,
    jacobian: Floats,
    fitted: Floats,
    profiles: list[PlateTemperatures],
    rounds: int,
) -> LawFit:
    # A few readings may agree by chance. Safety depends on this range, so the scatter is never
    # taken as less than the sensor's noise.
    residuals = fitted - problem.points.temperature
    factor = interval_factor(residuals, len(x), least_scatter=problem.settings.temperature_noise)
    covariance = factor**2 * np.linalg.inv(jacobian.T @ jacobian)

    def half_width_of_ln_h(excess: float) -> float:
        gradient = np.array([1, np.log(excess / _PIVOT)])[: len(x)]
        return float(np.sqrt(gradient @ covariance @ gradient))

    coefficient, exponent = problem.law(x)
    tops = np.concatenate([p.top - c[2] for p, c in zip(profiles, problem.conditions, strict=True)])
    excess = max(float(tops.min()), 1.0), max(float(tops.max()), 1.0)
    at_one, widest = half_width_of_ln_h(1.0), max(map(half_width_of_ln_h, excess))
    of_n = float(np.sqrt(covariance[-1, -1]))
    return LawFit(
        coefficient,
        exponent,
        (coefficient / np.exp(at_one), coefficient * np.exp(at_one)),
        (exponent - of_n, exponent + of_n) if len(x) > 1 else None,
        (coefficient / np.exp(widest), coefficient * np.exp(widest)),
        problem.unbiased(x, fitted, jacobian),
        excess,
        fitted,
        profiles,
        problem.conditions,
        solves=rounds * len(profiles),
    )
