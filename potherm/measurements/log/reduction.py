"""From a logger's file to its summary and its block means, in bounded memory."""

import re
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np

from potherm.base.cautions import Caution, Code
from potherm.measurements.log.blocks import BlockMeans, round_width
from potherm.measurements.log.calibration import find_offsets
from potherm.measurements.log.cooling import CoolingCurve, CoolingStretch
from potherm.measurements.log.faults import Screen
from potherm.measurements.log.log_summary import (
    ChannelTotals,
    Event,
    LogChannel,
    LogSummary,
    StuckRun,
    Timing,
)
from potherm.measurements.log.recording import Chunk, Recording
from potherm.measurements.log.scales import assume_scales, unchecked_channels
from potherm.measurements.log.tallies import ChannelTally, SpreadTally
from potherm.measurements.log.valve import ValveHistory
from potherm.readers.logs.logs import open_log
from potherm.readers.tables.long_tables import MANY_REPEATS
from potherm.readers.tables.table import Floats
from potherm.study.logger import Log
from potherm.study.units import TEMPERATURE

_ROWS_KEPT = 100_000
_MAX_MEANS = 6_000_000
_LISTED = 20
"""The most events of one column, and the most stuck runs of one channel, that the summary lists."""

_OVER_RANGE = re.compile(r"\++|\+?(over.*|ovld|ol|hi(gh)?|h{3,})|> ?[\d.,]+.*", re.I)
_NAMED_AIR = re.compile(r"(?<![a-z])(t?air|ambient|outdoor|outside)", re.I)


@dataclass(frozen=True)
class Reduction:
    """What is kept of a log."""

    summary: LogSummary
    times: Floats
    """The start of each block."""
    means: Floats
    """One row for each channel of the summary."""
    cooling: CoolingCurve | None
    warnings: Sequence[Caution]
    """What is uncertain in how the file was read."""
    on_change: bool
    """Whether the logger writes only when a value changes, so that a long pause is not a gap."""


def reduce_log(log: Log, limit: float, flow: float, scratch: Path) -> Reduction:
    """Reduce a log. ``limit`` and ``flow`` are the defaults, used if ``log`` states none.

    While this runs, a file of eight bytes for each reading lies in the folder ``scratch``.
    """
    source = open_log(log)
    scratch.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryFile(dir=scratch) as spool:
        recording = Recording.spool(source, log.rate, spool)
        assume_scales(recording, log)
        return _reduce(recording, log, log.limit or limit, flow)


def _reduce(recording: Recording, log: Log, limit: float, flow: float) -> Reduction:
    if log.limit:
        recording.require_times("limit")
        if not recording.temperatures:
            raise recording.problem("limit", "no channel is a temperature; give --unit")
    blocks = BlockMeans(_block_width(recording, log))
    screen = Screen(recording, log)
    offsets = find_offsets(screen, log)
    hot_runs = {
        at: [r for r in faults.stuck if r.value > recording.reading(limit - offsets[at], at)]
        for at, faults in enumerate(screen.faults)
    }
    valve = log.valve and ValveHistory(recording, log.valve, _corrected(screen, offsets))
    points = _points(screen, log)
    cooling = log.cooling and CoolingStretch(recording, log.cooling, points)
    channels, spread = ChannelTally(recording, limit, hot_runs), SpreadTally(recording, points)
    for chunk in _corrected(screen, offsets):
        stuck = valve.tally(chunk) if valve else np.zeros(len(chunk.times), bool)
        channels.add(chunk, stuck, points)
        spread.add(chunk, stuck)
        blocks.add(chunk.times, chunk.values)
        if cooling:
            cooling.add(chunk, valve.state(chunk) if valve else None)
    curve = cooling.curve() if cooling else None
    source = recording.source
    summary = LogSummary(
        file=str(log.file),
        format=source.format,
        rows=recording.rows,
        timing=_timing(screen, blocks.width),
        channels=[
            _channel(screen, at, channels.totals(at), float(offset))
            for at, offset in enumerate(offsets)
        ],
        events=[
            Event(column=column.name, text=text, count=count)
            for column in recording.events
            for text, count in column.remarks.most_common(_LISTED)
        ],
        points=[recording.channels[at].name for at in points],
        spread=spread.spread(),
        limit_K=limit,
        above_limit_s=channels.any_above if points and recording.timed else None,
        valve=valve.use(log.valve.flow or flow) if valve and log.valve else None,
        cooling=curve.fit if curve else None,
        notes=source.notes,
        time_columns=[] if source.untimed else source.time_columns,
        passed_over=source.passed_over,
        unchecked=unchecked_channels(recording, log),
    )
    return Reduction(
        summary, *blocks.means(), curve, [*source.warnings, *_warnings(recording)], source.on_change
    )


