"""What one cell of a user's table holds: a number, nothing, or a column's name and unit."""

import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from potherm.study.units import Dimension, unit_key

_Values = TypeVar("_Values", float, NDArray[np.float64])

LARGEST = 1e100
"""A number beyond this counts as missing, like infinity, since sums of it could overflow."""

_LOOKALIKES = str.maketrans({"−": "-", "–": "-", "—": "-", "’": "'", "º": "°", "˚": "°"})
_CONTROL = re.compile(r"\x1b\[[\d;]*[A-Za-z]|[\x00-\x08\x0e-\x1f\x7f]")
_MISSING = re.compile(
    r"|-+|\?+|\*+|/+|#+|[-+]?(nan|inf|infinity)|n/?a|n\.a\.|null|none|#[a-z/0]+[!?]|#n/a"
    r"|unavailable|unknown|missing",
    re.I,
)
_DEGREE = r"(?:°\s?|deg(?:rees?)?[ _.]{0,2}|grader |grad ?|o|\*|\ufffd)"
_UNIT = (
    rf"{_DEGREE}?(?:[cf]°?|celsius|fahrenheit)|k|kelvin|%(?: ?rh)?|°|deg"
    r"|m?s|secs?|seconds|min|minutes|h|hrs?|hours|d|days|[cm]?m|[hk]?pa|m?bar|psi|m?v|volts|ma"
    r"|k?w|(?:k?g|l|m3|k?m|k?wh?|[km]?j)/[a-z0-9()·^]{1,8}|mph|kn|knots|[gl]p[mh]|bft|beaufort|oktas?|lux"
)
IS_UNIT = re.compile(rf"[(\[]?(?:{_UNIT}|-|ts|rn)[)\]]?", re.I)
_NUMBER = re.compile(
    r"(?P<sign>[-+(]?) ?(?P<digits>\d[\d.,' ]*?|[.,]\d+)(?P<power>e[-+]?\d+)?(?P<after>[-)]?)"
    rf" ?(?P<unit>{_UNIT})?",
    re.I | re.A,
)
_PLAIN = re.compile(r"\d*[.,]?\d*")
_GROUPED = re.compile(r"([1-9]\d{0,2}([.,' ])\d{3}(?:\2\d{3})*)((?!\2)[.,]\d*)?")
_UNIT_IN_LABEL = (  # in the irradiance header G(h), the h is not a unit
    re.compile(rf"(?!G\w?\(h)(.+?) ?[(\[]({_UNIT})[)\]](?: ?\(.*\))?", re.I),
    re.compile(rf"(.+?)(?:, ?| / ?| in (?=°))({_UNIT})(?: ?\(.*\))?", re.I),
    re.compile(r"(.+?) ?(°[cf]|%)", re.I),
    re.compile(r"(.+?) ?\[(?![\d.]+ ?m\])([^\[\]]{1,12})\]"),
)
# The signs ° and ℃ of the Chinese, Korean, Japanese, Mac and DOS code pages, read as Western.
_GARBLED = re.compile("(?:¡[ãÆ]?|\ufffd\u2039|(?<![^\\W_])ø)(?=[CF]\\b)|(¡[æÉ]|\ufffdŽ)")
_ENDINGS = (r"(.+?) ?[(\[](.+)[)\]]", r"(.+?)_(\w{1,3}_\w+)", r"(.+)(?:_| (?=..))(.+)")
_SCALE = re.compile(rf"{_DEGREE}?(c|f)(?:elsius|ahrenheit|°)?", re.I)


@lru_cache(maxsize=4096)
def tidy(text: str) -> str:
    """Undo what word processors and web pages do to text, and trim it."""
    text = _CONTROL.sub("", text.translate(_LOOKALIKES))
    return " ".join(unicodedata.normalize("NFKC", text).split())


def squash(text: str) -> str:
    """Reduce a name or a unit to its letters and digits, so that its spellings compare equal.

    >>> squash("Hot in"), squash("HOT_IN"), squash("W/(m²·K)")
    ('hotin', 'hotin', 'wm2k')
    """
    return re.sub(r"[^\w%]|_", "", tidy(text).casefold())


def is_missing(text: str) -> bool:
    """Tell whether a tidy cell is empty, or one of the usual ways to say so."""
    return _MISSING.fullmatch(text) is not None


@lru_cache(maxsize=4096)
def split_number(text: str, decimal: str | None = None) -> tuple[float, str] | None:
    """Read a tidy cell as a number and the unit typed beside it; None if it is no number.

    ``decimal`` is the file's decimal mark. It decides only forms such as ``1,234``.

    >>> split_number("1.234", ","), split_number("12,5 °C"), split_number("(3)")
    ((1234.0, ''), (12.5, '°C'), (-3.0, ''))
    >>> split_number("+ 0.28")
    (0.28, '')
    """
    match = _NUMBER.fullmatch(text)
    if not match or match["sign"] + match["after"] not in ("", "+", "-", "()"):
        return None
    if (match["sign"] == "(") != (match["after"] == ")"):
        return None
    digits = match["digits"].strip()
    grouped, plain = _GROUPED.fullmatch(digits), _PLAIN.fullmatch(digits)
    if grouped and not (plain and (decimal in (None, grouped[2]) or match["power"])):
        digits = grouped[1].replace(grouped[2], "") + (grouped[3] or "")
    elif not plain:
        return None
    value = float(digits.replace(",", ".") + (match["power"] or ""))
    negative = match["sign"] == "-" or bool(match["after"])
    value = value if value < LARGEST else math.nan
    return -value if negative else value, unit_spelling(match["unit"] or "")


