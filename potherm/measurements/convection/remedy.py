"""What can still be done for a built plate that is too hot: less feed."""

from potherm.assess.result import Assessment
from potherm.assess.trial import trial_values
from potherm.frozen.steady import FrozenPlate
from potherm.measurements.convection.models import FrozenModel
from potherm.study.case import PlateCase
from potherm.study.limits import AGAINST_BURNS, Limits
from potherm.study.requirement import Steady, Touch
from potherm.study.scales import BURN_TIME

_SHARES = (0.95, 0.9, 0.85, 0.8, 0.7, 0.6, 0.5)
_ROOM_K = 0.4  # for the grid error, and for the throttle's weaker effect at less flow
_ROOM_IN_TIME_K = BURN_TIME.excess(1.0, 1.1)  # a margin of 10 % on a contact time, in kelvin


def less_feed(case: PlateCase, found: Assessment, limits: Limits, model: FrozenModel) -> str:
    """Name the flow at which an assessed plate should keep its limits, from the frozen flow."""
    bounds, assessed = limits.bounds(AGAINST_BURNS), found.values
    judged = [each for each in bounds if each in assessed]
    before = trial_values(model.on_any_flow(case), judged)

    def keeps(plate: FrozenPlate, each: Steady | Touch) -> bool:
        change = each.scale.excess(trial_values(plate, [each])[each], before[each])
        room = _ROOM_K if isinstance(each, Steady) else _ROOM_IN_TIME_K
        return each.scale.excess(assessed[each], bounds[each]) + change + room <= 0

    for share in _SHARES:
        after = model.on_any_flow(case.varied(flow=share * case.feed.flow))
        if not all(keeps(after, each) for each in judged):
            continue
        flow = f"{after.case.feed.flow * 60:.3g}"
        return (
            f"Set the flow limiter to about {flow} kg/min, take new readings, and add "
            f"--set measurements.convection.limiter={flow}kg/min."
        )
    return "Half the flow would not be enough. The plate needs a cooler feed, or deeper liners."