def _warnings(recording: Recording) -> Iterator[Caution]:
    if not recording.source.untimed and recording.repeated_times > MANY_REPEATS * recording.rows:
        yield Caution(
            Code.TIMES_REPEATED,
            f"{recording.repeated_times:,} rows have the time of the row before. If the clock is "
            "coarser than the readings, give --rate. If the rows are of several sensors, name the "
            "column that tells them apart in measurements.log.split_by.",
        )
    for at in recording.temperatures:
        channel = recording.channels[at]
        if over := sum(n for text, n in channel.remarks.items() if _OVER_RANGE.fullmatch(text)):
            yield Caution(
                Code.READINGS_OVER_RANGE,
                f"{over:,} reading(s) of {channel.name} are beyond the logger's range. They may be "
                "above the limit, but are not counted.",
            )


def _block_width(recording: Recording, log: Log) -> float | None:
    most = _MAX_MEANS // len(recording.channels)
    if not log.block:
        most = min(most, _ROWS_KEPT)
        return round_width(recording.duration, most) if recording.rows > most else None
    recording.require_times("block")
    if min(recording.rows, recording.duration / log.block) > most:
        raise recording.problem(
            "block",
            f"that gives more than the limit of {_MAX_MEANS} means; "
            f"use at least {round_width(recording.duration, most):g} s",
        )
    return log.block


def _corrected(screen: Screen, offsets: Floats) -> Iterator[Chunk]:
    for chunk in screen.chunks():
        for at in np.flatnonzero(offsets):
            chunk.values[at] += offsets[at] / TEMPERATURE.units[screen.recording.channels[at].unit]
        yield chunk


def _points(screen: Screen, log: Log) -> list[int]:
    recording = screen.recording
    if log.points:
        return list(dict.fromkeys(recording.temperature(name, "points") for name in log.points))
    others = {recording.place(log.valve.channel, "valve.channel")} if log.valve else set()
    if log.cooling and log.cooling.air_channel:
        others.add(recording.place(log.cooling.air_channel, "cooling.air_channel"))
    return [
        at
        for at in recording.temperatures
        if at not in others and not _NAMED_AIR.search(recording.channels[at].name)
    ]


def _timing(screen: Screen, block: float | None) -> Timing:
    recording, source = screen.recording, screen.recording.source
    if not recording.timed:
        source.notes.append(f"Rows are counted instead of timed: {source.untimed}.")
        return Timing()
    start = None
    if source.epoch is not None and not source.untimed:
        moment = datetime(1970, 1, 1) + timedelta(seconds=source.epoch + recording.origin)
        start = moment.isoformat() + "Z" * source.utc
    return Timing(
        start=start,
        duration_s=recording.duration,
        step_s=recording.step,
        block_s=block,
        gaps=screen.gaps,
        gap_s=screen.gap_time,
        backward_steps=screen.backward_steps,
    )


def _channel(screen: Screen, at: int, totals: ChannelTotals, offset: float) -> LogChannel:
    channel, faults = screen.recording.channels[at], screen.faults[at]
    longest = sorted(faults.stuck + faults.steady, key=lambda run: -run.readings)[:_LISTED]
    return LogChannel(
        name=channel.name,
        unit=channel.unit,
        dropouts=faults.dropouts,
        impossible=faults.impossible,
        stuck=sum(run.readings for run in faults.stuck),
        stuck_runs=[
            StuckRun(value=run.value, first_row=run.first_row + 1, readings=run.readings)
            for run in longest
        ],
        first_text=next(iter(channel.remarks), None),
        first_text_line=channel.first_remark_line,
        too_hot=faults.too_hot,
        power_on_codes=len(faults.power_on_rows),
        steady=sum(run.readings for run in faults.steady),
        totals=totals,
        offset_K=offset,
    )
