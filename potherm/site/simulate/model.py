"""Simulation of a pot or pool in hourly weather: its history, energy, water and cost."""

from array import array
from collections.abc import Iterator
from dataclasses import replace
from datetime import timedelta
from typing import NamedTuple

import numpy as np

from potherm.base.cautions import Caution, Code
from potherm.base.constants import HOUR
from potherm.base.errors import ComputationError
from potherm.base.tables import celsius
from potherm.physics.air import Air, wind_share_at_two_metres
from potherm.readers.weather.series import Floats, Quantity, WeatherSeries, constant_weather
from potherm.site.costs import Consumption, metered_volume
from potherm.site.open_surface import surface_warnings
from potherm.site.simulate.pool import Pool, Surroundings
from potherm.site.simulate.result import SimulationResult
from potherm.site.simulate.schedule import Schedule, schedule
from potherm.site.simulate.solar import Sunshine, collector_irradiance
from potherm.study.model import Study
from potherm.study.pot import Pot
from potherm.study.simulation import Simulation

MAX_IMBALANCE = 1e-6
"""The share of the exchanged heat by which a simulation's energy may be out of balance."""


class Simulated(NamedTuple):
    """A simulation's result, and its history by column. Rates are means over the step before."""

    result: SimulationResult
    history: dict[str, Floats]


def needed_weather(study: Study) -> set[Quantity]:
    """Return the quantities that a simulation of this study depends on."""
    lid, plan = (study.pot or Pot()).lid, study.simulation or Simulation()
    opens = lid.open or bool(plan.use)
    by_model = lid.evaporation.rate is None
    windy = by_model or lid.evaporation.per_wind or not lid.convection or lid.convection.per_wind
    needs: dict[Quantity, object] = {
        "air_temperature": True,
        "wind": opens and windy,
        "humidity": opens and (by_model or lid.computes_other_losses),
        "irradiance": plan.collector or (opens and lid.absorptance),
    }
    return {quantity for quantity, needed in needs.items() if needed}


def study_weather(study: Study) -> WeatherSeries:
    """Return the weather to simulate: the study's file, or else its design conditions."""
    if study.weather.file is None:
        return constant_weather(study.weather, (study.simulation or Simulation()).duration)
    from potherm.readers.weather.read import read_weather  # imports pandas, which is slow

    return read_weather(study.weather, needed_weather(study))


def simulate(study: Study, weather: WeatherSeries) -> Simulated:
    """Step the study's pot through the weather. It reads no file and writes none.

    Raises `ComputationError` if the pot boils or runs dry, or if energy is not conserved.

    >>> result = simulate(Study(), study_weather(Study())).result
    >>> round(result.valve_duty, 1), result.hours_out_of_range
    (0.5, 0.0)
    """
    pot, plan = study.pot or Pot(), study.simulation or Simulation()
    if lacking := needed_weather(study) - set(weather.values):
        raise ValueError(f"the weather lacks {', '.join(sorted(lacking))}; use study_weather")
    pool, times = Pool(study), schedule(plan, weather)
    hourly, warnings = _hours(plan, weather)
    air, wind, humidity, sun, collector_sun = (column.tolist() for column in hourly)
    initial, first_row = pool.enthalpy, _row(0.0, pool)
    rows, water = array("d", first_row), array("d", [pool.temperature])
    edges = times.edges.tolist()
    intervals = zip(edges, edges[1:], *(column.tolist() for column in times[1:]), strict=False)
    for start, end, hour, in_use, refill, report in intervals:
        if refill and plan.refill:
            pool.refill(plan.refill.temperature)
        around = Surroundings(
            Air.humid(air[hour], wind[hour], humidity[hour]),
            sun[hour],
            collector_sun[hour],
            lid_open=in_use or pot.lid.open,
            in_use=in_use or not plan.use,
        )
        try:
            pool.advance(end - start, around)
        except ComputationError as error:
            moment = weather.start + timedelta(seconds=start)
            raise ComputationError(f"{moment:%Y-%m-%d %H:%M}: {error}") from None
        water.append(pool.temperature)
        if report:
            rows.extend(_row(end, pool))
    history = _history(np.array(rows).reshape(-1, len(first_row)), weather, pool.terms)
    lid_open = np.flatnonzero(times.in_use | pot.lid.open)
    at_both_ends = np.array(water)[[lid_open, lid_open + 1]].ravel()
    hours = np.tile(times.hour[lid_open], 2)
    warnings += surface_warnings(pot.lid, at_both_ends, *(column[hours] for column in hourly[:3]))
    result = _result(study, weather, times, pool, initial)
    return Simulated(replace(result, warnings=[*result.warnings, *warnings]), history)


def _hours(plan: Simulation, weather: WeatherSeries) -> tuple[list[Floats], list[Caution]]:
    """Return hourly air temperature, wind, humidity, sun on water and collector; and warnings."""
    values, unused = weather.values, np.zeros(weather.hours)
    wind = values.get("wind", unused) * wind_share_at_two_metres(weather.wind_height)
    humidity, sun = values.get("humidity", unused), values.get("irradiance", unused)
    tilted = (
        collector_irradiance(plan.collector, weather) if plan.collector else Sunshine(unused, [])
    )
    return [values["air_temperature"], wind, humidity, sun, tilted.irradiance], tilted.warnings


