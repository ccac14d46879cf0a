"""The pot: its shape and its envelope."""

import math
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, model_validator

from potherm.constants import ZERO_CELSIUS
from potherm.study.base import AnyCase, KeyProblem, Section, canonical
from potherm.study.envelope import FLOOR, LID, WALL, Floor, Lid, Zone
from potherm.study.units import LENGTH, WaterTemperature, within

Span = Annotated[float, LENGTH, within(0.5, 100, LENGTH)]
Depth = Annotated[float, LENGTH, within(0.2, 10, LENGTH)]

_SIZES = ("diameter", "length", "width", "depth")
_LEAST_STEP = 0.05  # m, of water above the seat
_LEAST_WELL = 0.3  # m, across the floor inside the seat


def _no_seat(value: Any) -> Any:
    said_no = isinstance(value, str) and canonical(value) in ("none", "no", "false", "off")
    return None if said_no or value is False else value


class Seat(Section):
    """A step that runs all round the wall. The defaults are those of the default pot."""

    width: Annotated[float, LENGTH, within(0.05, 10, LENGTH)] = 0.2
    """From the wall to the seat's edge."""
    height: Annotated[float, LENGTH, within(0.05, 10, LENGTH)] = 0.2
    """Above the floor."""


class Pot(Section):
    """A round or rectangular pot or pool.

    The defaults are the thesis's pot: steps of 0.5 m and 0.2 m. Its drawing is not available, so
    the diameter follows from its areas, and the seat's width from its volume of 2 m³.
    """

    shape: Annotated[Literal["round", "rectangular"], AnyCase] = "round"
    """The outline. Giving `length` and `width` makes it rectangular."""
    diameter: Span = 2.0
    """Inner diameter of a round pot, at the water's surface."""
    length: Span | None = None
    """Inner size of a rectangular pot, along x."""
    width: Span | None = None
    """Inner size of a rectangular pot, along y."""
    depth: Depth = 0.7
    """From the floor to the water's surface."""
    seat: Annotated[Seat | None, BeforeValidator(_no_seat)] = Seat.model_construct()
    """The seat, or `none`. A pot with any size of its own has a seat only if one is given."""
    temperature: WaterTemperature = ZERO_CELSIUS + 40
    """The temperature to be held; the default is the top of the thesis's thermostat range."""
    lid: Lid = LID
    wall: Zone = WALL
    floor: Floor = FLOOR

    @model_validator(mode="before")
    @classmethod
    def _implied(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        implied: dict[str, Any] = {}
        if any(data.get(name) is not None for name in _SIZES):
            implied["seat"] = None
        if data.get("length") is not None or data.get("width") is not None:
            implied["shape"] = "rectangular"
        return implied | data

    @model_validator(mode="after")
    def _one_shape(self) -> Self:
        for name in ("length", "width"):
            if self.shape == "rectangular" and getattr(self, name) is None:
                raise KeyProblem(name, "a rectangular pot needs both a length and a width")
            if self.shape == "round" and getattr(self, name) is not None:
                raise KeyProblem(name, "a round pot has a diameter, and no length or width")
        if self.shape == "rectangular" and "diameter" in self.model_fields_set:
            raise KeyProblem("diameter", "give a diameter, or a length and a width, but not both")
        return self

    @model_validator(mode="after")
    def _seat_fits(self) -> Self:
        if self.seat is None:
            return self
        highest, widest = self.depth - _LEAST_STEP, (min(self.spans) - _LEAST_WELL) / 2
        if self.seat.height > highest + 1e-9:
            raise KeyProblem(
                "seat.height",
                f"a seat {self.seat.height:g} m high is not under water {self.depth:g} m deep; "
                f"at most {highest:g} m is allowed",
            )
        if self.seat.width > widest + 1e-9:
            raise KeyProblem(
                "seat.width",
                f"a seat {self.seat.width:g} m wide leaves no floor in a pot {min(self.spans):g} m "
                f"across; at most {widest:g} m is allowed",
            )
        return self

    @property
    def spans(self) -> tuple[float, float]:
        """Sizes along x and y at the water's surface, m."""
        return self.length or self.diameter, self.width or self.diameter

    @property
    def well_spans(self) -> tuple[float, float]:
        """Sizes along x and y of the floor inside the seat, m."""
        inset = 2 * self.seat.width if self.seat else 0.0
        return self.spans[0] - inset, self.spans[1] - inset

    @property
    def well_depth(self) -> float:
        """Height of the seat, or zero without one, m."""
        return self.seat.height if self.seat else 0.0

    @property
    def surface_area(self) -> float:
        """Area of the water's surface, and of the lid, m²."""
        return self._area(self.spans)

    @property
    def floor_area(self) -> float:
        """Area of the floor together with the seat's top, m²."""
        return self.surface_area

    @property
    def wall_area(self) -> float:
        """Wetted area of the wall together with the seat's front, m²."""
        above = self._perimeter(self.spans) * (self.depth - self.well_depth)
        return above + self._perimeter(self.well_spans) * self.well_depth

    @property
    def volume(self) -> float:
        """Volume of the water, m³."""
        above = self.surface_area * (self.depth - self.well_depth)
        return above + self._area(self.well_spans) * self.well_depth

    def _area(self, spans: tuple[float, float]) -> float:
        return math.prod(spans) * (math.pi / 4 if self.shape == "round" else 1)

    def _perimeter(self, spans: tuple[float, float]) -> float:
        return sum(spans) * (math.pi / 2 if self.shape == "round" else 2)
