"""One plate under one set of conditions: all that decides a CFD result, and nothing else."""

from typing import Any, Self

from pydantic import model_validator

from potherm.study.base import Section
from potherm.study.plate import Bath, Feed, Plate, require_feed_above_bath
from potherm.water import Water, water_at


class PlateCase(Section):
    """The inputs of one plate simulation."""

    plate: Plate = Plate.model_construct()
    feed: Feed = Feed.model_construct()
    bath: Bath = Bath.model_construct()

    @model_validator(mode="after")
    def _heats_the_bath(self) -> Self:
        require_feed_above_bath(self.feed, self.bath)
        return self

    @property
    def water(self) -> Water:
        """The water in the gap, whose properties are taken midway between feed and bath."""
        return water_at((self.feed.temperature + self.bath.temperature) / 2)

    def varied(self, **changes: Any) -> Self:
        """Return this case with other plate or feed values, named as in a sweep."""
        feed = {name: changes.pop(name) for name in Feed.model_fields if name in changes}
        return self.model_validate(
            {
                "plate": dict(self.plate) | changes,
                "feed": dict(self.feed) | feed,
                "bath": self.bath,
            }
        )
