"""The fasteners, which join the two discs at each spacer and let them expand differently."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from potherm.construction.properties import hot_strength, is_plastic, welded_strength
from potherm.construction.stack import stack_of
from potherm.study.design import LowerDisc
from potherm.study.guard import Guard
from potherm.study.materials import MATERIALS, Material
from potherm.study.plate import Plate

LEAST_WEB = 2e-3
"""The least thickness of the lower disc that must remain at a pocket, m."""

# Polypropylene expands by up to 160e-6/K and aluminium by 23e-6/K, and two metals differ by up to
# 15e-6/K. The slots allow for the whole plate to be 58 K warmer or colder than in the workshop.
_PLASTIC_STRAIN, _METAL_STRAIN = 0.008, 0.0009
_TRAVEL_STEP = 0.5e-3
_DEEPEST_THREAD = 0.012
_LEAST_THREAD = 1.2  # in diameters
_WASHERS = tuple(size * 1e-3 for size in (5, 7, 10, 15, 20, 25, 30, 40, 50, 60))
_PLAY = 1e-3
_SHEAR = 1 / math.sqrt(3)  # yield in shear ÷ yield in tension, after von Mises
_THREAD_FILL = 0.5  # the share of a thread's cylindrical surface that carries the shear
_STEEL = MATERIALS["stainless_316l"]
_LEAST_RADIUS = 8  # the least radius of a plate with M5 screws, in spacer diameters
_THREAD_SHARE = 2 / 3  # the share of the metal's thickness that a blind thread may take
_USUAL_STACK = 0.01  # m, of both discs, the gap and the washers
STANDOFF_WIDTH = 1.6
"""The width of a hexagonal post across its flats, in diameters of its thread."""
HEAD_WIDTH, HEAD_HEIGHT, WASHER_HEIGHT = 1.7, 0.7, 0.2
"""The sizes of a hexagon head or nut and of its washer, in diameters of the thread."""


@dataclass(frozen=True)
class Screw:
    """A metric screw or stud, with the diameters that go with it, m."""

    name: str
    diameter: float
    drill: float
    clearance: float
    flange: float
    """The diameter of a hole that clears the flange of a welded stud."""
    spacer: float
    head: float
    """The height of a head or a nut, with its washer."""


_M5 = Screw("M5", 5e-3, 4.2e-3, 5.5e-3, 7e-3, 12e-3, 5.5e-3)
_M2 = Screw("M2", 2e-3, 1.6e-3, 2.4e-3, 3e-3, 5e-3, 2.5e-3)


def screw_for(radius: float) -> Screw:
    """Return the screw that passes through each spacer of a plate with that ``radius``."""
    return _M5 if radius >= _LEAST_RADIUS * _M5.spacer else _M2


@dataclass(frozen=True)
class Fastener:
    """One way to join the discs."""

    name: str
    welded: bool
    """Whether it is welded to the upper disc. Otherwise it sits in a blind thread there."""
    holds: bool
    """Whether it passes through the lower disc and holds the upper one down. Otherwise it only
    keeps the upper disc from moving sideways."""
    stock: str
    """What to buy, apart from a washer."""


PIN = Fastener("pin", welded=False, holds=False, stock="set screw")
SCREW = Fastener("screw", welded=False, holds=True, stock="hexagon screw")
STUD = Fastener("stud", welded=True, holds=True, stock="weld stud, cut to length; lock nut")
POST = Fastener("post", welded=False, holds=True, stock="hexagon standoff, threaded at both ends")


def post_mass(screw: Screw, guard: Guard) -> float:
    """Return the mass of a guard's post with its two screws and its washers, kg.

    >>> round(post_mass(_M5, Guard(clearance=0.05, thickness=0.015)), 3)
    0.035
    """
    size = screw.diameter
    standoff = math.sqrt(3) / 2 * (STANDOFF_WIDTH * size) ** 2 * guard.clearance
    # without the length inside the standoff
    shanks = _circle(screw.drill) * (guard.thickness + _USUAL_STACK)
    heads = 2 * _circle(HEAD_WIDTH * size) * HEAD_HEIGHT * size
    washers = 3 * (_circle(4 * size) - _circle(screw.clearance)) * WASHER_HEIGHT * size
    return (standoff + shanks + heads + washers) * _STEEL.density


def _circle(diameter: float) -> float:
    return math.pi / 4 * diameter**2


@dataclass(frozen=True)
class Ring:
    """Evenly spaced spacers on a circle. The first lies half a pitch from the joint at 0°."""

    radius: float
    count: int

    @property
    def angles(self) -> list[float]:
        """The direction of each spacer from the centre, rad."""
        return [math.tau * (number + 0.5) / self.count for number in range(self.count)]


def travel(plate: Plate, lower: LowerDisc, radius: float) -> float:
    """Return how far one disc may move against the other at a ``radius``, either way, m.

    >>> travel(Plate(), LowerDisc(), 0.59), travel(Plate(), LowerDisc(material="al"), 0.59)
    (0.005, 0.0)
    """
    return sliding(plate.material, lower.material, radius)


def sliding(one: Material, other: Material, radius: float) -> float:
    """Return the `travel` at a ``radius`` between discs of any two materials, m."""
    if one.data == other.data:
        return 0.0
    strain = _PLASTIC_STRAIN if is_plastic(one) or is_plastic(other) else _METAL_STRAIN
    return math.ceil(strain * radius / _TRAVEL_STEP - 1e-9) * _TRAVEL_STEP


@dataclass(frozen=True)
class Fixings:
    """The fasteners. Each is fixed in the upper disc, and slides in a slot of the lower one."""

    plate: Plate
    lower: LowerDisc
    rings: Sequence[Ring]
    in_sectors: bool
    """Whether the upper disc is cut. Its sectors are then lowered into place, and not held."""
    clear_radius: float
    """The radius up to which the lower disc has its whole thickness."""

    @property
    def screw(self) -> Screw:
        """The screw size of the fasteners."""
        return screw_for(self.plate.radius)

    @property
    def count(self) -> int:
        """The number of fasteners."""
        return sum(ring.count for ring in self.rings)

    @cached_property
    def kind(self) -> Fastener:
        """The kind of fastener. A stud is used if a blind thread does not fit or is not allowed."""
        if self.plate.is_flat:
            return POST if self.plate.guard else STUD
        if self.in_sectors:
            return PIN
        least = _LEAST_THREAD * self.screw.diameter * (1 - 1e-9)
        return SCREW if all(self._thread(ring) >= least for ring in self.rings) else STUD

    def seat(self, ring: Ring) -> float:
        """Return the height above the upper disc's underside at which its metal begins.

        That is the depth of any liner at this ring. On a step between liners, the deeper side
        counts.
        """
        return stack_of(self.plate).depth_at(ring.radius - self.screw.flange / 2)

    def on_step(self, ring: Ring) -> bool:
        """Tell whether the fasteners of a ``ring`` stand on the edge of a liner's pocket."""
        return self.seat(ring) > stack_of(self.plate).depth_at(ring.radius + self.screw.flange / 2)

    def _thread(self, ring: Ring) -> float:
        return round(
            min(_DEEPEST_THREAD, (self.plate.thickness - self.seat(ring)) * _THREAD_SHARE), 4
        )

    def hole_depth(self, ring: Ring) -> float:
        """Return the depth of the holes from the underside. Only a guard's posts pass through."""
        if self.kind is POST:
            return self.plate.thickness
        return self.seat(ring) + (0.0 if self.kind.welded else self._thread(ring))

    @property
    def hole_diameter(self) -> float:
        """Diameter of the holes in the upper disc and its liners."""
        if self.kind is POST:
            return self.screw.clearance
        return self.screw.flange if self.kind.welded else self.screw.drill

    @property
    def clearance(self) -> float:
        """Width of the slots in the lower disc, and the bore of a loose spacer."""
        return self.screw.flange if self.kind.welded else self.screw.clearance

    def travel(self, ring: Ring) -> float:
        """Return how far a fastener can slide along the radius, either way."""
        return self._travels[ring]

    @cached_property
    def _travels(self) -> dict[Ring, float]:
        return {ring: travel(self.plate, self.lower, ring.radius) for ring in self.rings}

    @property
    def slot_depth(self) -> float:
        """Depth of the slots below the gap. Those of pins are blind, and so need no seal."""
        return self.lower.thickness - (LEAST_WEB if not self.kind.holds else 0.0)

    @property
    def washer(self) -> float:
        """Diameter of the sealing washers, which cover a slot wherever its fastener stands."""
        least = self.clearance + 4 * self.travel(self.rings[-1]) + _PLAY
        return next(size for size in _WASHERS if size >= least - 1e-9)

    @property
    def recess_diameter(self) -> float:
        """Diameter of the recesses in the underside, with room for the washer and a spanner."""
        return max(self.washer + 2 * self.travel(self.rings[-1]) + _PLAY, 3 * self.screw.diameter)

    @cached_property
    def recess_depth(self) -> float:
        """The recesses' depth. If possible a head ends flush, so its spacer rests on the floor."""
        size, first, last = self.recess_diameter, self.rings[0], self.rings[-1]
        room = min(
            2 * (first.radius - self.plate.inlet_radius),
            2 * (self.clear_radius - last.radius),
            *(2 * ring.radius * math.sin(math.pi / ring.count) for ring in self.rings),
        )
        if not self.kind.holds or size >= room or self.plate.is_flat:
            return 0.0
        return min(self.screw.head, self.lower.thickness - LEAST_WEB)

    @property
    def proud(self) -> float:
        """How far the heads stand out below the lower disc."""
        return 0.0 if not self.kind.holds else self.screw.head - self.recess_depth

    @property
    def material(self) -> Material:
        """The fasteners' material. A stud is welded on, so it has the upper disc's material."""
        return self.plate.material if self.kind.welded else _STEEL

    def strength(self, ring: Ring) -> tuple[float, str]:
        """Return the tensile force (N) at which a fastener of a ``ring`` yields, and where it does.

        A shank carries σ·π·d²/4, where d is its thread's core diameter. A sheet of thickness t
        shears along a circle of diameter d at the force (σ/√3)·π·d·t. At a weld, σ is the yield
        strength beside the weld.
        """
        if not self.kind.holds:
            return 0.0, "a pin, which holds nothing down"
        screw, disc = self.screw, self.plate.material
        core, web = math.pi / 4 * screw.drill**2, self.lower.thickness - self.recess_depth

        def sheared(stress: float, diameter: float, thickness: float) -> float:
            return _SHEAR * stress * math.pi * diameter * thickness

        below = sheared(hot_strength(self.lower.material), self.washer, web)
        found = {"the lower disc under a washer": below}
        if self.kind.welded:
            metal = self.plate.thickness - self.seat(ring)
            found["a stud's weld"] = welded_strength(disc) * core
            found["the metal over a stud"] = sheared(welded_strength(disc), screw.diameter, metal)
        elif self.kind is POST:
            found["a screw's shank"] = hot_strength(self.material) * core
            foot = STANDOFF_WIDTH * screw.diameter
            found["the sheet under a post"] = sheared(
                hot_strength(disc), foot, self.plate.thickness
            )
        else:
            thread = _THREAD_FILL * self._thread(ring)
            found["a screw's shank"] = hot_strength(self.material) * core
            found["a thread in the disc"] = sheared(hot_strength(disc), screw.diameter, thread)
        return min((force, place) for place, force in found.items())

    def length(self, ring: Ring) -> float:
        """Return the length of a shank: from its end in the upper disc to its head or other end."""
        inside = self.hole_depth(ring) + self.plate.gap + self.slot_depth
        if self.kind.welded:
            return inside + self.proud
        if self.kind is POST:  # with two washers, and enough for the standoff's thread
            return math.ceil((inside + 2 * self.screw.diameter) / 2e-3) * 2e-3
        washer = self.screw.head - HEAD_HEIGHT * self.screw.diameter if self.kind.holds else 0.0
        return math.floor((inside - self.recess_depth + washer - _PLAY) * 1e3 + 1e-6) / 1e3

    @property
    def mass(self) -> float:
        """The mass of all fasteners, with shank, head and washer taken as plain cylinders, kg."""
        if guard := self.plate.guard:
            return self.count * post_mass(self.screw, guard)
        size = self.screw.diameter
        volume = _circle(size) * sum(ring.count * self.length(ring) for ring in self.rings)
        if self.kind.holds:
            head = _circle(HEAD_WIDTH * size) * HEAD_HEIGHT * size
            volume += self.count * (head + _circle(self.washer) * WASHER_HEIGHT * size)
        return volume * self.material.density
