"""The cluster section."""

from potherm.study.base import Section


class Cluster(Section):
    """The cluster section."""
