"""The usual names and units of weather quantities, and what values they can have."""

import math
from dataclasses import dataclass

from potherm.base.constants import HOUR
from potherm.readers.tables.cells import squash
from potherm.readers.weather.series import Quantity
from potherm.study.units import FRACTION, SPEED, TEMPERATURE, Dimension

_TEMPERATURE = Dimension(
    "temperature",
    {**TEMPERATURE.units, "0.1 °C": 0.1},
    {**TEMPERATURE.zeros, "0.1 °C": TEMPERATURE.zeros["°C"]},
)
_WIND = Dimension("speed", {**SPEED.units, "mph": 0.44704, "kn": 0.514444, "0.1 m/s": 0.1})
ENERGIES = {
    "Wh/m²": HOUR,
    "kWh/m²": 1e3 * HOUR,
    "J/cm²": 1e4,
    "J/m²": 1.0,
    "kJ/m²": 1e3,
    "MJ/m²": 1e6,
}
"""The units of sunshine summed over a row's interval, in J/m²."""
_IRRADIANCE = Dimension(
    "irradiance",
    {"W/m²": 1.0, "kW/m²": 1e3, **{unit: size / HOUR for unit, size in ENERGIES.items()}},
)


@dataclass(frozen=True)
class Kind:
    """A quantity's units, the SI values that weather can have, and its usual headers."""

    dimension: Dimension
    usual_unit: str
    other_unit: str
    """The next most likely unit."""
    possible: tuple[float, float]
    names: str
    """Its usual headers, in order of preference."""
    height: float = 2.0
    """The height at which it is usually measured, m."""
    most: float = math.inf
    """A sensor's small excursions above this, and below zero, are cut off."""

    @property
    def patterns(self) -> list[str]:
        """Its usual headers, as `matching` takes them."""
        return [squash(name).replace("é", "[eé]") for name in self.names.split()]


KINDS: dict[Quantity, Kind] = {
    "air_temperature": Kind(
        _TEMPERATURE,
        "°C",
        "°F",
        (180.0, 335.0),
        "air_temperature temp_air air_temp dry_bulb dry_bulb_temperature "
        "outdoor_temperature t_air temperature temp ta t ambient_temperature ambient_temp tamb "
        "tdry dry_bulb_temp air_t outdoor_temp outside_temperature outside_temp temp_out "
        "temperature_air tmp hiti lofthiti lufttemperatur temperatur temperatuur temperatura "
        "température ilman_lämpötila 気温 气温 氣溫 기온 температура",
    ),
    "wind": Kind(
        _WIND,
        "m/s",
        "km/h",
        (0.0, 75.0),
        "wind_speed wspd ws wind_velocity wind wind_spd wind_vel wspeed "
        "vindur vindhraði meðalvindhraði vindhastighet middelvind windgeschwindigkeit "
        "windsnelheid keskituulen_nopeus vit_du_vent vitesse_vent vitesse_du_vent vent "
        "velocidad_viento velocidad_del_viento viento vento 風速 风速 풍속 скорость_ветра",
        height=10.0,
    ),
    "humidity": Kind(
        FRACTION,
        "%",
        "-",
        (0.0, 1.1),
        "relative_humidity rhum humidity rh rel_hum rel_humidity relh "
        "relative_air_humidity outdoor_humidity outside_humidity out_hum hum raki rakastig "
        "relativ_luftfuktighet luftfuktighet relative_feuchte luftfeuchte luftfeuchtigkeit "
        "luchtvochtigheid suhteellinen_kosteus hum_rel humidité humidité_relative humedad "
        "humedad_relativa umidità 相対湿度 相对湿度 湿度 습도 влажность",
        most=1.0,
    ),
    "irradiance": Kind(
        _IRRADIANCE,
        "W/m²",
        "J/cm²",
        (-30.0, 1600.0),  # a pyranometer reads a little below zero at night
        "irradiance ghi global_horizontal_irradiance solar_irradiance global_radiation "
        "solar_radiation shortwave_radiation radiation solar global_horizontal global_horiz "
        "global_horizontal_radiation global_irradiance global_psp global solar_rad slr_w slr "
        "globalstrahlung globalstråling geislun rayonnement_global 日射量",
    ),
}
