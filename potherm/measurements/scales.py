"""Which of a log's channels without a unit are temperatures, and on what scale."""

import re
from collections.abc import Sequence

from potherm.measurements.recording import Recording
from potherm.readers.cells import unit_spelling
from potherm.study.logger import Log

_NAMED_TEMPERATURE = re.compile(r".*temp(?!o).*|tc?[ _]?\d+|thermocouple.*", re.I)
_LAST_LETTER = re.compile(r".+[_ ](?:deg_?)?([A-FK])", re.I)


def assume_scales(recording: Recording, log: Log) -> None:
    """Give a scale to the channels that state none but are temperatures, and note each guess."""
    signal = None
    if log.valve and log.valve.open_above is None:
        signal = recording.channels[recording.place(log.valve.channel, "valve.channel")]
    bare = [channel for channel in recording.channels if not channel.unit and channel is not signal]
    suffix = _scale_in_names([channel.name for channel in bare])
    assumed = []
    for channel in bare:
        if log.unit:
            channel.unit = log.unit
        elif suffix and _LAST_LETTER.fullmatch(channel.name):
            channel.unit = suffix
        elif recording.source.format == "interleaved" or _NAMED_TEMPERATURE.fullmatch(channel.name):
            channel.unit = "°C"
            assumed.append(channel.name)
    notes = recording.source.notes
    if assumed:
        notes.append(f"Taken to be in °C, unless --unit says otherwise: {', '.join(assumed):.200}.")
    if bare and not recording.temperatures:
        notes.append(
            "No channel states a temperature scale, so none was checked for impossible or stuck "
            "temperatures. If they are temperatures, give --unit."
        )


def _scale_in_names(names: Sequence[str]) -> str | None:
    """Return the scale in which names end, if all agree: ``point_e, point_f`` is no Fahrenheit."""
    letters = {match[1].upper() for match in map(_LAST_LETTER.fullmatch, names) if match}
    return unit_spelling(letters.pop()) if letters in ({"C"}, {"F"}, {"K"}) else None