def decimal_marks(cells: Iterable[str]) -> set[str]:
    """Return the marks (point, comma) that can only be a decimal mark in at least one tidy cell.

    >>> decimal_marks(["1,234", "7"]), decimal_marks(["1,234", "0,5"]), decimal_marks(["1,234.5"])
    (set(), {','}, {'.'})
    """
    marks: set[str] = set()
    for cell in cells:
        as_point, as_comma = split_number(cell, "."), split_number(cell, ",")
        if as_point and as_point == as_comma:
            last = re.findall(r"[.,]", cell)[-1:]
            marks.update(mark for mark in last if cell.count(mark) == 1)
    return marks


def unit_spelling(unit: str) -> str:
    """Spell the temperature scales one way, and leave other units as they are.

    >>> unit_spelling("Deg C"), unit_spelling("[F]"), unit_spelling("kg/min")
    ('°C', '°F', 'kg/min')
    """
    unit = unit[1:-1] if unit[:1] + unit[-1:] in ("()", "[]") else unit
    if scale := _SCALE.fullmatch(unit):
        return "°" + scale[1].upper()
    return {"k": "K", "kelvin": "K", "-": "", "ts": "", "rn": "", "unit": ""}.get(
        unit.lower(), unit
    )


def unit_of(dimension: Dimension, typed: str) -> str | None:
    """Return the unit of ``dimension`` that ``typed`` spells, as in ``kg_min`` for kg/min."""
    if (typed := unit_spelling(typed)) in dimension.units:
        return typed
    wanted = unit_key(squash(typed))
    return next((unit for unit in dimension.units if wanted and squash(unit) == wanted), None)


def to_si(values: _Values, dimension: Dimension, unit: str) -> _Values:
    """Convert a number or an array from one of the units of ``dimension``."""
    return values * dimension.units[unit] + dimension.zeros.get(unit, 0.0)


def from_si(value: float, dimension: Dimension, unit: str) -> float:
    """Convert a number to one of the units of ``dimension``, free of rounding error."""
    return round((value - dimension.zeros.get(unit, 0.0)) / dimension.units[unit], 8)


@dataclass(frozen=True)
class Column:
    """A column: its place in a row, its header as typed, and the name and unit in that."""

    index: int
    label: str
    name: str
    unit: str = ""
    parts: tuple[str, ...] = ()
    """Its names in each row of a header that has several."""
    role: str = ""
    """What it holds according to the user's map of columns, which may also state its unit."""
    stated_unit: str = ""

    @classmethod
    def from_label(cls, index: int, label: str, unit: str = "") -> "Column":
        """Split a header into name and unit. ``unit`` is that of a row of units, if any.

        >>> Column.from_label(2, "Temp, °F (LGR S/N: 1)").unit, Column.from_label(0, "").name
        ('°F', 'column 1')
        """
        label, unit = (_GARBLED.sub(lambda m: "°C" if m[1] else "°", t) for t in (label, unit))
        label = tidy(label)[:200] or f"column {index + 1}"
        for pattern in _UNIT_IN_LABEL:
            if match := pattern.fullmatch(label):
                return cls(index, label, match[1], unit_spelling(match[2]))
        name = re.sub(r" ?\(LGR S/N.*\)$", "", label, flags=re.I)
        return cls(index, label, name or label, unit_spelling(tidy(unit)))

    @property
    def is_named(self) -> bool:
        """Whether the file gives it a header. If not, its label is its number."""
        return self.label != f"column {self.index + 1}"

    @property
    def mention(self) -> str:
        """How a message refers to it.

        >>> Column.from_label(2, "flow").mention, Column.from_label(2, "").mention
        ("column 'flow'", 'column 3')
        """
        return f"column {self.label!r:.80}" if self.is_named else self.label

    def measuring(self, dimension: Dimension | None) -> "Column":
        """Take a unit of ``dimension`` off the end of the name, as in ``flow (lb/h)``."""
        for match in filter(None, (re.fullmatch(ending, self.name) for ending in _ENDINGS)):
            if dimension and not self.unit and (unit := unit_of(dimension, match[2])):
                return replace(self, name=match[1].strip(), unit=unit)
        return self


def listed(columns: Iterable[Column]) -> str:
    """List the headers for a message."""
    return f"{', '.join(column.label for column in columns):.600}"


def matching(
    columns: Sequence[Column], patterns: Sequence[str], dimension: Dimension | None = None
) -> list[Column]:
    """Return the columns whose squashed names match a pattern. The first pattern to match wins.

    A name may end in a unit of ``dimension``, as ``hot_kg_min`` does. If no whole name fits, the
    names are tried without their brackets, and then each row of a header that has several.
    """

    def fit(column: Column, key: str, pattern: str) -> Column | None:
        for end in range(len(key), 0, -1) if re.match(pattern, key) else ():
            unit = unit_of(dimension, key[end:]) if dimension else None
            if (unit or end == len(key)) and re.fullmatch(pattern, key[:end]):
                return replace(column, unit=column.unit or unit or "")
        return None

    columns = [column.measuring(dimension) for column in columns]
    for names in (
        [(c, squash(c.name)) for c in columns],
        [(c, squash(re.sub(r"[(\[].*", "", c.name))) for c in columns],
        [(c, squash(part)) for c in columns for part in c.parts],
    ):
        for pattern in patterns:
            if found := [column for c, key in names if (column := fit(c, key, pattern))]:
                return found
    return []
