"""Confidence intervals of a least-squares fit, and whether its data determine its constants."""

import numpy as np
from scipy.special import stdtrit

from potherm.readers.tables.table import Floats

CONFIDENCE = 0.95
SPARE_POINTS = 2
"""How many more points than constants a fit needs, to say how good it is."""

LOOSEST_EXPONENT = 0.25
"""If an exponent's standard error is half of this, laminar and turbulent laws fit equally well."""


def standard_errors(jacobian: Floats) -> Floats:
    """Return the constants' standard errors if each residual has a standard deviation of one.

    A constant that the data cannot tell from the others gets a huge error, never an exception.

    >>> standard_errors(np.ones((4, 1)))
    array([0.5])
    """
    _, singular, directions = np.linalg.svd(jacobian, full_matrices=False)
    scaled = directions / np.maximum(singular, 1e-12)[:, None]
    return np.asarray(np.sqrt((scaled**2).sum(axis=0)))


def interval_factor(residuals: Floats, constants: int, least_scatter: float = 0.0) -> float:
    """Return Student's t × scatter. Times `standard_errors`, it gives half a confidence interval.

    >>> round(interval_factor(np.array([1.0, -1.0, 0.0]), 1), 2)
    4.3
    """
    freedom = len(residuals) - constants
    scatter = max(np.sqrt(residuals @ residuals / freedom), least_scatter)
    return float(stdtrit(freedom, (1 + CONFIDENCE) / 2) * scatter)
