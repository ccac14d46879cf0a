"""Opening a logger's file, whatever its format."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain

import numpy as np

from potherm.base.cautions import Caution, Code
from potherm.readers.logs import serial_monitor
from potherm.readers.logs.interleaved import separate
from potherm.readers.logs.long_logs import LongLog
from potherm.readers.logs.lvm import is_lvm, open_lvm
from potherm.readers.logs.samples import MAX_LOG_BYTES, Samples, Source, read_values
from potherm.readers.tables import long_tables
from potherm.readers.tables.cells import IS_UNIT, Column, listed, squash
from potherm.readers.tables.clock import Clock
from potherm.readers.tables.column_map import mapped
from potherm.readers.tables.dates import UnreadableDate, parse_times, possible_orders
from potherm.readers.tables.layout import TableLayout, find_layout, split_row
from potherm.readers.tables.stated_units import SCALES, legend_units, stated_scales, unit_columns
from potherm.readers.tables.table import DataTable, Floats, parse_blocks
from potherm.readers.tables.text import pieces
from potherm.readers.tables.time_columns import TIME_ROLES
from potherm.study.logger import MAX_CHANNELS, Log

_COUNTER_NAME = re.compile(r"|no|nr|n|number|index|record|row|scan|sample|id")
_LEAST_COUNTED = 5
_MAX_SERIAL_BYTES = 100e6
_SEARCHED_ROWS = 20_000

_Tables = Callable[[], Iterator[DataTable]]
"""Reads a file's table from its start, each time that it is called."""


def open_log(log: Log) -> Source:
    """Open a log. Only a few megabytes are in memory at a time, unless it is a long table."""
    text = pieces(log.file, MAX_LOG_BYTES)
    head = next(text, "")
    if is_lvm(head):
        source, bare = open_lvm(log, head, text), False
    else:
        text.close()
        source = Source(log, "table")
        whole = ""
        rewrite: Callable[[str], str] = str
        if serial_monitor.is_serial_output(head[:30_000]):  # a line's meaning depends on all others
            source.format = "serial monitor"
            whole = serial_monitor.as_table("".join(pieces(log.file, _MAX_SERIAL_BYTES)))
        elif re.search(r"^\W?Date/Time\W+Unit\W+Value", head[:30_000], re.I | re.M):
            source.format, rewrite = "iButton", _mend_ibutton
        elif re.match(r"\W?entity_id\W.*last_(changed|updated)", head, re.I):
            source.format, source.on_change = "Home Assistant", True
        layout = serial_monitor.LAYOUT if whole else _layout(log, rewrite(head))
        times = {role: text for role, text in log.columns.items() if role in TIME_ROLES}
        columns = mapped(layout.columns, times, f"{log.file}: measurements.log.columns")
        layout = replace(layout, columns=tuple(columns))
        bare = not layout.header and len(times) == len(log.columns)

        def tables() -> Iterator[DataTable]:
            text = iter([whole]) if whole else map(rewrite, pieces(log.file, MAX_LOG_BYTES))
            return parse_blocks(log.file, text, layout)

        _open_table(source, tables, head)
    if log.interleaved or (bare and not log.channels and not log.split_by):
        separate(source)
    return source


def _mend_ibutton(text: str) -> str:
    """Repair the unquoted commas that the iButton viewer writes into dates and numbers."""
    text = re.sub(r"^([\d/.-]{6,10}), ?(?=\d\d?:\d\d.*,[CF],)", r"\1 ", text, flags=re.M)
    return re.sub(r"(,[CF],-?\d+),(\d+)$", r"\1.\2", text, flags=re.M)


def _layout(log: Log, head: str) -> TableLayout:
    layout = find_layout(log.file, head)
    columns = list(layout.columns)
    for at, column in enumerate(columns):
        scales = [] if column.unit else [u for u in legend_units(layout, column) if u in SCALES]
        columns[at] = replace(column, unit=scales[0]) if scales else column
    if not layout.header:  # LabVIEW may add a comment to any row
        columns.append(Column(len(columns), "Comment", "Comment"))
    return replace(layout, columns=tuple(columns))


def _open_table(source: Source, tables: _Tables, head: str) -> None:
    log, rest = source.log, tables()
    first = next(rest)
    clock = Clock(source, first, tables())
    rows = first.rows(slice(_SEARCHED_ROWS))
    rows = rows.without(clock.is_no_data(rows, rows.lacks_numbers(rows.columns)))
    times = clock.trial_times(rows)
    _read_preamble(source, first.layout, from_zero=clock.starts_at_zero)
    units = unit_columns(first)
    columns = [c for c in first.columns if c not in {*clock.timing, *units.values()}]
    spare = {c.index for c in columns if _is_spare(rows, c, clock)} if len(columns) > 1 else set()
    keys = _keys(source, rows, times, clock, tables)
    if not keys and first.next_line > head.count("\n") and (names := _blocks(rows, times, head)):
        keys = [Column(len(first.columns), "block", "block")]
        first = rows.with_cells(keys[0], names)
    blocks = chain([first], rest)
    if keys and {*columns} - {*keys}:
        columns = [column for column in columns if column.index not in spare]
        long = LongLog(keys, [column for column in columns if column not in keys], units)
        for table in blocks:
            table = table.without(clock.is_no_data(table, table.lacks_numbers(columns)))
            source.passed_over += table.passed_over
            if len(table):
                long.add(table, clock.times(table))
        source.samples = iter(long.finish(source))
        source.notes.append(f"Split into channels by {listed(keys)}.")
        return
    chosen = source.declare(columns, spare, final=not log.interleaved)
    channels = source.channels  # keep these: interleaving replaces the source's channels

    def samples() -> Iterator[Samples]:
        for table in blocks:
            values = read_values(table, chosen, channels, units)
            no_data = clock.is_no_data(table, np.asarray(np.isnan(values).all(axis=0)))
            if no_data.any():
                table, values = table.without(no_data), values[:, ~no_data]
            source.passed_over += table.passed_over
            if len(table):
                yield Samples(table.lines, clock.times(table), values)

    source.samples = samples()


