"""Which of a log's channels without a unit are temperatures, and on what scale."""

import re

import numpy as np

from potherm.base.cautions import Caution, Code
from potherm.measurements.log.recording import Recording
from potherm.readers.logs.samples import Channel
from potherm.readers.tables.cells import IS_UNIT, unit_spelling
from potherm.readers.tables.column_map import as_map
from potherm.study.logger import Log
from potherm.study.units import TEMPERATURE

_NAMED_TEMPERATURE = re.compile(
    r".*(?:temp(?!o)|hiti|lämpötila|温度|溫度|[水気]温|온도|темп|ds18b20).*"
    r"|tc?[ _(]?\d+\)?|thermocouple.*",
    re.I,
)
_NAMED_OTHERWISE = re.compile(r"humid|\brh\b|press|batt|volt|alarm", re.I)
_LAST_LETTER = re.compile(
    r"(?P<stem>.+[_ ](?:deg_?)?|.*temp(?:erature)?\d*)(?P<letter>[A-FK])(?:_(?:avg|max|min))?", re.I
)
_SCALE_AS_NAME = re.compile(r".*(?:°[CF]\b|celsius|fahrenheit).*", re.I)
_OTHER_UNITS = re.compile(r"k?g|m?l|n|newtons|a|amps|k?hz|rpm|ppm|ohms?|vdc|vac|mpa", re.I)
_LIKELY_FAHRENHEIT = 70.0
"""No pot reaches 70 °C, but a warm pot is above 70 °F."""


def assume_scales(recording: Recording, log: Log) -> None:
    """Give a scale to the channels that state none but are temperatures, and note each guess."""
    source = recording.source
    for name, unit in log.units.items():
        recording.channels[recording.place(name, "units")].stated_unit = unit_spelling(unit) or "-"
    known = _settled(recording, log)
    for channel in (channel for channel in known if channel.stated_unit):
        if channel.unit in TEMPERATURE.units and channel.unit != channel.stated_unit:
            text = f"{channel.name} is read in {channel.stated_unit}, as the study says; "
            text += f"the file says {channel.unit}."
            source.warnings.append(Caution(Code.UNIT_OVERRIDDEN, text))
        channel.unit = unit_spelling(channel.stated_unit)
    bare = [c for c in recording.channels if not c.unit and not any(c is k for k in known)]
    in_names, assumed = _scales_in_names(recording, bare), []
    for channel in bare:
        named = source.format == "interleaved" or _NAMED_TEMPERATURE.fullmatch(channel.name)
        other = not named and _NAMED_OTHERWISE.search(channel.name)
        if log.unit and not other:
            channel.unit = log.unit
        elif channel.name in in_names:
            channel.unit = in_names[channel.name]
        elif source.scale and not other:
            channel.unit = source.scale
        elif named:
            channel.unit = "°C"
            assumed.append(channel.name)
    if log.unit and not any(channel.unit == log.unit for channel in recording.channels):
        stated = ", ".join(f"{c.name} ({c.unit or 'no temperature'})" for c in recording.channels)
        raise recording.problem(
            "unit",
            f"{log.unit} is for temperatures without a unit, but the channels are {stated:.300}. "
            "Leave it out, or overrule the file in measurements.log.units, as in "
            + as_map({recording.channels[[*recording.temperatures, 0][0]].name: log.unit}),
        )
    if assumed:
        source.notes.append(
            f"Taken to be in °C, unless --unit says otherwise: {', '.join(assumed):.200}."
        )
        _question(recording, assumed)


def unchecked_channels(recording: Recording, log: Log) -> list[str]:
    """Name the channels whose unit does not say whether they are temperatures."""

    def says_otherwise(unit: str) -> bool:
        known = IS_UNIT.fullmatch(unit) or _OTHER_UNITS.fullmatch(unit)
        return "/" in unit or bool(known and unit.lower() not in ("°", "deg"))

    settled = _settled(recording, log)
    return [
        channel.name
        for channel in recording.channels
        if channel.unit not in TEMPERATURE.units
        and not says_otherwise(channel.unit)
        and (
            _NAMED_TEMPERATURE.fullmatch(channel.name) or not _NAMED_OTHERWISE.search(channel.name)
        )
        and not any(channel is other for other in settled)
    ]


def _settled(recording: Recording, log: Log) -> list[Channel]:
    """Return the channels whose unit the study gives, and the valve's signal, which has none."""
    found = [channel for channel in recording.channels if channel.stated_unit]
    if log.valve and log.valve.open_above is None:
        found.append(recording.channels[recording.place(log.valve.channel, "valve.channel")])
    return found


def _first_readings(recording: Recording) -> dict[str, float]:
    """Return the median of each channel's first readings."""
    values = next(recording.chunks()).values
    found = (
        (c.name, row[~np.isnan(row)]) for c, row in zip(recording.channels, values, strict=True)
    )
    return {name: float(np.median(row)) for name, row in found if row.size}


def _question(recording: Recording, assumed: list[str]) -> None:
    medians = _first_readings(recording)
    if hot := [name for name in assumed if medians.get(name, 0) > _LIKELY_FAHRENHEIT]:
        text = (
            f"{', '.join(hot):.200}: taken to be in °C, but reads about {medians[hot[0]]:.0f}. If "
            "that is °F or K, give --unit, or set measurements.log.units."
        )
        recording.source.warnings.append(Caution(Code.UNIT_IMPLAUSIBLE, text))


def _scales_in_names(recording: Recording, bare: list[Channel]) -> dict[str, str]:
    """Return the scale of each channel whose name ends in one, such as ``temp_f``.

    The letters must agree: in ``point_e, point_f``, the f does not mean Fahrenheit.
    """
    scales = {
        c.name: "°F" if re.search("°f|fahrenheit", c.name, re.I) else "°C"
        for c in bare
        if _SCALE_AS_NAME.fullmatch(c.name)
    }
    ends = {c.name: m["letter"].upper() for c in bare if (m := _LAST_LETTER.fullmatch(c.name))}
    letters = set(ends.values())
    agree = letters in ({"C"}, {"F"}, {"K"})
    if letters == {"C", "F"}:  # each reading may be printed on both scales
        medians = _first_readings(recording)
        celsius = [medians.get(name, np.nan) for name in ends if ends[name] == "C"]
        fahrenheit = [medians.get(name, np.nan) for name in ends if ends[name] == "F"]
        agree = all(any(abs(1.8 * c + 32 - f) < 1 for c in celsius) for f in fahrenheit)
    return scales | {name: unit_spelling(letter) for name, letter in ends.items() if agree}
