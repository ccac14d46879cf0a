"""The measurements section."""

from potherm.study.base import Section


class Measurements(Section):
    """The measurements section."""
