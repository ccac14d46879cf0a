"""The whole study: its sections, and the checks that span several of them."""

from typing import Any, Self

from pydantic import field_validator, model_validator

from potherm.errors import InputError
from potherm.study.base import KeyProblem, Label, Section
from potherm.study.case import PlateCase
from potherm.study.checks import check_search, check_sweep
from potherm.study.cluster import Cluster
from potherm.study.design import Design
from potherm.study.exchanger import Exchanger
from potherm.study.measurements import Measurements
from potherm.study.plate import Bath, Feed, Limits, Plate, require_feed_above_bath
from potherm.study.pot import Pot
from potherm.study.savings import Savings
from potherm.study.search import Optimize, Solver, Sweep
from potherm.study.simulation import Simulation
from potherm.study.supply import Supply
from potherm.study.weather import Weather

STUDY_VERSION = 1


class Study(Section):
    """Everything a user states about a design. Every section is optional."""

    version: int = STUDY_VERSION
    """Version of the study format."""
    title: Label = "Open heat exchanger study"
    """Heading of the report."""
    plate: Plate = Plate.model_construct()
    feed: Feed = Feed.model_construct()
    bath: Bath = Bath.model_construct()
    limits: Limits = Limits.model_construct()
    sweep: Sweep | None = None
    optimize: Optimize | None = None
    pot: Pot | None = None
    weather: Weather = Weather.model_construct()
    supply: Supply = Supply.model_construct()
    simulation: Simulation | None = None
    exchanger: Exchanger | None = None
    savings: Savings | None = None
    design: Design | None = None
    measurements: Measurements | None = None
    solver: Solver = Solver.model_construct()
    cluster: Cluster = Cluster.model_construct()

    @model_validator(mode="before")
    @classmethod
    def _without_empty_sections(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        return {k: v for k, v in data.items() if v is not None or k not in cls.model_fields}

    @field_validator("version")
    @classmethod
    def _readable(cls, version: int) -> int:
        if version != STUDY_VERSION:
            raise ValueError(f"this potherm reads studies of version {STUDY_VERSION}")
        return version

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.model_fields_set & {"plate", "bath", "sweep", "optimize"}:
            require_feed_above_bath(self.feed, self.bath)
        if self.sweep:
            check_sweep(self.sweep, self.case, self.solver)
        if self.optimize:
            check_search(self.optimize, self.case)
        return self

    @property
    def case(self) -> PlateCase:
        """The plate, feed and bath as they stand."""
        try:
            require_feed_above_bath(self.feed, self.bath)
        except KeyProblem as problem:
            raise InputError(f"{problem.key}: {problem}") from None
        return PlateCase(plate=self.plate, feed=self.feed, bath=self.bath)
