"""The exchanger section."""

from potherm.study.base import Section


class Exchanger(Section):
    """The exchanger section."""
