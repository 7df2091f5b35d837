"""Each individual's own effect in Tomberlin's Model III, at its posterior mode, given its cell's rate."""

from typing import NamedTuple

import numpy as np
from scipy.special import wrightomega, xlogy

from recred.models.arrays import Vector


class Slopes(NamedTuple):
    """Derivatives of an individual's terms in its cell's log rate, and in the individuals' variance."""

    correction_by_rate: Vector
    curvature_by_rate: Vector
    likelihood_by_variance: Vector  # of the value and the correction together
    score_by_variance: Vector
    curvature_by_variance: Vector


class ModalIndividuals:
    """Poisson counts whose log rates are a cell's plus a normal effect, with that effect at its mode.

    The mode solves `effect = variance * (claims - expected)` (eq. 3.3.18), so `variance * expected` is a
    Lambert W, and no iteration is needed. With a variance of zero these are plain Poisson counts.

    `value` is the log joint density at the mode, less constants. `score` and `curvature` are its first
    derivative in the cell's log rate, and minus its second.
    """

    def __init__(self, log_rate: Vector, claims: Vector, exposure: Vector, variance: float) -> None:
        self._variance = variance
        if variance == 0:
            self.rates = np.exp(log_rate)
            self.expected = self.curvature = exposure * self.rates
            self.score = claims - self.expected
            self.value = claims * log_rate - self.expected
            return
        scale = variance * exposure
        # W(exp(x)) is Wright's omega of x, which does not overflow however large the count.
        with np.errstate(divide="ignore"):
            lambert = wrightomega(np.log(scale) + log_rate + variance * claims)
        self.rates = np.divide(lambert, scale, out=np.exp(log_rate), where=scale > 1e-200)
        self.expected = exposure * self.rates
        self.score = claims - self.expected
        self.curvature = self.expected / (1 + lambert)
        self.value = xlogy(claims, self.rates) - self.expected - variance / 2 * self.score**2

    def correction(self) -> Vector:
        """What Laplace's approximation adds to `value` for integrating the effect out."""
        return -np.log1p(self._variance * self.expected) / 2

    def slopes(self) -> Slopes:
        score, curvature = self.score, self.curvature
        prior_share = 1 / (1 + self._variance * self.expected)
        correction_by_rate = -self._variance / 2 * curvature * prior_share
        curvature_by_rate = curvature * prior_share**2
        return Slopes(
            correction_by_rate,
            curvature_by_rate,
            likelihood_by_variance=(score**2 - curvature) / 2 + score * correction_by_rate,
            score_by_variance=-score * curvature,
            curvature_by_variance=score * curvature_by_rate - curvature**2,
        )
