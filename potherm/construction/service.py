"""Each part of a plate at its hottest place, against its material's service temperature."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from potherm.base.cautions import Caution
from potherm.construction.properties import is_plastic, service_temperature
from potherm.construction.stack import stack_of
from potherm.study.case import PlateCase
from potherm.study.design import LowerDisc
from potherm.study.materials import MATERIALS, Material, material_warnings


@dataclass(frozen=True)
class HotPart:
    """One part, at its hottest place."""

    label: str
    key: str | None
    """The key of the study that states its material, if one does."""
    material: Material
    peak: float
    """Its highest temperature, K."""

    @property
    def rating(self) -> float:
        """Its highest service temperature, K."""
        return service_temperature(self.material)

    @property
    def excess(self) -> float:
        """How far its peak is above its service temperature, K."""
        return round(self.peak - self.rating, 9)

    @property
    def warnings(self) -> Iterator[Caution]:
        """Warn if it is above its service temperature, or above the lower one of some makers."""
        return material_warnings(self.material, self.label.capitalize(), self.peak, None)

    @property
    def remedy(self) -> str:
        """Say what to change so that the part can withstand its temperature."""
        if self.key is None:
            return "cool the outflow"
        if self.material.data.max_temperature is None:
            return f"state the max_temperature of {self.material.name} under {self.key}"
        plastic = is_plastic(self.material)
        alike = (each for each in MATERIALS.values() if is_plastic(each) == plastic)
        fit = [each.name for each in alike if service_temperature(each) >= self.peak]
        example = f", such as {fit[-1]}" if fit else ""
        return f"choose another material under {self.key}{example}"


def lower_part(lower: LowerDisc, feed: float) -> HotPart:
    """Return the lower disc and the pipe, which meet the ``feed`` before it has cooled."""
    return HotPart("the lower disc with the feed pipe", "lower_disc.material", lower.material, feed)


def upper_parts(case: PlateCase, peaks: Sequence[float], rise: float = 0.0) -> list[HotPart]:
    """Return the solids of the upper disc, at the level plate's ``peaks`` plus a ``rise``."""
    return [
        HotPart(solid.label, solid.key, solid.material, min(peak + rise, case.feed.temperature))
        for solid, peak in zip(stack_of(case.plate).solids, peaks, strict=True)
    ]
