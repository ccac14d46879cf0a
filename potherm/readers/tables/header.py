"""The names and units of a table's columns, from the rows above its data."""

import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

from potherm.readers.tables.cells import IS_UNIT, Column, split_number, tidy, unit_spelling
from potherm.readers.tables.dates import is_stamp

Row = list[str]

_STATISTICS = {"avg", "smp", "min", "max", "tot", "std", "wvc", "tmx", "tmn"}
_SURELY_A_UNIT = re.compile(r"°[CF]|% ?(?:RH)?|volts|TS|[a-zµ]{1,6}/(?:s|hr?|min|m\^?2)", re.I)
_LEVEL = re.compile(r"(?:\w+ )?(?:height|depth|level|höhe|tiefe|hoogte)\b.{0,6}", re.I)
_TIME = r"time|dat[eu]|zeit|tijd|hour|\b[ts]\d?\b"
_COMMENT_MARK = re.compile(r"^#+ ?(?:(?:columns|fields|format) ?: ?)?(?=\w)", re.I)


def is_value(cell: str) -> bool:
    """Tell whether a tidy cell holds a number or a time."""
    return bool(split_number(cell)) or is_stamp(cell)


def used(row: Row) -> int:
    """Return the width of a row, less its empty cells on the right."""
    return max((at + 1 for at, cell in enumerate(row) if cell), default=0)


def is_levels(row: Row, data: Row | None = None) -> bool:
    """Tell whether a row holds heights of measurement, and not readings.

    A row of whole numbers with a word in place of the time also counts as heights.
    """
    words = [cell for cell in row if cell and not split_number(cell)]
    numbers = [number for number in map(split_number, row) if number]
    if not numbers or re.search(r"\d", "".join(words)):
        return False
    untimed = (
        words == row[:1] and data and is_stamp(data[0]) and all(n % 1 == 0 for n, _ in numbers)
    )
    lengths = not words and all(unit in ("m", "cm") for _, unit in numbers)
    return bool(untimed or lengths or any(map(_LEVEL.fullmatch, words)))


def aligned(line: str, data: str) -> Row | None:
    """Cut a header of fixed widths into cells, by giving each word to the value nearest below."""
    values, words = ([*re.finditer(r"[^\s#]+", text)] for text in (data, line))
    if len(words) == len(values) or "  " not in line or "  " not in data or "#" in line:
        return None
    cells = [""] * len(values)
    for word in words:
        apart = [max(v.start() - word.end(), word.start() - v.end()) for v in values]
        cells[apart.index(min(apart))] += f" {word[0]}"
    return [cell.strip() for cell in cells]


def read_header(
    above: Sequence[Row], lines: Sequence[str], body: Sequence[Row], usual: frozenset[int]
) -> tuple[str, list[Column]]:
    """Return the header's first line and the columns; neither if the table has no header.

    Rows are added to the header from the data upward. A row is added if it gives units or heights,
    if it distinguishes columns that had the same name or none, or if it is the only row with a word
    above every value.
    """
    data, longest = body[0], max(map(len, body))
    rows = {at: _as_header(row, lines[at], max(usual), longest) for at, row in enumerate(above)}
    *higher, top = [at for at, row in rows.items() if row] or [-1]
    block, width = [rows.get(top, [])], max(longest, len(rows.get(top, [])))

    def is_full(row: Row) -> bool:
        return width > 2 and all(any(row[at : at + 1]) for at in usual if at)

    def distinct(block: list[Row]) -> int:
        index = width > 1 and not is_stamp(data[0])  # a first column of numbers needs no name
        return len({column.name for column in _joined(block, data, width)[index:] if column.parts})

    for at in reversed(higher):
        row, named = rows[at], distinct(block)
        numbers = any(map(is_value, row)) and not is_levels(row, None if named else data)
        if any(row[width:]) or (numbers and (named or not is_full(row))):
            break
        alone = at == top - 1 and not is_full(rows.get(at - 1, [])) and len(set(row[1:])) > 1
        title = row[0] and (
            ", " in lines[at] or re.search(_TIME, " ".join(r[0] for r in block), re.I)
        )
        if _kind(row, data) == "names":
            adds = is_full(row) and alone and not title
        else:
            adds = is_full(row) or not named
        if not adds and distinct([row, *block]) <= named:
            break
        block, top = [row, *block], at
    filled = {at for row in block for at, cell in enumerate(row) if cell}
    if 2 * len(usual & filled) <= len(usual) and (len(filled) < 2 or max(filled) < max(usual)):
        return "", []
    width = max(max(filled) + 1, min(max(map(len, block)), max(map(used, body))))
    if not distinct(block):  # names such as 1, 2, 3 or °C
        return lines[top], [Column.from_label(*cell) for cell in enumerate(block[0][:width])]
    return lines[top], _joined(block, data, width)


