"""Free convection from a heated horizontal plate to the water above it."""

import math
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from potherm.base.cautions import Caution, Code
from potherm.base.constants import GRAVITY, ZERO_CELSIUS
from potherm.base.water import Water, nearest_liquid, water_at
from potherm.physics.guard import heat_share
from potherm.physics.ranges import Range
from potherm.study.case import PlateCase
from potherm.study.convection_table import ConvectionTable
from potherm.study.plate import Bath, Convection

Array = NDArray[np.float64]
_Excess = TypeVar("_Excess", float, Array)

_FINE_STEPS = 2000  # points used to average or invert a table
_WIDEST_DIFFERENCE = 200.0  # K


class _Regime(NamedTuple):
    """Nu = factor·Ra^exponent, for Ra from ``low`` to ``high``."""

    factor: float
    exponent: float
    low: float
    high: float


class _Correlation(NamedTuple):
    """A textbook correlation for a disc facing up. Its ``length`` is in diameters."""

    name: str
    length: float
    lower: _Regime
    upper: _Regime

    def rayleigh(self, diameter: float, bath: float, excess: float) -> float:
        return rayleigh(water_at(nearest_liquid(bath + excess / 2)), excess, self.length * diameter)

    def regime(self, ra: float) -> _Regime:
        return self.lower if ra <= self.lower.high else self.upper


_CORRELATIONS = {
    "mcadams": _Correlation(
        "McAdams's correlation",
        1 / 4,
        _Regime(0.54, 1 / 4, 1e4, 1e7),
        _Regime(0.15, 1 / 3, 1e7, 1e11),
    ),
    "fujii_imura": _Correlation(
        "Fujii and Imura's correlation",
        1.0,
        _Regime(0.16, 1 / 3, -math.inf, 2e8),
        _Regime(0.13, 1 / 3, 2e8, 6e10),
    ),
}

_law_range = partial(Range, code=Code.CONVECTION_LAW_OUT_OF_RANGE)
_DEFAULT_LAW = "The default convection law"
_DEFAULT_DIAMETER = _law_range(_DEFAULT_LAW, "the plate's diameter", 30, 75, "cm")
_DEFAULT_EXCESS = _law_range(_DEFAULT_LAW, "the top's mean temperature above the bath", 4, 11, "K")
_DEFAULT_BATH = _law_range(
    _DEFAULT_LAW,
    "the bath's temperature",
    low=36.85,
    unit="°C",
    effect="Convection is weaker in colder water, so the plate may be hotter than computed.",
)


@dataclass(frozen=True)
class PowerLaw:
    """The law h = coefficient·ΔT^exponent, in W/(m²·K) for ΔT in K, at any radius."""

    coefficient: float
    exponent: float

    def h(self, excess: _Excess, radius: ArrayLike = 0.0) -> _Excess:
        """Return the heat transfer coefficient of a face ``excess`` kelvin above the bath.

        >>> PowerLaw(1000.0, 0.25).h(16.0)
        2000.0
        """
        h: _Excess = self.coefficient * abs(excess) ** self.exponent
        return h

    def slope(self, excess: _Excess, radius: ArrayLike = 0.0) -> _Excess:
        """Return how the flux h·ΔT grows with the excess, W/(m²·K)."""
        return (self.exponent + 1) * self.h(excess)

    def excess_at(self, flux: Array, radius: ArrayLike = 0.0) -> Array:
        """Return the excess at which a face loses ``flux``, in W/m²."""
        return np.asarray((flux.clip(min=0) / self.coefficient) ** (1 / (1 + self.exponent)))

    def mean_h(self, excess: float, rim: float) -> float:
        """Return the mean h of a disc that has one temperature."""
        return self.h(excess)

    def scaled(self, factor: float) -> "PowerLaw":
        """Return the law with h multiplied by a ``factor``."""
        return PowerLaw(factor * self.coefficient, self.exponent)


