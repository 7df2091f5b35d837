"""The design: a constant and each unit's regressors, checked, and standardised for the arithmetic."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from recred.errors import InputError
from recred.models.arrays import Codes, Matrix, Vector, as_vector, sum_by
from recred.models.regression.units import Units

Regressors: TypeAlias = Mapping[str, ArrayLike]

# An eigenvalue of standardised cross-products below this share of the largest is rounding error.
SINGULAR = 1e-11


@dataclass(frozen=True, eq=False)
class Standardised:
    """The design with its regressors centred and scaled. `back` turns its coefficients into the user's."""

    names: tuple[str, ...]
    design: Matrix
    back: Matrix

    def original(self, covariance: Matrix) -> Matrix:
        """A covariance matrix of coefficients, or a stack of them, on the regressors as given."""
        return self.back @ covariance @ self.back.T

    def standard(self, covariance: Matrix) -> Matrix:
        """The inverse of `original`."""
        forth = np.linalg.inv(self.back)
        return forth @ covariance @ forth.T


def design_matrix(regressors: Regressors | None, size: int) -> Matrix:
    """A row for each unit: one, then its regressors."""
    columns = regressors or {}
    design = np.ones((size, 1 + len(columns)), order="F")
    for place, (name, values) in enumerate(columns.items(), start=1):
        design[:, place] = as_vector(values, f'regressor "{name}"', size)
    return design


def standardise(regressors: Regressors | None, units: Units) -> Standardised:
    """The design, refused unless the units with volume determine its coefficients and a variance."""
    names = tuple(regressors or ())
    design = design_matrix(regressors, len(units))
    exposed = units.volume > 0
    count, needed = np.count_nonzero(exposed), len(names) + 2
    if count < needed:
        raise InputError(
            f"the variance between units needs at least {needed} units with weight, one more than there "
            f"are coefficients, and there are {count}"
        )
    share = units.volume / units.volume.sum()
    back = np.eye(len(names) + 1)
    for place, name in enumerate(names, start=1):
        column = design[:, place]
        if np.ptp(column[exposed]) <= 1e-13 * np.abs(column[exposed]).max():
            raise InputError(
                f'the design is singular: regressor "{name}" is the same for every unit with weight, '
                "so it repeats the constant. Leave it out"
            )
        centre = share @ column
        column -= centre
        spread = np.sqrt(share @ column**2)
        column /= spread
        back[0, place], back[place, place] = -centre / spread, 1 / spread
    values, vectors = np.linalg.eigh(cross_products(design, share))
    if (null := values < SINGULAR * values[-1]).any():
        involved = np.abs(vectors[1:, null]).max(axis=1) > 1e-4
        culprits = ", ".join(f'"{name}"' for name, bad in zip(names, involved, strict=True) if bad)
        raise InputError(
            f"the design is singular: one of the regressors {culprits} follows from the others and the "
            "constant. Leave it out"
        )
    return Standardised(names, design, back)


def cross_products(design: Matrix, weight: Vector) -> Matrix:
    """X'WX."""
    return design.T @ (design * weight[:, None])


def group_totals(design: Matrix, weight: Vector, group: Codes, size: int) -> Matrix:
    """X'w, a row for each group."""
    return np.column_stack([sum_by(group, size, weight * column) for column in design.T])


def group_cross_products(design: Matrix, weight: Vector, group: Codes, size: int) -> Matrix:
    """X'WX, a matrix for each group."""
    width = design.shape[1]
    products = np.empty((size, width, width))
    for place in range(width):
        totals = group_totals(design[:, place:], weight * design[:, place], group, size)
        products[:, place, place:] = products[:, place:, place] = totals
    return products


def group_values(design: Matrix, coefficients: Matrix, group: Codes) -> Vector:
    """Each unit's x'b, where b is its group's row of coefficients."""
    values = np.zeros(len(design))
    for column, by_group in zip(design.T, coefficients.T, strict=True):
        values += column * by_group[group]
    return values


def group_variances(design: Matrix, covariances: Matrix, group: Codes) -> Vector:
    """Each unit's x'Πx, where Π is its group's matrix."""
    variances = np.zeros(len(design))
    for place, column in enumerate(design.T):
        variances += column * group_values(design, covariances[:, place], group)
    return variances
