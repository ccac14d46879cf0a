"""What a search is asked: the plates that it may choose from, and all that they must keep."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

import numpy as np

from potherm.assess.tilt.unevenness import Unevenness
from potherm.assess.uncertainty import Allowances
from potherm.base.errors import InputError
from potherm.construction.properties import service_temperature
from potherm.construction.stack import Array
from potherm.frozen.model import why_undescribed
from potherm.physics.convection import bath_law
from potherm.study.as_built import AsBuilt
from potherm.study.case import Conditions, PlateCase
from potherm.study.design import Design
from potherm.study.guard import Guard
from potherm.study.limits import SERVICE, STATED, STEADY, TOUCHES, Limits
from potherm.study.making import MakingPrices
from potherm.study.materials import Material
from potherm.study.model import Study
from potherm.study.requirement import Requirement, Steady
from potherm.study.room import Room, design_of, room_of, search_of
from potherm.study.search import Construction, Optimize, Ranges

_CHOSEN_SHAPE = "the fast models do not describe plate.profile"
_LEAST_EXCESS_K = 0.1  # of a face over the bath, down to which two convection laws are compared


@dataclass(frozen=True, kw_only=True)
class Precision:
    """How closely a search goes to the limits. Gains are in the objective's logarithm."""

    smooth: bool
    """Whether the judged values follow the sizes smoothly, so that their slopes can be learnt."""
    worthwhile: float
    """The least gain that earns another round."""
    worth_a_liner: float
    """The least gain that earns another liner. It is judged on the uncorrected ring model, so the
    real gain can be over half a per cent more."""
    preferred: float
    """The gain up to which a stored plate is preferred to a new one."""
    rounds: int
    """The most plates that are judged for one material."""
    clearance: float
    """K that a proposal keeps from the limits, for each plate that has missed them."""
    margin: float
    """K kept in reserve beyond what one plate has needed, since the next one's need will differ."""
    wasted: float
    """K left at a limit that was to bind, from which a lighter plate is sought."""
    step_aside: float
    """K more in reserve, after a failure that has taught nothing."""
    error_growth: float
    """The factor on a grid error that was larger than expected, for the next plate's."""
    penalty: float
    """On the objective's logarithm for each kelvin too much; more than a kelvin can save."""
    tolerance: float
    """Of the descent, in the objective's logarithm."""


LEVEL = Precision(
    smooth=True,
    worthwhile=0.003,
    worth_a_liner=0.003,
    preferred=0.01,
    rounds=15,
    clearance=0.003,
    margin=0.001,
    wasted=0.05,
    step_aside=0.02,
    error_growth=1.1,
    penalty=20.0,
    tolerance=1e-6,
)
AS_BUILT = Precision(
    smooth=False,
    worthwhile=0.02,
    worth_a_liner=0.01,
    preferred=0.03,
    rounds=8,
    clearance=0.03,
    margin=0.05,
    wasted=0.45,
    step_aside=0.1,
    error_growth=1.0,
    penalty=3.0,
    tolerance=1e-4,
)
"""Ribs come in whole numbers, a round takes seconds, and a confirmation takes minutes."""


