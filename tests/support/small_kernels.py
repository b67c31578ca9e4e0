"""Kernels that compile in a moment, for the tests of the compiler."""

from typing import NamedTuple

from engine.kernels.arrays import Grid, Ints
from engine.kernels.jit import Kernel


class Scale(NamedTuple):
    factor: float
    is_negated: bool


class Sheet(NamedTuple):
    cells: Grid
    scale: Scale


@Kernel
def add_rows(sheet: Sheet, sums: Ints) -> tuple[int, int]:
    for row in range(len(sums)):
        for column in range(len(sheet.cells[row])):
            sums[row] += sheet.cells[row][column]
        sums[row] = int(sums[row] * sheet.scale.factor) * (-1 if sheet.scale.is_negated else 1)
    return sums[0], len(sums)


@Kernel
def spin(rows: Ints) -> None:
    """Never ends, on rows of zeros."""
    row = 0
    while rows[row] >= 0:
        rows[row] = (rows[row] + row) % 7
        row = (row + 1) % len(rows)