def _row(time: float, pool: Pool) -> tuple[float, ...]:
    return time, pool.temperature, pool.mass, pool.ice, pool.heating_time, *pool.totals


def _history(rows: Floats, weather: WeatherSeries, terms: list[str]) -> dict[str, Floats]:
    time, water, mass, ice = rows[:, :4].T
    means = np.diff(rows[:, 4:], axis=0) / np.diff(time)[:, np.newaxis]
    duty, *heat, _ = np.vstack([np.full(means.shape[1], np.nan), means]).T
    hour = np.maximum(np.ceil(time / HOUR).astype(int) - 1, 0)
    return {
        "time_s": time,
        "water_K": water,
        "air_K": weather.values["air_temperature"][hour],
        "mass_kg": mass,
        "ice_kg": ice,
        "thermostat_duty": duty,
        **{f"{term}_W": column for term, column in zip(terms, heat, strict=True)},
    }


def _result(
    study: Study, weather: WeatherSeries, times: Schedule, pool: Pool, initial: float
) -> SimulationResult:
    plan, prices = study.simulation or Simulation(), study.supply.prices
    *heat, evaporated = pool.totals
    energy = dict(zip(pool.terms, heat, strict=True))
    energy |= {"refill": pool.refill_heat, "level": pool.level_heat}
    stored = pool.enthalpy - initial
    # The scale is at least the heat of 1 K, so that round-off cannot fail a pot at rest.
    exchanged = max(sum(map(abs, energy.values())), pool.full_mass * pool.heat_capacity)
    imbalance = (sum(energy.values()) - stored) / exchanged
    if not abs(imbalance) <= MAX_IMBALANCE:
        raise ComputationError(f"the simulation's energy is out of balance by {imbalance:.1e}")

    total = weather.hours * HOUR
    in_use = float(np.diff(times.edges)[times.in_use].sum()) if plan.use else total
    heater, lacking = plan.heater, pool.heat_lacking()
    at_end = lacking if heater and heater.waits else 0.0
    used = Consumption(
        metered_volume(pool.hot_water), metered_volume(pool.cold_water), energy["heater"] + at_end
    )
    costs = used.costs(prices)
    return SimulationResult(
        end_temperature_K=pool.temperature,
        energy_J=energy,
        cost=sum(costs.values()),
        currency=prices.currency,
        cost_by_item=costs,
        stored_J=stored,
        imbalance=imbalance,
        weather=weather.source,
        start=weather.start.isoformat(timespec="minutes"),
        end=weather.end.isoformat(timespec="minutes"),
        hours=weather.hours,
        feed=plan.way,
        set_point_K=pool.set_point,
        range_K=pool.range,
        min_temperature_K=pool.coldest,
        max_temperature_K=pool.warmest,
        hours_below_range=pool.too_cold / HOUR,
        hours_above_range=pool.too_warm / HOUR,
        hours_out_of_range=(pool.too_cold + pool.too_warm) / HOUR,
        hours_of_use=in_use / HOUR,
        share_of_use_in_range=max(1 - pool.out_of_range_in_use / in_use, 0) if in_use else None,
        hours_frozen=pool.frozen_time / HOUR,
        ice_share_max=pool.most_ice,
        valve_duty=pool.heating_time / total if plan.way else None,
        collector_duty=pool.collector_time / total if plan.collector else None,
        heater_hours=used.electricity / heater.power / HOUR if heater else None,
        hot_water_m3=used.hot_water,
        cold_water_m3=used.cold_water,
        evaporated_m3=metered_volume(evaporated),
        drained_m3=metered_volume(pool.overflow),
        mass_change_kg=pool.mass - pool.full_mass,
        electricity_J=used.electricity,
        heat_lacking_J=lacking,
        hose_loss_J=pool.hose_heat if plan.way and plan.hose_cooling else None,
        warnings=[*weather.warnings, *_warnings(study, weather, pool, used.unpriced(prices))],
    )


def _warnings(
    study: Study, weather: WeatherSeries, pool: Pool, unpriced: list[str]
) -> Iterator[Caution]:
    for key in unpriced:
        yield Caution(
            Code.PRICE_MISSING, f"The cost is incomplete, because a price is missing: give {key}."
        )
    if pool.frozen_time:
        yield Caution(
            Code.WATER_FREEZES,
            f"The water freezes: there is ice for {pool.frozen_time / HOUR:,.0f} hours, at most "
            f"{pool.most_ice * 100:.3g} % of the pot.",
        )
    if pool.warmest > study.limits.outflow:
        yield Caution(
            Code.WATER_SCALDS, f"The water reaches {celsius(pool.warmest)}, which can scald."
        )
    if weather.format == "constant" and study.simulation and study.simulation.collector:
        yield Caution(
            Code.COLLECTOR_WITHOUT_SUN,
            "The design weather has no sun; name a weather.file for the collector.",
        )
