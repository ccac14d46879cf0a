"""Whether a plate needs a sector, and the sector that is solved for it unless one is stated."""

import math
from dataclasses import replace

import numpy as np

from potherm.physics.plate.regime import ONSET_OF_ROLLS, local_rayleigh
from potherm.postprocessing.plate.result import SolvedPlate
from potherm.runs.plate.roll_growth import roll_growth
from potherm.study.case import PlateCase
from potherm.study.plate import REFINEMENT

_MARGIN = 0.8  # on the onset, for the mesh's error and a profile that is not fully developed
# A factor on the Rayleigh number. It covers that margin, and water that is hotter than its mean.
_RAISED = 1.5
MOST_GROWTH = 1.0
"""Rolls do not form if the bound N on their growth factor e^N is at most this; see
docs/models/rolls.md."""
_GAPS_AT_THE_RIM = 5
_NARROWEST, _WIDEST = 0.1, 30.0  # degrees
_ROLL_PATTERN_K = 2.0  # the change in the outflow's peak from one pattern of rolls to another


def gap_rayleigh(case: PlateCase, wedge: SolvedPlate) -> float:
    """Return the largest local Rayleigh number in the solved ``wedge`` of ``case``."""
    return local_rayleigh(case, wedge.profiles.bulk_K, wedge.profiles.interface_K)


def is_near_onset(case: PlateCase, wedge: SolvedPlate) -> bool:
    """Tell whether rolls could grow anywhere in the solved ``wedge``, under the worst ceiling."""
    return gap_rayleigh(case, wedge) > _MARGIN * ONSET_OF_ROLLS


def growth_bound(case: PlateCase, wedge: SolvedPlate) -> float:
    """Return the `roll_growth` of the solved ``wedge``, at a Rayleigh number raised for safety."""
    excess = np.subtract(wedge.profiles.bulk_K, wedge.profiles.interface_K)
    return roll_growth(case, wedge.profiles.radius_m, _RAISED * excess)


def rolls_can_form(case: PlateCase, wedge: SolvedPlate) -> bool:
    """Tell from the solved ``wedge`` of ``case`` whether a sector might find rolls."""
    described = not case.changes.physical
    return is_near_onset(case, wedge) and (not described or growth_bound(case, wedge) > MOST_GROWTH)


def sector_case(case: PlateCase) -> PlateCase:
    """Return ``case`` as a sector five gaps wide at the rim, on the next coarser mesh.

    A case that states its own sector is returned as it is.

    >>> round(math.degrees(sector_case(PlateCase()).plate.sector), 2)
    2.73
    """
    plate = case.plate
    if plate.sector:
        return case
    degrees = float(f"{math.degrees(_GAPS_AT_THE_RIM * plate.shape[-1].gap / plate.radius):.3g}")
    angle = math.radians(min(max(degrees, _NARROWEST), _WIDEST))
    return case.varied(sector=angle, resolution=min(plate.resolution, 1 / REFINEMENT))


def with_any_pattern(sector: SolvedPlate, wedge: SolvedPlate) -> SolvedPlate:
    """Raise a sector's outflow peak by what another pattern of its rolls might add."""
    if sector.rolls is None or sector.rolls.start_radius_m is None:
        return sector
    # Weak rolls change the outflow little, and so does their pattern.
    pattern = min(_ROLL_PATTERN_K, abs(wedge.outlet_max_K - sector.outlet_max_K))
    return replace(sector, outlet_max_K=sector.outlet_max_K + pattern)
