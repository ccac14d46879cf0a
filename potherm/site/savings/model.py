"""Water, energy and money for mixing, the plate and a closed exchanger, and whether each pays."""

from typing import assert_never

from potherm.base.cautions import Caution, Code
from potherm.base.constants import HOUR
from potherm.base.errors import InputError
from potherm.base.water import water_at
from potherm.construction.cost import Tariff
from potherm.construction.parts import Assembly
from potherm.construction.stack import stack_of
from potherm.readers.weather.series import WeatherSeries
from potherm.site.costs import Consumption, metered_volume
from potherm.site.feed import WAYS, Delivery, HoseFeed, delivery, heat_given, why_impossible
from potherm.site.savings.result import (
    DAYS_A_YEAR,
    Basis,
    Cost,
    HeatingOption,
    Options,
    SavingsResult,
    YearlyUse,
)
from potherm.site.simulate.model import simulate, study_weather
from potherm.study.changes import changed
from potherm.study.model import Study
from potherm.study.pot import Pot
from potherm.study.room import design_of
from potherm.study.savings import Option, Savings
from potherm.study.simulation import Simulation
from potherm.study.supply import Way

_YEAR = DAYS_A_YEAR * 24 * HOUR
_SAME_COST = 1e-9  # of the cost of mixing
_ALWAYS_IN_RANGE = 0.9995  # a share that is shown as 100.0 %

_Uses = dict[Way, tuple[Basis, Consumption]]
"""For each way, where its figures come from, and what it uses in a year."""


def payback_days(investment: float, yearly_saving: float) -> float | None:
    """Return the simple payback time I/S in days, or None if nothing is saved.

    >>> round(payback_days(15_000, 26_316)), payback_days(15_000, -1.0)
    (208, None)
    """
    return investment / yearly_saving * DAYS_A_YEAR if yearly_saving > 0 else None


def present_value(investment: float, yearly_saving: float, rate: float, years: int) -> float:
    """Return the net present value of savings that come at the end of each year.

    NPV = Σ S/(1 + r)ⁿ − I, over the years n from 1, with the saving S and the investment I.

    >>> round(present_value(0.0, 100.0, 0.05, 10), 2)
    772.17
    """
    return sum(yearly_saving / (1 + rate) ** year for year in range(1, years + 1)) - investment


def savings(study: Study, weather: WeatherSeries | None = None) -> SavingsResult:
    """Compare the plate and a closed exchanger with mixing.

    If the study has the metered use of one way, the use of the others is computed for the same
    heat. Otherwise each is simulated. Pass ``weather`` if it has been read already.
    """
    stated, prices = study.savings or Savings(), study.supply.prices
    temperature = (study.pot or Pot()).temperature
    investments = {way: _option(stated, way).price for way in WAYS}
    investments["plate"], incomplete = _plate_price(study, stated)
    no_loop = why_impossible("closed_loop", study.supply, temperature)
    ways = {
        way: delivery(way, study.supply, temperature)
        for way in WAYS
        if not (way == "closed_loop" and no_loop)
    }
    warnings: list[Caution] = []
    if any(_option(stated, way).metered is not None for way in ways):
        if study.simulation and study.simulation.hose_cooling:
            ways = _through_hose(study, weather or study_weather(study), ways, temperature)
        uses = _metered(stated, ways, temperature)
    else:
        uses, warnings = _simulated(study, weather or study_weather(study), ways, temperature)

    costs: dict[Way, Cost] = {}
    for way, (basis, use) in uses.items():
        use = use._replace(electricity=use.electricity + _option(stated, way).pump * _YEAR)
        if unpriced := use.unpriced(prices):
            raise InputError(f"{unpriced[0]}: give this price, which the savings depend on")
        costs[way] = Cost(
            use=_yearly(study, basis, use),
            price=investments[way],
            cost_per_year=sum(use.costs(prices).values()),
        )
    mixing, warnings = costs.pop("mixing"), [*warnings, *incomplete]
    others = {way: _against(mixing, cost, stated) for way, cost in costs.items()}
    plate = others["plate"]
    assert plate.present_value is not None  # the plate always has a price
    if plate.payback_days is None:
        text = "The plate never pays: it costs no less to run than mixing."
        warnings.append(Caution(Code.NO_PAYBACK, text))
    elif plate.present_value < 0:
        text = (
            f"The plate does not pay within {stated.years} years at a discount rate of "
            f"{stated.discount_rate * 100:g} %."
        )
        warnings.append(Caution(Code.NO_PAYBACK, text))
    if no_loop:
        warnings.append(Caution(Code.SUPPLY_TOO_COLD, no_loop))
    return SavingsResult(
        payback_days=plate.payback_days,
        pays=plate.payback_days is not None and plate.present_value >= 0,
        saving_per_year=plate.saving_per_year,
        present_value=plate.present_value,
        currency=prices.currency,
        years=stated.years,
        discount_rate=stated.discount_rate,
        options=Options(mixing=mixing, plate=plate, closed_loop=others.get("closed_loop")),
        warnings=warnings,
    )


def _option(stated: Savings, way: Way) -> Option:
    match way:
        case "mixing":
            return stated.mixing
        case "plate":
            return stated.plate
        case "closed_loop":
            return stated.closed_loop
        case _:
            assert_never(way)