@dataclass(frozen=True)
class Problem:
    """The plates that a study allows, with the limits that they must keep at every corner."""

    base: PlateCase
    """It gives all that the search does not choose."""
    optimize: Optimize
    limits: Limits
    as_built: AsBuilt | None = None
    design: Design = field(default_factory=Design)
    """It gives the lower disc, which carries the supports."""
    ph: float | None = None
    room: Room | None = None
    """In the pot. The ranges of `optimize` are held to it already."""
    unchecked: str | None = None
    """What the study asks beyond this problem, which only the fast models could have judged."""
    prices: MakingPrices | None = None
    """With these, the cost is that of the whole bill."""
    guard: Guard | None = None
    """That of a guarded plate, if one may be chosen. The ``base`` has none."""
    builds: Sequence[Construction] = ("lined",)
    """The kinds of plate to search. A lined one may end with no liners."""

    @classmethod
    def of(cls, study: Study) -> Self:
        """Return what a study asks. If it is assessed, a stated sector is for that alone."""
        if (search := search_of(study)) is None:
            raise InputError("the study has no optimize section")
        base = study.case.wedge if study.asks_for_assessment else study.case
        design, ph = design_of(study), study.supply.ph
        room, prices = room_of(study), study.making.prices
        builds, guard = search.constructions(base.plate), search.guard_of(base.plate)
        if "lined" in builds and search.liners is not None:  # which covers the plain plate
            builds = [each for each in builds if each != "plain"]
        base = base.varied(guard=None)
        if not search.machining:
            base = base.varied(machining=False, liners=())
        rest = design, ph, room
        why = why_undescribed(base) or (_CHOSEN_SHAPE if search.paths else None)
        if why and (study.asks_for_assessment or search.uncertainty):
            level = study.limits.with_bounds(dict.fromkeys(TOUCHES))
            asked = "the plate as built" if study.asks_for_assessment else "its error budget"
            unchecked = f"the level plate was sized, but {asked} could not be checked, since {why}"
            search = search.replace(uncertainty=False)
            return cls(base, search, level, None, *rest, unchecked, prices, guard, builds)
        return cls(base, search, study.limits, study.as_built, *rest, None, prices, guard, builds)

    @property
    def without_sensitivity(self) -> Self:
        """This problem, with no changes of input tried on its answer."""
        return replace(self, optimize=self.optimize.replace(sensitivity=False))

    @cached_property
    def bounds(self) -> dict[Requirement, float]:
        """The stated limits, and the service temperature if a solid of the disc may reach its own.

        The supports are chosen to keep the structural requirements, and the ranges fit the pot.
        """
        feed = max(case.feed.temperature for case in self.cases(self.base.varied(liners=())))
        solids = [*self.materials, *self.optimize.liner_solids(self.base.plate)]
        hot = any(service_temperature(each) < feed for each in solids)
        return self.limits.bounds([*STATED, *[SERVICE] * (hot and self.assessed)])

    @property
    def allowances(self) -> Allowances:
        """What the search holds a plate to, as its error budget needs to know it."""
        ranges = self.optimize.ranges or Ranges()
        return Allowances.of(self.limits, self.as_built, ranges, self.design, self.assessed)

    @property
    def held_by_the_pot(self) -> bool:
        """Whether the pot's floor is what ends the range of diameters."""
        diameters = self.optimize.diameter
        return bool(self.room and diameters and diameters[1] >= self.room.diameter)

    @cached_property
    def assessed(self) -> bool:
        """Whether a plate must bear a person and pass an assessment."""
        asked = self.as_built is not None or bool(self.limits.bounds(TOUCHES))
        return asked or (self.guard is not None and not self.unchecked)

    @property
    def precision(self) -> Precision:
        """How closely the search goes to the limits."""
        return AS_BUILT if self.assessed else LEVEL

    @property
    def expected_errors(self) -> dict[Steady, float]:
        """The least grid errors that a grid study or the assessment will add."""
        counted = self.optimize.grid_study or self.assessed
        return {q: q.least_error * counted for q in self.limits.bounds(STEADY)}

    @property
    def rolls(self) -> bool:
        """Whether buoyant rolls count."""
        return self.assessed and (self.as_built or AsBuilt()).rolls

    @property
    def uneven(self) -> Unevenness:
        """The tilt and the skew."""
        stated = self.as_built or AsBuilt()
        return Unevenness(tilt=stated.tilt, skew=stated.gap_skew)

    @cached_property
    def corners(self) -> list[Conditions]:
        """The corners of the ranges at which a plate may be at its worst."""
        return worst_corners(self.optimize.ranges or Ranges(), self.base, self.optimize.diameter)

    def cases(self, case: PlateCase) -> list[PlateCase]:
        """Return a plate at each of the `corners`."""
        return [corner.applied_to(case) for corner in self.corners]

    def suits(self, material: Material) -> bool:
        """Tell whether a material suits the water's pH, as far as either is known."""
        ends = material.data.ph_range
        return self.ph is None or ends is None or ends[0] <= self.ph <= ends[1]

    @property
    def materials(self) -> list[Material]:
        """The upper disc's materials to choose from: those that suit the water, if any does."""
        listed = self.optimize.material or [self.base.plate.material]
        return [material for material in listed if self.suits(material)] or list(listed)


def worst_corners(
    ranges: Ranges, base: PlateCase, diameters: Sequence[float] | None = None
) -> list[Conditions]:
    """Return the corners of some ranges, less those with a law that cools better than another."""
    corners = ranges.corners(base)
    plain, sizes = base.varied(liners=()), diameters or [base.plate.diameter]
    # A table may be the weaker law at any one of its rows.
    tables = [law.table for law in (base.bath.convection, *(ranges.convection or ())) if law.table]
    radii = np.array([0.0, *(radius for table in tables for radius in table.radius)])
    differences = [difference for table in tables for difference in table.difference]

    def cooling(corner: Conditions) -> Array:
        case = replace(corner, gap_offset=None, inlet_radius=None).applied_to(plain)
        bath, feed = case.bath, case.feed.temperature
        excess = np.geomspace(_LEAST_EXCESS_K, feed - bath.temperature, 6)
        rows = np.clip(differences, _LEAST_EXCESS_K, excess[-1])
        faces = np.append(excess, rows)[:, None] + 0 * radii
        return np.array([bath_law(bath, size, feed).h(faces, radii) for size in sizes])

    h = {corner: cooling(corner) for corner in corners}
    return [
        corner for corner in corners if not any((h[other] < h[corner]).all() for other in corners)
    ]
