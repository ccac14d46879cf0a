"""Water in a smooth pipe: speed, friction, heat transfer, and the losses of a hose."""

import math
from typing import NamedTuple

import fluids
import ht

from potherm.base.cautions import Caution
from potherm.base.water import Water, water_at
from potherm.physics.ranges import Range
from potherm.study.supply import Hose

# Reynolds numbers.
_LAMINAR, _TURBULENT = 2300.0, 1e4
_GNIELINSKI_MAX = 5e6
_FRICTION_TRANSITION = (2040.0, 4000.0)


class DuctFlow(NamedTuple):
    """Speed (m/s), Reynolds number, film coefficient (W/(m²·K)) and pressure gradient (Pa/m)."""

    velocity: float
    reynolds: float
    film: float
    gradient: float


class HoseFlow(NamedTuple):
    """Speed (m/s), pressure drop (Pa), heat loss (W), cooling (K) and Re of a hose."""

    velocity: float
    pressure_drop: float
    heat_loss: float
    cooling: float
    reynolds: float


def circle_area(diameter: float) -> float:
    """Return the cross-section of a pipe, m²."""
    return math.pi * diameter**2 / 4


def mean_speed(flow: float, section: float, water: Water) -> float:
    """Return u = ṁ/(ρ·A) in m/s, for ``flow`` in kg/s through a ``section`` in m²."""
    return flow / (water.density * section)


def reynolds_number(velocity: float, diameter: float, water: Water) -> float:
    """Return Re = u·d/ν, for ``velocity`` in m/s and a hydraulic ``diameter`` in m."""
    return velocity * diameter / water.kinematic_viscosity


def film_coefficient(nusselt: float, diameter: float, water: Water) -> float:
    """Return h = Nu·k/d in W/(m²·K), for a hydraulic ``diameter`` in m."""
    return nusselt * water.conductivity / diameter


def darcy_gradient(friction: float, water: Water, velocity: float, diameter: float) -> float:
    """Return dp/dx = (f/d)·ρ·u²/2 in Pa/m, which defines Darcy's ``friction`` factor f."""
    return friction / diameter * water.density * velocity**2 / 2


def nusselt_gnielinski(reynolds: float, prandtl: float) -> float:
    """Return Nu of developed flow in a smooth pipe, linear through the transition.

    Nu = (f/8)·(Re − 1000)·Pr/(1 + 12.7·√(f/8)·(Pr^(2/3) − 1)) above Re = 1e4, with Darcy's f.
    Below 2300 it is 3.66, the exact value for a wall at one temperature.
    Source: Gnielinski (1976), at second hand from ht. Range: Re up to 5e6, and Pr from 0.5 to 2000,
    which liquid water never leaves.

    >>> nusselt_gnielinski(1000, 7.0), round(nusselt_gnielinski(1e4, 7.0))
    (3.66, 78)
    """
    laminar = float(ht.laminar_T_const())
    at = max(reynolds, _TURBULENT)
    turbulent = float(ht.turbulent_Gnielinski(at, prandtl, fluids.friction_factor(at)))
    weight = min(max((reynolds - _LAMINAR) / (_TURBULENT - _LAMINAR), 0.0), 1.0)
    return laminar + weight * (turbulent - laminar)


def duct(flow: float, section: float, diameter: float, water: Water) -> DuctFlow:
    """Solve for ``flow`` (kg/s) in a smooth duct of that section and hydraulic diameter.

    The friction factor is 64/Re below Re = 2040 (Avila et al. 2011), and above that Colebrook's
    (1939), whose range starts at Re = 4000. Both are at second hand, from fluids.
    """
    velocity = mean_speed(flow, section, water)
    reynolds = reynolds_number(velocity, diameter, water)
    return DuctFlow(
        velocity,
        reynolds,
        film_coefficient(nusselt_gnielinski(reynolds, water.prandtl), diameter, water),
        darcy_gradient(float(fluids.friction_factor(reynolds)), water, velocity, diameter),
    )


def duct_warnings(where: str, reynolds: float) -> list[Caution]:
    """Warn if `duct` uses a correlation outside its range. ``where`` names the flow."""
    quantity = f"the Reynolds number {where}"
    warnings = Range("Gnielinski's correlation", quantity, high=_GNIELINSKI_MAX).warnings(reynolds)
    laminar_below, turbulent_from = _FRICTION_TRANSITION
    if reynolds >= laminar_below:
        effect = "The flow is transitional, so the real pressure drop may be lower."
        colebrook = Range("Colebrook's friction factor", quantity, turbulent_from, effect=effect)
        warnings += colebrook.warnings(reynolds)
    return warnings


def tube_wall_resistance(bore: float, thickness: float, conductivity: float) -> float:
    """Return the resistance of a tube's wall, per square metre of its inner surface, m²·K/W.

    R = d·ln((d + 2·t)/d)/(2·k), which is exact for steady conduction through a cylinder.
    """
    return float(ht.R_cylinder(bore, bore + 2 * thickness, conductivity, 1.0)) * math.pi * bore


def hose_conductance(hose: Hose, bore: float, flow: float, temperature: float) -> float:
    """Return the conductance from the water to the air, for a hose with the given ``bore``, W/K.

    UA = π·d·L/(1/h + R_wall + R_outside·d/(d + 2·t)): three resistances in series. The water
    flows at ``flow`` (kg/s), and has its properties at ``temperature`` (K).
    """
    film = duct(flow, circle_area(bore), bore, water_at(temperature)).film
    wall = tube_wall_resistance(bore, hose.thickness, hose.conductivity)
    outside = hose.outside_resistance * bore / (bore + 2 * hose.thickness)
    return math.pi * bore * hose.length / (1 / film + wall + outside)


def hose_cooling(entering: float, air: float, transfer_units: float) -> float:
    """Return by how many kelvin water cools in a hose that lies in ``air`` of one temperature.

    ΔT = (T_entering − T_air)·(1 − exp(−NTU)), with NTU = UA/(ṁ·c). It is exact for a constant UA.

    >>> round(hose_cooling(350.0, 270.0, math.log(2)), 9)
    40.0
    """
    return (air - entering) * math.expm1(-transfer_units)


def hose_flow(hose: Hose, bore: float, flow: float, temperature: float, air: float) -> HoseFlow:
    """Return the losses of ``flow`` (kg/s), entering at ``temperature``, in a hose of ``bore``.

    >>> hose = hose_flow(Hose(), 0.0063, 0.03, 348.15, 273.15)
    >>> round(hose.pressure_drop, -3), round(hose.cooling, 1)
    (21000.0, 4.0)
    """
    water = water_at(temperature)
    inside = duct(flow, circle_area(bore), bore, water)
    ua = hose_conductance(hose, bore, flow, temperature)
    capacity = flow * water.heat_capacity
    cooling = hose_cooling(temperature, air, ua / capacity)
    return HoseFlow(
        inside.velocity, inside.gradient * hose.length, capacity * cooling, cooling, inside.reynolds
    )
