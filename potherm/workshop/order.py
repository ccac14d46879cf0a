"""The plate that is to be drawn, with all that is known of it."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

from potherm import store
from potherm.assess import OPTIMUM_ASSESSMENT
from potherm.assess.result import Assessment, Check
from potherm.base.cautions import Caution, Followed
from potherm.base.records import read
from potherm.construction.cost import Costs, Tariff
from potherm.construction.parts import Assembly
from potherm.physics.model import require_unshaped
from potherm.postprocessing.plate.result import SolvedPlate
from potherm.runs.plate.identity import read_result
from potherm.search.optimum.advice import followed_by
from potherm.search.optimum.plate import assessed_case, optimum_case
from potherm.search.optimum.result import Optimum
from potherm.study.case import PlateCase
from potherm.study.limits import PRESSURE_DROP, SURFACE
from potherm.study.model import Study
from potherm.study.requirement import Margin
from potherm.study.room import design_of
from potherm.workshop.unassessed import Unassessed


@dataclass(frozen=True)
class Order:
    """A plate that keeps its steady limits."""

    study: Study
    name: str
    """The name of its solved case."""
    case: PlateCase
    """The plate at its nominal sizes, and the flow that its throttle is stated for."""
    judged: PlateCase
    """The same at the corner of the ranges at which it was judged."""
    assessment: Assessment | None
    unassessed: Unassessed | None = None
    """What is known without an assessment."""
    remarks: Sequence[str] = ()
    """What each sheet must say in its title block."""
    followed: Followed = field(default_factory=dict)
    """What the search has found by following the advice of warnings."""

    @cached_property
    def built(self) -> Assembly:
        """Its parts, on the supports that were assessed."""
        require_unshaped(self.case.plate, "the drawing")
        layout = self.assessment.weight.layout if self.assessment else None
        return Assembly.of(self.case, design_of(self.study), layout)

    @cached_property
    def costs(self) -> Costs:
        """What its parts cost."""
        return Tariff.of(self.study).costs(self.built)

    @property
    def glue_line(self) -> float:
        """The part of each liner's depth that is adhesive, m. The metal stays as it was solved."""
        halves = (liner.thickness / 2 for liner in self.case.plate.liners)
        return min([self.study.making.glue_line, *halves])

    @property
    def checks(self) -> Sequence[Check]:
        """Each requirement that the plate was held to."""
        known = self.assessment or self.unassessed
        return known.checks if known else ()

    @property
    def warnings(self) -> Sequence[Caution]:
        """What those checks have warned of."""
        known = self.assessment or self.unassessed
        return known.warnings if known else ()

    def with_level_checks(
        self, margins: Sequence[Margin], hottest: SolvedPlate, pressed: SolvedPlate
    ) -> "Order":
        """Add the checks that apply even without an assessment, at the worst corners."""
        if self.assessment or self.case.plate.is_shaped:
            return self
        found = Unassessed.of(self.study, self.built, margins, (self.judged, hottest), pressed)
        return replace(self, unassessed=found)

    @property
    def refusal(self) -> str | None:
        """Why it must not be drawn, if that is so."""
        if self.assessment and not self.assessment.safe:
            return f"Do not build this plate. {self.assessment.verdict.removesuffix('.')}"
        return self.built.obstacle or (self.unassessed.refusal if self.unassessed else None)


def order_of(study: Study, optimum: Optimum, out: Path) -> Order:
    """Return the order for a feasible optimum, with its assessment if the study asks for one."""
    assessment = (
        read(Assessment, out / OPTIMUM_ASSESSMENT.file) if study.asks_for_assessment else None
    )
    cases = optimum_case(study, optimum), assessed_case(study, optimum, out)
    hottest, pressed = (
        read_result(store.case_folder(out, optimum.limits[each.name].name), study.limits)
        for each in (SURFACE, PRESSURE_DROP)
    )
    assert hottest.status == "converged"
    assert pressed.status == "converged"
    order = Order(study, optimum.plate.name, *cases, assessment, followed=followed_by(optimum))
    return order.with_level_checks([*optimum.margins.values()], hottest, pressed)
