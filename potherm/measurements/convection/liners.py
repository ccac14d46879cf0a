"""How well a plate's liners conduct, from the shape of its top's temperature.

A plastic's conductivity is uncertain by a quarter. That moves heat between centre and rim, which
no convection law can mimic, and it changes a foot's time to a burn.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.optimize import least_squares

from potherm.base.records import Result
from potherm.measurements.convection.fit import FitProblem, Model
from potherm.measurements.fitting import SPARE_POINTS, interval_factor
from potherm.readers.points import PlatePoints
from potherm.readers.tables.table import Floats
from potherm.study.changes import changed
from potherm.study.measurements import ConvectionFit
from potherm.study.plate import Plate

_FACTORS = (0.6, 1.6)  # beyond these, the liners are not of the stated material
_STEP = 0.01


@dataclass(frozen=True, kw_only=True)
class LinerFit(Result):
    """The liners' measured conductivity, relative to the stated one."""

    factor: float
    """One factor for all liners. It also includes the effect of joints, ribs and scale deposits."""
    interval: tuple[float, float]
    """Its confidence interval."""
    law_share: float
    """The share of the fitted h that remains at the worse end of that interval."""


def with_liners(plate: Plate, factor: float) -> Plate:
    """Return the plate with liners that conduct better by that ``factor``."""
    liners = []
    for liner in plate.liners:
        conductivity = liner.material.conductivity * factor
        material = changed(liner.material, conductivity=conductivity)
        liners.append(changed(liner, material=material))
    return changed(plate, liners=tuple(liners))


def fit_liners(
    plate: Plate, points: PlatePoints, settings: ConvectionFit, model: Model
) -> LinerFit | None:
    """Fit the factor together with the law, unless there are no liners or too few readings."""
    of_law = 2 if settings.exponent is None else 1
    if not plate.liners or len(points.temperature) <= of_law + SPARE_POINTS:
        return None

    def residuals(x: Floats) -> Floats:
        lined = FitProblem(with_liners(plate, math.exp(x[0])), points, settings, model)
        return lined.estimate(x[1:], 1.0) - points.temperature

    def slopes(x: Floats) -> Floats:
        steps, here = np.diag(np.copysign(_STEP, bounds.mean(axis=0) - x)), residuals(x)
        return np.column_stack([(residuals(x + step) - here) / step.sum() for step in steps])

    stated = FitProblem(plate, points, settings, model)
    bounds = np.column_stack([np.log(_FACTORS), stated.bounds[:, :of_law]])
    start = np.append(0.0, stated.first_guess()[:of_law])
    found = least_squares(residuals, start, slopes, bounds, xtol=1e-4, ftol=1e-3)
    scatter = interval_factor(found.fun, len(start), least_scatter=settings.temperature_noise)
    # The part of the factor's effect that no change of the convection law could produce.
    mimic = np.linalg.lstsq(found.jac[:, 1:], found.jac[:, 0], rcond=None)[0]
    own = float(np.linalg.norm(found.jac[:, 0] - found.jac[:, 1:] @ mimic))
    ends = (found.x[0] + np.array([-1, 1]) * scatter / max(own, 1e-9)).clip(*bounds[:, 0])
    law = found.jac[:, 1]
    lost = abs(law @ found.jac[:, 0] / (law @ law)) * np.abs(ends - found.x[0]).max()
    low, high = np.exp(ends)
    return LinerFit(
        factor=round(math.exp(found.x[0]), 2),
        interval=(math.floor(low * 100) / 100, math.ceil(high * 100) / 100),
        law_share=math.exp(-lost),
    )
