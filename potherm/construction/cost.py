"""A plate's cost: part by part for the bill and the payback, and a smooth estimate for the search.

    cost = Σ mass·price + cut length·price + milled area·price + fasteners·price + the rest

Without `making.prices`, there are no terms for cutting, milling and fasteners. "The rest" is then
one lump sum that covers them too.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from potherm.base.cautions import Caution, Code
from potherm.construction.fixings import screw_for
from potherm.construction.flats import flats
from potherm.construction.guard import OPEN_SHARE, likely_guard
from potherm.construction.parts import MOST_SECTORS, Assembly
from potherm.construction.stack import Array, Size, Stack, stack_of
from potherm.construction.supports import WIDEST_PITCH
from potherm.study.design import Design
from potherm.study.guard import Guard
from potherm.study.making import MakingPrices
from potherm.study.model import Study

_OUTER_CIRCLE = 0.9  # radius of the outer circle of spacers ÷ the plate's radius
_ROUNDED_UP = 2.0  # extra fasteners, because an assessment rounds up to threes and sixes
_ON_A_PIECE = 3.0  # the least number of fasteners on one piece
_USUAL_RADIUS = 0.3  # m; the estimate sizes all holes and slots as for this plate radius


@dataclass(frozen=True)
class Costs:
    """The cost of one plate. None stands for a price that is missing, or that `rest` includes."""

    materials: Sequence[float | None]
    """The material cost of each of the assembly's pieces."""
    shaping: Sequence[float]
    """The cost of cutting and milling each piece."""
    fasteners: float | None
    rest: float | None
    unpriced: Sequence[str]
    """The materials that have no price."""

    @property
    def making(self) -> float:
        """The sum of all known costs except those of the materials."""
        return math.fsum(filter(None, (*self.shaping, self.fasteners, self.rest)))

    @property
    def known(self) -> float:
        """The sum of all known costs."""
        return self.making + sum(filter(None, self.materials))

    @property
    def total(self) -> float | None:
        """The whole cost, if no price is missing."""
        return None if self.unpriced or self.rest is None else self.known

    @property
    def warnings(self) -> Iterator[Caution]:
        """Name what the cost leaves out."""
        if self.unpriced:
            yield Caution(
                Code.PRICE_MISSING,
                f"The cost leaves out the parts of {' and '.join(self.unpriced)}. Give each "
                "material the price of a kilogram, also lower_disc.material.",
            )
        if self.rest is None:
            yield Caution(
                Code.PRICE_MISSING,
                "The cost leaves out cutting, milling, fasteners and all that is bought. Give "
                "making.prices.",
            )


