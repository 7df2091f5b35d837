"""Least squares with iterated weights, for claim rates whose variance is σ² + E(Y) / N (DuMouchel, IV, V)."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.special import xlogy

from recred.errors import ConvergenceError
from recred.models.arrays import Codes, Vector, ratio

# An additive rate can reach zero, where its weight would be infinite. So the variance goes no lower than
# that of a rate at this share of the portfolio's.
LEAST_RATE = 0.05
_MAX_STEPS = 500
_LAST_STEP = 1e-11


@dataclass(frozen=True, eq=False)
class Observed:
    """Claim rates on positive exposures. `cell` is each one's rating cell, which has a level of its own."""

    rates: Vector
    exposure: Vector
    cell: Codes

    @property
    def mean(self) -> float:
        return float(self.rates @ self.exposure / self.exposure.sum())

    def weights(self, fitted: Vector, lack_of_fit: float = 0.0) -> Vector:
        return 1 / (lack_of_fit + np.maximum(fitted, LEAST_RATE * self.mean) / self.exposure)

    def quasi_likelihood(self, fitted: Vector, lack_of_fit: float) -> float:
        """The concave function whose slope in each fitted rate is its weight times its residual."""
        held, shift = np.maximum(fitted, LEAST_RATE * self.mean), lack_of_fit * self.exposure
        above = (self.rates + shift) * np.log1p((held - self.mean) / (self.mean + shift)) - held
        below = ((self.rates - held) ** 2 - (self.rates - fitted) ** 2) / (2 * (held + shift))
        return float(self.exposure @ (above + below))


def reweight(
    observed: Observed,
    predict: Callable[[Vector], Vector],
    solve: Callable[[Vector, Vector], Vector],
    start: Vector,
    lack_of_fit: float = 0.0,
) -> Vector:
    """The parameters at which weighted least squares returns the rates that its weights came from.

    `predict` is linear in the parameters, and `solve(w, s)` gives the b for which X'WX b = X's. Plain
    iteration can cycle in thin cells, so this takes Newton steps on the quasi-likelihood, to the same point.
    """
    parameters, fitted = start, predict(start)
    value, mean = observed.quasi_likelihood(fitted, lack_of_fit), observed.mean
    for _ in range(_MAX_STEPS):
        weight, residual = observed.weights(fitted, lack_of_fit), observed.rates - fitted
        curvature = weight * (1 + (fitted > LEAST_RATE * mean) * weight * residual / observed.exposure)
        # Where there are no claims the quasi-likelihood is straight, and some of the weight stands in.
        bend = np.bincount(observed.cell, curvature) / np.bincount(observed.cell, weight)
        curvature += weight * (0.01 + np.maximum(0.5 - bend, 0))[observed.cell]
        move = solve(curvature, weight * residual)
        length = np.abs(predict(parameters + move) - fitted).max() / mean
        if length < _LAST_STEP * max(1, fitted.max() / mean):
            return parameters + move
        while True:
            fitted = predict(parameters + move)
            reached = observed.quasi_likelihood(fitted, lack_of_fit)
            # The gain of a short step can be lost in rounding, so it is taken on trust.
            if reached >= value - 1e-13 * abs(value) or not length > 1e-7:
                break
            move, length = move / 2, length / 2
        parameters, value = parameters + move, reached
    raise ConvergenceError("the iterated weights did not converge. Merge thin cells, or leave out a factor")


@dataclass(frozen=True)
class Goodness:
    """How far a table of claim counts lies from a model. In a thin table neither statistic is chi-square."""

    deviance: float
    chi_square: float
    parameters: int
    degrees_of_freedom: int

    @property
    def aic(self) -> float:
        """Akaike's criterion, up to a constant that is the same for all models of one table."""
        return self.deviance + 2 * self.parameters


def goodness(claims: Vector, expected: Vector, parameters: int) -> Goodness:
    """A rate below zero counts as zero, and claims at a rate of zero make the deviance infinite."""
    expected = np.maximum(expected, 0)
    deviance = 2 * (xlogy(claims, claims) - xlogy(claims, expected) - claims + expected).sum()
    chi_square = ratio((claims - expected) ** 2, expected).sum() if np.isfinite(deviance) else np.inf
    return Goodness(float(deviance), float(chi_square), parameters, len(claims) - parameters)
