"""The plate that the readings were taken on, and its assessment with the law that they give."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from potherm.assess import OPTIMUM_ASSESSMENT
from potherm.assess.contact.assess import burn_time
from potherm.assess.result import Assessment
from potherm.base.errors import InputError
from potherm.base.records import read
from potherm.base.tables import celsius
from potherm.construction.supports import SpacerLayout
from potherm.measurements.convection.fit import LawFit
from potherm.measurements.convection.liners import LinerFit, with_liners
from potherm.measurements.convection.models import FrozenModel
from potherm.measurements.convection.remedy import less_feed
from potherm.measurements.convection.weakest_law import POOR_FIT_IN_NOISE, WeakestLaw
from potherm.physics.guard import heat_share
from potherm.readers.points import PlatePoints
from potherm.search import optimum
from potherm.search.optimum.plate import assessed_case
from potherm.search.optimum.stored import StoredOptimum
from potherm.study.case import PlateCase
from potherm.study.limits import (
    AGAINST_BURNS,
    CONTACT_TIME,
    STATED,
    TEMPERATURES,
    Limits,
)
from potherm.study.model import Study
from potherm.study.plate import Convection, Plate
from potherm.study.requirement import Steady

Rises = dict[Steady, float]

_FIGURES = "convection-assess"
_NEAR_LIMIT_K = 0.5
_ROUNDED_FLOW, _ROUNDED_K = 0.005, 0.051  # the error of a value that is typed with three digits


@dataclass(frozen=True)
class Tested:
    """A plate that has been built."""

    stated: PlateCase
    """The plate as drawn. Its feed and bath apply to rows of readings that give none."""
    assessed: PlateCase
    """The plate at that corner of the ranges at which it is assessed."""
    other_corners: tuple[PlateCase, ...] = ()
    """The assessed case with each of the other gaps, inlets and flow models in the ranges."""
    layout: SpacerLayout | None = None
    """The supports that it was drawn with, if they are known."""

    @classmethod
    def of(cls, study: Study, is_optimum: bool, out: Path) -> "Tested":
        """Return the study's own plate, or the optimum that is stored in ``out``."""
        if not is_optimum:
            return cls(study.case, study.case)
        stored = StoredOptimum.read(study, out, "fit")
        stored.require_same_conditions(out)
        if not (best := stored.optimum).feasible:
            path = out / optimum.TOPIC.file
            raise InputError(f"{path}: the search found no feasible plate, so none was built")
        layout = None
        if study.asks_for_assessment and (path := out / OPTIMUM_ASSESSMENT.file).is_file():
            layout = read(Assessment, path).weight.layout
        stated, assessed = stored.case, assessed_case(study, best, out)
        plates = (corner.applied_to(stated).plate for corner in study.ranges.corners(stated))
        others = dict.fromkeys(
            assessed.varied_by(_unmeasured(plate))
            for plate in plates
            if _unmeasured(plate) != _unmeasured(assessed.plate)
        )
        return cls(stated, assessed, tuple(others), layout)

    def limited_to(self, flow: float) -> "Tested":
        """Return the same plate, to be assessed at another ``flow`` in kg/s."""
        assessed, *others = (
            each.varied(flow=flow) for each in (self.assessed, *self.other_corners)
        )
        return replace(self, assessed=assessed, other_corners=tuple(others))

    def assessment(
        self,
        study: Study,
        weakest: WeakestLaw,
        liners: LinerFit | None,
        model: FrozenModel,
        out: Path,
    ) -> Assessment:
        """Assess each corner with the measured law and liners, and return the worst values.

        A corner that only breaks a limit against burns does not end the loop, because the advice
        to lower the flow must be enough for the hottest corner.
        """
        from potherm.assess.evidence import narrowest_gap
        from potherm.assess.run import assess_case  # which is slow to import

        found: Assessment | None = None
        for corner in (*self.other_corners, self.assessed):
            weak = corner.replace(bath=corner.bath.replace(convection=_as_stated(weakest, corner)))
            for factor, case, rises in self._lined(weak, liners, model):
                if found and (
                    _is_final(found) or not _may_pass_a_limit(found, rises, study.limits)
                ):
                    continue
                earlier = {q: v for q, v in found.values.items() if q in STATED} if found else None
                about, gap = study.with_case(case), narrowest_gap(study, self.stated.plate)
                found = assess_case(about, out, _FIGURES, None, None, self.layout, earlier, gap)
                source = ", the weakest that the readings allow"
                source += f"; liner conductivity {factor:.2f} × stated" if factor else ""
                found = replace(found, convection=f"{found.convection}{source}")
                if any(each.name in found.exceeded for each in AGAINST_BURNS):
                    found = replace(found, remedy=less_feed(case, found, study.limits, model))
        assert found is not None  # the first case is never skipped
        return found

    def _lined(
        self, case: PlateCase, liners: LinerFit | None, model: FrozenModel
    ) -> list[tuple[float | None, PlateCase, Rises | None]]:
        """Return a case for each end of the liners' interval, first the worse one for a foot.

        Liners that conduct better heat the centre, and those that conduct worse heat the rim. So
        the second case may have the higher peaks. It comes with the rise of each peak over the
        first case.
        """
        if liners is None:
            return [(None, case, None)]
        ends = {
            end: model.on_any_flow(case.varied(liners=with_liners(self.stated.plate, end).liners))
            for end in liners.interval
        }
        first, other = sorted(liners.interval, key=lambda end: burn_time(ends[end], CONTACT_TIME))
        rises = {peak: peak.of(ends[other]) - peak.of(ends[first]) for peak in TEMPERATURES}
        return [(first, ends[first].case, None), (other, ends[other].case, rises)]


