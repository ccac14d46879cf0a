"""The result of sizing or rating a closed exchanger."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from potherm.base.records import Result, Summary
from potherm.study.exchanger import Arrangement, ExchangerType, StreamName


@dataclass(frozen=True, kw_only=True)
class Resistances(Result):
    """The thermal resistances in series, each per square metre of the tubes' inner surface."""

    films: float
    """The two boundary layers together."""
    wall: float
    """The wall."""
    fouling: float
    """The deposits on both sides."""

    @property
    def total(self) -> float:
        """Their sum, m²·K/W."""
        return self.films + self.wall + self.fouling


@dataclass(frozen=True, kw_only=True)
class DutyByMethod(Result):
    """The duty of the same area by two methods, which must agree."""

    lmtd: float
    """By the log mean temperature difference."""
    ntu: float
    """By effectiveness–NTU."""


@dataclass(frozen=True, kw_only=True)
class StreamResult(Result):
    """One of the two streams."""

    flow_kg_s: float
    """Its mass flow."""
    inlet_K: float
    """Its temperature at the inlet."""
    outlet_K: float
    """Its temperature at the outlet."""
    velocity_m_s: float
    """Its mean speed."""
    reynolds: float
    """Its Reynolds number."""
    pressure_drop_Pa: float
    """The pressure that it loses to friction."""


@dataclass(frozen=True, kw_only=True)
class WallMaterial(Result):
    """The same exchanger with its wall in one material."""

    name: str
    """The material."""
    u_W_m2K: float
    """The overall heat transfer coefficient."""
    area_m2: float
    """The area."""
    duty_W: float
    """The heat transferred."""
    mass_kg: float
    """The mass of the wall."""


@dataclass(frozen=True, kw_only=True)
class ExchangerResult(Summary):
    """A closed heat exchanger, sized for a duty or rated at a given size."""

    duty_W: float
    """The heat transferred."""
    lmtd_K: float
    """The log mean temperature difference."""
    area_m2: float
    """The heat transfer area; for tubes, that of their inside."""
    task: Literal["size", "rate"]
    """`size` if the area was computed, `rate` if the duty was."""
    type: ExchangerType
    """The kind of exchanger."""
    arrangement: Arrangement
    """The direction of the two streams."""
    material: str
    """The material of the wall."""
    u_W_m2K: float
    """The overall heat transfer coefficient."""
    resistances_m2K_W: Resistances
    """The parts of 1/U."""
    effectiveness: float
    """The duty as a share of the most that these streams could transfer in counterflow."""
    ntu: float
    """The number of transfer units."""
    duty_by_method_W: DutyByMethod
    """The duty by each of the two methods."""
    count: int
    """The number of tubes, of pipes, or of channels for each stream."""
    length_m: float
    """The length of each of them."""
    tube_side: StreamName
    """The stream that flows inside the tubes."""
    hot: StreamResult
    """The hot stream."""
    cold: StreamResult
    """The cold stream."""
    materials: Sequence[WallMaterial]
    """The same exchanger in each material."""
