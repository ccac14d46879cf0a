"""The upper disc as layers of solids at each radius.

This is the only code that turns a study's plate into layers and masses. The mesh, the fast models,
the bending, the cost and the drawing all read a `Stack`.

::

    +---------------------------------------------+
    |              the disc's own solid (0)       |
    +-----------+                                 |
    |  liner 2  +---------------+                 |
    |           |    liner 1    |                 |
    +-----------+---------------+-----------------+  the underside, at height 0
    axis          an annulus                    rim

A profile gives the disc another thickness and gap at each radius. It is level over any liners.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate, pairwise
from typing import Generic, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from potherm.study.materials import Material
from potherm.study.plate import Plate

Array = NDArray[np.float64]
Size = TypeVar("Size", float, Array)
"""A length of one plate, or that length of each of many plates."""

OWN = 0
"""The number of the disc's own solid, which is its top at every radius."""
_NO_WIDTH = 1e-12  # m


@dataclass(frozen=True)
class Solid:
    """One part of the upper disc."""

    label: str
    """What messages call it."""
    key: str
    """The key of the study that states it."""
    material: Material
    joint: float = 0.0
    """The thermal resistance of the joint on its top, m²·K/W."""


@dataclass(frozen=True)
class Annulus(Generic[Size]):
    """The part of the disc between two radii, within which the layers do not change."""

    inner: Size
    outer: Size
    layers: Sequence[tuple[int, Size]]
    """The number and the thickness of each solid below the disc's own, from the underside up."""

    @property
    def depth(self) -> Size:
        """How far those layers reach into the disc, m."""
        return sum((thickness for _, thickness in self.layers), 0 * self.outer)


@dataclass(frozen=True)
class Contour(Generic[Size]):
    """The upper disc's thickness and the gap below it, as piecewise linear functions of radius."""

    corners: Sequence[tuple[Size, Size, Size]]
    """The radius, thickness and gap at each corner, from the axis outward. In a `Stack`, the last
    corner is at the rim."""

    def up_to(self: "Contour[Array]", rim: Array) -> "Contour[Array]":
        """Return the contours of many plates, each cut off or extended to its ``rim``."""
        radii = np.minimum([*(corner[0] for corner in self.corners), rim], rim)
        return Contour(list(zip(radii, *self.at(radii), strict=True)))

    @property
    def volume(self) -> Size:
        """The upper disc's volume, m³: the integral of 2π·r·t over the radius."""
        rings = (
            math.pi / 3 * (b - a) * (inner * (2 * a + b) + outer * (a + 2 * b))
            for (a, inner, _), (b, outer, _) in pairwise(self.corners)
        )
        return sum(rings, 0 * self.corners[0][1])

    def at(self, radii: ArrayLike) -> tuple[Array, Array]:
        """Return the thickness and the gap at some radii. The last index selects the plate."""
        radii = np.asarray(radii, float)
        thickness, gap = (size + 0 * radii for size in self.corners[0][1:])
        for (a, *inner), (b, *outer) in pairwise(self.corners):
            share = ((radii - a) / np.maximum(b - a, _NO_WIDTH)).clip(0, 1)
            thickness = thickness + share * (outer[0] - inner[0])
            gap = gap + share * (outer[1] - inner[1])
        return thickness, gap


@dataclass(frozen=True)
class Fillet:
    """The rounded edge between the feed pipe and the lower disc, whose face is at height 0."""

    bore: float
    """The pipe's radius."""
    radius: float
    """The radius of the rounding; 0 for a sharp edge."""

    @property
    def depth(self) -> float:
        """How far the middle of its arc lies below the face, and outside the bore."""
        return self.radius * (1 - math.sqrt(0.5))

    @property
    def volume(self) -> float:
        """The volume that the rounding removes from the edge, m³, by Pappus's theorem."""
        area, moment = 1 - math.pi / 4, 5 / 6 - math.pi / 4  # of a unit square less its quadrant
        return math.tau * self.radius**2 * (self.bore * area + self.radius * moment)

    def floor(self, radii: ArrayLike) -> Array:
        """Return the height of the lower disc's face at radii outside the bore."""
        return -self._receded(np.subtract(radii, self.bore))

    def wall(self, heights: ArrayLike) -> Array:
        """Return the pipe's radius at heights below the face."""
        return self.bore + self._receded(np.negative(heights))

    def _receded(self, from_edge: Array) -> Array:
        to_end = (self.radius - from_edge).clip(0, self.radius)
        return np.asarray(self.radius - np.sqrt(self.radius**2 - to_end**2))