def _as_stated(weakest: WeakestLaw, case: PlateCase) -> Convection:
    """Convert the measured law to the one that a study states, which is for a top without guard."""
    share = heat_share(case.plate.guard) if case.plate.guard else 1.0
    return weakest.law.replace(coefficient=weakest.coefficient_W_m2K / share)


def _unmeasured(plate: Plate) -> dict[str, object]:
    """Return those uncertain values of a plate which the readings leave uncertain."""
    sizes = {"gap": round(plate.gap, 9), "inlet_radius": round(plate.inlet_radius, 9)}
    return {**sizes, "gravity": plate.gravity, "turbulence": plate.turbulence}


def _is_final(found: Assessment) -> bool:
    """Tell whether a plate is unsafe in a way that less feed would not mend."""
    burns = {each.name for each in AGAINST_BURNS}
    return not (found.safe or (found.exceeded and burns.issuperset(found.exceeded)))


def _may_pass_a_limit(found: Assessment, rises: Rises | None, limits: Limits) -> bool:
    """Tell whether peaks with these ``rises`` may break a limit. With no rises given, they may."""
    return rises is None or any(
        rise > 0 and found.values.get(peak, 0.0) + rise + _NEAR_LIMIT_K > peak.limit(limits)
        for peak, rise in rises.items()
    )


def beyond_assessed(points: PlatePoints, assessed: PlateCase) -> str | None:
    """Say so if every run of the test had more flow, or a hotter feed, than was assessed."""
    flow, feed, _ = points.conditions.min(axis=0).tolist()
    if flow > assessed.feed.flow * (1 + _ROUNDED_FLOW):
        return (
            f"The test's flow of {flow * 60:.3g} kg/min is more than the "
            f"{assessed.feed.flow * 60:.3g} kg/min that was assessed. Set the flow limiter again."
        )
    if feed > assessed.feed.temperature + _ROUNDED_K:
        return (
            f"The test's feed of {celsius(feed)} is hotter than the "
            f"{celsius(assessed.feed.temperature)} that was assessed."
        )
    return None


def unexplained_heat(
    points: PlatePoints, fit: LawFit, assessment: Assessment, noise: float
) -> str | None:
    """Name a reading that is hotter than the fit, the assessed tilt and the noise can explain."""
    allowed = fit.fitted + POOR_FIT_IN_NOISE * noise
    if tilt := assessment.tilt:
        on_top = np.interp(points.radius, tilt.worst.radius_m, tilt.worst.top_rise_K)
        in_outflow = tilt.worst.outlet_bulk_max_K - assessment.plate.outlet_bulk_K
        allowed += np.where(np.isnan(points.radius), in_outflow, on_top).clip(min=0)
    worst = int(np.argmax(points.temperature - allowed))
    if (over := points.temperature[worst] - allowed[worst]) <= 0:
        return None
    radius = points.radius[worst]
    where = "in the outflow" if np.isnan(radius) else f"at {radius * 1e3:.4g} mm from the centre"
    return (
        f"The reading of {celsius(points.temperature[worst])} {where} is {over:.2f} K hotter than "
        "the assessed plate can be. Look for more tilt than stated, a loose liner or a blocked rim."
    )