@dataclass(frozen=True)
class Tariff:
    """A study's prices, except those of the materials."""

    prices: MakingPrices | None = None
    area_price: float = 0.0
    lump_sum: float | None = None
    """The study's `design.making_price`, which is used if there are no `prices`."""

    @classmethod
    def of(cls, study: Study) -> Self:
        """Collect the prices from a study."""
        design = study.design or Design()
        lump_sum = design.making_price if "making_price" in design.model_fields_set else None
        area_price = study.optimize.area_price if study.optimize else 0.0
        return cls(study.making.prices, area_price, lump_sum)

    def costs(self, built: Assembly) -> Costs:
        """Return the cost of each line of the bill."""
        prices, parts = self.prices, list(zip(built.pieces, flats(built), strict=True))
        unpriced = dict.fromkeys(
            piece.material.name
            for piece, flat in parts
            if piece.material.price is None and not flat.is_bought
        )
        rest = prices.bought_parts if prices else self.lump_sum
        if self.area_price:
            rest = (rest or 0.0) + self.area_price * built.plate.area
        return Costs(
            materials=[
                None if piece.material.price is None else piece.mass * piece.material.price
                for piece, _ in parts
            ],
            shaping=[self._shaping(flat.cut_length, flat.milled_area) for _, flat in parts],
            fasteners=prices.per_fastener * built.fixings.count if prices else None,
            rest=rest,
            unpriced=list(unpriced),
        )

    def minimised(self, built: Assembly) -> float | None:
        """Return the exact cost that `estimate` approximates; None if a price is missing."""
        if self.prices is None:
            upper = stack_of(built.plate).cost(self.area_price)
            if upper is None or not (guard := built.plate.guard):
                return upper
            mass = sum(piece.mass for piece in built.pieces if piece.name in ("deck", "skirt"))
            return None if guard.material.price is None else upper + mass * guard.material.price
        return None if built.plate.is_shaped else self.costs(built).total

    def estimate(
        self, stack: Stack[Array], design: Design, throttled: Array, ribbed: Array, whole: bool
    ) -> Array | None:
        """Return the cost of many plates, continuous in their sizes; none if a price is missing.

        ``throttled`` and ``ribbed`` rise from 0 to 1 as a plate gets a throttle or needs ribs. A
        disc that is not kept ``whole`` may be cut into sectors. Without `prices`, only the upper
        disc and the area count. docs/guides/workshop.md gives the error.
        """
        upper, lower = stack.cost(self.area_price), design.lower_disc
        if self.prices is None or upper is None:
            return upper
        if lower.material.price is None:
            return None
        radius, edges = stack.annuli[-1].outer, [each.outer for each in stack.annuli[:-1]]
        below = stack.area * lower.thickness * lower.material.density
        routed = 1 - (1 - throttled) * (1 - ribbed)
        may_be_cut = (1 - throttled) * (not whole and stack.is_plain)
        upper_joints, lower_joints = (
            may_be_cut * _joints(mass / design.lift_limit) for mass in (stack.mass, below)
        )
        upper_joints = np.maximum(upper_joints, lower_joints)
        spacers = np.maximum(_spacers(radius) + _ROUNDED_UP * whole, _ON_A_PIECE)
        count = np.maximum(spacers, _ON_A_PIECE * upper_joints) + upper_joints
        screw = screw_for(_USUAL_RADIUS)
        # Each spacer needs these cuts: a slot in the lower disc, a hole in any liner, and two
        # circles if it is a loose part.
        loose = (1 - routed) * (screw.spacer + screw.clearance)
        each = screw.spacer + screw.flange * bool(edges) + loose
        # Each step between two liners is cut twice, and so is the band's length.
        circles = 2 * radius * (1 + throttled) + 2 * sum(edges) - (edges[-1] if edges else 0.0)
        cut = math.pi * (2 * circles + count * each) + 2 * radius * (upper_joints + lower_joints)
        pocket = np.max([0 * radius, *(edge * (edge < radius) for edge in edges)], axis=0)
        milled = math.pi * pocket**2 + routed * stack.area
        made = below * lower.material.price + self._shaping(cut, milled)
        return np.asarray(
            upper + made + self.prices.per_fastener * count + self.prices.bought_parts
        )

    def estimate_guarded(
        self, stack: Stack[Array], design: Design, guard: Guard, pitch: Array
    ) -> Array | None:
        """Return the cost as `estimate` does, for guarded plates with posts ``pitch`` apart."""
        upper, lower, radius = (
            stack.cost(self.area_price),
            design.lower_disc,
            stack.annuli[-1].outer,
        )
        if upper is None or guard.material.price is None:
            return None
        mass, posts, _ = likely_guard(guard, radius, pitch)
        upper = upper + mass * guard.material.price
        if self.prices is None or lower.material.price is None:
            return None if self.prices else upper
        below = stack.area * lower.thickness * lower.material.density * lower.material.price
        # Three discs and the skirt's two edges; the slots of deck and skirt; a post's five holes.
        slots = 2 * OPEN_SHARE * stack.area + math.tau * radius * guard.clearance
        screw = screw_for(_USUAL_RADIUS)
        holes = math.pi * (2 * screw.spacer + 3 * screw.clearance)
        cut = 5 * math.tau * radius + slots / guard.slot + posts * holes
        rest = self.prices.per_fastener * posts + self.prices.bought_parts
        return np.asarray(upper + below + self._shaping(cut, 0 * cut) + rest)

    def _shaping(self, cut: Size, milled: Size) -> Size:
        if self.prices is None:
            return 0 * cut
        return self.prices.cutting_per_m * cut + self.prices.milling_per_m2 * milled


def _spacers(radius: Array) -> Array:
    """Return the total number of spacers, as a smooth function of the plate's radius.

    They stand on n circles. The radius of circle k is (k + ½)/(n − ½) times that of the outer one.
    """
    pitches = _OUTER_CIRCLE * radius / WIDEST_PITCH
    circles = pitches + 1
    return np.asarray(math.tau * pitches * circles**2 / (2 * circles - 1))


def _joints(lifts: Array) -> Array:
    """Return the number of radial joints in a disc whose mass is ``lifts`` × the lifting limit.

    Up to the limit there is no joint, and just above it there are two. To keep the cost continuous,
    that step is spread from 1 to 1.1 times the limit.
    """
    masses, joints = zip(
        (1, 0), (1.1, 2), (1.5, 2), (MOST_SECTORS - 0.5, MOST_SECTORS), strict=True
    )
    return np.asarray(np.interp(lifts, masses, joints))