@dataclass(frozen=True)
class TabulatedLaw:
    """A user's table of h, with the methods of `PowerLaw`. Beyond its ends, h is constant."""

    table: ConvectionTable

    @cached_property
    def places(self) -> Array:
        """The table's radii in m, or its differences in K."""
        return np.array(self.table.radius or self.table.difference)

    @cached_property
    def values(self) -> Array:
        """The table's values of h."""
        return np.array(self.table.h)

    @cached_property
    def exponent(self) -> float:
        """The greatest d(ln h)/d(ln ΔT), and at least 0.

        Solvers linearise the flux with the slope (exponent + 1)·h. That is nowhere less than the
        true slope, so their steps cannot oscillate across a kink in the table.
        """
        return max([0.0, *map(max, self.table.powers)])

    def h(self, excess: _Excess, radius: ArrayLike) -> _Excess:
        """Return the heat transfer coefficient of faces at a ``radius``, in m."""
        place: Any = radius if self.table.radius else abs(excess)
        h: _Excess = 0 * excess + np.interp(place, self.places, self.values)
        return h

    def slope(self, excess: _Excess, radius: ArrayLike) -> _Excess:
        """Return h + ΔT·dh/dΔT, W/(m²·K)."""
        if self.table.radius:
            return self.h(excess, radius)
        gradients = np.pad(np.diff(self.values) / np.diff(self.places), 1)
        rise: _Excess = abs(excess) * gradients[np.searchsorted(self.places, abs(excess))]
        return self.h(excess, radius) + rise

    def excess_at(self, flux: Array, radius: ArrayLike) -> Array:
        """Return the excess at which a face loses ``flux``, in W/m²."""
        if self.table.radius:
            return np.asarray(flux.clip(min=0) / self.h(flux, radius))
        known = np.union1d(self.places, _WIDEST_DIFFERENCE * np.linspace(0, 1, _FINE_STEPS) ** 3)
        return np.asarray(np.interp(flux, known * self.h(known, radius), known))

    def mean_h(self, excess: float, rim: float) -> float:
        """Return the mean h of a disc of radius ``rim`` that has one temperature."""
        equal_rings = rim * np.sqrt((np.arange(_FINE_STEPS) + 0.5) / _FINE_STEPS)
        return float(np.mean(self.h(excess, equal_rings)))

    def scaled(self, factor: float) -> "TabulatedLaw":
        """Return the law with h multiplied by a ``factor``."""
        return TabulatedLaw(self.table.scaled(factor))


Law = PowerLaw | TabulatedLaw
"""How a wetted face loses heat to the bath."""


def rayleigh(water: Water, difference: float, length: float) -> float:
    """Return the Rayleigh number for a temperature ``difference`` (K) across ``length`` (m).

    >>> f"{rayleigh(water_at(330.0), 10.0, 0.003):.1e}"
    '1.7e+04'
    """
    buoyancy = GRAVITY * abs(water.expansion * difference)
    return buoyancy * length**3 / (water.kinematic_viscosity * water.diffusivity)


def horizontal_plate_law(correlation: str, diameter: float, bath: float, excess: float) -> PowerLaw:
    """Return a textbook correlation for a disc facing up, written as a power law.

    The regime and the water's properties are those of a disc that is ``excess`` kelvin warmer than
    the bath. ``bath`` is the bath's temperature in K.

    ``mcadams``: Nu = 0.54 Ra^(1/4) from Ra = 1e4 to 1e7, then 0.15 Ra^(1/3) up to 1e11, on the
    length area ÷ perimeter (McAdams 1954, with the constants of Lloyd and Moran 1974).
    ``fujii_imura``: Nu = 0.16 Ra^(1/3) up to Ra = 2e8, then 0.13 Ra^(1/3) up to 6e10, on the
    width, measured in water (Fujii and Imura 1972).

    >>> law = horizontal_plate_law("mcadams", 0.63, 310.0, 10.0)
    >>> round(law.coefficient), round(law.exponent, 3)
    (325, 0.333)
    """
    chosen = _CORRELATIONS[correlation]
    ra, length = chosen.rayleigh(diameter, bath, excess), chosen.length * diameter
    factor, exponent, *_ = chosen.regime(ra)
    conductivity = water_at(nearest_liquid(bath + excess / 2)).conductivity
    return PowerLaw(factor * (ra / excess) ** exponent * conductivity / length, exponent)


def correlation_warnings(
    correlation: str, diameter: float, bath: float, excess: float, law_at: float | None = None
) -> list[Caution]:
    """Warn if a disc ``excess`` kelvin above the bath is outside a textbook correlation's range.

    ``law_at`` is the excess for which `horizontal_plate_law` chose the regime, if it differs.
    """
    chosen = _CORRELATIONS[correlation]
    regime = chosen.regime(chosen.rayleigh(diameter, bath, law_at or excess))
    valid = _law_range(chosen.name, "the plate's Rayleigh number", regime.low, regime.high)
    return valid.warnings(chosen.rayleigh(diameter, bath, excess))