@dataclass(frozen=True)
class Stack(Generic[Size]):
    """The solids of an upper disc, and where each one lies."""

    solids: Sequence[Solid]
    """The disc's own, and then each liner from the widest."""
    annuli: Sequence[Annulus[Size]]
    """From the axis to the rim. The last is bare, and has no width if a liner reaches the rim."""
    thickness: Size
    """The disc's thickness on the axis."""
    profile: Contour[Size] | None = None
    """None if the thickness and the gap do not change with the radius."""

    @property
    def is_plain(self) -> bool:
        """Whether the disc is of one solid."""
        return len(self.solids) == 1

    @property
    def area(self) -> Size:
        """The area of the top as seen from above, m²."""
        return math.pi * self.annuli[-1].outer ** 2

    @property
    def masses(self) -> list[Size]:
        """The mass of each solid, kg."""
        volumes: list[Size] = [0 * self.thickness for _ in self.solids]
        for annulus in self.annuli:
            for number, thickness in annulus.layers:
                ring = math.pi * (annulus.outer**2 - annulus.inner**2) * thickness
                volumes[number] = volumes[number] + ring
        own, *others = (solid.material.density for solid in self.solids)
        whole = own * self.profile.volume if self.profile else own * self.area * self.thickness
        masses = [whole - own * sum(volumes)]
        for density, volume in zip(others, volumes[1:], strict=True):
            masses.append(density * volume)
        return masses

    @property
    def mass(self) -> Size:
        """The mass of the whole disc, kg."""
        return sum(self.masses, 0 * self.thickness)

    def cost(self, area_price: float) -> Size | None:
        """Return each mass × its price, plus the area × its price; none if a price is missing."""
        total = 0 * self.thickness
        for solid, mass in zip(self.solids, self.masses, strict=True):
            if solid.material.price is None:
                return None
            total = total + mass * solid.material.price
        return total + self.area * area_price

    def resistance(self, annulus: Annulus[Size]) -> Size:
        """Return the resistance of an annulus's layers and joints, Σ(t/k + R), in m²·K/W."""
        solids = [(self.solids[number], thickness) for number, thickness in annulus.layers]
        each = (
            thickness / solid.material.conductivity + solid.joint for solid, thickness in solids
        )
        return sum(each, 0 * self.thickness)

    # The methods below are for one plate, not for arrays of plates.

    def sizes_at(self: "Stack[float]", radii: Array, gap: float) -> tuple[Array, Array]:
        """Return the thickness and the gap at some radii, given the ``gap`` of a level plate."""
        if self.profile:
            return self.profile.at(radii)
        return np.full_like(radii, self.thickness), np.full_like(radii, gap)

    def steps(self: "Stack[float]") -> list[float]:
        """Return the radii at which the layers change, from the axis."""
        return [annulus.outer for annulus in self.annuli[:-1]]

    def tops(self: "Stack[float]") -> list[float]:
        """Return the height of each solid's highest point above the underside."""
        tops = [self.thickness, *[0.0] * (len(self.solids) - 1)]
        for number, _, (_, top) in self.blocks():
            tops[number] = max(tops[number], top)
        return tops

    def blocks(self: "Stack[float]") -> list[tuple[int, Annulus[float], tuple[float, float]]]:
        """Return each layer of each annulus: its solid, that annulus, and its bottom and top."""
        return [
            (number, annulus, heights)
            for annulus in reversed(self.annuli)
            for (number, _), heights in zip(
                annulus.layers, pairwise(_heights(annulus)), strict=True
            )
        ]

    def innermost(self: "Stack[float]", solid: int) -> float:
        """Return the least radius of a solid below the disc's own."""
        return min(annulus.inner for number, annulus, _ in self.blocks() if number == solid)

    def depth_at(self: "Stack[float]", radius: float) -> float:
        """Return how deep the layers reach into the disc at a ``radius``, m."""
        return next((annulus.depth for annulus in self.annuli if radius < annulus.outer), 0.0)

    def solid_at(self: "Stack[float]", radii: ArrayLike, heights: ArrayLike) -> NDArray[np.intp]:
        """Return the number of the solid at each radius (first index) and each height."""
        radii, heights = np.asarray(radii), np.asarray(heights)
        numbers = np.full((radii.size, heights.size), OWN, np.intp)
        for number, annulus, (bottom, top) in self.blocks():
            within = (annulus.inner <= radii) & (radii < annulus.outer)
            numbers[np.ix_(within, (bottom <= heights) & (heights < top))] = number
        return numbers

    def conductivities(self, numbers: NDArray[np.intp]) -> Array:
        """Return the conductivity of the solids with these numbers, W/(m·K)."""
        return np.array([solid.material.conductivity for solid in self.solids])[numbers]

    def joints(self, numbers: NDArray[np.intp]) -> Array:
        """Return the resistance on top of each cell of `solid_at`, m²·K/W; 0 within a solid."""
        joints = np.array([solid.joint for solid in self.solids])[numbers]
        joints[:, :-1] *= numbers[:, 1:] != numbers[:, :-1]
        return joints

    def against_plain(self: "Stack[float]", edges: Array) -> tuple[Array, Array]:
        """Compare each ring between these ``edges`` with the same ring of a disc without liners.

        Return the added resistance to upward heat flow (m²·K/W), and the share of the radial
        conductance that remains. Both are means over the ring's area.
        """
        own = self.solids[OWN].material.conductivity
        added, share = np.zeros(edges.size - 1), np.ones(edges.size - 1)
        for annulus in self.annuli:
            covered = np.diff(edges.clip(annulus.inner, annulus.outer) ** 2) / np.diff(edges**2)
            sheet = sum(self.solids[n].material.conductivity * t for n, t in annulus.layers)
            added += covered * (self.resistance(annulus) - annulus.depth / own)
            share -= covered * (annulus.depth - sheet / own) / self.thickness
        return added, share


