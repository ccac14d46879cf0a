"""The supply section."""

from potherm.study.base import Section


class Supply(Section):
    """The supply section."""
