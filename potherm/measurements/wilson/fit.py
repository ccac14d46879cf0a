"""The Wilson plot: the law Nu = C·Reᵐ·Prⁿ of one side of an exchanger, from its overall U.

1/U = 1/h_unknown + R_wall + 1/h_known is fitted by least squares on ln U. The noise of a run's six
readings gives its residual a variance, and the run is weighted by the inverse of that. So runs with
small temperature differences count for less.
"""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import least_squares

from potherm.base.errors import InputError
from potherm.measurements.fitting import (
    LOOSEST_EXPONENT,
    SPARE_POINTS,
    interval_factor,
    standard_errors,
)
from potherm.measurements.wilson.duties import Arrangements, Streams, duties
from potherm.readers.exchanger_runs import FLOW_ROW
from potherm.readers.tables.table import Floats
from potherm.study.exchanger import OTHER_STREAM, StreamName
from potherm.study.measurements import Side, Wilson

_DIMENSIONS = ("area", "wall", "hot", "cold")
_CONSTANTS = ("coefficient", "reynolds_exponent", "prandtl_exponent", "known_coefficient")
_LOGARITHMIC = np.array([True, False, False, True])
_LOOSEST = np.array([np.inf, LOOSEST_EXPONENT, LOOSEST_EXPONENT, 0.5])


@dataclass(frozen=True)
class Film:
    """One side's dimensionless numbers in each run."""

    reynolds: Floats
    prandtl: Floats
    scale: Floats
    """k/L, which turns Nu into h."""

    def h(self, coefficient: float, m: float, n: float) -> Floats:
        """Return the film coefficient that Nu = C·Reᵐ·Prⁿ gives, in W/(m²·K)."""
        return coefficient * self.reynolds**m * self.prandtl**n * self.scale


@dataclass(frozen=True)
class WilsonFit:
    """The fitted constants, and the film coefficients that they give for each run."""

    constants: dict[str, float]
    intervals: dict[str, tuple[float, float]]
    """The confidence interval of each constant that was fitted."""
    unknown: Film
    known: Film
    wall_resistance: float
    known_h: Floats
    measured_h: Floats
    """The unknown side's h, from 1/U minus the other two resistances; NaN if that is not
    positive."""
    fitted_h: Floats
    rms_error: float
    """The relative RMS error of U."""


def missing_dimensions(test: Wilson) -> list[str]:
    """Return the keys that the fit needs and the study does not state."""
    return [key for key in _DIMENSIONS if getattr(test, key) is None]


class _Prediction:
    """U as measured and as predicted. Constants are (ln C, m, n, ln C_known)."""

    def __init__(self, test: Wilson, water: Streams, arrangement: Arrangements) -> None:
        if not (test.area and test.wall and test.hot and test.cold):
            raise InputError(f"measurements.wilson: give {', '.join(missing_dimensions(test))}")
        self.test, self.water, self.area = test, water, test.area
        self.arrangement = arrangement
        self.wall = test.wall.thickness / test.wall.conductivity
        self.known = OTHER_STREAM[test.unknown]
        self._sides: dict[StreamName, Side] = {"hot": test.hot, "cold": test.cold}
        self._unit_films = {name: self._film(name, side) for name, side in self._sides.items()}

    def _film(self, name: StreamName, side: Side) -> Film:
        water = self.water[name]
        viscosity, conductivity = np.array([(w.viscosity, w.conductivity) for w in water]).T
        prandtl = np.array([w.prandtl for w in water])
        return Film(side.length / side.flow_area / viscosity, prandtl, conductivity / side.length)

    def film(self, name: StreamName, readings: Floats) -> Film:
        unit = self._unit_films[name]
        return Film(unit.reynolds * readings[FLOW_ROW[name]], unit.prandtl, unit.scale)

    def u(self, readings: Floats) -> Floats:
        found = duties(readings, self.water, self.arrangement)
        return found.conductance(self.test.duty) / self.area

    def h(self, x: Floats, readings: Floats) -> tuple[Floats, Floats]:
        law = self.test.known
        return (
            self.film(self.test.unknown, readings).h(np.exp(x[0]), x[1], x[2]),
            self.film(self.known, readings).h(
                np.exp(x[3]), law.reynolds_exponent, law.prandtl_exponent
            ),
        )

    def residuals(self, x: Floats, readings: Floats) -> Floats:
        unknown, known = self.h(x, readings)
        return np.asarray(np.log(self.u(readings) * (1 / unknown + self.wall + 1 / known)))

    def jacobian(self, x: Floats, readings: Floats) -> Floats:
        unknown, known = self.h(x, readings)
        film = self.film(self.test.unknown, readings)
        parts = [1 / unknown, np.log(film.reynolds) / unknown, np.log(film.prandtl) / unknown]
        return np.asarray(-np.array([*parts, 1 / known]) / (1 / unknown + self.wall + 1 / known)).T

    def noise(self, x: Floats, readings: Floats) -> Floats:
        """Return the standard deviation of each residual, to first order in the readings."""
        sizes = np.full_like(readings, self.test.temperature_noise)
        sizes[:2] = self.test.flow_noise * readings[:2]
        nudge, base = 1e-5, self.residuals(x, readings)
        moved = [self.residuals(x, readings + nudge * sizes * one[:, None]) for one in np.eye(6)]
        return np.asarray(np.linalg.norm((np.array(moved) - base) / nudge, axis=0))


