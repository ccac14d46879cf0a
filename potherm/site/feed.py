"""The three ways in which geothermal water can heat a pot."""

from typing import NamedTuple, assert_never, get_args

from potherm.base.constants import ZERO_CELSIUS
from potherm.base.errors import InputError
from potherm.base.tables import celsius
from potherm.base.water import water_at
from potherm.physics.pipe import hose_conductance, hose_cooling
from potherm.study.supply import Supply, Way

WAYS: tuple[Way, ...] = get_args(Way)


def heat_given(mass: float, heat_capacity: float, entering: float, leaving: float) -> float:
    """Return the heat that water gives up between two temperatures (K).

    Q = m·c·(T_entering − T_leaving), with c in J/(kg·K). It is in J for a ``mass`` in kg, and in W
    for a flow in kg/s.
    """
    return mass * heat_capacity * (entering - leaving)


class Delivery(NamedTuple):
    """What each kilogram of geothermal water brings to the pot.

    It gives as much heat as ``effective`` kilograms at ``temperature`` (K). It is mixed with
    ``cold`` kilograms of cold water, and ``entering`` kilograms join the pot's water.
    """

    effective: float
    temperature: float
    cold: float
    entering: float

    def heat(self, pot: float) -> float:
        """Return the heat that a kilogram leaves in a pot at that temperature, J."""
        return heat_given(self.effective, water_at(pot).heat_capacity, self.temperature, pot)


def hot_share(hot: float, cold: float, blend: float) -> float:
    """Return the share of ``hot`` water in a ``blend`` of it with ``cold`` water, all in K.

    x = (T_blend − T_cold)/(T_hot − T_cold), clipped to [0, 1]: a heat balance with one heat
    capacity.

    >>> round(hot_share(353.15, 278.15, 323.15), 3)
    0.6
    """
    return min(max((blend - cold) / (hot - cold), 0.0), 1.0)


def why_impossible(way: Way, supply: Supply, pot: float) -> str | None:
    """Return why this way of heating cannot keep a pot at ``pot`` (K), or None if it can."""
    if supply.temperature <= pot:
        return (
            f"supply.temperature: water at {celsius(supply.temperature)} cannot heat a pot at "
            f"{celsius(pot)}"
        )
    match way:
        case "mixing":
            if supply.mixed_temperature <= pot:
                return (
                    f"supply.mixed_temperature: a mix at {celsius(supply.mixed_temperature)} "
                    f"cannot heat a pot at {celsius(pot)}"
                )
        case "closed_loop":
            if supply.temperature <= (leaving := pot + supply.closed_loop.approach):
                return (
                    "supply.closed_loop.approach: water that arrives at "
                    f"{celsius(supply.temperature)} cannot leave a closed exchanger at "
                    f"{celsius(leaving)}"
                )
        case "plate":
            pass
        case _:
            assert_never(way)
    return None


def delivery(way: Way, supply: Supply, pot: float) -> Delivery:
    """Return what a kilogram of geothermal water does for a pot that is held at ``pot`` (K).

    >>> [round(delivery(way, Supply(), 313.15).heat(313.15) / 1e3) for way in WAYS]
    [65, 146, 125]
    """
    if reason := why_impossible(way, supply, pot):
        raise InputError(reason)
    return _arriving_at(supply.temperature, way, supply, pot)


def _arriving_at(hot: float, way: Way, supply: Supply, pot: float) -> Delivery:
    """Return the delivery of water that arrives at ``hot`` (K), even if that is too cold.

    The plate passes it on unchanged. A mixer makes 1/x kilograms from each kilogram, where x is the
    `hot_share`. The water leaves a closed exchanger ``approach`` warmer than the pot, so the
    fraction 1 − approach/(T_hot − T_pot) of its heat is used.
    """
    match way:
        case "plate":
            return Delivery(1.0, hot, 0.0, 1.0)
        case "mixing":
            if hot <= (mixed := supply.mixed_temperature):
                return Delivery(1.0, hot, 0.0, 1.0)
            total = 1 / hot_share(hot, supply.cold_temperature, mixed)
            return Delivery(total, mixed, total - 1, total)
        case "closed_loop":
            approach = supply.closed_loop.approach
            used = 1 - approach / (hot - pot) if hot > pot + approach else 0.0
            return Delivery(used, hot, 0.0, 0.0)
        case _:
            assert_never(way)


class HoseFeed:
    """A feed whose geothermal water cools on its way to the plate, the mixer or the exchanger.

    ``flow`` (kg/s) is that of the open valve, and ``opening`` the share of it that passes. The
    hose's conductance is that at the full flow, which is the largest.
    """

    def __init__(self, way: Way, supply: Supply, pot: float, flow: float) -> None:
        self._way, self._supply, self._pot = way, supply, pot
        hose, hot = supply.hose, supply.temperature
        self._capacity_rate = flow * water_at(hot).heat_capacity
        self._transfer_units = hose_conductance(hose, hose.bore, flow, hot) / self._capacity_rate

    def cooling(self, air: float, opening: float = 1.0) -> float:
        """Return by how many kelvin the water cools in ``air`` (K), down to 0 °C at most.

        >>> round(HoseFeed("plate", Supply(), 313.15, 0.03).cooling(273.15), 1)
        4.0
        """
        hot = self._supply.temperature
        return min(hose_cooling(hot, air, self._transfer_units / opening), hot - ZERO_CELSIUS)

    def loss(self, air: float, opening: float) -> float:
        """Return the heat that the hose gives to the air, W."""
        return opening * self._capacity_rate * self.cooling(air, opening)

    def delivery(self, air: float, opening: float = 1.0) -> Delivery:
        """Return what a kilogram delivers to the pot, after it has cooled in the hose."""
        hot = self._supply.temperature - self.cooling(air, opening)
        return _arriving_at(hot, self._way, self._supply, self._pot)
