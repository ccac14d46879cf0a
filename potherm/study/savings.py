"""The savings section."""

from potherm.study.base import Section


class Savings(Section):
    """The savings section."""
