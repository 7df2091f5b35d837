"""Bring variance estimates back into their range, and say so."""

import numpy as np

from recred.models.arrays import Matrix
from recred.models.regression.units import Units


def repair_covariance(matrix: Matrix, floor: float = 0.0) -> Matrix:
    """The matrix made symmetric, with `floor` in place of each negative eigenvalue (section 4.3).

    With a floor of zero this is the nearest positive semi-definite matrix in the Frobenius norm. It
    depends on the units and origins of the regressors.
    """
    values, vectors = np.linalg.eigh((matrix + matrix.T) / 2)
    return (vectors * np.where(values < 0, floor, values)) @ vectors.T


def cut_at_zero(estimate: float, name: str, consequence: str) -> tuple[float, tuple[str, ...]]:
    """The variance, never below zero, and a warning unless it is above."""
    if estimate > 0:
        return estimate, ()
    found = f"was estimated at {estimate:.4g} and is cut to zero" if estimate < 0 else "is estimated at zero"
    return 0.0, (f"The {name} {found}, so {consequence}.",)


def cut_between_variance(estimate: float, units: Units) -> tuple[float, tuple[str, ...]]:
    """λ*, with the warnings of every model about units whose experience gets no weight."""
    between, warnings = cut_at_zero(
        estimate, "variance between units", "no unit's own experience gets any weight"
    )
    if idle := np.count_nonzero(units.volume == 0):
        subject = (
            "1 unit has no weight and gets its"
            if idle == 1
            else f"{idle:,} units have no weight and get their"
        )
        warnings += (f"{subject} prior mean.",)
    return between, warnings
