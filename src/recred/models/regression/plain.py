"""Credibility regression with no hierarchy (section 3). With no regressors it is Bühlmann and Straub's."""

import numpy as np

from recred.errors import InputError
from recred.models.arrays import Matrix, as_variance
from recred.models.regression.rating import Fit, Structure, precisions
from recred.models.regression.regressors import SINGULAR, Regressors, cross_products, standardise
from recred.models.regression.repair import cut_between_variance
from recred.models.regression.units import Units


def fit_regression(units: Units, within: float, regressors: Regressors | None = None) -> Fit:
    """Estimate λ and β (section 3.3) and rate the units. `regressors` has a value for each unit, by name."""
    within = as_variance(within, "the within variance")
    standard = standardise(regressors, units)
    raw = _between_variance(units, within, standard.design)
    between, warnings = cut_between_variance(raw, units)
    precision = precisions(units, within, between)
    covariance = np.asarray(np.linalg.inv(cross_products(standard.design, precision)), dtype=np.float64)
    coefficients = standard.back @ covariance @ (standard.design.T @ (precision * units.observed))
    structure = Structure(standard.names, within, between, coefficients)
    return Fit(structure, structure.rate(units, regressors), standard.original(covariance), raw, warnings)


def _between_variance(units: Units, within: float, design: Matrix) -> float:
    """The unbiased estimate of λ, from the residuals of a fit weighted by volume (eq. 3.8 to 3.15)."""
    total = units.volume.sum()
    share = units.volume / total
    inverse = np.linalg.inv(cross_products(design, share))
    residual = units.observed - design @ (inverse @ (design.T @ (share * units.observed)))
    freedom = np.count_nonzero(share) - design.shape[1]
    spread = 1 - np.trace(inverse @ cross_products(design, share**2))
    if spread < SINGULAR:
        raise InputError("the weights are too unequal for the variance between units to be estimated")
    return float((share @ residual**2 - freedom * within / total) / spread)
