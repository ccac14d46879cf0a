"""What a guard does to the plate's heat, and how warm the water at its deck gets.

These are our own fits to resolved baths, each with an allowance for its error. With them, a search
can size a plate without depending on the random scatter of a single turbulent run.
``validation/bath.py`` checks them against baths that were not used in the fit, and every assessment
solves its own resolved bath.
"""

from dataclasses import dataclass

from potherm.base.cautions import Caution
from potherm.physics.ranges import Range
from potherm.study.case import PlateCase
from potherm.study.guard import Guard

HEAT_ERROR = 0.06
"""The absolute error allowed for in the ratio of guarded to bare heat."""
WATER_ALLOWANCE = 1.25
"""The safety factor on the fitted temperature of the water above the bath."""
BLOCKED_SHARE = 0.75
"""The fraction of the guarded heat that remains when every slot of the deck is shut."""
BARE_IN_A_WEDGE = 0.61
"""The heat of a bare plate in the axisymmetric bath ÷ the textbook law's."""
SECTOR_OVER_WEDGE = 1.2
"""The excess temperature of the water at a deck in 3D ÷ that in the axisymmetric bath."""

_LOST_HEIGHT = 0.0036  # m
_POSTS = 0.02  # the fraction of the top that posts and spacers cover
_CLEARANCE, _FLOW = 0.03, 0.03  # m and kg/s, at which the shares below hold
_ABOVE, _UNDER = 0.135, 0.2
_CLEARANCE_POWER, _FLOW_POWER = -0.45, 1 / 3
_BY_COVER = 0.3  # 1/m

_FIT = "The estimate for a guard"
_CLEARANCES = Range(_FIT, "the clearance", 25, 80, "mm")
_FLOWS = Range(_FIT, "the flow", 0.01, 0.06, "kg/s")


def fitted_heat_ratio(guard: Guard) -> float:
    """Return the heat under a guard ÷ that of the bare top at its temperatures, 1 − 3.6 mm/H."""
    return 1 - _LOST_HEIGHT / guard.clearance


def heat_share(guard: Guard) -> float:
    """Return the design factor on h: `fitted_heat_ratio`, minus its error and the posts' share.

    >>> round(heat_share(Guard(clearance=0.03)), 2)
    0.8
    """
    return fitted_heat_ratio(guard) - HEAT_ERROR - _POSTS


@dataclass(frozen=True)
class GuardWater:
    """The highest time-averaged water temperatures at a deck, in K, with their allowance.

    Each is T_bath + share·(T_feed − T_bath)·(H/30 mm)^−0.45·(ṁ/0.03 kg/s)^⅓, for a clearance H.
    That is for a thin steel sheet, whose heat is the most concentrated.
    """

    case: PlateCase
    allowance: float = WATER_ALLOWANCE

    def _with(self, share: float) -> float:
        guard, feed, bath = self.case.plate.guard, self.case.feed, self.case.bath.temperature
        assert guard is not None
        share *= (guard.clearance / _CLEARANCE) ** _CLEARANCE_POWER
        share *= self.allowance * (feed.flow / _FLOW) ** _FLOW_POWER
        return bath + min(share, 1.0) * (feed.temperature - bath)

    @property
    def reachable(self) -> float:
        """The water that a person can reach: above the deck and beside the skirt."""
        return self._with(_ABOVE)

    def under(self, cover: float = 0.0) -> float:
        """Return the value just under the deck, with a central ``cover`` of that diameter."""
        return self._with(_UNDER * (1 + _BY_COVER * min(cover, self.case.plate.diameter)))


def touched_peak(case: PlateCase, metal: float) -> float:
    """Return the highest temperature that can be touched, given the peak of the ``metal``, K."""
    return min(metal, GuardWater(case).reachable) if case.plate.guard else metal


def guard_warnings(case: PlateCase) -> list[Caution]:
    """Warn if the fits are used outside the range in which they were validated."""
    if not (guard := case.plate.guard):
        return []
    return [*_CLEARANCES.warnings(guard.clearance * 1e3), *_FLOWS.warnings(case.feed.flow)]
