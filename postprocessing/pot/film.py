"""An animation of a pot's time history: a cut through the water, above its probes and its valve."""

from pathlib import Path

import numpy as np
from matplotlib import colormaps
from matplotlib.artist import Artist
from matplotlib.backends.backend_agg import FigureCanvasAgg
from PIL import Image

from potherm.base.constants import ZERO_CELSIUS
from potherm.base.files import atomic
from potherm.base.records import Picture
from potherm.base.style import GREY, HEAT_COLOURS, INK, RED, unsaved_figure
from potherm.foam.fields import read_in_time
from potherm.postprocessing.pot.panels import label_upright, plot_history
from potherm.postprocessing.pot.result import SolvedPot
from potherm.postprocessing.pot.slices import Slicer, Upright
from potherm.solving.pot.frames import frames
from potherm.study.pot import Pot

_MOST_FRAMES = 48
_COLOURS = 64  # of a GIF's 256; the rest are for lines and text
_FRAME_MS, _LAST_FRAME_MS = 200, 1500


def draw_film(result: SolvedPot, pot: Pot, out: Path, name: str) -> Picture:
    """Write the film as a GIF into ``out/figures``, and return its file with a caption."""
    case, line = Path(result.case), Upright.of(pot)
    written = frames(case, pot)
    chosen = [
        written[n]
        for n in np.unique(np.linspace(0, len(written) - 1, _MOST_FRAMES).round().astype(int))
    ]
    cuts = np.array(
        [
            Slicer(cells, "T", "U").upright(line, 201).temperature - ZERO_CELSIUS
            for cells in read_in_time(case, chosen, "T", "U")
        ]
    )
    low, high = np.nanquantile(cuts, [0.005, 0.995])
    tall = min(max(5.4 * pot.depth / np.ptp(line.ends), 1.0), 3.0)
    images = []
    with unsaved_figure(7.5, tall + 3.6) as drawing:
        canvas = FigureCanvasAgg(drawing)
        grid = drawing.add_gridspec(2, height_ratios=[tall + 0.9, 2.7])
        top, bottom = (drawing.add_subfigure(grid[row]) for row in (0, 1))
        water, history = top.subplots(), bottom.subplots()
        extent = (*line.ends, 0, pot.depth)
        field = water.imshow(
            cuts[0],
            colormaps[HEAT_COLOURS].resampled(_COLOURS),
            vmin=low,
            vmax=max(high, low + 0.1),
            origin="lower",
            interpolation="bilinear",
            interpolation_stage="data",
            extent=extent,
        )
        water.set(facecolor="#d9d9d9")
        water.grid(False)
        label_upright(water, result.plate)
        top.colorbar(field, label="Temperature (°C)", extend="both")
        plot_history(history, result)
        bottom.legend(loc="outside right upper")
        title = water.set_title(" ", loc="left", fontweight="bold")
        cursor = history.axvline(0, color=INK, linewidth=1.5)
        moving: list[Artist] = [field, *water.collections, title, cursor]
        field.set_visible(False)
        cursor.set_visible(False)
        canvas.draw()  # type: ignore[no-untyped-call]
        still = canvas.copy_from_bbox(drawing.bbox)  # type: ignore[no-untyped-call]
        for folder, cut in zip(chosen, cuts, strict=True):
            time = float(folder.name)
            text, feeding = _state(result, time)
            title.set(text=text, color=RED if feeding else GREY)
            field.set_data(cut)
            cursor.set_xdata([time / 60] * 2)
            canvas.restore_region(still)  # type: ignore[no-untyped-call]
            for artist in moving:
                artist.set_visible(True)
                drawing.draw_artist(artist)
            images.append(Image.fromarray(np.array(canvas.buffer_rgba())[..., :3]))  # type: ignore[no-untyped-call]
    file = f"figures/{name}-film.gif"
    _save(images, out / file)
    caption = (
        f"The same cut in time, in {len(images)} frames. The black line marks each frame's time "
        "among the probes."
    )
    return Picture(file=file, caption=caption)


def _state(result: SolvedPot, time: float) -> tuple[str, bool]:
    """Return a frame's title, and whether the valve is open up to that time."""
    course, (minutes, seconds) = result.course, divmod(round(time), 60)
    feeding, lid_off = True, result.lid_open
    if course:
        before = max(time, 1e-3)
        feeding = any(start < before <= end for start, end in course.valve_open_s)
        lid_off = lid_off or any(start < before <= end for start, end in course.lid_off_s)
    clock = f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    return (
        f"{clock}   valve {'open' if feeding else 'shut'}, lid {'off' if lid_off else 'on'}",
        feeding,
    )


def _save(images: list[Image.Image], path: Path) -> None:
    """Write the frames with one palette, so static parts do not flicker and are stored once."""
    width, height = images[0].size
    strip = Image.fromarray(np.vstack([np.asarray(image) for image in images])).quantize(
        255, dither=Image.Dither.NONE
    )
    first, *rest = (
        strip.crop((0, n * height, width, (n + 1) * height)) for n in range(len(images))
    )
    with atomic(path) as scratch:
        durations = [*[_FRAME_MS] * len(rest), _LAST_FRAME_MS]
        first.save(scratch, save_all=True, append_images=rest, duration=durations, loop=0)
