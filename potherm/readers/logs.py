"""Opening a logger's file, whatever its format."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain

import numpy as np

from potherm.readers.cells import Column
from potherm.readers.clock import Clock
from potherm.readers.interleaved import separate
from potherm.readers.layout import find_layout
from potherm.readers.lvm import is_lvm, open_lvm
from potherm.readers.samples import MAX_LOG_BYTES, Samples, Source, read_values
from potherm.readers.table import DataTable, parse_blocks, read_blocks
from potherm.readers.text import pieces
from potherm.study.logger import Log


def open_log(log: Log) -> Source:
    """Open a log, of which only some megabytes are ever held at a time."""
    text = pieces(log.file, MAX_LOG_BYTES)
    head = next(text, "")
    wanted = None if log.interleaved else log.channels
    if is_lvm(head):
        source, bare = open_lvm(log.file, head, text, wanted), False
    else:
        layout = find_layout(log.file, head)
        if bare := not layout.header:  # LabVIEW may add a comment to any row
            comment = Column(len(layout.columns), "Comment", "Comment")
            layout = replace(layout, columns=(*layout.columns, comment))
        source = _open_table(log, parse_blocks(log.file, chain([head], text), layout), wanted)
    if log.interleaved or (bare and not wanted):
        separate(source, log.interleaved, log.channels)
    return source


def _open_table(log: Log, tables: Iterator[DataTable], wanted: Sequence[str] | None) -> Source:
    first = next(tables)
    source = Source(log.file, "table")
    clock = Clock(source, first)
    columns = source.declare([c for c in first.columns if c not in clock.used], wanted)
    channels = source.channels  # of the columns: interleaving gives the source others
    if log.rate:
        source.untimed = "the rate is given"
    else:
        clock.settle_order(log.date_order, read_blocks(log.file, MAX_LOG_BYTES))

    def samples() -> Iterator[Samples]:
        for table in chain([first], tables):
            values = read_values(table, columns, channels)
            footer = clock.is_footer(table, np.asarray(np.isnan(values).all(axis=0)))
            if footer.any():
                table, values = table.rows(~footer), values[:, ~footer]
            if len(table):
                yield Samples(table.lines, clock.times(table), values)

    source.samples = samples()
    return source
