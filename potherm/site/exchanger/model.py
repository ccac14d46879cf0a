"""Sizing and rating a closed exchanger, both by LMTD and by effectiveness–NTU."""

import math
from collections.abc import Iterator
from typing import NamedTuple, TypeVar, assert_never

import ht
import numpy as np
from numpy.typing import NDArray
from scipy.optimize import brentq

from potherm.base.cautions import Caution, Code
from potherm.base.errors import ComputationError, InputError
from potherm.base.tables import celsius
from potherm.base.water import Water, water_at
from potherm.site.exchanger.geometry import (
    Passages,
    passage_count,
    passage_warnings,
    passages,
    wall_resistance,
)
from potherm.site.exchanger.result import (
    DutyByMethod,
    ExchangerResult,
    Resistances,
    StreamResult,
    WallMaterial,
)
from potherm.study.exchanger import OTHER_STREAM, Arrangement, Exchanger, StreamName
from potherm.study.materials import FIRST_MATERIALS, MATERIALS, Material
from potherm.study.model import Study

_Kelvin = TypeVar("_Kelvin", float, NDArray[np.float64])

_AGREEMENT = 1e-6  # of the duty, between the two methods
_EQUAL = 1e-8  # closer values count as equal, because ht's formulas then suffer from round-off
_GUIDE_VELOCITY = (0.3, 3.0)  # m/s; this and the next are typical values from Teka (2012)
_GUIDE_PRESSURE_DROP = 60e3  # Pa


def runs_against(arrangement: Arrangement) -> bool:
    """Tell whether the two streams flow in opposite directions."""
    match arrangement:
        case "counterflow":
            return True
        case "parallel":
            return False
        case _:
            assert_never(arrangement)


def end_differences(
    arrangement: Arrangement, hot_in: _Kelvin, hot_out: _Kelvin, cold_in: _Kelvin, cold_out: _Kelvin
) -> tuple[_Kelvin, _Kelvin]:
    """Return T_hot − T_cold at the hot inlet's end and at the other, for one run or many, K."""
    if runs_against(arrangement):
        return hot_in - cold_out, hot_out - cold_in
    return hot_in - cold_in, hot_out - cold_out


def log_mean_difference(first: float, second: float) -> float:
    """Return the log mean of the temperature differences at the two ends, K.

    LMTD = (ΔT₁ − ΔT₂)/ln(ΔT₁/ΔT₂). It is zero where the streams meet or cross.

    >>> round(log_mean_difference(65.0, 46.2), 1), log_mean_difference(20.0, 20.0)
    (55.1, 20.0)
    """
    if min(first, second) <= 0:
        return 0.0
    if math.isclose(first, second, rel_tol=_EQUAL):
        return (first + second) / 2
    return float(ht.LMTD(first, second, 0.0, 0.0))


class _Streams:
    """The two streams' heat balance, with one specific heat, at the mean inlet temperature.

    Q = C_hot·(T_hot,in − T_hot,out) = C_cold·(T_cold,out − T_cold,in), with C = ṁ·c in W/K. An
    infinitely large exchanger transfers C_min·(T_hot,in − T_cold,in) in counterflow, and
    1/(1 + C_min/C_max) of that in parallel flow.
    """

    def __init__(self, exchanger: Exchanger) -> None:
        self.exchanger = exchanger
        hot, cold = exchanger.hot, exchanger.cold
        heat_capacity = water_at((hot.inlet + cold.inlet) / 2).heat_capacity
        self.hot, self.cold = hot.flow * heat_capacity, cold.flow * heat_capacity
        self.min_capacity = min(self.hot, self.cold)
        ratio = self.min_capacity / max(self.hot, self.cold)
        self.ratio = 1.0 if 1 - ratio < _EQUAL else ratio
        self.ideal_duty = self.min_capacity * (hot.inlet - cold.inlet)
        self.counterflow = runs_against(exchanger.arrangement)
        self.max_duty = self.ideal_duty if self.counterflow else self.ideal_duty / (1 + ratio)
        self.duty_bracket = self.max_duty * (1 + _EQUAL)

    def asked_duty(self) -> float | None:
        hot, cold = self.exchanger.hot, self.exchanger.cold
        if hot.outlet is not None:
            return self.hot * (hot.inlet - hot.outlet)
        if cold.outlet is not None:
            return self.cold * (cold.outlet - cold.inlet)
        return self.exchanger.duty

    def outlets(self, duty: float) -> tuple[float, float]:
        hot, cold = self.exchanger.hot, self.exchanger.cold
        return hot.inlet - duty / self.hot, cold.inlet + duty / self.cold

    def mean_water(self, duty: float) -> dict[StreamName, Water]:
        hot, cold = self.outlets(duty / 2)
        return {"hot": water_at(hot), "cold": water_at(cold)}

    def lmtd(self, duty: float) -> float:
        hot_in, cold_in = self.exchanger.hot.inlet, self.exchanger.cold.inlet
        hot_out, cold_out = self.outlets(duty)
        ends = end_differences(self.exchanger.arrangement, hot_in, hot_out, cold_in, cold_out)
        return log_mean_difference(*ends)

    def duty_by_lmtd(self, ua: float) -> float:
        """Solve Q = UA·LMTD(Q) for the duty in W, with UA in W/K."""
        return float(
            brentq(lambda duty: ua * self.lmtd(duty) - duty, 0.0, self.duty_bracket, maxiter=500)
        )

    def duty_by_ntu(self, ua: float) -> float:
        """Return Q = ε·C_min·(T_hot,in − T_cold,in) in W, with ht's ε for NTU = UA/C_min."""
        kind = self.exchanger.arrangement
        return self.ideal_duty * float(
            ht.effectiveness_from_NTU(ua / self.min_capacity, self.ratio, kind)
        )


