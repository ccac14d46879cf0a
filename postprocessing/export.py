"""Solved fields as VTK files with temperatures in °C, which ParaView opens as they are."""

import shutil
import tempfile
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
import pyvista as pv
from vtkmodules.vtkIOXML import vtkXMLMultiBlockDataWriter

from potherm.base.constants import ZERO_CELSIUS
from potherm.base.files import write_text
from potherm.meshing.plate.layout import plate_layout
from potherm.postprocessing.plate.section import CrossSection

TEMPERATURE = "temperature_C"
"""The name of the exported temperature."""

_SEGMENTS = 48


def revolved(section: CrossSection) -> pv.MultiBlock:
    """Turn a section about its axis into the blocks ``disc``, ``gap`` and ``pipe``.

    A sector's own slices lie on both sides of the x axis, and their mean fills the rest of the
    circle.
    """
    turn = np.exp(2j * np.pi * (np.arange(_SEGMENTS + 1) % _SEGMENTS) / _SEGMENTS)
    fields = np.stack([section.temperature, section.radial_speed, section.vertical_speed])
    # Each segment repeats the values of the previous one, so that they compress to almost nothing.
    fields = np.repeat(fields[:, None], turn.size, axis=1)
    if angle := section.case.plate.sector:
        rest = np.linspace(angle / 2, 2 * np.pi - angle / 2, _SEGMENTS)
        turn = np.exp(1j * np.array([*rest, *plate_layout(section.case.plate).turns, rest[0]]))
        fields = np.concatenate([fields[:, 1:], section.slices, fields[:, :1]], axis=1)
    temperature, radial_speed, vertical_speed = fields
    liner = np.broadcast_to(section.liner, temperature.shape)
    blocks = pv.MultiBlock()
    for name in ("disc", "gap", "pipe"):
        rows, columns = section.part(name)
        radius, height = (each[rows, columns].T for each in section.places)
        plan = turn[:, None, None] * radius
        points = np.stack(np.broadcast_arrays(plan.real, plan.imag, height), axis=-1)
        grid = pv.StructuredGrid()
        grid.points = points.reshape(-1, 3).astype(np.float32)
        grid.dimensions = points.shape[2::-1]
        for array, values in (
            *[("liner", liner)] * bool(section.case.plate.liners and name == "disc"),
            ("radial_speed_m_s", radial_speed),
            ("vertical_speed_m_s", vertical_speed),
            (TEMPERATURE, temperature - ZERO_CELSIUS),
        ):
            grid.point_data[array] = values[:, rows, columns].swapaxes(1, 2).astype("f4").ravel()
        grid.set_active_scalars(TEMPERATURE)
        blocks[name] = grid
    return blocks


def pot_water(cells: Any, temperature: str, velocity: str) -> pv.DataSet:
    """Return a pot's ``cells``, with the two named fields under the names of the export."""
    water: pv.DataSet = cells.copy()
    water.clear_data()
    water.cell_data["velocity_m_s"] = cells.cell_data[velocity]
    water.cell_data[TEMPERATURE] = cells.cell_data[temperature] - ZERO_CELSIUS
    water.set_active_scalars(TEMPERATURE)
    return water


def write_blocks(blocks: pv.MultiBlock, path: Path) -> None:
    """Write a ``.vtm`` file, and its blocks into a folder of the same name: all or nothing."""
    path.parent.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".partial-", dir=path.parent) as folder:
        scratch = Path(folder) / path.name
        writer = vtkXMLMultiBlockDataWriter()
        writer.SetFileName(str(scratch))
        writer.SetInputData(blocks)
        writer.EncodeAppendedDataOff()
        writer.SetCompressionLevel(1)
        writer.SetBlockSize(1 << 20)
        if not writer.Write() or writer.GetErrorCode():
            raise OSError(0, "could not be written; is the disk full?", str(path))
        path.unlink(missing_ok=True)
        shutil.rmtree(path.with_suffix(""), ignore_errors=True)
        scratch.with_suffix("").rename(path.with_suffix(""))
        scratch.rename(path)


def write_series(frames: Iterable[tuple[float, pv.DataSet]], path: Path) -> None:
    """Write a ``.pvd`` file that ParaView plays, and its frames into a folder of the same name."""
    # It is written last, so an unfinished series has none.
    path.unlink(missing_ok=True)
    shutil.rmtree(folder := path.with_suffix(""), ignore_errors=True)
    folder.mkdir(parents=True)
    entries = []
    for number, (time, frame) in enumerate(frames):
        frame.save(folder / f"{number:04}.vtu")
        entries.append(f'<DataSet timestep="{time:.10g}" file="{folder.name}/{number:04}.vtu"/>')
    lines = ['<VTKFile type="Collection" version="0.1">', "<Collection>", *entries, "</Collection>"]
    write_text(path, "\n".join([*lines, "</VTKFile>\n"]))
