"""Let an expert's assessment of each unit count as further experience (section 3.7)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from recred.errors import InputError
from recred.models.arrays import Vector, as_non_negative, as_variance, as_vector, ratio
from recred.models.regression.classes import STOREBRAND, Ladder
from recred.models.regression.plain import fit_regression
from recred.models.regression.rating import Fit
from recred.models.regression.regressors import Regressors
from recred.models.regression.repair import cut_at_zero
from recred.models.regression.units import Units


@dataclass(frozen=True, eq=False)
class AssessedFit:
    """A fit to experience and assessments together, whose credibility is the weight on the two.

    `variance` is the expert's, τ, and `raw_variance` its estimate before any cut. `volume` is ε, the volume
    of experience that an assessment is worth. If τ is zero, ε is infinite, and `fit` is to the assessments
    alone, with no variance within units.
    """

    fit: Fit
    variance: float
    raw_variance: float
    volume: float
    warnings: tuple[str, ...]


def rescale_classes(
    classes: ArrayLike, claims: ArrayLike, premium: ArrayLike, ladder: Ladder = STOREBRAND
) -> Vector:
    """Proposed classes on the scale of the response: their factors times the portfolio's claims ratio."""
    total = as_non_negative(premium, "premium").sum()
    if total == 0:
        raise InputError("the classes cannot be rescaled, because there is no premium")
    return ladder.factor(classes) * as_vector(claims, "claims").sum() / total


def add_assessments(units: Units, assessed: Vector, volume: float) -> Units:
    """The units with each assessment as one more row, of the given volume (eq. 3.18 and 3.19)."""
    total = units.volume + volume
    return Units(ratio(units.volume * units.observed + volume * assessed, total), total)


def fit_with_assessments(
    units: Units, within: float, assessed: ArrayLike, regressors: Regressors | None = None
) -> AssessedFit:
    """Estimate τ, with equal weights on the units that have volume, then λ and β from both sources."""
    within = as_variance(within, "the within variance")
    assessed = as_vector(assessed, "assessment", len(units))
    exposed = units.volume > 0
    if not exposed.any():
        raise InputError("no unit has any weight, so there is nothing to measure the assessments against")
    raw = float(np.mean((units.observed - assessed)[exposed] ** 2 - within / units.volume[exposed]))
    variance, warnings = cut_at_zero(raw, "variance of the assessments", "they are taken as exact")
    if variance == 0:
        volume, fit = np.inf, fit_regression(Units(assessed, np.ones(len(units))), 0.0, regressors)
    else:
        volume = within / variance
        fit = fit_regression(add_assessments(units, assessed, volume), within, regressors)
    return AssessedFit(fit, variance, raw, volume, warnings + fit.warnings)
