"""The simulation section."""

from potherm.study.base import Section


class Simulation(Section):
    """The simulation section."""
