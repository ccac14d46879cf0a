"""The rim of a throttled plate: a band with the holes, its seal, and the groove behind it.

The band hangs from the edge of the upper disc, and is of the same solid, so the two expand alike.
Its lower edge slides on a soft seal. Dams between neighbouring holes divide the groove. Without
them, water would flow round the rim, and the throttle would no longer even out the flow in the gap.

A plate of flat parts has a `Gasket` in place of band, seal and groove.
"""

import math
from dataclasses import dataclass

from potherm.construction.fixings import Ring, travel
from potherm.physics.plate.throttle import Holes
from potherm.study.design import LowerDisc
from potherm.study.materials import MATERIALS, Material
from potherm.study.plate import Plate

SEAL = Material(
    name="closed-cell EPDM sponge",
    conductivity=0.05,
    density=200,
    max_temperature=MATERIALS["epdm"].data.max_temperature,
)
SEAL_STOCK, SEAL_SQUEEZED = 3e-3, 2e-3
"""The seal's thickness as it is bought, and under the band, m."""

_BANDS = (1e-3, 0.8e-3, 0.5e-3)
_CHANNEL = 5e-3  # m, the groove's width at the lower disc's greatest expansion
_DAM_WIDTH, _DAM_SHARE = 3e-3, 0.8  # a dam's width in m; its length ÷ the groove's width
_ABOVE_HOLE, _BELOW_HOLE = 0.5e-3, 2e-3  # The holes lie high, so that air leaves by them.
_LEDGE = 2e-3
# The gasket's width in m; the holes' distance from the rim, in gasket widths; and the gasket's
# thickness as it is bought ÷ the gap.
_GASKET, _HOLES_INSIDE, _SQUEEZE = 0.01, 1.3, 1.25


def groove_radius(plate: Plate, lower: LowerDisc) -> float:
    """Return the radius at which the gap's floor ends, and with it any rib, m.

    >>> groove_radius(Plate(diameter=1.2, throttle=100), LowerDisc())
    0.59
    """
    if not plate.throttle:
        return plate.radius
    if plate.is_flat:
        return round(plate.radius - _HOLES_INSIDE * _gasket_width(plate), 6)
    return round(plate.radius - travel(plate, lower, plate.radius) - _channel(plate), 6)


def _gasket_width(plate: Plate) -> float:
    return min(_GASKET, round(0.1 * plate.radius, 3))


def _channel(plate: Plate) -> float:
    return min(_CHANNEL, round(0.02 * plate.radius, 4))


@dataclass(frozen=True)
class Rim:
    """The sizes of band, seal and groove, m."""

    plate: Plate
    lower: LowerDisc
    holes: Holes

    @property
    def band_thickness(self) -> float:
        """The band's thickness: at most half the bore, if a sheet that thin is available.

        The holes are sized for a thin wall.
        """
        return next((t for t in _BANDS if t <= self.holes.bore_m / 2 + 1e-9), _BANDS[-1])

    @property
    def skirt(self) -> float:
        """How far the band reaches below the upper disc."""
        return max(_ABOVE_HOLE + self.holes.bore_m + _BELOW_HOLE, self.plate.gap + 1e-3)

    @property
    def band_height(self) -> float:
        """The band's height, from the top of the upper disc to the seal."""
        return self.plate.thickness + self.skirt

    @property
    def band_length(self) -> float:
        """The band's length when it lies flat."""
        return math.pi * (self.plate.diameter + self.band_thickness)

    @property
    def hole_level(self) -> float:
        """Height of the holes' centres above the band's lower edge."""
        return self.skirt - _ABOVE_HOLE - self.holes.bore_m / 2

    @property
    def groove_radius(self) -> float:
        """Where the groove begins. It is open to the lower disc's edge."""
        return groove_radius(self.plate, self.lower)

    @property
    def groove_depth(self) -> float:
        """The groove's depth below the gap's floor."""
        return self.skirt + SEAL_SQUEEZED - self.plate.gap

    @property
    def dam_radius(self) -> float:
        """Where the dams end, and the seal begins."""
        return self.groove_radius + _DAM_SHARE * _channel(self.plate)

    @property
    def dam_width(self) -> float:
        """Width of a dam at its root. The first lies at 0°, and the holes midway between them."""
        return min(_DAM_WIDTH, math.pi * self.groove_radius / self.holes.count)

    @property
    def outer_radius(self) -> float:
        """Radius of the lower disc, which stays under the band when it shrinks."""
        moved = travel(self.plate, self.lower, self.plate.radius)
        return self.plate.radius + math.ceil((moved + _BANDS[0] + _LEDGE) * 1e3 - 1e-6) / 1e3

    @property
    def band_volume(self) -> float:
        """The band's volume without its holes, m³."""
        holes = self.holes.count * math.pi / 4 * self.holes.bore_m**2
        return (self.band_length * self.band_height - holes) * self.band_thickness

    @property
    def seal_area(self) -> float:
        """The area that the seal covers, m²."""
        return math.pi * (self.outer_radius**2 - self.dam_radius**2)

    @property
    def groove_area(self) -> float:
        """The area of the groove's floor, m²."""
        dams = self.holes.count * self.dam_width / (math.tau * self.groove_radius)
        return self.seal_area + (1 - dams) * math.pi * (self.dam_radius**2 - self.groove_radius**2)


@dataclass(frozen=True)
class Gasket:
    """A soft ring that closes the gap at the rim, and the holes in the upper disc inside it."""

    plate: Plate
    lower: LowerDisc
    holes: Holes

    @property
    def inner_radius(self) -> float:
        """The gasket's inner radius. Its outer radius is the plate's."""
        return self.plate.radius - _gasket_width(self.plate)

    @property
    def stock(self) -> float:
        """Its thickness as it is bought, in whole millimetres."""
        return math.ceil(_SQUEEZE * self.plate.gap * 1e3 - 1e-6) / 1e3

    @property
    def ring(self) -> Ring:
        """The places of the holes."""
        return Ring(groove_radius(self.plate, self.lower), self.holes.count)

    @property
    def volume(self) -> float:
        """The gasket's volume when it is squeezed, m³."""
        return math.pi * (self.plate.radius**2 - self.inner_radius**2) * self.plate.gap
