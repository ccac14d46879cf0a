"""Laminar flow in the gap: its friction, its developed profiles, and the film under the disc.

Far from the inlet the speed is parabolic, u = 6U·η(1 − η), where η is the height ÷ the gap h.
With a uniform flux q through the ceiling and none through the floor, the temperature above that of
the ceiling is then exactly (q·h/2k)·(1 − 2η³ + η⁴). The constants below are integrals of these two
profiles.
"""

import math
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from potherm.study.case import PlateCase

Array = NDArray[np.float64]
_Gap = TypeVar("_Gap", float, Array)

BULK_SHARE = 26 / 35
"""The flow-weighted mean of the temperature profile ÷ its peak, which is at the floor."""
DEVELOPED_NUSSELT = 2 / BULK_SHARE
"""The film coefficient × h ÷ k. On the hydraulic diameter 2h, it is the textbook's 5.385."""
DEVELOPED_PEAK = (1 - BULK_SHARE) / 2
"""How far the peak lies above the flow-weighted mean, in units of q·h/k."""
KINETIC_ENERGY = 54 / 35
"""The kinetic energy that the parabolic profile carries ÷ that of a uniform speed U."""
WALL_FRICTION = 12
"""The pressure gradient of the parabolic profile, in units of μ·U/h²."""

_FRICTION_STEPS = 1000
_LEVEQUE = 3.3  # Nu³ ÷ the Graetz number in the thermal entrance, for a uniform flux

ISOTHERMAL_ONSET = 1708
"""The Rayleigh number at which rolls begin in a still layer between rigid, isothermal walls."""
_LIKELY_ONSET = 700.0  # in the gap: between the onsets for a fixed-flux and an isothermal ceiling
_HOLLANDS_LAMINAR, _HOLLANDS_TURBULENT = 1.44, 5830


def flow_above(level: Array) -> Array:
    """Return the share of the developed flow that passes above η, which is 1 − 3η² + 2η³."""
    return 1 - level**2 * (3 - 2 * level)


def gap_friction(viscosity: float, volume_flow: _Gap, gap: _Gap) -> _Gap:
    """Return the pressure that radial flow loses while its radius grows by a factor e, in Pa.

    Δp = 6·μ·Q/(π·h³) × ln(r₂/r₁), with μ in Pa·s, Q in m³/s and h in m. This is the exact solution
    for creeping flow between two discs. Range: negligible inertia.

    >>> round(gap_friction(1e-3, 1e-5, 1e-3) * math.log(10), 1)
    44.0
    """
    return WALL_FRICTION / 2 * viscosity * volume_flow / (math.pi * gap**3)


def friction_of(case: PlateCase) -> float:
    """Return the `gap_friction` of a case, Pa."""
    return gap_friction(case.water.viscosity, case.feed.flow / case.water.density, case.plate.gap)


def gaps_at(case: PlateCase, radii: Array | float) -> Array:
    """Return the gap at some radii, m."""
    corners, _, gaps = np.transpose(case.plate.shape)
    return np.asarray(np.interp(radii, corners, gaps))


def friction_beyond(case: PlateCase, radii: Array) -> Array:
    """Return the frictional pressure loss from each radius to the rim, in Pa.

    Where the gap varies, `gap_friction` is integrated over ln r. Range: slopes well below one.
    """
    plate = case.plate
    radii = np.maximum(radii, plate.inlet_radius)
    if plate.is_level:
        return np.asarray(friction_of(case) * np.log(plate.radius / radii))
    fine = np.geomspace(plate.radius, plate.inlet_radius, _FRICTION_STEPS)
    local = friction_of(case) * (plate.gap / gaps_at(case, np.sqrt(fine[1:] * fine[:-1]))) ** 3
    lost = np.append(0, np.cumsum(local * -np.diff(np.log(fine))))
    return np.asarray(np.interp(radii, fine[::-1], lost[::-1]))


def entry_head(density: float, flow: _Gap, inlet_radius: _Gap, gap: _Gap) -> Array:
    """Return the velocity head ρ·u²/2 in the narrowest section, in Pa, for a ``flow`` in kg/s.

    That section is the pipe, π·a², or the gap's entrance, 2π·a·h.
    """
    section = math.pi * inlet_radius * np.minimum(inlet_radius, 2 * gap)
    return np.asarray(density / 2 * (flow / (density * section)) ** 2)


def estimated_pressure_drop(case: PlateCase) -> float:
    """Return the gap's friction plus the `entry_head`, taken as lost, in Pa; without throttle."""
    plate = case.plate
    inlet = np.array(plate.inlet_radius)
    head = entry_head(case.water.density, np.array(case.feed.flow), inlet, gaps_at(case, inlet))
    return float(friction_beyond(case, inlet) + head)


def developed_film(gap: _Gap, conductivity: float) -> _Gap:
    """Return the film's resistance far from the inlet, h/(Nu·k), in m²·K/W."""
    return gap / (DEVELOPED_NUSSELT * conductivity)


def attached_film(
    radius: Array,
    gap: Array | float,
    inlet_radius: Array | float,
    capacity: Array | float,
    conductivity: float,
) -> Array:
    """Return the film's resistance in m²·K/W, for a feed with a ``capacity`` rate in W/K.

    On the hydraulic diameter, Nu³ = 5.385³ + 3.3·Gz: the developed film joined to Lévêque's
    entrance (from memory). Gz = 4h·ṁ·c/(k·A), where A is the area that the water has passed.
    A is taken as at least the pipe's cross-section, so the film is constant near the axis. Range:
    laminar, attached flow.
    """
    passed = math.pi * np.maximum(radius**2 - inlet_radius**2, inlet_radius**2)
    graetz = 4 * gap * capacity / (passed * conductivity)
    nusselt = np.cbrt((2 * DEVELOPED_NUSSELT) ** 3 + _LEVEQUE * graetz)
    return np.asarray(2 * gap / conductivity / nusselt)


def rolls_nusselt(rayleigh: Array) -> Array:
    """Return the factor by which buoyant rolls raise the film coefficient.

    Nu = 1 + 1.44·[1 − 1708/Ra]⁺ + [(Ra/5830)^⅓ − 1]⁺ is the law of Hollands et al. (1975) for a
    still layer (from memory). Here Ra is scaled so that rolls begin at the gap's own onset.
    """
    above = np.maximum(rayleigh / _LIKELY_ONSET, 1.0)
    turbulent = np.cbrt(above * ISOTHERMAL_ONSET / _HOLLANDS_TURBULENT) - 1
    return np.asarray(1 + _HOLLANDS_LAMINAR * (1 - 1 / above) + np.maximum(turbulent, 0))
