"""What a microcontroller prints, as a serial monitor saves it: ``10:00:00.120 -> Temp = 39.00``."""

import re
from collections import Counter

from potherm.readers.tables.cells import Column, unit_spelling
from potherm.readers.tables.layout import TableLayout

_LABELS = ("time", "sensor", "value", "unit")
_COLUMNS = tuple(Column(at, label, label) for at, label in enumerate(_LABELS))
LAYOUT = TableLayout("\t", ".", _COLUMNS, 0, "\t".join(_LABELS), quoted=False)
"""The layout of the long table that `as_table` makes of labelled readings."""

_STAMP = re.compile(
    r'"?\[?((?:\d{4}-\d\d-\d\d[ T])?\d\d?:\d\d:\d\d(?:\.\d+)?)(?:\]| ?-?>| -(?= )|(?= +[^\W\d]))\s*'
)
_ARROW = re.compile(r'^"?\[?[-\d T]*\d:\d\d:\d\d(?:\.\d+)?(?:\]| ?-?>)', re.M)
_READING = re.compile(
    r"(?:(?P<name>[^\W\d][^:=,;|\t]{0,60}?) ?[:=]\s*"
    r"|(?P<word>[^\W\d][^:=,;|\t\d]{0,60}?\d{0,2}) +(?=-?\d+\.\d|(?<= is )-?\d)|(?<![\w.:=-]))"
    r"(?P<value>[-+]?\d+(?:\.\d+)?|nan)(?![\d:x]|\.\d)"
    r" ?(?P<unit>(?:[°º*\ufffd]{1,2} ?|deg(?:rees)? ?)?(?:Celsius|Fahrenheit|[CFK])"
    r"\b(?! ?[:=])|%|hPa|m?V\b)?",
    re.I,
)
_LABELLED = re.compile(r"\b[^\W\d][^:=]{0,60}[:=]\s*[-+]?\d")
_CLOCK = re.compile(r"\d\d?:\d\d(?::\d\d)?")
_BARE_CELL = re.compile(r'[,;\t] *"?[-+]?[\d.]+"? *(?:[,;\t]|$)')
_BARE_ROW = re.compile(r"[-+\d.,;\s|]*\d[-+\d.,;\s|]*")
_TEMPERATURE = re.compile(r"temp|hiti|sensor|probe|^t\d*$", re.I)
_CHATTER = re.compile(r"resolution|address|found|count|version|baud", re.I)


def is_serial_output(head: str) -> bool:
    """Tell whether most lines have a monitor's time stamp, or a labelled reading."""
    lines = [line[:500] for line in head.split("\n")[:-1] if line.strip()][-200:]
    labelled = [line for line in lines if _LABELLED.search(_CLOCK.sub("", line))]
    if 2 * len(_ARROW.findall("\n".join(lines))) > len(lines):
        return True
    # A preamble has labelled numbers too, but names each once, and rows follow it.
    labels = Counter(re.sub(r"[-+\d.]+", "", line) for line in labelled)
    rows = sum(bool(_BARE_CELL.search(line)) for line in lines)
    return max(labels.values(), default=0) > max(2, len(lines) / 10) and 2 * rows < len(labelled)


def as_table(text: str) -> str:
    r"""Return a row for each reading, and a comment for each line without one.

    >>> as_table("10:00:00.1 -> Ready\n10:00:01.1 -> Pot: 39.5 C, RH = 50%\n").splitlines()
    ['# Ready', '10:00:01.1\tPot\t39.5\t°C', '10:00:01.1\tRH\t50\t%']
    """
    lines = []
    for line in filter(str.strip, text.split("\n")):
        stamp = _STAMP.match(line)
        lines.append(
            (stamp[1] if stamp else "", line[stamp.end() if stamp else 0 :].strip('" \t;,')[:500])
        )
    names = _column_names([printed for _, printed in lines])
    found = [_readings(printed, names) for _, printed in lines]
    counts = Counter(name for readings in found for name, _, _ in readings)
    rows = []
    for (time, printed), readings in zip(lines, found, strict=True):
        kept = [
            "\t".join((time, name, value, unit))
            for name, value, unit in readings
            if (unit or not _CHATTER.search(name))
            and (unit or counts[name] > 2 or _TEMPERATURE.search(name) or name in names)
        ]
        rows += kept or [f"# {printed}"]
    return "\n".join(rows) + "\n"


def _cells(printed: str) -> list[str]:
    return re.split(r"\s*[,;|\t]\s*" if re.search(r"[,;|\t]", printed) else r"\s+", printed)


def _column_names(lines: list[str]) -> list[str]:
    """Return the header of the rows of bare numbers, if a line just above them is one."""
    first = next((at for at, line in enumerate(lines) if _BARE_ROW.fullmatch(line)), 0)
    above = _cells(lines[first - 1]) if first else []
    fits = len(above) == len(_cells(lines[first])) > 1 if first else False
    return above if fits and re.search(r"[,;|\t]", lines[first - 1]) else []


def _readings(printed: str, names: list[str]) -> list[tuple[str, str, str]]:
    """Return the name, the number and the unit of each reading in a line."""
    if _BARE_ROW.fullmatch(printed):
        cells = _cells(printed)
        names = names if len(names) == len(cells) else [f"value {n + 1}" for n in range(len(cells))]
        return [(name, cell, "") for name, cell in zip(names, cells, strict=True)]
    readings: list[tuple[str, str, str]] = []
    for match in _READING.finditer(printed):
        unit = unit_spelling(re.sub(r"^[°º*\ufffd]+", "°", match["unit"] or ""))
        name = (
            " ".join((match["name"] or match["word"] or "").split())
            .removesuffix(" is")
            .strip("\"'")
        )
        if name or unit:
            name = name or (readings[-1][0] if readings else "value")
            readings.append((name, match["value"], unit))
    return readings
