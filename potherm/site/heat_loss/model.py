"""A pot's steady heat demand in the design weather, and the feed that meets it."""

from collections.abc import Callable, Iterator
from functools import partial

from potherm.base.cautions import Caution, Code
from potherm.base.water import water_at
from potherm.physics.air import Air, design_air, latent_heat
from potherm.physics.convection import (
    bath_law,
    correlation_warnings,
    horizontal_plate_law,
    law_warnings,
)
from potherm.physics.pipe import duct_warnings, hose_flow
from potherm.physics.plate.thesis_estimate import estimate_plate, estimate_warnings
from potherm.site.envelope import conductances, open_area, zone_areas
from potherm.site.feed import WAYS, delivery, why_impossible
from potherm.site.heat_loss.result import (
    FeedNeeded,
    HeatLoss,
    HoseAtBore,
    LidState,
    ThesisEstimate,
    ZoneLoss,
)
from potherm.site.open_surface import EVAPORATION, other_losses_term, surface_flux, surface_warnings
from potherm.site.waters import water_warnings
from potherm.study.changes import changed
from potherm.study.envelope import Evaporation, Lid
from potherm.study.model import Study
from potherm.study.pot import Pot
from potherm.study.supply import Supply, Way

_BORES_COMPARED = (0.5, 0.75, 1.0, 1.25, 1.5, 2.0, 3.0)  # times the stated one
_TEXTBOOK_LAWS = ("mcadams", "fujii_imura")
_LID_OPEN: dict[LidState, bool] = {"closed": False, "open": True}


def heat_loss(study: Study) -> HeatLoss:
    """Return the heat lost with the lid on and off, and the feed, hose and plate for each.

    >>> loss = heat_loss(Study())
    >>> round(loss.ua_W_K), round(loss.closed_W)
    (61, 2447)
    """
    pot = study.pot or Pot()
    air = {state: design_air(study.weather, is_open) for state, is_open in _LID_OPEN.items()}
    ua, areas = conductances(pot), zone_areas(pot)
    excess = pot.temperature - air["closed"].temperature
    terms = _open_terms(pot, air["open"])
    demand: dict[LidState, float] = {
        "closed": sum(ua.values()) * excess,
        "open": sum(terms.values()),
    }
    feed = {state: _feed_needed(pot, study.supply, heat) for state, heat in demand.items()}
    plate_flow = {state: ways["plate"].hot_kg_s for state, ways in feed.items() if "plate" in ways}
    hose = {
        state: _hose_by_bore(study.supply, flow, air[state]) for state, flow in plate_flow.items()
    }
    estimates = _estimates(study, pot, plate_flow["closed"]) if "closed" in hose else {}
    warnings = [
        *water_warnings(study),
        *_warnings(pot, study.supply, demand, hose),
        *_surface_warnings(pot, air["open"], study.weather.humidity),
        *_hose_warnings(study.supply, plate_flow, air),
        *(_estimate_warnings(study, pot, plate_flow["closed"], estimates) if estimates else ()),
    ]
    return HeatLoss(
        ua_W_K=sum(ua.values()),
        closed_W=demand["closed"],
        open_W=demand["open"],
        temperature_K=pot.temperature,
        volume_m3=pot.volume,
        air_temperature_K={state: each.temperature for state, each in air.items()},
        wind_m_s=study.weather.wind,
        humidity=study.weather.humidity,
        zones={
            name: ZoneLoss(
                area_m2=area,
                u_W_m2K=ua[name] / area,
                ua_W_K=ua[name],
                heat_W=ua[name] * excess,
            )
            for name, area in areas.items()
        },
        open_area_m2=open_area(pot),
        open_terms_W=terms,
        evaporation_kg_s=terms["evaporation"] / latent_heat(pot.temperature),
        open_by_model_W=_open_by_model(pot, air["open"]),
        feed=feed,
        hose_bore_m=study.supply.hose.bore,
        hose_length_m=study.supply.hose.length,
        pressure_Pa=study.supply.pressure,
        hose=hose,
        plate_diameter_m=study.plate.diameter,
        plate_estimate=estimates,
        warnings=warnings,
    )


def _open_terms(pot: Pot, air: Air) -> dict[str, float]:
    area = open_area(pot)
    flux = surface_flux(pot.lid, pot.temperature, air, area)
    terms = {"convection": flux.convection * area, "evaporation": flux.evaporation * area}
    if others := other_losses_term(pot.lid):
        terms[others] = flux.radiation * area
    if pot.lid.computes_other_losses:
        ua = conductances(pot, lid_open=True)
        terms |= {z: ua[z] * (pot.temperature - air.temperature) for z in ("wall", "floor")}
    return terms


def _open_by_model(pot: Pot, air: Air) -> dict[str, dict[str, float]]:
    """Return the open loss by each model of evaporation, with the other losses computed."""
    return {
        model: _open_terms(changed(pot, lid=lid), air) for model, lid in _compared_lids(pot).items()
    }


def _compared_lids(pot: Pot) -> dict[str, Lid]:
    return {
        model: pot.lid.replace(evaporation=Evaporation(model=model), other_losses="computed")
        for model in EVAPORATION
    }


