"""What a site asks of its plate: the flow, the worst temperatures, and the pressure left."""

import math
from pathlib import Path

from scipy.optimize import brentq

from potherm.base import records
from potherm.base.constants import BOILING, ZERO_CELSIUS
from potherm.base.errors import InputError
from potherm.base.tables import celsius
from potherm.physics.pipe import hose_flow
from potherm.site.demand.least_flow import FLOWS, demand
from potherm.site.demand.result import Demand
from potherm.site.simulate.model import study_weather
from potherm.site.well_mixed import pot_of
from potherm.study.changes import changed
from potherm.study.model import Study
from potherm.study.room import Room, design_of
from potherm.study.search import Optimize, Ranges
from potherm.study.supply import Supply

_SUPPLY_SWING, _BATH_SPREAD = 5.0, 1.0  # K; see `Design`
_DIAMETERS, _THICKNESSES = (0.3, 3.0), (0.005, 0.1)  # m, searched if the study states none
_LEAST_DIAMETER_IN_INLET_RADII = 4
_BEYOND_ANY_HOSE = 1e7  # kg/s
_BATH_STEPS = 10  # per kelvin; the warmest bath is rounded up to a whole step
_LEAST_LEFT = 0.01  # the fraction of the supply's pressure that must remain for the plate


def write_demand(study: Study, path: Path) -> Demand:
    """Simulate the study's weather at many flows, and store the plate's design conditions."""
    ranges = study.ranges
    if ranges.feed_flow:
        raise InputError(
            "optimize.ranges.feed_flow: a design finds its own flow; "
            "leave this out, and state design.flow_margin"
        )
    _search(study)  # refuses a plate that cannot fit, before any time is spent
    hottest, open_flow = _hottest_supply(study, ranges), _open_flow(study.supply)
    least, warmest = demand(study, design_of(study), study_weather(study))
    warmest = _warmest_bath(study, ranges, warmest)
    for name in ("surface", "outflow"):
        if (limit := getattr(study.limits, name)) <= warmest:
            raise InputError(
                f"limits.{name}: no plate can stay below {celsius(limit)} in a bath that may "
                f"reach {celsius(warmest)}"
            )
    found = Demand(**vars(least), feed_K=hottest, bath_K=warmest, open_flow_kg_s=open_flow)
    records.write(path, found)
    return found


def sized_study(study: Study, found: Demand, flow: float) -> Study:
    """Return the study for an ordinary search that sizes the plate for ``flow`` (kg/s)."""
    left = study.supply.pressure - hose_loss(study.supply, flow)
    if "pressure_drop" in study.limits.model_fields_set:
        left = min(left, study.limits.pressure_drop)
    return changed(
        study,
        feed=study.feed.replace(flow=flow, temperature=found.feed_K),
        bath=study.bath.replace(temperature=found.bath_K),
        limits=study.limits.replace(pressure_drop=left),
        optimize=_search(study),
        sweep=None,
    )


def sized_studies(study: Study, found: Demand) -> list[Study]:
    """Return a sized study for each flow up to the wanted one that the hose can carry."""
    supply = study.supply
    flows = [
        flow
        for flow in FLOWS
        if flow <= found.wanted_flow_kg_s
        and hose_loss(supply, flow) <= (1 - _LEAST_LEFT) * supply.pressure
    ]
    return [sized_study(study, found, flow) for flow in flows]


def hose_loss(supply: Supply, flow: float) -> float:
    """Return the hose's pressure drop at ``flow`` (kg/s), Pa."""
    hot = supply.temperature
    return hose_flow(supply.hose, supply.hose.bore, flow, hot, hot).pressure_drop


def _open_flow(supply: Supply) -> float:
    """Return what the hose would pass with no limiter, kg/s."""
    if hose_loss(supply, FLOWS[0]) > (1 - _LEAST_LEFT) * supply.pressure:
        raise InputError(
            f"supply.hose: at the supply's pressure it passes no more than {FLOWS[0]:g} kg/s; "
            "give a wider or a shorter hose"
        )
    return float(
        brentq(lambda flow: hose_loss(supply, flow) - supply.pressure, FLOWS[0], _BEYOND_ANY_HOSE)
    )


def _hottest_supply(study: Study, ranges: Ranges) -> float:
    """Return the hottest feed that the study states anywhere."""
    usual, stated = study.supply.temperature, design_of(study).hottest_supply
    if stated is not None and stated < usual:
        raise InputError(
            f"design.hottest_supply: {celsius(stated)} is below supply.temperature, "
            f"{celsius(usual)}"
        )
    feed = [study.feed.temperature] if "temperature" in study.feed.model_fields_set else []
    own = stated or min(usual + _SUPPLY_SWING, BOILING)
    return max([own, *feed, *(ranges.feed_temperature or ())])


def _warmest_bath(study: Study, ranges: Ranges, simulated: float) -> float:
    """Return the warmest bath that the study states anywhere, or that the pot reaches."""
    reached = max(simulated, pot_of(study).temperature) - ZERO_CELSIUS
    reached = ZERO_CELSIUS + math.ceil(round(reached * _BATH_STEPS, 6)) / _BATH_STEPS
    bath = [study.bath.temperature] if "temperature" in study.bath.model_fields_set else []
    own = design_of(study).warmest_bath or reached + _BATH_SPREAD
    return round(max([own, reached, *bath, *(ranges.bath_temperature or ())]), 6)


def _search(study: Study) -> Optimize:
    """Return the study's search, restricted to plates that fit the pot."""
    room = Room.of(study, pot_of(study))
    widest = min(room.diameter, _DIAMETERS[1])
    narrowest = max(_DIAMETERS[0], _LEAST_DIAMETER_IN_INLET_RADII * study.plate.inlet_radius)
    usual = Optimize(diameter=(min(narrowest, widest), widest), thickness=_THICKNESSES)
    search = room.holding(study.optimize or usual, study.plate)
    if not search.ranges:
        return search
    # The feed and the bath are at their worst already.
    return search.replace(
        ranges=search.ranges.replace(feed_temperature=None, bath_temperature=None)
    )
