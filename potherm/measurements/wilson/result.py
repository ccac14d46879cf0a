"""The result of evaluating an exchanger's runs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from potherm.base.records import Result, Summary
from potherm.study.exchanger import Arrangement, StreamName


@dataclass(frozen=True, kw_only=True)
class Balance(Result):
    """The heat balance of one run."""

    run: str
    """The run's name."""
    hot_flow_kg_s: float
    """Flow of the hot stream."""
    cold_flow_kg_s: float
    """Flow of the cold stream."""
    hot_W: float
    """Heat given by the hot stream."""
    cold_W: float
    """Heat taken by the cold stream."""
    mismatch: float
    """The hot minus the cold duty, as a share of their mean."""
    lmtd_K: float
    """Logarithmic mean temperature difference."""
    ua_W_K: float
    """UA: the chosen duty ÷ that temperature difference."""
    u_W_m2K: float | None
    """UA ÷ the area, if the study gives the area."""
    arrangement: Arrangement | None = None
    """The flow arrangement that was assumed."""


@dataclass(frozen=True, kw_only=True)
class FittedRun(Balance):
    """A run's heat balance, and its film coefficients with the fitted law."""

    reynolds: float
    """Reynolds number of the unknown side."""
    prandtl: float
    """Prandtl number of the unknown side."""
    nusselt: float | None
    """Nusselt number of the measured film."""
    known_h_W_m2K: float
    """Film coefficient of the known side."""
    measured_h_W_m2K: float | None
    """Film coefficient of the unknown side, from the measured U; null if the wall and the known
    side take up the whole resistance."""
    fitted_h_W_m2K: float
    """Film coefficient of the unknown side by the fitted law."""


@dataclass(frozen=True, kw_only=True)
class NusseltLaw(Result):
    """The fitted law Nu = C·Reᵐ·Prⁿ."""

    coefficient: float
    """C."""
    reynolds_exponent: float
    """The exponent m."""
    prandtl_exponent: float
    """The exponent n."""
    known_coefficient: float
    """C of the known side."""
    confidence: float
    """Confidence level of the intervals."""
    intervals: Mapping[str, tuple[float, float]]
    """The interval of each constant that was fitted, under its key."""
    wall_resistance_m2K_W: float
    """Resistance of the wall."""
    rms_error: float
    """Relative RMS error of U."""


@dataclass(frozen=True, kw_only=True)
class WilsonResult(Summary):
    """An exchanger's measured runs, and the Wilson plot."""

    file: str
    """The file that was read."""
    temperatures: str
    """The instrument whose temperatures were used."""
    duty: str
    """The duty from which UA was found."""
    unknown: StreamName
    """The side whose law is sought."""
    runs: Sequence[FittedRun | Balance]
    """Each run as that instrument measured it, with its film coefficients if there is a fit."""
    instruments: Mapping[str, Sequence[Balance]]
    """The heat balances by each instrument."""
    missing: Sequence[str]
    """The study's keys that a fit still needs."""
    fit: NusseltLaw | None
    """The fitted law, if no key is missing."""

    @property
    def fitted_runs(self) -> list[FittedRun]:
        """The runs with their film coefficients; none without a fit."""
        return [run for run in self.runs if isinstance(run, FittedRun)]
