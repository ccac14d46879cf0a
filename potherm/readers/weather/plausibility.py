"""Warnings about weather that is possible, but more likely due to a wrong unit or clock."""

from collections.abc import Iterator

from potherm.base.cautions import Caution, Code
from potherm.base.constants import ZERO_CELSIUS
from potherm.readers.weather.series import WORDS, Quantity, WeatherSeries
from potherm.readers.weather.site import MOST_SHIFT, sunshine_shift

_USUAL_MEANS: dict[Quantity, tuple[float, float]] = {
    "air_temperature": (ZERO_CELSIUS - 40, ZERO_CELSIUS + 33),
    "wind": (0.2, 12.0),
    "humidity": (0.05, 1.0),
    "irradiance": (0.0, 450.0),
}
"""Our choice: few places on earth have means outside these over a day or more."""
_WINDY = 6.0
"""m/s. If a wind without a unit has a higher mean, it may well be in km/h or mph. Our choice."""
_DIM = 5.0
"""W/m². Irradiance that never exceeds this is more likely in kW/m² or MJ/m²."""


def plausibility_warnings(weather: WeatherSeries) -> Iterator[Caution]:
    """Warn of each quantity with an unlikely mean, and of sunshine at the wrong time of day."""
    for quantity, values in weather.values.items():
        low, high = _USUAL_MEANS[quantity]
        dim = quantity == "irradiance" and 0 < values.max() < _DIM
        origin = weather.origins[quantity]
        if quantity == "wind" and origin.unit_from == "assumed":
            high = _WINDY
        if weather.hours >= 24 and (dim or not low <= values.mean() <= high):
            yield Caution(
                Code.UNIT_IMPLAUSIBLE,
                f"The {WORDS[quantity]} is unusually {'high' if values.mean() > high else 'low'}. "
                f"Is {origin.column!r:.60} really in {origin.unit or 'shares of 1'}? If not, give "
                f"its unit in weather.columns.{quantity}.",
            )
    shift, site = sunshine_shift(weather), weather.site
    if site and shift is not None and abs(shift) > MOST_SHIFT:
        offset = (round(4 * (site.utc_offset_h + shift)) / 4 + 12) % 24 - 12
        yield Caution(
            Code.SOLAR_TIME_MISMATCH,
            f"The sunshine comes {abs(shift):.1f} h {'later' if shift > 0 else 'earlier'} than the "
            "sun at the site, so the clock or the site is wrong, unless hills shade it. Check "
            f"weather.time_marks, or set weather.site to {{latitude_deg: {site.latitude_deg:g}, "
            f"longitude_deg: {site.longitude_deg:g}, utc_offset_h: {offset:g}}}.",
        )