def _feed_needed(pot: Pot, supply: Supply, heat: float) -> dict[Way, FeedNeeded]:
    """Return the flows and turnover time of each way of heating that can supply ``heat`` (W).

    ṁ_hot = Q/q, with q the heat of a kilogram. A closed loop circulates ṁ = Q/(c·rise) through the
    pot. The turnover time is ρ·V/ṁ, with ṁ the flow through the pot.
    """
    water = water_at(pot.temperature)
    needed = {}
    for way in WAYS:
        if heat <= 0 or why_impossible(way, supply, pot.temperature):
            continue
        each = delivery(way, supply, pot.temperature)
        hot = heat / each.heat(pot.temperature)
        through = hot * each.entering or heat / (water.heat_capacity * supply.closed_loop.rise)
        needed[way] = FeedNeeded(
            hot_kg_s=hot,
            cold_kg_s=hot * each.cold,
            through_pot_kg_s=through,
            turnover_s=pot.volume * water.density / through,
        )
    return needed


def _hose_by_bore(supply: Supply, flow: float, air: Air) -> list[HoseAtBore]:
    def at(bore: float) -> HoseAtBore:
        hose = hose_flow(supply.hose, bore, flow, supply.temperature, air.temperature)
        return HoseAtBore(
            bore_m=bore,
            velocity_m_s=hose.velocity,
            pressure_drop_Pa=hose.pressure_drop,
            heat_loss_W=hose.heat_loss,
            cooling_K=hose.cooling,
        )

    return [at(supply.hose.bore * factor) for factor in _BORES_COMPARED]


def _estimates(study: Study, pot: Pot, flow: float) -> dict[str, ThesisEstimate]:
    plate, feed = study.plate, study.supply.temperature

    def textbook(correlation: str, excess: float) -> float:
        return horizontal_plate_law(correlation, plate.diameter, pot.temperature, excess).h(excess)

    bath = study.bath.replace(temperature=pot.temperature)
    films: dict[str, Callable[[float], float]] = {
        "bath": partial(bath_law(bath, plate.diameter, feed).mean_h, rim=plate.radius),
        **{name: partial(textbook, name) for name in _TEXTBOOK_LAWS},
    }
    estimates = {}
    for name, film in films.items():
        outlet, disc, h = estimate_plate(plate, flow, feed, pot.temperature, film)
        estimates[name] = ThesisEstimate(outlet_K=outlet, disc_K=disc, h_W_m2K=h)
    return estimates


def _warnings(
    pot: Pot, supply: Supply, demand: dict[LidState, float], hose: dict[LidState, list[HoseAtBore]]
) -> Iterator[Caution]:
    for reason in dict.fromkeys(why_impossible(way, supply, pot.temperature) for way in WAYS):
        if reason:
            yield Caution(Code.SUPPLY_TOO_COLD, reason)
    for state, heat in demand.items():
        if heat <= 0:
            yield Caution(
                Code.NO_HEAT_DEMAND,
                f"With the lid {state}, the pot needs no heating in this weather.",
            )
    for state, rows in hose.items():
        drop = rows[_BORES_COMPARED.index(1.0)].pressure_drop_Pa
        if drop > supply.pressure:
            yield Caution(
                Code.SUPPLY_PRESSURE_TOO_LOW,
                f"With the lid {state}, the hose needs {drop / 1e5:.3g} bar for the plate's flow, "
                f"and the supply has {supply.pressure / 1e5:.3g} bar.",
            )


def _surface_warnings(pot: Pot, air: Air, humidity: float) -> list[Caution]:
    """Warn of the study's own models of the open surface, then of those that are only compared."""
    state = pot.temperature, air.temperature, air.wind, humidity
    own = surface_warnings(pot.lid, *state)
    compared = dict.fromkeys(
        each for lid in _compared_lids(pot).values() for each in surface_warnings(lid, *state)
    )
    return own + [
        Caution(Code.COMPARED_MODEL_OUT_OF_RANGE, f"Only in the comparison of models: {each}")
        for each in compared
        if each not in own
    ]


def _hose_warnings(
    supply: Supply, flows: dict[LidState, float], air: dict[LidState, Air]
) -> Iterator[Caution]:
    for state, flow in flows.items():
        ends = supply.temperature, air[state].temperature
        hose = hose_flow(supply.hose, supply.hose.bore, flow, *ends)
        yield from duct_warnings(f"in the hose with the lid {state}", hose.reynolds)


def _estimate_warnings(
    study: Study, pot: Pot, flow: float, estimates: dict[str, ThesisEstimate]
) -> list[Caution]:
    diameter, feed = study.plate.diameter, study.supply.temperature
    excess = {name: each.disc_K - pot.temperature for name, each in estimates.items()}
    bath = study.bath.replace(temperature=pot.temperature)
    laws = law_warnings(bath, diameter, feed, excess["bath"])
    for name in _TEXTBOOK_LAWS:
        laws += correlation_warnings(name, diameter, pot.temperature, excess[name])
    return [
        *estimate_warnings(study.plate, flow, feed, pot.temperature),
        *(
            Caution(Code.QUICK_ESTIMATE_OUT_OF_RANGE, f"Only in the quick estimate: {each}")
            for each in dict.fromkeys(laws)
        ),
    ]
