"""The table of all topics."""

from potherm.topics import (
    assess,
    camera,
    convection,
    design,
    exchanger,
    heat_loss,
    log,
    optimum,
    pot,
    probes,
    savings,
    simulate,
    sweep,
    trade,
    weather,
    wilson,
    workshop,
)
from potherm.topics.topic import Job, Topic

_LISTED: tuple[Topic, ...] = (
    sweep.TOPIC,
    optimum.TOPIC,
    trade.TOPIC,
    heat_loss.TOPIC,
    weather.TOPIC,
    simulate.TOPIC,
    exchanger.TOPIC,
    savings.TOPIC,
    log.TOPIC,
    wilson.TOPIC,
    camera.TOPIC,
    convection.TOPIC,
    probes.TOPIC,
    pot.TOPIC,
    pot.SWEEP,
    pot.OPTIMUM,
    assess.TOPIC,
    assess.OPTIMUM,
    design.TOPIC,
    workshop.TOPIC,
)

TOPICS = {topic.name: topic for topic in _LISTED}
"""Every topic, by name."""

JOBS = {topic.name: topic for topic in _LISTED if isinstance(topic, Job)}
"""The topics that one function computes, by name."""