class _Solution(NamedTuple):
    duty: float
    area: float
    resistances: Resistances
    count_used: int
    passages: Passages

    @property
    def u(self) -> float:
        return 1 / self.resistances.total


def closed_exchanger(study: Study) -> ExchangerResult:
    """Size or rate the study's exchanger, and compare materials for its wall.

    Raises `InputError` for a temperature cross, and `ComputationError` if LMTD and
    effectiveness–NTU disagree.
    """
    exchanger = study.exchanger
    if exchanger is None:
        raise InputError(
            "the study has no exchanger section, such as 'exchanger: {hot: {flow: 1.65 kg/s, "
            "inlet: 97 °C}, cold: {flow: 2.8 kg/s, inlet: 5 °C, outlet: 32 °C}}'"
        )
    streams = _Streams(exchanger)
    solution = _solve(streams, exchanger.material)
    duty, area, ua = solution.duty, solution.area, solution.u * solution.area
    by_method = {"lmtd": streams.duty_by_lmtd(ua), "ntu": streams.duty_by_ntu(ua)}
    if not all(math.isclose(each, duty, rel_tol=_AGREEMENT) for each in by_method.values()):
        raise ComputationError(f"LMTD and effectiveness–NTU disagree on the duty: {by_method} W")
    length = area / solution.passages.perimeter
    channels = (solution.passages.inner, solution.passages.outer)
    hot_out, cold_out = streams.outlets(duty)
    outlets: dict[StreamName, float] = {"hot": hot_out, "cold": cold_out}
    sides = {
        name: StreamResult(
            flow_kg_s=exchanger.stream(name).flow,
            inlet_K=exchanger.stream(name).inlet,
            outlet_K=outlets[name],
            velocity_m_s=channel.velocity,
            reynolds=channel.reynolds,
            pressure_drop_Pa=channel.gradient * length,
        )
        for name, channel in zip(_inner_first(exchanger), channels, strict=True)
    }
    return ExchangerResult(
        duty_W=duty,
        lmtd_K=duty / ua,
        area_m2=area,
        task="rate" if streams.asked_duty() is None else "size",
        type=exchanger.type,
        arrangement=exchanger.arrangement,
        material=exchanger.material.name,
        u_W_m2K=solution.u,
        resistances_m2K_W=solution.resistances,
        effectiveness=duty / streams.ideal_duty,
        ntu=ua / streams.min_capacity,
        duty_by_method_W=DutyByMethod(**by_method),
        count=solution.count_used,
        length_m=length,
        tube_side=exchanger.tube_side,
        hot=sides["hot"],
        cold=sides["cold"],
        materials=_materials(streams),
        warnings=list(_warnings(exchanger, sides)),
    )


def _inner_first(exchanger: Exchanger) -> tuple[StreamName, StreamName]:
    return exchanger.tube_side, OTHER_STREAM[exchanger.tube_side]


