"""The weather: constant design conditions, and a file of hours."""

import re
from datetime import date
from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, field_validator, model_validator

from potherm.constants import ZERO_CELSIUS
from potherm.study.base import KeyProblem, Section, StudyPath
from potherm.study.envelope import Share
from potherm.study.units import LENGTH, SPEED, TEMPERATURE, within

_YEAR_FIRST = re.compile(r"(?P<y>\d{4})([-/.]?)(?P<m>\d\d|\d(?=\D))\2(?P<d>\d\d?)")
_DAY_FIRST = re.compile(r"(?P<d>\d\d?)\.(?P<m>\d\d?)\.(?P<y>\d{4})")


def _day(value: Any) -> Any:
    if not isinstance(value, str):
        return value
    match = _YEAR_FIRST.fullmatch(value.strip()) or _DAY_FIRST.fullmatch(value.strip())
    if not match:
        raise ValueError(f"expected a day as year-month-day, such as 2019-04-30, not {value!r:.40}")
    return date(int(match["y"]), int(match["m"]), int(match["d"]))


Day = Annotated[date, BeforeValidator(_day)]
AirTemperature = Annotated[float, TEMPERATURE, within(-70, 60, TEMPERATURE, "°C")]


class Weather(Section):
    """Design conditions for steady results, and hourly weather for a simulation."""

    air_temperature: AirTemperature = ZERO_CELSIUS
    """Design air temperature; the default is the thesis's."""
    open_air_temperature: AirTemperature | None = None
    """Design air temperature with the lid off, if it differs."""
    wind: Annotated[float, SPEED, within(0, 60, SPEED)] = 8.0
    """Design wind, 2 m above the water; the default is the thesis's."""
    humidity: Share = 0.6
    """Design relative humidity; the default is the thesis's."""
    file: StudyPath | None = None
    """Hourly weather: KNMI (also zipped), EPW, TMY3 or CSV. `pvlib:703165TY.csv` names a file that
    pvlib carries."""
    start: Day | None = None
    """First day to use; the default is the file's first."""
    end: Day | None = None
    """Last day to use, included; the default is the file's last."""
    wind_height: Annotated[float, LENGTH, within(0.5, 100, LENGTH)] = 10.0
    """Height at which the file's wind was measured; the default is the WMO's standard."""

    @field_validator("file")
    @classmethod
    def _carried_by_pvlib(cls, file: Path | None) -> Path | None:
        return Path(file.name) if file and file.name.startswith("pvlib:") else file

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.start and self.end and self.end < self.start:
            raise KeyProblem("end", f"{self.end} is before the start, {self.start}")
        return self
