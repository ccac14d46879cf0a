"""The pot section."""

from potherm.study.base import Section


class Pot(Section):
    """The pot section."""
