"""The reduced model's estimate of a plate, under the keys of a CFD result."""

from dataclasses import replace

import numpy as np

from potherm.base.cautions import Caution, Code
from potherm.base.errors import InputError
from potherm.construction.stack import stack_of
from potherm.physics.plate.reduced import estimate_plate
from potherm.physics.plate.regime import plate_regime
from potherm.postprocessing.plate.cautions import cautions
from potherm.postprocessing.plate.result import (
    PlateEstimate,
)
from potherm.postprocessing.plate.table_range import table_warnings
from potherm.runs.plate.identity import described
from potherm.study.case import PlateCase

_WARNING = Caution(
    Code.REDUCED_MODEL,
    "This is the reduced model's estimate, not CFD. It lacks the eddy behind the inlet, and "
    "usually puts the surface peak some kelvin too low. Do not size a plate by it.",
)
_CONSTANT = Caution(
    Code.REDUCED_MODEL,
    "The estimate has constant properties, though plate.properties is variable. In the CFD they "
    "raise the peaks by some tenths of a kelvin.",
)


def estimated_result(case: PlateCase, ph: float | None = None) -> PlateEstimate:
    """Return an estimate, which is marked as one and is never called feasible."""
    if case.plate.inlet_fillet:
        raise InputError(
            "plate.inlet_fillet: the reduced model cannot represent a rounded inlet. "
            "Solve this plate by CFD, without --fast."
        )
    if changes := case.changes.listed:
        raise InputError(
            f"the reduced model cannot represent this case's changes ({changes[0]:.80}). "
            "Solve it by CFD, without --fast."
        )
    stack = stack_of(case.plate)
    estimate = estimate_plate(case, stack)
    hottest_beyond = np.maximum.accumulate(estimate.underside[::-1])[::-1]
    result = PlateEstimate(
        **vars(described(case)),
        outlet_bulk_K=estimate.outlet_bulk_K,
        outlet_mean_K=estimate.outlet_mean_K,
        outlet_max_K=estimate.outlet_max_K,
        top_mean_K=estimate.top_mean_K,
        top_max_K=estimate.top_max_K,
        surface_max_K=estimate.surface_max_K,
        pressure_drop_Pa=estimate.pressure_drop_Pa,
        heat_W=estimate.heat,
        **vars(plate_regime(case, estimate.top_mean_K, estimate.outlet_bulk_K)),
        liner_max_K=[
            float(np.interp(inner, estimate.radius, hottest_beyond))
            for inner in map(stack.innermost, range(1, len(stack.solids)))
        ],
        warnings=[_WARNING],
    )
    disc_max = float(np.interp(stack.annuli[-1].inner, estimate.radius, hottest_beyond))
    found = cautions(case, result, disc_max, ph)
    found += table_warnings(case, estimate.surface_min_K, estimate.surface_max_K)
    constant = [_CONSTANT] * (case.plate.properties == "variable")
    return replace(result, warnings=[_WARNING, *constant, *found])
