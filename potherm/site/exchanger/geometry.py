"""The flow passages of a closed exchanger: their number, speed, film coefficient and friction."""

import math
from typing import NamedTuple, assert_never

import fluids
import ht

from potherm.base.cautions import Caution
from potherm.base.water import Water
from potherm.physics.pipe import (
    DuctFlow,
    circle_area,
    darcy_gradient,
    duct,
    duct_warnings,
    film_coefficient,
    mean_speed,
    reynolds_number,
    tube_wall_resistance,
)
from potherm.physics.ranges import Range
from potherm.study.exchanger import Exchanger, StreamName

_PITCH_IN_TUBES = 1.25  # in tube diameters; TEMA's minimum
_BAFFLE_SPACING_IN_SHELLS = 0.4  # in shell diameters; TEMA allows 0.2 to 1
_SQUARE_PITCH = 90  # degrees
_KERN = (0.36, 0.55)  # a and b in the docstring of `_shell_kern`
_KERN_REYNOLDS = (2e3, 1e6)
_MARTIN_REYNOLDS = (200, 1e4)


class Passages(NamedTuple):
    """The cross-section of an exchanger, and the flow through it.

    ``perimeter`` is the wall's area for each metre of length, and ``outer_share`` the ratio of
    its inner to its outer area.
    """

    perimeter: float
    outer_share: float
    inner: DuctFlow
    outer: DuctFlow


def wall_resistance(exchanger: Exchanger, conductivity: float) -> float:
    """Return the resistance of the exchanger's wall in a solid of that conductivity, m²·K/W.

    For a plate, R = t/k with its thickness t in m and k in W/(m·K).
    """
    match exchanger.type:
        case "plate":
            return exchanger.thickness / conductivity
        case "shell_and_tube" | "double_pipe":
            return tube_wall_resistance(exchanger.bore, exchanger.thickness, conductivity)
        case _:
            assert_never(exchanger.type)


def passage_count(exchanger: Exchanger, flow: float, water: Water) -> int:
    """Return the stated count, or the fewest passages that keep to the stated velocity."""
    needed = flow / (water.density * exchanger.velocity * _section(exchanger))
    return exchanger.count or math.ceil(needed)


def passages(
    exchanger: Exchanger, count: int, inner: tuple[float, Water], outer: tuple[float, Water]
) -> Passages:
    """Return the passages. ``inner`` and ``outer`` are each side's flow and water properties."""
    match exchanger.type:
        case "plate":
            sides = (
                _chevron_martin(exchanger, flow / count, each) for flow, each in (inner, outer)
            )
            return Passages((2 * count - 1) * exchanger.plate_width, 1.0, *sides)
        case "double_pipe":
            around = _annulus(exchanger, outer[0] / count, outer[1])
        case "shell_and_tube":
            around = _shell_kern(exchanger.tube_outside, count, *outer)
        case _:
            assert_never(exchanger.type)
    bore = exchanger.bore
    tube = duct(inner[0] / count, circle_area(bore), bore, inner[1])
    return Passages(count * math.pi * bore, bore / exchanger.tube_outside, tube, around)


def passage_warnings(exchanger: Exchanger, side: StreamName, reynolds: float) -> list[Caution]:
    """Warn if one side is outside the range of its correlations."""
    where = f"of the {side} stream"
    quantity = f"the Reynolds number {where}"
    match exchanger.type:
        case "plate":
            return Range("Martin's correlation", quantity, *_MARTIN_REYNOLDS).warnings(reynolds)
        case "shell_and_tube" if side != exchanger.tube_side:
            return Range("Kern's correlation", quantity, *_KERN_REYNOLDS).warnings(reynolds)
        case "shell_and_tube" | "double_pipe":
            return duct_warnings(where, reynolds)
        case _:
            assert_never(exchanger.type)


def _section(exchanger: Exchanger) -> float:
    """Return the cross-section of one tube, or of one channel between plates, m²."""
    match exchanger.type:
        case "plate":
            return exchanger.plate_width * exchanger.plate_gap
        case "shell_and_tube" | "double_pipe":
            return circle_area(exchanger.bore)
        case _:
            assert_never(exchanger.type)


def _annulus(exchanger: Exchanger, flow: float, water: Water) -> DuctFlow:
    """Return the flow round one tube, as that of a round pipe of the hydraulic diameter D − d."""
    outside = exchanger.tube_outside
    pipe = exchanger.outer_bore or math.hypot(outside, exchanger.bore)
    return duct(flow, circle_area(pipe) - circle_area(outside), pipe - outside, water)


def _chevron_martin(exchanger: Exchanger, flow: float, water: Water) -> DuctFlow:
    """Return one channel between chevron plates.

    Nu = 0.122·Pr^(1/3)·(f·Re²·sin 2φ)^0.374, on twice the gap, with Martin's friction factor f and
    the chevrons' angle φ.
    Source: Martin (1996, 1999), at second hand from ht and fluids. Range: Re from 200 to 10,000,
    and angles up to 80°.
    """
    diameter, angle = 2 * exchanger.plate_gap, math.degrees(exchanger.chevron_angle)
    velocity = mean_speed(flow, _section(exchanger), water)
    reynolds = reynolds_number(velocity, diameter, water)
    film = film_coefficient(ht.Nu_plate_Martin(reynolds, water.prandtl, angle), diameter, water)
    friction = fluids.friction_plate_Martin_1999(reynolds, angle)
    return DuctFlow(velocity, reynolds, film, darcy_gradient(friction, water, velocity, diameter))


def _shell_kern(tube: float, count: int, flow: float, water: Water) -> DuctFlow:
    """Return the flow across a baffled bundle of square pitch.

    Nu = a·Re^b·Pr^(1/3), on the diameter 4·(p² − π·d²/4)/(π·d) for tubes of diameter d at the
    pitch p. The speed is that through the section D·B·(1 − d/p), with the shell's diameter D and
    the baffles' spacing B. All lengths are in m.
    Source: Kern (1950), at second hand, without the correction for the viscosity at the wall.
    Range: Re from 2,000 to 1e6.
    """
    pitch = _PITCH_IN_TUBES * tube
    shell = ht.DBundle_for_Ntubes_HEDH(count, tube, pitch, angle=_SQUARE_PITCH)
    spacing = _BAFFLE_SPACING_IN_SHELLS * shell
    diameter = 4 * (pitch**2 - circle_area(tube)) / (math.pi * tube)
    velocity = mean_speed(flow, shell * spacing * (1 - tube / pitch), water)
    reynolds = reynolds_number(velocity, diameter, water)
    a, b = _KERN
    nusselt = a * reynolds**b * math.cbrt(water.prandtl)
    one_crossing = ht.dP_Kern(flow, water.density, water.viscosity, shell, spacing, pitch, tube, 0)
    film = film_coefficient(nusselt, diameter, water)
    return DuctFlow(velocity, reynolds, film, float(one_crossing) / spacing)