def _solve(streams: _Streams, material: Material) -> _Solution:
    exchanger, asked = streams.exchanger, streams.asked_duty()
    if asked is not None and asked >= streams.max_duty * (1 - _EQUAL):
        raise InputError(_temperature_cross(streams, asked))
    inner, outer = _inner_first(exchanger)
    count = passage_count(exchanger, exchanger.stream(inner).flow, streams.mean_water(0.0)[inner])

    def at(duty: float) -> _Solution:
        """Return the exchanger with the water's properties at that duty."""
        water = streams.mean_water(duty)
        sides = ((exchanger.stream(name).flow, water[name]) for name in (inner, outer))
        ways = passages(exchanger, count, *sides)
        resistances = _resistances(exchanger, material, ways)
        if asked is None:
            area = exchanger.area or (exchanger.length or 0.0) * ways.perimeter
        else:
            area = duty * resistances.total / streams.lmtd(duty)
        return _Solution(duty, area, resistances, count, ways)

    def residual(duty: float) -> float:
        solution = at(duty)
        return streams.duty_by_ntu(solution.u * solution.area) - duty

    return at(asked or float(brentq(residual, 0.0, streams.duty_bracket)))


def _resistances(exchanger: Exchanger, material: Material, ways: Passages) -> Resistances:
    """Return the resistances in series, each per square metre of the tubes' inner surface.

    1/U = 1/h_inner + s/h_outer + R_wall + R_fouling,inner + s·R_fouling,outer, in m²·K/W, with s
    the wall's inner area ÷ its outer.
    """
    inner, outer = (exchanger.stream(name) for name in _inner_first(exchanger))
    if exchanger.coefficient is None:
        outer_film = outer.film or ways.outer.film
        films = 1 / (inner.film or ways.inner.film) + ways.outer_share / outer_film
    else:
        own_wall = wall_resistance(exchanger, exchanger.material.conductivity)
        films = 1 / exchanger.coefficient - own_wall
        if films <= 0:
            raise InputError(
                f"exchanger.coefficient: a wall of {exchanger.thickness * 1e3:g} mm of "
                f"{exchanger.material.name} already limits U to {1 / own_wall:.4g} W/(m²·K); "
                "give a lower coefficient, or leave it out to have it computed"
            )
    return Resistances(
        films=films,
        wall=wall_resistance(exchanger, material.conductivity),
        fouling=inner.fouling + ways.outer_share * outer.fouling,
    )


def _temperature_cross(streams: _Streams, duty: float) -> str:
    exchanger = streams.exchanger
    hot_out, cold_out = streams.outlets(duty)
    if not streams.counterflow and duty < streams.ideal_duty:
        reason = (
            f"in parallel flow the cold stream cannot leave ({celsius(cold_out)}) as warm as the "
            f"hot stream leaves ({celsius(hot_out)}); counterflow can do this"
        )
    elif streams.cold <= streams.hot:
        reason = (
            f"the cold stream would leave at {celsius(cold_out)}, no cooler than the hot stream "
            f"enters ({celsius(exchanger.hot.inlet)})"
        )
    else:
        reason = (
            f"the hot stream would leave at {celsius(hot_out)}, no warmer than the cold stream "
            f"enters ({celsius(exchanger.cold.inlet)})"
        )
    return (
        f"exchanger: temperature cross: {reason}. With any area, these streams transfer less than "
        f"{streams.max_duty / 1e3:.4g} kW, but the study asks for {duty / 1e3:.4g} kW"
    )


def _materials(streams: _Streams) -> list[WallMaterial]:
    exchanger = streams.exchanger
    rows = []
    usual = {name: MATERIALS[name] for name in FIRST_MATERIALS}
    for material in {**usual, exchanger.material.name: exchanger.material}.values():
        solution = _solve(streams, material)
        mid_wall_area = solution.area * (1 + 1 / solution.passages.outer_share) / 2
        rows.append(
            WallMaterial(
                name=material.name,
                u_W_m2K=solution.u,
                area_m2=solution.area,
                duty_W=solution.duty,
                mass_kg=mid_wall_area * exchanger.thickness * material.density,
            )
        )
    return rows


def _warnings(exchanger: Exchanger, sides: dict[StreamName, StreamResult]) -> Iterator[Caution]:
    slowest, fastest = _GUIDE_VELOCITY
    for name, side in sides.items():
        if not slowest <= round(side.velocity_m_s, 1) <= fastest:
            yield Caution(
                Code.EXCHANGER_VELOCITY,
                f"The {name} stream runs at {side.velocity_m_s:.2g} m/s; "
                f"{slowest:g} to {fastest:g} m/s avoids both deposits and erosion.",
            )
        if side.pressure_drop_Pa > _GUIDE_PRESSURE_DROP:
            yield Caution(
                Code.EXCHANGER_PRESSURE_DROP,
                f"The {name} stream's pressure drop is {side.pressure_drop_Pa / 1e3:.0f} kPa; "
                f"the usual allowance is {_GUIDE_PRESSURE_DROP / 1e3:g} kPa.",
            )
        yield from passage_warnings(exchanger, name, side.reynolds)
