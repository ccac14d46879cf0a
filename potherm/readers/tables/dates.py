"""Dates and times as loggers and spreadsheets spell them."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from typing import Literal, get_args

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from potherm.readers.tables.cells import is_missing, tidy

DateOrder = Literal["dmy", "mdy", "ymd"]

DAY = 86400.0
_ROWS_TRIED = 200
_SECOND = np.timedelta64(1, "s")
_UNIX_DAY = date(1970, 1, 1).toordinal()
_SPREADSHEET_DAY = date(1899, 12, 30).toordinal()
# English, Dutch, German and Icelandic, by their first three letters.
_MONTH_NAMES = (
    "jan feb mar/mrt/maa/mär apr may/mei/mai/maí jun/jún jul/júl aug/ágú sep oct/okt nov/nóv "
    "dec/dez/des"
)
_MONTHS = {
    name: at + 1 for at, names in enumerate(_MONTH_NAMES.split()) for name in names.split("/")
}
ZONES = {"UTC": 0.0, "GMT": 0.0, "UT": 0.0, "CET": 1.0, "MEZ": 1.0, "CEST": 2.0, "MESZ": 2.0}
ZONES |= {"EST": -5.0, "CST": -6.0, "MST": -7.0, "PST": -8.0, "AKST": -9.0, "HST": -10.0}
ZONES |= {"EDT": -4.0, "CDT": -5.0, "MDT": -6.0, "PDT": -7.0, "NORMALTID": 1.0}
"""Hours ahead of UTC."""
_DATE = (
    r"\d{1,4}(?P<mark>[-/.]) ?\d{1,2}(?P=mark) ?\d{1,4}\.?"
    r"|\d{1,2}\.?[- ][^\W\d]{3,9}\.?[- ]\d{2,4}|[^\W\d]{3,9}\.? \d{1,2},? \d{4}"
    r"|(?:19|20)\d{6}"
)
_CLOCK = (
    r"(?P<hour>\d{1,3})(?::|\.(?=\d\d\.\d\d))(?P<minute>[0-5]\d)"
    r"(?:[:.](?P<second>[0-6]\d(?:[.,]\d+|:\d{3})?))? ?(?P<half>[ap](?:\.?m\.?)?)?"
    rf" ?(?P<zone>z|{'|'.join(ZONES)}|(?:utc|gmt)?[-+]\d\d(?::?\d\d)?(?: utc)?)?"
)
_STAMP = re.compile(rf"(?P<date>{_DATE})?(?:(?:^|,? (?:kl\.? )?|t|_)(?:{_CLOCK}))?", re.I)
_RUN_TOGETHER = re.compile(r"((?:19|20)\d{6})(?:[:T_ ](?=\d{4})|(?=\d\d:))(\d\d):?(\d\d)(\d\d)?Z?")
"""As in PVGIS's ``20230314:0010``, and DWD's ``2023031400:10``."""
_NAIVE_ISO = re.compile(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d(:\d\d(\.\d+)?)?")


class UnreadableDate(ValueError):
    """The cell in ``row`` is not a date. ``by_order``: it is valid in another order of dates."""

    def __init__(self, row: int, by_order: bool = False) -> None:
        super().__init__(row)
        self.row, self.by_order = row, by_order


@dataclass(frozen=True)
class Times:
    """Clock readings as written, and their offset from UTC where the cells state one."""

    seconds: NDArray[np.float64]
    """Since 1970-01-01 00:00 on the file's own clock; NaN for an empty cell."""
    utc_offset: NDArray[np.float64]
    """Seconds that the clock is ahead of UTC; NaN where the cell does not say."""

    @property
    def clock(self) -> NDArray[np.datetime64]:
        """The readings as dates, to the millisecond."""
        return np.round(self.seconds * 1e3).astype("datetime64[ms]")


def is_stamp(text: str) -> bool:
    """Tell whether a tidy cell has the form of a date, a time of day, or both."""
    return bool(text and (_STAMP.fullmatch(text) or _RUN_TOGETHER.fullmatch(text)))


def has_date(text: str) -> bool:
    """Tell whether a tidy cell has the form of a date, with or without a time of day."""
    match = _STAMP.fullmatch(text)
    return bool(match["date"] if match else _RUN_TOGETHER.fullmatch(text))


def seconds_of(text: str) -> float:
    """Return a tidy cell's time in the first order of dates that fits; NaN if it holds none.

    >>> seconds_of("01/02/1970 00:00:01:250"), seconds_of("9991")
    (2678401.25, nan)
    """
    for order in get_args(DateOrder):
        with suppress(ValueError):
            return _instant(text, order)[0]
    return np.nan


@lru_cache(maxsize=4096)
def _day(text: str, order: DateOrder) -> int:
    parts = re.findall(r"\d+|[^\W\d]+", text.lower())
    names = [part for part in parts if not part.isdigit()]
    if len(parts) == 1:
        year, month, day = int(text[:4]), int(text[4:6]), int(text[6:])
    elif names:
        day, year = (int(part) for part in parts if part.isdigit())
        day, year = (year, day) if order == "ymd" and year < 100 else (day, year)
        month = _MONTHS.get(names[0][:3], 0)
    else:
        order = "ymd" if len(parts[0]) == 4 else order
        year, month, day = (int(parts[order.index(letter)]) for letter in "ymd")
    if year < 100:
        year += 2000 if year < 70 else 1900
    return date(year, month, day).toordinal() - _UNIX_DAY