def _is_spare(table: DataTable, column: Column, clock: Clock) -> bool:
    """Tell whether a column shows alarms or counts the rows, whatever its name."""
    numbers = table.rows(slice(200)).readings(column)[0]
    steps, key = np.diff(numbers := numbers[~np.isnan(numbers)]), squash(column.name)
    if key.startswith("alarm") or not len(steps) or (numbers % 1).any():
        return key.startswith("alarm") and column.unit not in SCALES
    if _COUNTER_NAME.fullmatch(key) and steps.all() and not IS_UNIT.fullmatch(column.unit):
        return True
    leads = column.index <= max((c.index for c in clock.timing), default=0)
    plausible, named = 1 < numbers.min() < 100, column.unit in SCALES or "temp" in key
    counts = len(steps) >= _LEAST_COUNTED and max(np.mean(steps == 1), np.mean(steps == -1)) > 0.9
    signs = leads + (not plausible) - named  # a temperature may rise by 1 K a row, if rarely
    return bool(counts and signs > 0)


def _blocks(table: DataTable, times: Floats, head: str) -> list[str]:
    """Return each row's block name, if the time restarts below further titles or headers."""
    starts = np.flatnonzero(long_tables.starts_anew(times) & (np.diff(table.lines) > 1)) + 1
    if not 0 < len(starts) < MAX_CHANNELS or len(table) + table.passed_over >= _SEARCHED_ROWS:
        return []
    lines = head.split("\n")
    above = [lines[table.lines[at - 1] : table.lines[at] - 1] for at in starts]
    above.insert(0, lines[: table.lines[0] - 1][-max(map(len, above)) :])
    cells = [split_row(table.layout.separator.join(some), table.layout.separator) for some in above]
    common = set(cells[0]).intersection(*cells)
    names = [" ".join(c for c in own if c not in common).strip("# ")[:60] for own in cells]
    if "" in names or len(set(names)) < len(names):
        names = [f"block {at + 1}" for at in range(len(names))]
    return [names[at] for at in np.searchsorted(starts, np.arange(len(table)), "right")]


def _read_preamble(source: Source, layout: TableLayout, from_zero: bool) -> None:
    if len(scales := stated_scales(layout.preamble)) == 1:
        source.scale = scales.pop()
    if layout.timed_rows_above:
        text = (
            f"{layout.timed_rows_above} row(s) with times stand above the table's header, and "
            "were not read. If they are readings, save them as a file of their own."
        )
        source.warnings.append(Caution(Code.ROWS_NOT_READ, text))
    start = dict(re.findall(r'(?m)^\W?(Date|Time):[\s,;"]*([^\t;"\n]*\w)', layout.preamble))
    if from_zero and len(start) == 2:
        stamps, order = [f"{start['Date']} {start['Time']}"], source.log.date_order
        with suppress(UnreadableDate):
            if len(orders := [order] if order else possible_orders(stamps)) == 1:
                source.epoch = np.nan_to_num(parse_times(stamps, orders[0]).seconds).item() or None


def _keys(
    source: Source, rows: DataTable, times: Floats, clock: Clock, tables: _Tables
) -> list[Column]:
    """Return the columns that name each row's sensor; none if each sensor has its own column."""
    if stated := source.log.split_by:
        named = mapped(rows.columns, {"split_by": stated}, f"{source.path}: measurements.log")
        return [rows.columns[column.index] for column in named if column.role == "split_by"]
    if source.log.interleaved:
        return []
    patterns = long_tables.STATION, long_tables.SERIES
    known = [c for p in patterns for c in long_tables.named(rows, p) if _may_be_key(rows, c)]
    if known and (source.on_change or rows.layout.header == serial_monitor.LAYOUT.header):
        return known
    if known and (varying := _varying(known, clock, tables)):
        return varying
    other = long_tables.separating(rows, times, clock.timing)
    return [other] if other else []


def _may_be_key(table: DataTable, column: Column) -> bool:
    """Tell whether a column holds sensor names. One headed ``sensor`` may hold readings instead."""
    head = table.rows(slice(200))
    numbers, texts, _ = head.readings(column)
    if 2 * texts.sum() > len(head):
        return True
    whole = not column.unit and (numbers % 1 == 0).all() and "." not in "".join(head.texts(column))
    reads = re.fullmatch("sensor|probe|channel|measurement|variable", column.name, re.I)
    return bool(whole and (not reads or long_tables.named(table, long_tables.VALUE)))


def _varying(columns: Sequence[Column], clock: Clock, tables: _Tables) -> list[Column]:
    """Return those of the columns that hold more than one name, anywhere in the file."""
    seen: dict[Column, set[str]] = {column: set() for column in columns}
    rows = 0
    for table in tables():
        others = [column for column in table.columns if column not in clock.timing]
        table = table.rows(~table.lacks_numbers(others))
        rows += len(table)
        for column, names in seen.items():
            if len(names) <= MAX_CHANNELS:
                names.update(filter(None, table.texts(column)))
    found = [column for column, names in seen.items() if 1 < len(names) < min(rows, MAX_CHANNELS)]
    # A station's name and its number are redundant, so keep only the first such column.
    stations = [column for column in found if long_tables.STATION.fullmatch(squash(column.name))]
    return [column for column in found if column not in stations[1:]]