def fit_wilson(
    test: Wilson, readings: Floats, water: Streams, arrangement: Arrangements = ()
) -> WilsonFit:
    """Fit the constants that ``test`` does not state. Refuse runs that cannot determine them."""
    model = _Prediction(test, water, arrangement or test.arrangement)
    held = (None, test.reynolds_exponent, test.prandtl_exponent, test.known.coefficient)
    free = np.array([value is None for value in held])
    if (runs := readings.shape[1]) < (needed := free.sum() + SPARE_POINTS):
        raise InputError(
            f"{test.file}: too few runs: {runs}, where fitting {free.sum()} constants with "
            f"intervals takes at least {needed}. Add runs, or state prandtl_exponent, "
            "reynolds_exponent or known.coefficient under measurements.wilson."
        )
    x = _first_guess(model, readings)

    def weighted(values: Floats) -> Floats:
        x[free] = values
        return model.residuals(x, readings) / noise

    def jacobian(values: Floats) -> Floats:
        x[free] = values
        return model.jacobian(x, readings)[:, free] / noise[:, None]

    for _ in range(2):  # the weights depend a little on the constants
        noise = model.noise(x, readings)
        _require_separable(model, readings, jacobian(x[free]), free)
        with np.errstate(all="ignore"):
            x[free] = least_squares(weighted, x[free], jacobian).x
    _require_separable(model, readings, jacobian(x[free]), free)
    half = np.zeros(len(x))
    half[free] = interval_factor(weighted(x[free]), free.sum()) * standard_errors(jacobian(x[free]))
    ends = np.array([x, x - half, x + half])
    ends[:, _LOGARITHMIC] = np.exp(np.clip(ends[:, _LOGARITHMIC], -300, 300))
    fitted, known = model.h(x, readings)
    left = 1 / model.u(readings) - model.wall - 1 / known
    return WilsonFit(
        constants=dict(zip(_CONSTANTS, ends[0].tolist(), strict=True)),
        intervals={_CONSTANTS[at]: (ends[1, at], ends[2, at]) for at in np.flatnonzero(free)},
        unknown=model.film(test.unknown, readings),
        known=model.film(model.known, readings),
        wall_resistance=model.wall,
        known_h=known,
        measured_h=1 / np.where(left > 0, left, np.nan),
        fitted_h=fitted,
        rms_error=float(np.sqrt(np.mean(model.residuals(x, readings) ** 2))),
    )


def _first_guess(model: _Prediction, readings: Floats) -> Floats:
    """Start from turbulent exponents, and from the C that gives the measured mean resistance."""
    test = model.test
    m = 0.7 if test.reynolds_exponent is None else test.reynolds_exponent
    n = 1 / 3 if test.prandtl_exponent is None else test.prandtl_exponent
    x = np.array([0.0, m, n, np.log(test.known.coefficient or 1.0)])
    unknown, known = model.h(x, readings)
    left = 1 / model.u(readings) - model.wall
    if test.known.coefficient is None:
        left = left / 2
        x[3] = np.log(np.mean(1 / known) / abs(left.mean()))
    else:
        left = left - 1 / known
    if np.median(left) <= 0 or left.mean() <= 0:
        raise InputError(
            f"{test.file}: the resistance of the wall and the known side alone is above the "
            "measured total; check area, wall, the known side's dimensions and its law"
        )
    x[0] = np.log(np.mean(1 / unknown) / left.mean())
    return x


def _require_separable(
    model: _Prediction, readings: Floats, jacobian: Floats, free: np.ndarray
) -> None:
    looseness = np.zeros(len(free))
    looseness[free] = 2 * standard_errors(jacobian) / _LOOSEST[free]
    if looseness.max() <= 1:
        return
    side = model.test.unknown
    unknown, known = model.film(side, readings), model.film(model.known, readings)
    what, numbers, vary, key = {
        1: (f"C from m: the {side} side's Re", unknown.reynolds, "its flow", _CONSTANTS[1]),
        2: (f"C from n: the {side} side's Pr", unknown.prandtl, "its temperature", _CONSTANTS[2]),
        3: (
            f"the two sides: the {model.known} side's Re",
            known.reynolds,
            "its flow",
            "known.coefficient",
        ),
    }[int(looseness.argmax())]
    raise InputError(
        f"{model.test.file}: these runs cannot separate {what} spans {numbers.min():.4g} to "
        f"{numbers.max():.4g}. At the stated noise that is too little, or it moves together with "
        f"another number. Vary {vary} on its own, or set measurements.wilson.{key}."
    )