def _as_header(row: Row, line: str, last_value: int, width: int) -> Row:
    """Return a row that may be part of a header. A comment must have a word for each column."""
    if not any(re.search(r"\w|°|%", cell) for cell in row):
        return []
    mark = len(row) == width + 1 and "," not in line and re.fullmatch(r"[#%/]+|\w+:", row[0])
    if not mark and not line.lstrip('" ').startswith(("#", "```")):
        return row
    if not re.search(rf"[\t;,(\[°/]|temp|{_TIME}", line, re.I):  # a sentence
        return []
    row = row[1:] if mark else [_COMMENT_MARK.sub("", row[0]), *row[1:]]
    fits = last_value < used(row) and (used(row) <= width or row[0] == "#")
    return row if fits and not any(map(is_value, row)) and not row[0].endswith(":") else []


def _kind(row: Row, data: Row) -> str:
    """Tell whether a row of a header has ``names``, ``units``, ``statistics`` or ``levels``."""
    cells = [cell for cell in row if cell]
    if {cell.lower() for cell in cells} <= _STATISTICS:
        return "statistics"
    over_numbers = [c for c, below in zip(row, data, strict=False) if c and split_number(below)]
    for some in (cells, over_numbers * (len(over_numbers) > 1)):
        known = sum(bool(IS_UNIT.fullmatch(c) or re.fullmatch(r"[(\[].*[)\]]", c)) for c in some)
        sure = any(len(c) > 1 and _SURELY_A_UNIT.fullmatch(unit_spelling(c)) for c in some)
        if sure or "%" in some or known > 0.6 * len(some):
            return "units"
    return "levels" if is_levels(row, data) else "names"


def _joined(rows: Sequence[Row], data: Row, width: int) -> list[Column]:
    """Join the rows of a header. An empty cell above a name continues a merged cell on its left."""
    found: dict[str, list[Row]] = defaultdict(list)
    for row in rows:
        found[_kind(row, data)].append(row + [""] * (width - len(row)))
    names = found["names"]
    for row, below in pairwise(names):
        for at in range(2, width):
            row[at] = row[at] or (row[at - 1] if below[at] and below.count(below[at]) > 1 else "")
    if 0 < len({*zip(*names, strict=False)}) < width:
        names += found["statistics"]
    columns = []
    for at in range(width):
        parts = [Column.from_label(at, row[at]) for row in names if row[at]]
        given = [
            (w, row[at])
            for row in found["levels"]
            for w in [*filter(_LEVEL.fullmatch, row), row[0]][:1]
        ]
        levels = [f"({tidy(f'{word} {cell}')})" for word, cell in given if split_number(cell)]
        units = [*parts, *(Column.from_label(at, "", row[at]) for row in found["units"])]
        label = " ".join([*(part.label for part in parts), *levels]) or f"column {at + 1}"
        name = " ".join([*(part.name for part in parts), *levels]) or label
        unit = next((column.unit for column in units if column.unit), "")
        columns.append(Column(at, label, name, unit, tuple(part.name for part in parts)))
    return columns


def legend_columns(lines: Sequence[str], body: Sequence[Row]) -> list[Column]:
    """Name the columns of a table without a header, if lines above it list them in their order.

    Such lines start in the same way, and each has a name with its unit, as in
    ``# Channel 1: Temp (°C)``.
    """
    width = max(map(used, body))
    legends: dict[str, list[str]] = defaultdict(list)
    for line in lines:
        if match := re.match(r"(.*?\d\W+)([^\W\d][^\t;,:=]*?[(\[][^\t;]+?[)\]])", line[:300]):
            legends[re.sub(r"[\d\W]", "", match[1])].append(match[2])
    readings = width - max((at + 1 for at, cell in enumerate(body[0]) if is_stamp(cell)), default=0)
    labels = next((labels for labels in reversed(legends.values()) if len(labels) == readings), [])
    return [Column.from_label(*cell) for cell in enumerate([""] * (width - len(labels)) + labels)]
