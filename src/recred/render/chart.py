"""What a figure shows, as data. `recred.render.figures` draws it."""

from collections.abc import Iterable
from typing import Literal

from msgspec import Struct


class Series(Struct, frozen=True):
    """`points` are scattered; the others are joined in order, and a `guide` is a thin grey reference.

    Series with one `colour` share it; with none, each takes the next of the palette.
    """

    label: str
    x: list[float]
    y: list[float]
    kind: Literal["line", "points", "guide"] = "line"
    colour: int | None = None


class Contour(Struct, frozen=True):
    """The region of a grid where `z[row of y][column of x]` is at least `level`."""

    label: str
    x: list[float]
    y: list[float]
    z: list[list[float]]
    level: float


class Chart(Struct, frozen=True):
    """Each axis label gives its unit."""

    x_label: str
    y_label: str
    series: list[Series]
    contour: Contour | None = None
    legend_title: str = ""


def floats(values: Iterable[float]) -> list[float]:
    return [float(value) for value in values]
