"""How far a plate case lies from the steady, laminar, axisymmetric flow that its model assumes."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from potherm.base.cautions import ADVICE, Caution, Code
from potherm.physics.convection import rayleigh
from potherm.physics.plate.gap import BULK_SHARE, ISOTHERMAL_ONSET
from potherm.study.case import PlateCase

# The usual limit for a round pipe, and the lower end of the range of Gnielinski (1976).
_LAMINAR_PIPE_REYNOLDS = 2300

ONSET_OF_ROLLS = 720 * BULK_SHARE
"""The least `local_rayleigh` at which rolls can grow, whatever the upper disc is made of.

With an insulated floor and a fixed flux through the ceiling, the onset is Ra = 720, based on the
temperature difference from floor to ceiling. The difference from bulk to ceiling is 26/35 of that.
"""


@dataclass(frozen=True)
class Regime:
    """The Reynolds and Rayleigh numbers of a solved or estimated case."""

    pipe_reynolds: float
    gap_reynolds_at_rim: float
    gap_rayleigh: float


def plate_regime(case: PlateCase, top_mean: float, outlet_bulk: float) -> Regime:
    """Return the Reynolds and Rayleigh numbers of a solved or estimated case."""
    plate, water = case.plate, case.water
    pipe = case.inlet_speed * 2 * plate.inlet_radius / water.kinematic_viscosity
    across_gap = (case.feed.temperature + outlet_bulk) / 2 - top_mean
    return Regime(
        pipe_reynolds=pipe,
        # On the hydraulic diameter of twice the gap, Re at radius r is pipe·inlet radius/(2r).
        gap_reynolds_at_rim=pipe * plate.inlet_radius / plate.diameter,
        gap_rayleigh=rayleigh(water, across_gap, _widest_gap(case)),
    )


def local_rayleigh(case: PlateCase, bulk: Iterable[float], ceiling: Iterable[float]) -> float:
    """Return the gap's largest Rayleigh number, based on ``bulk`` minus ``ceiling`` temperature.

    A gap that varies is taken at its widest, so that rolls are never overlooked.
    """
    excess = max(water - disc for water, disc in zip(bulk, ceiling, strict=True))
    return rayleigh(case.water, max(float(excess), 0.0), _widest_gap(case))


def _widest_gap(case: PlateCase) -> float:
    return max(each.gap for each in case.plate.shape)


def plate_warnings(case: PlateCase, regime: Regime, backflow: bool) -> Iterator[Caution]:
    """Say in which ways a solved case lies outside what its model can be trusted for."""
    plate = case.plate
    if plate.turbulence == "laminar" and regime.pipe_reynolds > _LAMINAR_PIPE_REYNOLDS:
        yield Caution(
            Code.INLET_NOT_LAMINAR,
            f"The feed pipe's Reynolds number is {regime.pipe_reynolds:.0f}, so the real jet is "
            f"not laminar and may heat the centre more. {ADVICE[Code.INLET_NOT_LAMINAR]}",
        )
    if not plate.sector and regime.gap_rayleigh > ISOTHERMAL_ONSET:
        yield Caution(
            Code.BUOYANT_ROLLS,
            f"The gap's Rayleigh number is {regime.gap_rayleigh:.0f}: buoyant rolls can form, "
            "which an axisymmetric model lacks. They would cool the outflow and warm the outer "
            "top.",
        )
    if backflow:
        yield Caution(
            Code.OUTLET_BACKFLOW,
            "The eddy behind the inlet reaches the rim, where the real flow would draw bath water "
            "into the gap. The outflow's temperatures are uncertain.",
        )
    if plate.underside_loss:
        yield Caution(
            Code.UNDERSIDE_LOSS_TOO_HIGH,
            "The underside is given the top's convection law; a face that looks down loses less.",
        )
    if plate.resolution < 1:
        yield Caution(Code.COARSE_MESH, "The mesh is coarser than the standard one.")
