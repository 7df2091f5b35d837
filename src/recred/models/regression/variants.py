"""Treat the variants of a car model as one unit (section 5)."""

import numpy as np
from numpy.typing import ArrayLike

from recred.models.arrays import Vector, as_codes, as_non_negative, as_vector, ratio, sum_by
from recred.models.regression.regressors import Regressors


def pool_regressors(
    unit: ArrayLike, size: int, weight: ArrayLike, regressors: Regressors
) -> dict[str, Vector]:
    """Each unit's regressors, as the means over its variants, or its rows, weighted by exposure.

    A unit with no exposure gets the plain means. To pool the experience, give `sum_rows` the same units:
    differences between variants then count as variance within the unit.
    """
    weight = as_non_negative(weight, "weight")
    codes = as_codes(unit, "unit", size, len(weight))
    total = sum_by(codes, size, weight)
    if not total.all():
        weight = np.where((total == 0)[codes], 1.0, weight)
        total = sum_by(codes, size, weight)
    return {
        name: ratio(
            sum_by(codes, size, as_vector(values, f'regressor "{name}"', len(codes)), weight), total, np.nan
        )
        for name, values in regressors.items()
    }