def _counted(text: str) -> tuple[float, float]:
    """Read a date that is one number: digits run together, a serial day, or Unix time."""
    if parts := _RUN_TOGETHER.fullmatch(text):
        text = "".join(parts.groups(""))
    elif re.fullmatch(r"\d+[.,](0+|\d+E\+?\d\d?)", text, re.I):  # a whole number, as a float
        text = f"{float(text.replace(',', '.')):.15g}"
    if re.fullmatch(r"(19|20)\d{8}(\d\d){0,2}", text):
        hour, minute, second = (int(text[at : at + 2] or 0) for at in (8, 10, 12))
        if hour > 24 or minute > 59:
            raise ValueError(text)
        return _day(text[:8], "ymd") * DAY + hour * 3600 + minute * 60 + second, np.nan
    number = float(text.replace(",", "."))
    if 2e4 < number < 8e4:
        return round((number + _SPREADSHEET_DAY - _UNIX_DAY) * DAY, 1), np.nan
    for per_second in (1, 1e3):
        if 3e8 < number / per_second < 5e9:
            return number / per_second, 0.0
    raise ValueError(text)


def _instant(text: str, order: DateOrder) -> tuple[float, float]:
    if is_missing(text):
        return np.nan, np.nan
    match = _STAMP.fullmatch(text)
    if not match:
        return _counted(text)
    hour, half, zone = int(match["hour"] or 0), match["half"], match["zone"]
    if hour > (12 if half else 24 if match["date"] else 999):  # without a date, it may be elapsed
        raise ValueError(text)
    if half:
        hour = hour % 12 + 12 * (half[0] in "pP")
    seconds = hour * 3600 + int(match["minute"] or 0) * 60
    day = _day(match["date"], order) if match["date"] else 0
    offset = np.nan
    if zone and zone.upper() in ZONES:
        offset = ZONES[zone.upper()] * 3600
    elif zone:
        digits = re.sub(r"\D", "", zone).ljust(4, "0")
        offset = (int(digits[:2]) * 3600 + int(digits[2:]) * 60) * (-1 if "-" in zone else 1)
    return day * DAY + seconds + float(re.sub("[,:]", ".", match["second"] or "0")), offset


def parse_times(cells: Sequence[str], order: DateOrder) -> Times:
    """Read cells as times. ``order`` decides only dates such as ``05/11/19``.

    >>> print(parse_times(["11/05/19 02:00:00 PM", "5 Nov 2019 24:00"], "mdy").clock)
    ['2019-11-05T14:00:00.000' '2019-11-06T00:00:00.000']
    """
    if len(cells) and _NAIVE_ISO.fullmatch(cells[0]):
        with suppress(ValueError):
            if (stamps := pd.to_datetime(cells, format="ISO8601")).tz is None:
                seconds = (stamps.to_numpy("datetime64[us]") - np.datetime64(0, "us")) / _SECOND
                return Times(seconds, np.full(len(cells), np.nan))
    read = np.empty((len(cells), 2))
    for row, cell in enumerate(cells):
        try:
            read[row] = _instant(tidy(cell), order)
        except ValueError:
            raise UnreadableDate(row, not np.isnan(seconds_of(tidy(cell)))) from None
    return Times(read[:, 0], read[:, 1])


def possible_orders(cells: Iterable[str]) -> list[DateOrder]:
    """Return the orders of day, month and year that fit the cells; only one if it is clear."""
    return weigh_orders(cells)[0]


def weigh_orders(cells: Iterable[str]) -> tuple[list[DateOrder], str]:
    """Return the `possible_orders`, and the reason if one was chosen only as the most likely.

    An order is ruled out by a date that does not exist in it; cells are consumed only until one
    is left. If several orders remain, the one with the most regular steps from date to date is
    chosen.

    >>> weigh_orders(["01/02/2024", "01/03/2024", "01/04/2024"])
    (['mdy'], 'the steps in time are then even')
    """
    steps: dict[DateOrder, list[float]] = {"dmy": [], "mdy": [], "ymd": []}
    before, dates = "", list[str]()
    for count, cell in enumerate(cells):
        if before and cell[:10] == before[:10]:  # the same day, at little cost
            before = cell
        elif (match := _STAMP.fullmatch(tidy(cell))) and match["date"]:
            if not match["mark"] or re.match(r"\d{4}", match["date"]):
                return ["dmy"], ""
            if [match["date"]] != dates[-1:]:
                found = {order: _step(tidy(before or cell), match[0], order) for order in steps}
                sound = [order for order in steps if not np.isnan(found[order])]
                if len(sound) == 1:
                    return sound, ""
                for order in sound if dates else ():
                    steps[order].append(abs(found[order]))
                steps = {order: steps[order] for order in sound or steps}
                dates += [match["date"]] * bool(sound)
            before = cell
        elif count > _ROWS_TRIED and not dates:
            break
    # A two-digit year rarely comes first. That order is chosen only if, read that way, the record
    # continues across a midnight.
    evenness = {order: _evenness(found, order != "ymd") for order, found in steps.items()}
    best = [order for order in steps if evenness[order] == max(evenness.values())]
    best = [order for order in best if order != "ymd"] or best
    rivals = [order for order in steps if order != "ymd" or order in best]
    if all(len({_day(text, order) for order in rivals}) == 1 for text in dates):
        return best[:1], ""
    if len(best) > 1 and "." in dates[0]:
        return ["dmy"], "that is usual for dates written with dots"
    return best, "the steps in time are then even" if len(best) == 1 else ""


def _evenness(steps: list[float], by_days: bool) -> tuple[int, int]:
    """Count the changes of date that take under a day, and those with the most common step."""
    lengths = Counter(round(step / DAY) for step in steps if by_days)
    return sum(step < DAY for step in steps), max([1, *lengths.values()])


def _step(before: str, after: str, order: DateOrder) -> float:
    try:
        return _instant(after, order)[0] - _instant(before, order)[0]
    except ValueError:
        return np.nan
