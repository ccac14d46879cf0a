"""Weather formats that are not tables with separators and headers. pvlib converts them."""

import re
import tempfile
import warnings
from dataclasses import replace
from pathlib import Path
from typing import Any

from potherm.base.errors import InputError
from potherm.readers.weather.formats import SAMPLED, TYPICAL, UTC, Format

_USUAL = ["temp_air", "wind_speed", "relative_humidity", "ghi"]


def _tmy2(iotools: Any, file: str) -> tuple[Any, dict[str, float]]:
    frame, site = iotools.read_tmy2(file)
    frame = frame[["year", "month", "day", "hour", "DryBulb", "Wspd", "RHum", "GHI"]].astype(int)
    return frame, {key: site[key] for key in ("latitude", "longitude", "TZ")}


def _crn(iotools: Any, file: str) -> tuple[Any, dict[str, float]]:
    frame = iotools.read_crn(file)
    site = {key: frame[key].iloc[0] for key in ("latitude", "longitude")}
    return frame[_USUAL].reset_index(), {**site, "wind height": 1.5}


def _pvgis(iotools: Any, file: str) -> tuple[Any, dict[str, float]]:
    frame, *about = iotools.read_pvgis_tmy(file, pvgis_format="json", map_variables=True)
    inputs = about[0]["inputs"] if len(about) == 1 else about[1]  # pvlib before 0.13 gives three
    return frame[_USUAL].reset_index(), inputs["location"]


_TMY2 = Format("TMY2", "", TYPICAL, "air_temperature: [0.1 °C]; wind: [0.1 m/s]")
_CRN, _PVGIS = Format("USCRN", "", replace(UTC, marks="end")), Format("PVGIS JSON", "", SAMPLED)
_FORMATS = (
    (r" ?\d{5} .* [NS] +\d+ +\d+ [EW] +\d+ +\d+ +-?\d+ *\n \d{20}", _tmy2, _TMY2),
    (r"\d{5} \d{8} \d{4} \d{8} \d{4}( +\S+){18} *\n", _crn, _CRN),
    (r'\s*\{\s*"inputs"', _pvgis, _PVGIS),
)


def as_table(path: Path, text: str) -> tuple[Format, str] | None:
    """Return the format, and the site and the hours as CSV; None for any other format."""
    for _, read, entry in (item for item in _FORMATS if re.match(item[0], text[:2000])):
        from pvlib import iotools  # takes almost a second, so import it only when needed

        with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
            file = Path(folder, "weather.txt")  # unpacked, and in the encoding that pvlib expects
            file.write_text(text.rstrip() + "\n", encoding="ascii", errors="replace")
            try:
                frame, site = read(iotools, str(file))
                above = f"{','.join(site)}\n{','.join(map(str, site.values()))}\n"
            except Exception as error:  # pvlib passes on whatever its parsing raises
                raise InputError(
                    f"{path}: starts like a {entry.name} file of weather, but pvlib cannot read it "
                    f"({error!s:.100}); download it again, or as CSV"
                ) from None
        return entry, above + frame.to_csv(index=False, lineterminator="\n")
    return None