def bath_law(bath: Bath, diameter: float, feed_temperature: float) -> Law:
    """Return the law that a study's ``bath.convection`` stands for.

    The default, h = 1000·ΔT^0.25, is from Jalilinasrabady (2008), Appendix C. Its range is that of
    the thesis's plates (Table 25): 30 to 75 cm across, with a top that is on average 4 to 11 K
    above the bath. The bath was at 310 K; a warmer one convects more, which is the safe side.
    """
    stated = bath.convection
    if stated.table:
        return TabulatedLaw(stated.table)
    if stated.correlation is None:
        return PowerLaw(stated.coefficient, stated.exponent)
    typical_excess = _typical_excess(bath, feed_temperature)
    return horizontal_plate_law(stated.correlation, diameter, bath.temperature, typical_excess)


def textbook_law(case: PlateCase) -> PowerLaw:
    """Return McAdams's correlation for the bare top of a case's plate."""
    excess = _typical_excess(case.bath, case.feed.temperature)
    return horizontal_plate_law("mcadams", case.plate.diameter, case.bath.temperature, excess)


def plate_law(case: PlateCase) -> Law:
    """Return the law with which a case's plate loses its heat.

    A guard shields the top from currents. So under a guard the weaker of the study's law and
    McAdams's is used, multiplied by the guard's `heat_share`. A table is assumed to include the
    guard's effect already, as one from a resolved bath does.
    """
    law = bath_law(case.bath, case.plate.diameter, case.feed.temperature)
    if not case.plate.guard or isinstance(law, TabulatedLaw):
        return law
    excess = _typical_excess(case.bath, case.feed.temperature)
    weaker = min(textbook_law(case), law, key=lambda each: each.h(excess))
    return weaker.scaled(heat_share(case.plate.guard))


def plate_law_in_words(case: PlateCase) -> str:
    """Return a case's `plate_law` as text, with its source."""
    law, guard = plate_law(case), case.plate.guard
    if not guard or isinstance(law, TabulatedLaw):
        return law_in_words(case.bath.convection, law)
    capped = law == textbook_law(case).scaled(heat_share(guard))
    source = _CORRELATIONS["mcadams"].name if capped else "the bare top's"
    return f"{_spelt(law)}: under the guard, {heat_share(guard):.0%} of {source}"


def _spelt(law: PowerLaw) -> str:
    return f"h = {law.coefficient:.0f}·ΔT^{law.exponent:.3g} W/(m²·K)"


def law_in_words(stated: Convection, law: Law) -> str:
    """Return as text the ``law`` computed from the ``stated`` one, with its source if known.

    >>> law_in_words(Convection(coefficient=500), PowerLaw(500.0, 0.25))
    'h = 500·ΔT^0.25 W/(m²·K)'
    """
    if isinstance(law, TabulatedLaw):
        over = "radius" if law.table.radius else "temperature difference"
        ends = f"{law.values.min():.0f} to {law.values.max():.0f} W/(m²·K)"
        return f"h = {ends}, from a table over the {over}"
    spelt = _spelt(law)
    if stated.correlation:
        return f"{spelt}, from {_CORRELATIONS[stated.correlation].name}"
    is_default = dict(stated) == dict(Convection())
    return f"{spelt}, the thesis's fit to its prototype" if is_default else spelt


def law_warnings(
    bath: Bath, diameter: float, feed_temperature: float, excess: float
) -> list[Caution]:
    """Warn if `bath_law` is used outside its range. A study's own law has no known range.

    ``excess`` is the top's mean temperature above the bath, in K.

    >>> law_warnings(Bath(), 0.63, 350.0, 6.0)
    []
    """
    stated, default = bath.convection, Convection()
    if stated.correlation is not None:
        law_at = _typical_excess(bath, feed_temperature)
        return correlation_warnings(stated.correlation, diameter, bath.temperature, excess, law_at)
    if dict(stated) != dict(default):
        return []
    return [
        *_DEFAULT_DIAMETER.warnings(diameter * 100),
        *_DEFAULT_EXCESS.warnings(excess),
        *_DEFAULT_BATH.warnings(bath.temperature - ZERO_CELSIUS),
    ]


def _typical_excess(bath: Bath, feed_temperature: float) -> float:
    return (feed_temperature - bath.temperature) / 4
