"""The experience of each unit (a car model, say), summed from its rows (policies or periods)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from recred.errors import InputError
from recred.models.arrays import (
    Codes,
    Vector,
    as_codes,
    as_non_negative,
    as_vector,
    ratio,
    refuse_rows,
    runs,
    sum_by,
)


@dataclass(frozen=True, eq=False)
class Units:
    """Each unit's mean response Y and its volume v, which is all that the credibility estimators see.

    A unit with no volume has an `observed` of zero, which nothing uses.
    """

    observed: Vector
    volume: Vector

    def __len__(self) -> int:
        return len(self.volume)


@dataclass(frozen=True, eq=False)
class Experience(Units):
    """Units summed from rows. `rows` counts those with weight; `squares` is the sum in eq. 3.6."""

    rows: Codes
    squares: Vector


def as_units(observed: ArrayLike, volume: ArrayLike) -> Units:
    """Units whose means and volumes are already summed."""
    means = as_vector(observed, "observed")
    return Units(means, as_non_negative(volume, "volume", len(means)))


def sum_rows(
    unit: ArrayLike, size: int, response: ArrayLike, weight: ArrayLike, *, scale: ArrayLike | None = None
) -> Experience:
    """Sum rows into `size` units. `unit` codes each row's, and `response` is a rate per unit of weight.

    Where the variance grows with a known `scale` for each unit, such as engine power, the volume is the
    weight over the scale (section 3.6).
    """
    response = as_vector(response, "response")
    weight = as_non_negative(weight, "weight", len(response))
    codes = as_codes(unit, "unit", size, len(response))
    rows = np.bincount(codes, minlength=size)
    if not weight.all():
        idle = weight == 0
        refuse_rows(idle & (response != 0), response, "response", "has a weight of zero behind it")
        rows -= np.bincount(codes[idle], minlength=size)
    total = sum_by(codes, size, weight)
    observed, squares = ratio(sum_by(codes, size, response, weight), total), np.zeros(size)
    for run in runs(len(codes)):
        np.add.at(squares, codes[run], (observed[codes[run]] - response[run]) ** 2 * weight[run])
    if not (np.isfinite(squares).all() and np.isfinite(total).all()):
        raise InputError("the responses or weights are too large to square: give them in larger units")
    divisor = as_scale(scale, size)
    return Experience(observed, total / divisor, rows, squares / divisor)


def as_scale(scale: ArrayLike | None, size: int) -> Vector | float:
    """The known multiple a of each unit's variance (section 3.6), which is one if not given."""
    if scale is None:
        return 1.0
    values = as_vector(scale, "scale", size)
    refuse_rows(values <= 0, values, "scale", "is not above zero")
    return values


def name_some(codes: Codes, labels: Sequence[str] | None, most: int = 10) -> str:
    """The first few of these units or groups, for a message. Without labels they count from one."""
    names = ", ".join(str(code + 1 if labels is None else labels[code]) for code in codes[:most])
    return names + (f" and {len(codes) - most:,} more" if len(codes) > most else "")
