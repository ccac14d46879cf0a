"""The least feed flow that keeps a pot in range for a stated share of its hours of use."""

from bisect import bisect_left
from functools import cache

from potherm.base.errors import InputError
from potherm.readers.weather.series import WeatherSeries
from potherm.site.demand.result import LeastFlow, SimulatedFlow
from potherm.site.simulate.model import simulate
from potherm.study.changes import changed
from potherm.study.design import Design
from potherm.study.model import Study
from potherm.study.simulation import Simulation

FLOWS = tuple(float(f"{10 ** (step / 80 - 3):.3g}") for step in range(321))
"""The flows that a design chooses from: 0.001 to 10 kg/s, in steps of 3 %."""

_STRIDE = 16  # steps between the first trials
_PATIENCE = 8  # the search for a smaller flow stops after this many failures in a row
_LARGER_SHOWN = 4  # flows from the wanted one up, to show what a larger flow would gain
_ROUNDING = 1e-9


def fed(study: Study, flow: float) -> Study:
    """Return the study with its pot heated by that ``flow`` (kg/s) through hose and plate."""
    plan = study.simulation or Simulation()
    plan = plan.replace(feed="plate", flow=flow, hose_cooling=plan.hose_cooling is not False)
    return changed(study, simulation=plan)


def demand(study: Study, design: Design, weather: WeatherSeries) -> tuple[LeastFlow, float]:
    """Return the least flow that is enough, and the warmest water (K) at any flow tried.

    The share of hours in range does not rise monotonically with the flow, since the flow also
    decides where in its cycle the thermostat is when the lid comes off. So the search goes on below
    the first flow that is enough, and the flow with its margin is simulated too.
    """
    shares: dict[int, float] = {}
    peaks: list[float] = []

    @cache
    def enough(step: int) -> bool:
        result = simulate(fed(study, FLOWS[step]), weather).result
        if (share := result.share_of_use_in_range) is None:
            raise InputError("simulation.use: no hour of use falls within the weather's period")
        shares[step] = share
        peaks.append(result.max_temperature_K)
        return share >= design.share - _ROUNDING

    steps = range(len(FLOWS))
    least = next(filter(enough, steps[::_STRIDE]), None)
    if least is None:
        best = max(shares.values())
        raise InputError(
            f"design.share: no flow up to {FLOWS[-1]:g} kg/s keeps the pot in range for "
            f"{design.share * 100:g} % of its use; the most is {best * 100:.2f} %. "
            "A larger flow does not help if the water is too warm, or is cold at the start."
        )
    least = step = bisect_left(steps, True, max(least - _STRIDE, 0), least, key=enough)
    while step > max(least - _PATIENCE, 0):
        step -= 1
        least = step if enough(step) else least
    wanted = bisect_left(FLOWS, FLOWS[least] * (1 + design.flow_margin) - _ROUNDING)
    wanted = next(filter(enough, steps[wanted:]), steps[-1])
    for step in steps[wanted::_PATIENCE][:_LARGER_SHOWN]:
        enough(step)
    found = LeastFlow(
        share_wanted=design.share,
        least_flow_kg_s=FLOWS[least],
        flow_margin=design.flow_margin,
        wanted_flow_kg_s=FLOWS[wanted],
        tried=[SimulatedFlow(flow_kg_s=FLOWS[step], share=shares[step]) for step in sorted(shares)],
    )
    return found, max(peaks)