def _heights(annulus: Annulus[float]) -> list[float]:
    return list(accumulate((thickness for _, thickness in annulus.layers), initial=0.0))


@lru_cache(maxsize=256)
def stack_of(plate: Plate) -> Stack[float]:
    """Return the upper disc of a plate.

    >>> stack = stack_of(Plate(liners={"diameter": "20 cm", "thickness": "2 mm"}))
    >>> stack.steps(), stack.depth_at(0.05), round(stack.mass, 2)
    ([0.1], 0.002, 12.51)
    """
    liners = [(liner.radius, liner.thickness) for liner in plate.liners]
    profile = None if plate.is_level else Contour[float](plate.shape)
    return resized_stack(plate, plate.radius, plate.thickness, liners, profile)


def fillet_of(plate: Plate) -> Fillet:
    """Return the edge of a plate's inlet."""
    return Fillet(plate.inlet_radius, plate.inlet_fillet)


def resized_stack(
    plate: Plate,
    radius: Size,
    thickness: Size,
    liners: Sequence[tuple[Size, Size]],
    profile: Contour[Size] | None = None,
) -> Stack[Size]:
    """Return the upper disc of a plate with other sizes, which may be arrays of many plates' sizes.

    ``liners`` gives a radius and a depth for each of the plate's liners. Without a ``profile``
    the disc has a constant thickness, even if the plate has a profile.
    """
    solids = [Solid("the upper disc", "plate.material", plate.material)]
    solids += [
        Solid(f"the liner of {liner}", "plate.liners", liner.material, liner.resistance)
        for liner in plate.liners
    ]
    annuli: list[Annulus[Size]] = []
    inner = 0 * radius
    for number, (outer, depth) in reversed(list(enumerate(liners, 1))):
        annuli.append(Annulus(inner, outer, [(number, depth)]))
        inner = outer
    annuli.append(Annulus(inner, radius, []))
    return Stack(solids, annuli, thickness, profile)
