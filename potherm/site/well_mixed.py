"""The heat balance of a well-mixed pot with a continuous feed."""

from scipy.optimize import brentq

from potherm.base.constants import BOILING, ZERO_CELSIUS
from potherm.base.water import Water, nearest_liquid, water_at
from potherm.physics.air import design_air
from potherm.site.envelope import conductances, open_area
from potherm.site.feed import heat_given
from potherm.site.open_surface import surface_flux
from potherm.study.model import Study
from potherm.study.pot import Pot
from potherm.study.simulation import Simulation

_SEARCHED = (ZERO_CELSIUS, BOILING)
_TOLERANCE = 1e-6  # K
_HALF_STEP = 0.5  # K, to each side of a central difference


def pot_of(study: Study) -> Pot:
    """Return the study's pot, or the default one."""
    return study.pot or Pot()


def open_loss(study: Study, temperature: float) -> float:
    """Return the heat loss of the open surface, for water at ``temperature``, W."""
    pot = pot_of(study)
    air, area = design_air(study.weather, lid_open=True), open_area(pot)
    return surface_flux(pot.lid, temperature, air, area).total * area


def surplus(study: Study, temperature: float, feeding: bool = True) -> float:
    """Return the feed's heat minus the heat loss, for a pot at ``temperature`` (K), W.

    S = ṁ·c·(T_feed − T) − UA·(T − T_air) − Q_open. A finite difference or a solver's trial may need
    a temperature below 0 or above 100 °C, so c is taken at the nearest temperature of liquid water.
    If ``feeding`` is false, ṁ = 0.
    """
    pot = pot_of(study)
    air = design_air(study.weather, pot.lid.open)
    loss = sum(conductances(pot, pot.lid.open).values()) * (temperature - air.temperature)
    if pot.lid.open:
        loss += open_loss(study, temperature)
    specific_heat = water_at(nearest_liquid(temperature)).heat_capacity
    flow = study.feed.flow * feeding
    return heat_given(flow, specific_heat, study.feed.temperature, temperature) - loss


def stiffness(study: Study, temperature: float) -> float:
    """Return how much the surplus falls for each kelvin that the pot warms: −dS/dT, W/K."""
    colder, warmer = temperature - _HALF_STEP, temperature + _HALF_STEP
    return (surplus(study, colder) - surplus(study, warmer)) / (2 * _HALF_STEP)


def well_mixed_temperature(study: Study) -> float:
    """Return the temperature at which feed and losses balance; 0 °C if the pot would freeze.

    >>> study = Study.model_validate({"feed": {"flow": 0.02, "temperature": 323}})
    >>> round(well_mixed_temperature(study), 1)
    301.9
    """
    if surplus(study, _SEARCHED[0]) <= 0:
        return _SEARCHED[0]
    if surplus(study, _SEARCHED[1]) >= 0:
        return _SEARCHED[1]
    return float(
        brentq(lambda temperature: surplus(study, temperature), *_SEARCHED, xtol=_TOLERANCE)
    )


def expected_water(study: Study) -> Water:
    """Return the water that the 3D model starts with, and whose properties it keeps."""
    pot = pot_of(study)
    if pot.duration is not None:
        return water_at(pot.temperature)
    free = well_mixed_temperature(study)
    return water_at(min(free, pot.temperature) if pot.thermostat else free)


def heat_capacity(study: Study) -> float:
    """Return ρ·V·c of the pot, with the properties of the `expected_water`, J/K."""
    water = expected_water(study)
    return pot_of(study).volume * water.density * water.heat_capacity


def warming_rate(study: Study, temperature: float, feeding: bool = True) -> float:
    """Return how fast the pot warms at ``temperature``: its `surplus` ÷ `heat_capacity`, K/s."""
    return surplus(study, temperature, feeding) / heat_capacity(study)


def with_lid_off(study: Study, off: bool = True) -> Study:
    """Return the study with the lid open, as during ``pot.lid_off``; unchanged unless ``off``."""
    pot = pot_of(study)
    return (
        study.replace(pot=pot.replace(lid=pot.lid.replace(open=True), lid_off=())) if off else study
    )


def dead_band(study: Study) -> float:
    """Return how far below the set point the thermostat's valve opens in a transient run, K."""
    return pot_of(study).dead_band or (study.simulation or Simulation()).dead_band
