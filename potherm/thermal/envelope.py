"""Steady conduction through a layered lid, wall or floor."""

from potherm.study.envelope import Zone


def u_value(zone: Zone, inside_film: bool = True) -> float:
    """Return a zone's heat transfer coefficient, W/(m²·K), from the water to the outside air.

    Without the ``inside_film`` it starts at the inner face, for a model that resolves that film.

    >>> round(u_value(Zone(inside_resistance=0.12)), 2), round(u_value(Zone(), False), 2)
    (4.71, 10.81)
    """
    solid = sum(layer.thickness / layer.conductivity for layer in zone.layers)
    inside = zone.inside_resistance if inside_film else 0.0
    return 1 / (inside + solid + zone.outside_resistance)
