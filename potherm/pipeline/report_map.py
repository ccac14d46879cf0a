"""The design map's content: the solved plates, and the optimiser's model between them."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np
from pydantic import ValidationError
from scipy.interpolate import RectBivariateSpline

from potherm.errors import ComputationError
from potherm.files import Record
from potherm.optimizer.space import Design, Space
from potherm.optimizer.surrogate import Surrogate, scaled
from potherm.pipeline.plate_case import case_name
from potherm.postprocessing.figures.design_map import Extent, Landscape
from potherm.postprocessing.verdict import LIMITED, Limited
from potherm.study.case import Conditions, PlateCase
from potherm.study.plate import Limits
from potherm.study.search import Optimize

_SIZES = ("diameter", "thickness")
_MOST_EVIDENCE = 100  # the model's cost grows with the cube of this
_DRAWN_NODES = 120


def design_of(row: Record) -> Design:
    """Return a case's place on the map."""
    return tuple(row[f"{name}_m"] for name in _SIZES)


def is_resized(base: PlateCase, row: Record) -> bool:
    """Tell whether a case differs from ``base`` in no more than diameter and thickness."""
    try:
        resized = base.varied(**dict(zip(_SIZES, design_of(row), strict=True)))
    except ValidationError:
        return False
    return bool(case_name(resized) == row["name"])


def extent_around(designs: Sequence[Design], base: PlateCase, room: float) -> Extent:
    """Return the range of ``designs``, widened by a share of itself where such a plate can be."""
    ranges = []
    for name, sizes in zip(_SIZES, np.transpose(designs), strict=True):
        ends = [float(sizes.min()), float(sizes.max())]
        step = room * (ends[1] - ends[0]) or room * 4 * ends[0]
        for side, wider in enumerate((max(ends[0] - step, ends[0] * 0.6), ends[1] + step)):
            with suppress(ValidationError):
                base.varied(**{name: wider})
                ends[side] = wider
        ranges.append((ends[0], ends[1]))
    return ranges[0], ranges[1]


def landscape(
    worst: dict[Limited, PlateCase],
    cases: Sequence[Record],
    limits: Limits,
    extent: Extent,
    nodes: int,
) -> Landscape | None:
    """Model each limited quantity under the conditions of its ``worst`` case, through ``cases``.

    The model is evaluated at ``nodes`` sizes each way. There is none where it cannot cover the map.
    """
    sampled = [np.geomspace(*ends, nodes) for ends in extent]
    drawn = [np.linspace(*ends, _DRAWN_NODES) for ends in extent]
    targets = [getattr(limits, quantity.name) for quantity in LIMITED]
    excess = {}
    for base in set(worst.values()):
        evidence = [
            (design_of(row), tuple(row[quantity.key] for quantity in LIMITED))
            for row in _thinned([r for r in cases if is_resized(base, r)], base)
        ]
        try:
            space = Space(base, Optimize(diameter=extent[0], thickness=extent[1]))
            model = Surrogate(space, Conditions(), evidence)
            values = np.array([[model.predict((d, t)) for t in sampled[1]] for d in sampled[0]])
        except (ValidationError, ComputationError):
            return None
        values -= scaled(targets, space, Conditions())
        for number, quantity in enumerate(LIMITED):
            if worst[quantity] == base:
                spline = RectBivariateSpline(*map(np.log, sampled), values[..., number])
                excess[quantity] = spline(*map(np.log, drawn)).T
    plate = base.plate
    mass = plate.mass * np.outer(drawn[1] / plate.thickness, (drawn[0] / plate.diameter) ** 2)
    return Landscape(drawn[0], drawn[1], mass, {q: excess[q] for q in LIMITED})


def _thinned(cases: Sequence[Record], base: PlateCase) -> list[Record]:
    """Keep the converged cases nearest to ``base``, and an even spread of the others."""
    centre = [getattr(base.plate, name) for name in _SIZES]
    converged = sorted(
        (row for row in cases if row["status"] == "converged"),
        key=lambda row: float(np.linalg.norm(np.log(np.divide(design_of(row), centre)))),
    )
    near, far = converged[: _MOST_EVIDENCE // 4], converged[_MOST_EVIDENCE // 4 :]
    return near + far[:: len(far) // (_MOST_EVIDENCE - len(near)) + 1]
