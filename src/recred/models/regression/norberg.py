"""Norberg's variant of the hierarchy (section 4.5): common slopes, and one shift for each group.

The paper gives no estimators for it. Those here fit constants (Henderson's third method). With group
means taken out, the residuals are free of the shifts and give λ. The fall in the sum of squares that the
group means bring then gives the shifts' variance ξ. docs/papers/sundt1987.md has the derivation.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from recred.errors import InputError
from recred.models.arrays import Codes, Matrix, Vector, as_codes, as_variance, ratio, sum_by
from recred.models.regression.groups import (
    as_given,
    collective_coefficients,
    credibility_coefficients,
    group_moments,
)
from recred.models.regression.rating import Fit, Structure, precisions
from recred.models.regression.regressors import (
    SINGULAR,
    Regressors,
    cross_products,
    group_totals,
    standardise,
)
from recred.models.regression.repair import cut_at_zero, cut_between_variance
from recred.models.regression.units import Units


def fit_norberg(
    units: Units, within: float, group: ArrayLike, labels: Sequence[str], regressors: Regressors | None = None
) -> Fit:
    """Estimate λ, ξ and β, and rate the units (eq. 4.11). Every group takes part, however small.

    The result is a hierarchy whose Ξ has ξ in its first place and zeros elsewhere.
    """
    within = as_variance(within, "the within variance")
    codes, size = as_codes(group, "group", len(labels), len(units)), len(labels)
    standard = standardise(regressors, units)
    raw_between = _between_variance(units, within, standard.design, codes, size)
    between, warnings = cut_between_variance(raw_between, units)
    precision = precisions(units, within, between)
    raw_shift = _shift_variance(units.observed, precision, standard.design, codes, size)
    shift, cut = cut_at_zero(raw_shift, "variance between groups", "all groups rate alike")
    constant = np.zeros_like(standard.back)
    constant[0, 0] = 1
    moments = group_moments(standard.design, units.observed, precision, codes, size)
    coefficients, uncertainty = collective_coefficients(moments, shift * constant, np.ones(size, dtype=bool))
    groups = as_given(credibility_coefficients(moments, shift * constant, coefficients), standard)
    structure = Structure(standard.names, within, between, standard.back @ coefficients, groups)
    rating = structure.rate(units, regressors, codes)
    return Fit(
        structure, rating, standard.original(uncertainty), raw_between, warnings + cut, raw_shift * constant
    )


@dataclass(frozen=True)
class _FixedShifts:
    """A weighted regression with a free constant for each group.

    `rank` counts its coefficients, and `leverage` is the sum over units of weight times leverage.
    """

    squares: float
    rank: int
    leverage: float


def _fit_fixed_shifts(
    observed: Vector, weight: Vector, design: Matrix, group: Codes, size: int
) -> _FixedShifts:
    totals = group_totals(design, weight, group, size)
    total = totals[:, 0]
    centred = design[:, 1:] - (totals[:, 1:] / np.where(total > 0, total, 1)[:, None])[group]
    residual = observed - ratio(sum_by(group, size, weight * observed), total)[group]
    # A regressor that is constant within every group drops out here, and is left to the fit across groups.
    values, vectors = np.linalg.eigh(cross_products(centred, weight))
    kept = values > SINGULAR * total.sum()
    inverse = (vectors[:, kept] / values[kept]) @ vectors[:, kept].T
    residual -= centred @ (inverse @ (centred.T @ (weight * residual)))
    of_means = ratio(sum_by(group, size, weight**2), total).sum()
    of_slopes = np.trace(inverse @ cross_products(centred, weight**2))
    rank = np.count_nonzero(total) + np.count_nonzero(kept)
    return _FixedShifts(float(weight @ residual**2), int(rank), float(of_means + of_slopes))


def _between_variance(units: Units, within: float, design: Matrix, group: Codes, size: int) -> float:
    fixed = _fit_fixed_shifts(units.observed, units.volume, design, group, size)
    freedom, total = np.count_nonzero(units.volume) - fixed.rank, units.volume.sum()
    if freedom < 1 or total - fixed.leverage < SINGULAR * total:
        raise InputError(
            "the variance between units needs more units with weight than there are groups and regressors "
            "together. Fit without groups"
        )
    return float((fixed.squares - freedom * within) / (total - fixed.leverage))


def _shift_variance(observed: Vector, precision: Vector, design: Matrix, group: Codes, size: int) -> float:
    fixed = _fit_fixed_shifts(observed, precision, design, group, size)
    freedom = fixed.rank - design.shape[1]
    if freedom < 1:
        raise InputError(
            "the variance between groups needs two groups with weight that the regressors do not already "
            "tell apart. Fit without groups"
        )
    inverse = np.linalg.inv(cross_products(design, precision))
    residual = observed - design @ (inverse @ (design.T @ (precision * observed)))
    totals = group_totals(design, precision, group, size)
    spread = precision.sum() - np.trace(inverse @ totals.T @ totals)
    return float((precision @ residual**2 - fixed.squares - freedom) / spread)
