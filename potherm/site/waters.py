"""The two waters that a study can state twice: once for the plate, and once for the site."""

from potherm.base.cautions import Caution, Code
from potherm.base.tables import celsius
from potherm.study.model import Study
from potherm.study.plate import Bath, Feed
from potherm.study.pot import Pot
from potherm.study.supply import Supply

_SAME_WITHIN = 0.5  # K; 310 K and 37 °C are the same water


def water_warnings(study: Study) -> list[Caution]:
    """Warn if the plate's and the site's keys give different temperatures for the same water.

    If the plate's key is left at its default, the warning is given only if the site's key is stated
    and a plate is solved at that default.
    """
    pot, supply = study.pot or Pot(), study.supply
    solved = not study.design and bool(
        study.sweep or study.optimize or study.asks_for_assessment or pot.has_plate
    )
    pairs: dict[str, tuple[str, Feed | Bath, str, Supply | Pot]] = {
        "the hot water": ("feed", study.feed, "supply", supply),
        "the pot's water": ("bath", study.bath, "pot", pot),
    }
    if _stated(supply) and not solved and _is_mixed(study.feed, supply):
        del pairs["the hot water"]
    allowed = study.ranges.bath_temperature or ()
    if any(abs(each - pot.temperature) <= _SAME_WITHIN for each in allowed):
        del pairs["the pot's water"]  # the search keeps its limits in that water too
    return [
        Caution(
            Code.WATER_TEMPERATURES_DISAGREE,
            f"Heat loss, simulation and savings take {water} at {_spelt(site_key, site)}, but the "
            f"study also has {_spelt(plate_key, plate)}. If both mean the same water, give them "
            "the same value.",
        )
        for water, (plate_key, plate, site_key, site) in pairs.items()
        if (_stated(plate) or (solved and _stated(site)))
        and abs(plate.temperature - site.temperature) > _SAME_WITHIN
    ]


def _is_mixed(feed: Feed, supply: Supply) -> bool:
    """Tell whether the feed is what leaves the mixing valve, and so is not the supply's water."""
    return abs(feed.temperature - supply.mixed_temperature) <= _SAME_WITHIN


def _stated(section: Feed | Bath | Supply | Pot) -> bool:
    return "temperature" in section.model_fields_set


def _spelt(key: str, section: Feed | Bath | Supply | Pot) -> str:
    default = "" if _stated(section) else " (the default)"
    return f"{key}.temperature = {celsius(section.temperature)}{default}"
