"""The checks that a plate must pass to be drawn, even if its study asks for no assessment."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Self

from potherm.assess.bending.disc import assumed_properties
from potherm.assess.bending.pressure import Lift
from potherm.assess.checks import parts_check
from potherm.assess.parts import PARTS_MODEL, Parts
from potherm.assess.result import Check
from potherm.assess.verdict import exceeded_in_words
from potherm.base.cautions import Caution, Code
from potherm.base.tables import celsius
from potherm.construction.parts import Assembly
from potherm.construction.properties import why_not_bendable
from potherm.postprocessing.plate.result import SolvedPlate
from potherm.study.case import PlateCase
from potherm.study.limits import FASTENERS, OPENING, STRESS
from potherm.study.model import Study
from potherm.study.requirement import Margin
from potherm.study.sizes import GAP


@dataclass(frozen=True)
class Unassessed:
    """The checks of a level, uncovered plate: its limits, its parts, and the feed's pressure."""

    checks: Sequence[Check]
    warnings: Sequence[Caution]
    unjudged: str | None
    """Why it is not known whether the plate holds the feed's pressure."""

    @classmethod
    def of(
        cls,
        study: Study,
        built: Assembly,
        margins: Sequence[Margin],
        hottest: tuple[PlateCase, SolvedPlate],
        pressed: SolvedPlate,
    ) -> Self:
        """Check the parts at the ``hottest`` corner, and the fasteners at the highest pressure.

        ``pressed`` is the solved corner with the greatest pressure drop.
        """
        parts = Parts.of(study, *hottest)
        # Nothing is called safe here. So an unknown rating gets a warning, and no value is assumed.
        rated = replace(
            parts, hot=[each for each in parts.hot if each.material.data.max_temperature]
        )
        bounds = study.limits.bounds(PARTS_MODEL.readers)
        checks = [Check.of(margin, "level, and uncovered") for margin in margins]
        checks += [parts_check(each, rated) for each in PARTS_MODEL.margins(rated, bounds).values()]
        warnings = [*parts.disputes, *_unrated(parts)]

        plate, profiles = built.plate, pressed.profiles
        lift = Lift(plate, profiles.radius_m, profiles.pressure_Pa, built.design)
        if lift.force <= 0:  # the disc's own weight holds it down
            return cls(checks, warnings, None)
        lifted = f"the feed lifts the upper disc with {lift.force:,.0f} N more than its weight"
        if not built.fixings.kind.holds:
            loose = "it is cut into sectors, which lie loose. Raise design.lift_limit"
            return cls(checks, warnings, f"{lifted}, and {loose}")
        if reason := why_not_bendable(plate.material):
            return cls(checks, warnings, f"{lifted}, and {reason}")
        found = lift.on(built.supports)
        for each, share, place in (
            (STRESS, found.yield_share, "in the upper disc"),
            (FASTENERS, found.fastener_share or 0.0, f"in {found.fastener_place}"),
        ):
            check = Check.of(Margin(each, share, each.fixed), f"{place}, under the feed's pressure")
            checks.append(replace(check, found=f"{check.found} of yield"))
        if found.opening_m > OPENING.fixed * plate.gap:
            text = (
                f"The feed's pressure widens the gap by {GAP.spelt(round(found.opening_m, 5))} "
                "between the spacers, which the CFD leaves out. An assessment places more spacers."
            )
            warnings.append(Caution(Code.DISC_UPLIFT, text))
        return cls(checks, [*warnings, *assumed_properties(plate, built.design)], None)

    @property
    def refusal(self) -> str | None:
        """Why the plate must not be drawn, if that is so."""
        if reason := exceeded_in_words(self.checks) or self.unjudged:
            return f"Do not build this plate: {reason}"
        return None


def _unrated(parts: Parts) -> Iterator[Caution]:
    for part in parts.hot:
        if part.material.data.max_temperature is None and part.excess > 0:
            yield Caution(
                Code.LIMIT_NOT_CHECKED,
                f"The service temperature of {part.label} was not checked, and it reaches "
                f"{celsius(part.peak)}: {part.remedy}.",
            )
