"""A well-mixed pot or pool, stepped through time.

The balance is m·c·dT/dt = ΣQ, with the heat flows Q into the water in W. At 0 °C it is
L·dm_ice/dt = −ΣQ instead, with the heat of fusion L.

A sub-step ends when a control switches, or when the water has changed by 2 K. Within it, every
heat flow is linearised in the water's temperature. That balance has an exact exponential solution,
so the method is stable for any time step, and each control switches at the exact time.
"""

import math
from bisect import bisect_left, bisect_right
from typing import NamedTuple

from potherm.base.constants import BOILING, ZERO_CELSIUS
from potherm.base.errors import ComputationError
from potherm.base.water import water_at
from potherm.physics.air import Air, latent_heat
from potherm.site.envelope import conductances, open_area
from potherm.site.feed import Delivery, HoseFeed, delivery, heat_given, hot_share
from potherm.site.open_surface import other_losses_term, surface_flux
from potherm.site.simulate.solar import collector_heat
from potherm.study.model import Study
from potherm.study.pot import Pot
from potherm.study.simulation import Simulation

_HEAT_TERMS = (
    "feed",
    "heater",
    "collector",
    "sunshine",
    "convection",
    "evaporation",
    "radiation",
    "conduction",
    "top_up",
)
"""The heat flows into the water. A tuple of rates has these in W, then evaporation in kg/s."""

_TERMS = len(_HEAT_TERMS)
_COLLECTOR = _HEAT_TERMS.index("collector")
_HEAT_OF_FUSION = 333.55e3  # J/kg
_MAX_CHANGE = 2.0  # K, in one sub-step
_MOST_EVAPORATED = 0.005  # of the water, in one sub-step
_LEVEL_WITH_FEED = 0.95  # of the full pot, below which cold water tops it up
_DRY = 0.05  # of the full pot
_SOLID = 0.9999  # of the water, as ice
_MAX_OPENING_STEPS = 1000
_OPENING_TOLERANCE = 1e-12
_NEARLY_LINEAR = 1e-5  # below this exponent, a series replaces the exponential
_MAX_SUBSTEPS = 2000  # in one interval, of an hour at most

_Rates = tuple[float, ...]


class Surroundings(NamedTuple):
    """The air, the sun on the water and on the collector (W/m²), and the state of the lid."""

    air: Air
    sun: float
    collector_sun: float
    lid_open: bool
    in_use: bool


