"""The solids a plate or an exchanger's wall can be made of."""

from typing import Annotated, Any

from pydantic import BeforeValidator

from potherm.study.base import Label, Section, canonical, unknown
from potherm.study.units import CONDUCTIVITY, DENSITY, NUMBER, within


class Material(Section):
    """A solid, by its properties. A steady state does not depend on its heat capacity."""

    name: Label = "custom"
    """What tables call it."""
    conductivity: Annotated[float, CONDUCTIVITY, within(0.01, 3000, CONDUCTIVITY)]
    """Thermal conductivity."""
    density: Annotated[float, DENSITY, within(10, 25_000, DENSITY)]
    """Density."""
    price: Annotated[float, NUMBER, within(0, 1e9, NUMBER)] | None = None
    """Price of one kilogram, in any currency; needed to minimise cost."""


# Handbook values near room temperature: name, W/(m·K), kg/m³. The aluminium is commercial sheet,
# which conducts less than the pure metal's 237; the steel is austenitic (AISI 304).
MATERIALS = {
    name: Material.model_construct(name=name, conductivity=conductivity, density=density)
    for name, conductivity, density in (
        ("aluminium", 202.0, 2700.0),
        ("copper", 390.0, 8940.0),
        ("stainless_steel", 15.0, 7900.0),
        ("polypropylene", 0.16, 910.0),
    )
}
_SPELLINGS = {"aluminum": "aluminium", "stainless": "stainless_steel"}


def _by_name(value: Any) -> Any:
    """Look a name up; in a mapping, a known name supplies the properties that are left out."""
    given = {"name": value} if isinstance(value, str) else value
    if not isinstance(given, dict) or not isinstance(given.get("name"), str):
        return value
    name = canonical(given["name"])
    name = _SPELLINGS.get(name, name)
    if name in MATERIALS:
        return {**dict(MATERIALS[name]), **given, "name": name}
    if isinstance(value, str):
        allowed = unknown("material", name, MATERIALS)
        raise ValueError(f"{allowed}, or {{conductivity: ..., density: ...}}")
    return value


NamedMaterial = Annotated[
    Material, BeforeValidator(_by_name, json_schema_input_type=str | dict[str, Any] | Material)
]
"""A material, by name or by properties."""
