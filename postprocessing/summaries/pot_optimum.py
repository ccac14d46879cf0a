"""The pot round the optimum plate, as tables."""

from dataclasses import replace

from potherm.files import Record
from potherm.postprocessing.summaries import pot
from potherm.tables import Table


def tables(record: Record) -> list[Table]:
    """Return the tables of ``pot-optimum.json``."""
    first, *others = pot.tables(record)
    return [replace(first, title=f"With the optimum plate. {first.title}"), *others]
