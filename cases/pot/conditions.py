"""The pot's thermal boundary conditions, from the same code as the lumped heat loss."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Self

import numpy as np

from potherm.base import records
from potherm.base.files import write_record
from potherm.base.records import PlateInPot, Temperatures, Warnings
from potherm.foam.fields import Cells, Values
from potherm.physics.air import design_air
from potherm.site.envelope import conductances, u_value
from potherm.site.well_mixed import expected_water, open_loss, pot_of
from potherm.study.envelope import WATER_FILM
from potherm.study.model import Study

_FILE = "conditions.json"

UNRESOLVED_DIFFUSIVITY = 1e-4
"""Thermal diffusivity that is added on faces whose heat transfer law already includes the film,
m²/s. Such a face then has the temperature of the water beside it."""


@dataclass(frozen=True, kw_only=True)
class PlateFaces(PlateInPot):
    """A solved plate, with the temperatures of the faces that the pot's mesh cannot resolve."""

    zones: Mapping[str, Temperatures]
    warnings: Warnings
    changes: Sequence[str] = ()


@dataclass(frozen=True)
class PlateSource:
    """What a plate, solved in a ``bath``, gives to the pot: K for temperatures, W for heat.

    ``top_shape`` is the top's heat flux at ``radii``, on any scale. ``result`` is the plate's own.
    ``stored`` is the heat that its disc and its water hold above the bath, J, if a valve needs it.
    """

    bath: float
    outflow: float
    top: float
    rim: float
    radii: Sequence[float]
    top_shape: Sequence[float]
    result: PlateFaces
    stored: float = 0.0

    @property
    def heat(self) -> float:
        """What it conducts into the pot."""
        return self.top + self.rim

    @property
    def time_constant(self) -> float:
        """The time constant with which that heat follows a move of the valve, s."""
        return self.stored / self.heat


@dataclass(frozen=True)
class PotConditions:
    """The boundary values that change from one window of a run to the next.

    ``upper`` is the temperature of the water below the surface, K. ``storage`` is the heat that
    warms a pot whose thermostat is about to shut, W. The other values are for a time history: the
    time ``since`` which these conditions hold, the states of the valve and the lid, and
    ``plate_share``, the heat that the plate gives off ÷ its steady heat.
    """

    upper: float
    storage: float
    plate: PlateSource | None
    since: float | None = None
    valve_open: bool = True
    lid_off: bool = False
    plate_share: float = 1.0

    @property
    def into_plate(self) -> float:
        """The heat that warms the plate, W. It is negative while the plate cools."""
        return (self.valve_open - self.plate_share) * self.plate.heat if self.plate else 0.0

    def write(self, case: Path) -> None:
        """Keep these as the conditions of the case's latest window."""
        write_record(case / _FILE, records.to_record(self))

    @classmethod
    def read(cls, case: Path) -> Self:
        """Return the conditions of the case's latest window."""
        return records.read(cls, case / _FILE)


@dataclass(frozen=True)
class FaceLaw:
    """A face at T conducts ``flux + coefficient·(temperature − T)`` into the water, W/m²."""

    temperature: float
    coefficient: float = 0.0
    flux: float | Values = 0.0


def unresolved_patches(study: Study) -> list[str]:
    """Return the patches whose heat comes from a law that is stated for the bulk of the water."""
    pot = pot_of(study)
    return ["lid"] * pot.lid.open + ["plate", "rim"] * pot.has_plate


def face_conductivity(study: Study, patch: str) -> float:
    """Return the conductivity with which the solver carries heat across a patch, W/(m·K)."""
    water = expected_water(study)
    added = UNRESOLVED_DIFFUSIVITY * (patch in unresolved_patches(study))
    return water.conductivity + added * water.density * water.heat_capacity


def face_laws(study: Study, cells: Cells, conditions: PotConditions) -> dict[str, FaceLaw]:
    """Return the law of every patch but the outlet."""
    pot, plate, share = pot_of(study), conditions.plate, conditions.plate_share
    air = design_air(study.weather, pot.lid.open).temperature
    ua = conductances(pot, pot.lid.open)
    area = {name: float(patch.areas.sum()) for name, patch in cells.patches.items()}
    laws = {"lid": FaceLaw(air, ua["lid"] / area["lid"])}
    if pot.lid.open:
        laws["lid"] = FaceLaw(air, flux=-open_loss(study, conditions.upper) / area["lid"])
    for name, zone in (("wall", pot.wall), ("floor", pot.floor)):
        # The mesh resolves the water's film, so its part of the stated resistance is left out.
        without_film = 1 - u_value(zone) * min(zone.inside_resistance, WATER_FILM)
        covered = area.get("plate", 0.0) if name == "floor" else 0.0
        laws[name] = FaceLaw(air, ua[name] / (area[name] + covered) / without_film)
    carried = (
        study.feed.flow
        * conditions.valve_open
        * expected_water(study).heat_capacity
        / area["inlet"]
    )
    laws["inlet"] = FaceLaw(plate.outflow if plate else study.feed.temperature, carried)
    if plate:
        top = cells.patches["plate"]
        radii = np.linalg.norm(top.centres[:, :2] - pot.plate_centre, axis=1)
        shape = np.interp(radii, plate.radii, plate.top_shape)
        laws["plate"] = FaceLaw(plate.bath, flux=shape * share * plate.top / (shape @ top.areas))
        laws["rim"] = FaceLaw(plate.bath, flux=share * plate.rim / area["rim"])
    return laws
