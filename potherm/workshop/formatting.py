"""How sizes, masses and materials are written for the workshop."""

import math
import re

from potherm.base.constants import ZERO_CELSIUS
from potherm.study.materials import Material


def mm(metres: float) -> str:
    """Format a length in millimetres, without the unit.

    >>> mm(1.2485), mm(0.00030001)
    ('1248.5', '0.3')
    """
    return f"{round(metres * 1e3, 2):g}"


def mass(kilograms: float) -> str:
    """Format a part's mass.

    >>> mass(150.56), mass(0.329), mass(0.00024)
    ('150.6 kg', '329 g', '0.2 g')
    """
    if kilograms >= 0.9995:
        return f"{kilograms:,.1f} kg"
    return f"{kilograms * 1e3:.{int(kilograms < 0.01)}f} g"


def litres_a_minute(flow: float) -> str:
    """Format a flow in kg/s, and in l/min as on a flow limiter.

    >>> litres_a_minute(0.0325)
    '0.0325 kg/s (1.95 l/min)'
    """
    return f"{flow:.3g} kg/s ({flow * 60:.3g} l/min)"


def rounded_down(value: float, digits: int = 1) -> str:
    """Format an upper limit. It is rounded down, so that the printed value is safe."""
    return f"{math.floor(value * 10**digits + 1e-6) / 10**digits:.{digits}f}"


def hottest(kelvin: float) -> str:
    """Format an upper limit of temperature, rounded down.

    >>> hottest(350), hottest(313.15)
    ('76.8 °C', '40.0 °C')
    """
    return f"{rounded_down(kelvin - ZERO_CELSIUS)} °C"


def greatest_flow(flow: float) -> str:
    """Format an upper limit of flow, rounded down, in kg/s and in a flow limiter's l/min.

    >>> greatest_flow(0.03), greatest_flow(0.033299)
    ('0.03 kg/s (1.8 l/min)', '0.0332 kg/s (1.99 l/min)')
    """
    kilograms, litres = (
        float(rounded_down(each, max(2 - math.floor(math.log10(each)), 0)))
        for each in (flow, flow * 60)
    )
    return f"{kilograms:g} kg/s ({litres:g} l/min)"


def named(material: Material) -> str:
    """Name a material as its supplier does.

    >>> [named(Material(name=each, conductivity=1, density=10)) for each in ("pom", "ss_316l")]
    ['POM', 'ss 316L']
    """
    spaced = material.name.replace("_", " ")
    return re.sub(r"\b(hdpe|pom|ptfe|pvdf|epdm|316l)\b", lambda found: found[0].upper(), spaced)


def solid(material: Material) -> str:
    """Name a material, with the temper or the kind that its properties belong to."""
    return ", ".join(filter(None, (named(material), material.data.grade)))
