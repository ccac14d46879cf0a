"""The material properties for the strength checks, with worst-case values for missing ones.

Leaving out a property must never make a plate look better. So an unknown property gets the worst
value in the catalogue.
"""

from potherm.study.catalogue import CATALOGUE
from potherm.study.materials import Material

_INSULATES = 1.0  # W/(m·K), below which an unknown solid is taken for a plastic
_HOT_PLASTIC = 1 / 3  # of the catalogue's stiffness and strength, which hold at 23 °C

_WARM_PLASTIC = 0.6  # the same at 50 °C

SOFTEST = _HOT_PLASTIC * min(each.elastic_modulus or 0.0 for each in CATALOGUE.values())
"""The least stiffness of any hot solid of the catalogue, which is a rubber's, Pa."""
_WEAKEST = _HOT_PLASTIC * min(filter(None, (each.yield_strength for each in CATALOGUE.values())))
_WEAKEST_WELD = min(
    each.welded_strength / each.yield_strength
    for each in CATALOGUE.values()
    if each.welded_strength and each.yield_strength
)


def is_plastic(material: Material) -> bool:
    """Tell whether a solid is a plastic, or insulates like one."""
    known = material.data.plastic
    return material.conductivity < _INSULATES if known is None else known


def _hot(material: Material, stated: float | None, listed: float | None, worst: float) -> float:
    return stated or (listed and listed * (_HOT_PLASTIC if material.data.plastic else 1)) or worst


def hot_modulus(material: Material) -> float:
    """Return the elastic modulus of a liner or a support in hot water, Pa.

    A value that the study states is taken to be valid in hot water, and is not reduced.
    """
    return _hot(material, material.elastic_modulus, material.data.elastic_modulus, SOFTEST)


def hot_strength(material: Material) -> float:
    """Return a solid's yield strength in hot water, Pa. A stated value is not reduced."""
    return _hot(material, material.yield_strength, material.data.yield_strength, _WEAKEST)


def warm_strength(material: Material) -> float:
    """Return the yield strength of a guard, which stays near the bath's temperature, Pa."""
    listed, share = material.data.yield_strength, _WARM_PLASTIC if material.data.plastic else 1
    return material.yield_strength or (listed and listed * share) or _WEAKEST


def expansion(material: Material) -> float:
    """Return the linear thermal expansion, 1/K: if unknown, the greatest of its kind."""
    if (known := material.data.expansion) is not None:
        return known
    alike = (each for each in CATALOGUE.values() if each.plastic == is_plastic(material))
    return max(each.expansion or 0.0 for each in alike)


def welded_strength(material: Material) -> float:
    """Return the yield strength beside a weld, Pa.

    >>> from potherm.study.materials import MATERIALS
    >>> welded_strength(MATERIALS["aluminium_6082"]) / 1e6
    125.0
    """
    strength = hot_strength(material)
    return min(material.data.welded_strength or _WEAKEST_WELD * strength, strength)


def service_temperature(material: Material) -> float:
    """Return the highest temperature for lasting use, K: if unknown, the lowest of its kind."""
    alike = (each for each in CATALOGUE.values() if each.plastic == is_plastic(material))
    return material.data.max_temperature or min(each.max_temperature or 0.0 for each in alike)


def why_not_bendable(solid: Material, key: str = "plate.material") -> str | None:
    """Say what must be stated under ``key`` before an upper disc of this solid can be judged."""
    needs = ("elastic_modulus", "poisson_ratio", "yield_strength")
    if absent := [name for name in needs if getattr(solid.data, name) is None]:
        return f"{key} ({solid.name}) has no {', '.join(absent)}"
    if solid.data.plastic and not (solid.elastic_modulus and solid.yield_strength):
        return (
            f"{key} ({solid.name}) is much weaker in hot water than the catalogue says: "
            "state its elastic_modulus and yield_strength at that temperature"
        )
    return None