def _plate_price(study: Study, stated: Savings) -> tuple[float, list[Caution]]:
    """Return the quoted price or else that of the bill of materials, and say what it leaves out."""
    if stated.plate.price is not None:
        return stated.plate.price, []
    if study.plate.material.price is None:
        raise InputError(
            "savings.plate.price: give the plate's price, or plate.material.price for a kilogram"
        )
    if study.making.prices is None:
        text = (
            "The plate's price is that of the upper disc's mass alone. Give making.prices, or a "
            "quote as savings.plate.price."
        )
        price = stack_of(study.plate).mass * study.plate.material.price
        return price, [Caution(Code.PRICE_MISSING, text)]
    if study.plate.is_shaped:
        raise InputError("savings.plate.price: give the price of a shaped plate, which has no bill")
    costs = Tariff.of(study).costs(Assembly.of(study.case, design_of(study)))
    return costs.known, list(costs.warnings)


def _open_flows(study: Study, ways: dict[Way, Delivery], temperature: float) -> dict[Way, float]:
    """Return each way's flow (kg/s) that heats as much as the study's feed at the set point."""
    plan = study.simulation or Simulation()
    own = delivery(plan.way or "plate", study.supply, temperature)
    power = (plan.flow or study.feed.flow) * own.heat(temperature)
    return {way: power / each.heat(temperature) for way, each in ways.items()}


def _through_hose(
    study: Study, weather: WeatherSeries, ways: dict[Way, Delivery], temperature: float
) -> dict[Way, Delivery]:
    """Return what each way delivers through the hose, with open valve, at mean air temperature."""
    air = float(weather.values["air_temperature"].mean())
    cooled = {
        way: HoseFeed(way, study.supply, temperature, flow).delivery(air)
        for way, flow in _open_flows(study, ways, temperature).items()
    }
    if any(each.heat(temperature) <= 0 for each in cooled.values()):
        raise InputError(
            "supply.hose: the water cools in it until it cannot heat the pot; "
            "give a shorter or a lagged hose, or a larger flow"
        )
    return cooled


def _metered(stated: Savings, ways: dict[Way, Delivery], temperature: float) -> _Uses:
    metered = {w: flow for w in ways if (flow := _option(stated, w).metered) is not None}
    # The plate's meter gives the heat most reliably, because it needs no mixing ratio.
    guide = "plate" if "plate" in metered else next(iter(metered))
    heat = metered[guide] * ways[guide].heat(temperature)
    uses: _Uses = {}
    for way, each in ways.items():
        hot = metered.get(way, heat / each.heat(temperature))
        cold = _option(stated, way).cold_water
        flows = hot, hot * each.cold if cold is None else cold
        hot_volume, cold_volume = (metered_volume(flow * _YEAR) for flow in flows)
        basis: Basis = "metered" if way in metered else "derived"
        uses[way] = basis, Consumption(hot_volume, cold_volume, 0.0)
    return uses


def _simulated(
    study: Study, weather: WeatherSeries, ways: dict[Way, Delivery], temperature: float
) -> tuple[_Uses, list[Caution]]:
    plan = study.simulation or Simulation()
    scale = _YEAR / (weather.hours * HOUR)
    uses: _Uses = {}
    warnings: list[Caution] = []
    for way, flow in _open_flows(study, ways, temperature).items():
        varied = changed(plan, feed=way, flow=flow)
        result = simulate(changed(study, simulation=varied), weather).result
        amounts = result.hot_water_m3, result.cold_water_m3, result.electricity_J
        uses[way] = "simulated", Consumption(*(amount * scale for amount in amounts))
        if way == "plate":
            warnings += result.warnings
            if (share := result.share_of_use_in_range) is not None and share < _ALWAYS_IN_RANGE:
                text = f"The pot is in range for {share * 100:.1f} % of its use."
                warnings.append(Caution(Code.WATER_OUTSIDE_SET_RANGE, text))
    if scale > 1 or weather.format == "constant":
        text = f"The year is scaled from {weather.hours:,} hours of {weather.source}."
        warnings.append(Caution(Code.YEAR_EXTRAPOLATED, text))
    return uses, warnings


def _yearly(study: Study, basis: Basis, use: Consumption) -> YearlyUse:
    supply = study.supply
    water = water_at((supply.temperature + supply.cold_temperature) / 2)
    per_kilogram = heat_given(1.0, water.heat_capacity, supply.temperature, supply.cold_temperature)
    return YearlyUse(
        basis=basis,
        yearly_hot_water_m3=use.hot_water,
        yearly_cold_water_m3=use.cold_water,
        yearly_geothermal_J=use.hot_water / metered_volume(1.0) * per_kilogram,
        yearly_electricity_J=use.electricity,
    )


def _against(mixing: Cost, option: Cost, stated: Savings) -> HeatingOption:
    saving = mixing.cost_per_year - option.cost_per_year
    if abs(saving) <= _SAME_COST * mixing.cost_per_year:
        saving = 0.0
    days = value = None
    if option.price is not None:
        investment = max(option.price - (mixing.price or 0.0), 0.0)
        days = payback_days(investment, saving)
        value = present_value(investment, saving, stated.discount_rate, stated.years)
    return HeatingOption(
        use=option.use,
        price=option.price,
        cost_per_year=option.cost_per_year,
        saving_per_year=saving,
        payback_days=days,
        present_value=value,
    )