class Pool:
    """The water's state, and the running totals of all that entered and left it, in SI units."""

    def __init__(self, study: Study) -> None:
        pot, plan, supply = study.pot or Pot(), study.simulation or Simulation(), study.supply
        self.temperature = plan.initial_temperature or pot.temperature
        water = water_at(self.temperature)
        self.heat_capacity = water.heat_capacity
        self.mass = self.full_mass = pot.volume * water.density
        self.ice = 0.0
        self.set_point = pot.temperature
        band = plan.dead_band
        if pot.dead_band and "dead_band" not in plan.model_fields_set:
            band = pot.dead_band
        self.range = (
            pot.temperature - band - plan.tolerance,
            pot.temperature + plan.tolerance,
        )

        self._lid, self._area = pot.lid, open_area(pot)
        self._ua = tuple(sum(conductances(pot, lid_open).values()) for lid_open in (False, True))
        self._supply, self._collector = supply, plan.collector
        self._controls_collector = bool(plan.collector and plan.collector.closes)
        heater = plan.heater
        self._heater = heater.power if heater and not heater.waits else 0.0
        self._flow = (plan.flow or study.feed.flow) if plan.way else 0.0
        no_feed = Delivery(0.0, 0.0, 0.0, 0.0)
        self._feed = delivery(plan.way, supply, pot.temperature) if plan.way else no_feed
        self._hose = None
        if plan.way and plan.hose_cooling:
            self._hose = HoseFeed(plan.way, supply, pot.temperature, self._flow)
        level = _LEVEL_WITH_FEED if self._feed.entering else 1.0
        self._top_up_below = level * self.full_mass if plan.top_up else 0.0
        self._switch_on = max(pot.temperature - band, ZERO_CELSIUS)
        self._throttles = self._switch_on == self.set_point
        self._heating = False
        thresholds = {ZERO_CELSIUS, self._switch_on, self.set_point, *self.range, BOILING}
        self._thresholds = sorted(each for each in thresholds if ZERO_CELSIUS <= each <= BOILING)

        renamed = {"radiation": other_losses_term(pot.lid) or "radiation"}
        self.terms = [renamed.get(term, term) for term in _HEAT_TERMS]
        self.totals = [0.0] * (_TERMS + 1)
        self.refill_heat = self.level_heat = self.hose_heat = 0.0
        self.hot_water = self.cold_water = self.overflow = 0.0
        self.heating_time = self.collector_time = self.frozen_time = 0.0
        self.too_cold = self.too_warm = self.out_of_range_in_use = 0.0
        self.coldest = self.warmest = self.temperature
        self.most_ice = 0.0

    @property
    def enthalpy(self) -> float:
        """Heat held above liquid water at 0 °C: H = m·c·(T − T₀) − m_ice·L, J."""
        return self._held(self.mass, self.temperature) - self.ice * _HEAT_OF_FUSION

    def _held(self, mass: float, temperature: float) -> float:
        """Return the heat of that much liquid water above 0 °C, J."""
        return heat_given(mass, self.heat_capacity, temperature, ZERO_CELSIUS)

    def heat_lacking(self) -> float:
        """Return the heat that would bring the water to the set point, J."""
        return max(self._held(self.mass, self.set_point) - self.enthalpy, 0.0)

    def refill(self, temperature: float | None) -> None:
        """Replace the water with a mix at ``temperature``, or as close as the supply allows."""
        supply, before = self._supply, self.enthalpy
        usual = self.set_point if self._flow else supply.cold_temperature
        share = hot_share(supply.temperature, supply.cold_temperature, temperature or usual)
        self.overflow += self.mass
        self.mass, self.ice = self.full_mass, 0.0
        self._set_temperature(share * supply.temperature + (1 - share) * supply.cold_temperature)
        self.hot_water += share * self.mass
        self.cold_water += (1 - share) * self.mass
        self.refill_heat += self.enthalpy - before

    def advance(self, seconds: float, around: Surroundings) -> None:
        """Let ``seconds`` pass in constant surroundings."""
        for _ in range(_MAX_SUBSTEPS):
            seconds -= self._substep(seconds, around)
            if self.temperature >= BOILING:
                raise ComputationError(
                    "the water boils; set simulation.collector.valve to thermostat, or heat less"
                )
            if self.mass < _DRY * self.full_mass:
                raise ComputationError("the pot runs dry; set simulation.top_up, or refill it")
            if seconds <= 0:
                return
        raise ComputationError(
            "the thermostat switches every few seconds; widen simulation.dead_band, or make it 0"
        )

    def _delivered(self, around: Surroundings, heating: float) -> Delivery:
        if self._hose and heating:
            return self._hose.delivery(around.air.temperature, heating)
        return self._feed

    def _fed(self, water: float, feed: Delivery) -> float:
        """Return the heat of such a feed at the full flow, W."""
        return heat_given(self._flow * feed.effective, self.heat_capacity, feed.temperature, water)

    def _rates(self, water: float, around: Surroundings, heating: float, valve: float) -> _Rates:
        """Return the heat flows and the evaporation, with both controls open from 0 to 1.

        Open water absorbs A·α·G of the irradiance G. It loses mass at Q_evaporation/L in kg/s, with
        the latent heat L. The cold water that replaces this mass is warmed to the pot's
        temperature.
        """
        air = around.air
        excess = water - air.temperature
        solar = sunshine = convection = evaporation = radiation = vapour = top_up = 0.0
        if valve and self._collector:
            solar = valve * collector_heat(self._collector, around.collector_sun, excess)
        if around.lid_open:
            area = self._area
            convection, evaporation, radiation = surface_flux(self._lid, water, air, area)
            convection, evaporation = -area * convection, -area * evaporation
            radiation, sunshine = -area * radiation, area * self._lid.absorptance * around.sun
            vapour = -evaporation / latent_heat(water)
            if self.mass <= self._top_up_below:
                cold = self._supply.cold_temperature
                top_up = heat_given(max(vapour, 0.0), self.heat_capacity, cold, water)
        return (
            heating and heating * self._fed(water, self._delivered(around, heating)),
            heating * self._heater,
            solar,
            sunshine,
            convection,
            evaporation,
            radiation,
            -self._ua[around.lid_open] * excess,
            top_up,
            vapour,
        )

    def _controls(self, around: Surroundings) -> tuple[float, float, bool]:
        """Return how far heating and collector are open, and whether they hold the set point."""
        water = self.temperature
        if water >= self.set_point:
            self._heating = False
        elif water <= self._switch_on:
            self._heating = True
        valve = float(water < self.set_point or not self._controls_collector)
        if water != self.set_point or not (self._throttles or self._controls_collector):
            return float(self._heating), valve, False
        # At the set point itself, the collector is throttled first, and then the heating.
        feed, heater, solar, *others, _ = self._rates(water, around, 1.0, 1.0)
        need = -sum(others) - valve * solar
        if need <= 0:
            return 0.0, valve, False
        if not valve:
            if solar >= need:
                return 0.0, need / solar, True
            need -= solar
        if self._throttles and feed + heater >= need:
            return self._opening(need, around), 1.0, True
        return float(self._throttles), 1.0, False

    def _opening(self, need: float, around: Surroundings) -> float:
        """Return the opening (0 to 1) at which the heating gives ``need`` (W) at the set point.

        With a hose this needs iteration, because a smaller flow cools more in the hose.
        """
        uncooled = self._fed(self.set_point, self._feed) + self._heater
        if not self._hose:
            return need / uncooled
        # Opening the valve never adds more heat than uncooled feed would, so no step overshoots.
        opening = 1.0
        for _ in range(_MAX_OPENING_STEPS):
            power = self._fed(self.set_point, self._delivered(around, opening)) + self._heater
            opening -= (step := (opening * power - need) / uncooled)
            if abs(step) < _OPENING_TOLERANCE:
                break
        return opening

    def _substep(self, seconds: float, around: Surroundings) -> float:
        """Advance until a control switches, for ``seconds`` at most, and return the time taken."""
        heating, valve, holds = self._controls(around)
        start = end = self.temperature
        rates = self._rates(start, around, heating, valve)
        net = 0.0 if holds else sum(rates[:_TERMS])
        if rates[-1] > 0 and self.mass > self._top_up_below:
            seconds = min(seconds, _MOST_EVAPORATED * self.mass / rates[-1])
        if self.ice or (start == ZERO_CELSIUS and net < 0):
            if self.ice >= _SOLID * self.mass and net <= 0:
                # Frozen solid. The model leaves out that the ice cools below 0 °C.
                rates, heating = (0.0,) * len(rates), 0.0
            else:
                seconds = self._freeze(seconds, net)
            self.frozen_time += seconds
        elif net:
            target = self._next_threshold(rising=net > 0)
            there = self._rates(target, around, heating, valve)
            pace = net / (self.mass * self.heat_capacity * (target - start))
            seconds, reached, mean = _exponential(pace, sum(there[:_TERMS]) / net - 1, seconds)
            end = target if reached >= 1 else start + reached * (target - start)
            rates = tuple([a + mean * (b - a) for a, b in zip(rates, there, strict=True)])
        self._set_temperature(end)
        self._accumulate(seconds, rates, heating, self._delivered(around, heating))
        if self._hose and heating:
            self.hose_heat += self._hose.loss(around.air.temperature, heating) * seconds
        self.collector_time += valve * seconds if rates[_COLLECTOR] else 0.0
        middle = (start + end) / 2
        if not self.range[0] <= middle <= self.range[1]:
            self.too_cold += seconds if middle < self.range[0] else 0.0
            self.too_warm += seconds if middle > self.range[1] else 0.0
            self.out_of_range_in_use += seconds if around.in_use else 0.0
        return seconds

    def _next_threshold(self, rising: bool) -> float:
        water, thresholds = self.temperature, self._thresholds
        if rising:
            return min(
                thresholds[min(bisect_right(thresholds, water), len(thresholds) - 1)],
                water + _MAX_CHANGE,
            )
        return max(thresholds[bisect_left(thresholds, water) - 1], water - _MAX_CHANGE)

    def _freeze(self, seconds: float, net: float) -> float:
        """Freeze or thaw until no water or no ice is left, and return the time taken."""
        growth = -net / _HEAT_OF_FUSION
        if growth < 0 and self.ice <= -growth * seconds:
            seconds, self.ice = self.ice / -growth, 0.0
            return seconds
        liquid = self.mass - self.ice
        if growth > 0 and liquid < growth * seconds:
            seconds, self.ice = liquid / growth, self.mass
        else:
            self.ice += growth * seconds
        self.most_ice = max(self.most_ice, self.ice / self.mass)
        return seconds

    def _set_temperature(self, temperature: float) -> None:
        self.temperature = temperature
        self.coldest = min(self.coldest, temperature)
        self.warmest = max(self.warmest, temperature)

    def _accumulate(self, seconds: float, rates: _Rates, heating: float, feed: Delivery) -> None:
        """Add a sub-step's mean ``rates`` to the totals, and move the water's level."""
        self.totals = [
            total + rate * seconds for total, rate in zip(self.totals, rates, strict=True)
        ]
        hot, vapour = heating * self._flow * seconds, rates[-1] * seconds
        top_up = max(vapour, 0.0) if self.mass <= self._top_up_below else 0.0
        gained = hot * feed.entering + (top_up - vapour)
        kept = min(gained, self.full_mass - self.mass)
        self.mass += kept
        self.overflow += gained - kept
        self.level_heat += self._held(kept, self.temperature)
        if self.ice > self.mass:  # what evaporated was ice
            self.level_heat += (self.ice - self.mass) * _HEAT_OF_FUSION
            self.ice = self.mass
        self.hot_water += hot
        self.cold_water += hot * feed.cold + top_up
        self.heating_time += heating * seconds


def _exponential(pace: float, slope: float, seconds: float) -> tuple[float, float, float]:
    """Solve ds/dt = pace·(1 + slope·s) from s = 0, until s = 1 or for ``seconds``.

    Return the time taken, the s reached, and the mean of s over that time.

    >>> _exponential(0.25, 0.0, 10.0), round(_exponential(1.0, -2.0, 1e9)[1], 9)
    ((4.0, 1.0, 0.5), 0.5)
    """
    x = pace * seconds
    arrival = math.inf if slope <= -1 else math.log1p(slope) / slope if slope else 1.0
    if arrival <= x:
        x, seconds, reached = arrival, arrival / pace, 1.0
    else:
        reached = math.expm1(slope * x) / slope if slope else x
    if abs(slope * x) < _NEARLY_LINEAR:  # the closed form would lose its digits to round-off
        return seconds, reached, x / 2 * (1 + slope * x / 3)
    return seconds, reached, (reached / x - 1) / slope
