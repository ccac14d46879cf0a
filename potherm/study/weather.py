"""The weather section."""

from potherm.study.base import Section


class Weather(Section):
    """The weather section."""
