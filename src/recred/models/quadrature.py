"""Model III's individual effects integrated out by adaptive Gauss-Hermite quadrature.

An individual has so few claims that its posterior is skewed, and the paper's normal approximation then
misjudges the individuals' variance. Quadrature removes that error. The cells, which pool many claims, keep
the normal approximation.
"""

from functools import cache

import numpy as np
from numpy.polynomial.hermite_e import hermegauss

from recred.errors import InputError
from recred.models.arrays import Matrix, Vector
from recred.models.individuals import ModalIndividuals, Slopes

NODES = 25  # a sound choice for variances up to about two
_BATCH = 2048  # individuals at a time, so that memory does not grow with the number of nodes


class IntegratedIndividuals:
    """As `ModalIndividuals`, but `value` is the log marginal likelihood and `rates` are posterior means.

    The nodes are centred on each effect's mode and scaled by its curvature there. Every derivative in the
    cell's log rate is a sum of posterior cumulants of the expected count.
    """

    def __init__(
        self, log_rate: Vector, claims: Vector, exposure: Vector, variance: float, nodes: int
    ) -> None:
        mode = ModalIndividuals(log_rate, claims, exposure, variance)
        at_mode = mode.expected
        batches = np.array_split(at_mode, len(at_mode) // _BATCH + 1)
        log_mass, mean, second, third, fourth = np.hstack([_integrate(b, variance, nodes) for b in batches])
        self.value = mode.value + mode.correction() + log_mass
        self.rates = mode.rates * mean
        self.expected = at_mode * mean
        self._cumulants = at_mode**2 * second, at_mode**3 * third, at_mode**4 * fourth
        self.score = claims - self.expected
        self.curvature = self.expected - self._cumulants[0]

    def correction(self) -> Vector:
        """Nothing: `value` is already the integral."""
        return np.zeros_like(self.value)

    def slopes(self) -> Slopes:
        # A likelihood smoothed by a normal density obeys the heat equation, which turns each derivative
        # in the variance into derivatives in the log rate.
        second, third, fourth = self._cumulants
        score, curvature = self.score, self.curvature
        slope = self.expected - 3 * second + third
        bend = self.expected - 7 * second + 6 * third - fourth
        return Slopes(
            correction_by_rate=np.zeros_like(score),
            curvature_by_rate=slope,
            likelihood_by_variance=(score**2 - curvature) / 2,
            score_by_variance=-slope / 2 - score * curvature,
            curvature_by_variance=bend / 2 + score * slope - curvature**2,
        )


Individuals = ModalIndividuals | IntegratedIndividuals


def rate_individuals(
    log_rate: Vector, claims: Vector, exposure: Vector, variance: float, nodes: int | None
) -> Individuals:
    """Individuals given their cells' log rates: by quadrature, or at their modes if `nodes` is None."""
    if nodes is None:
        return ModalIndividuals(log_rate, claims, exposure, variance)
    return IntegratedIndividuals(log_rate, claims, exposure, variance, nodes)


@cache
def _rule(nodes: int) -> tuple[Vector, Vector]:
    """Nodes and log weights for an expectation over the standard normal."""
    if not 7 <= nodes <= 200:
        raise InputError(f"quadrature takes from 7 to 200 nodes, not {nodes}; {NODES} suits most portfolios")
    points, weights = hermegauss(nodes)
    return points, np.log(weights / weights.sum())


def _integrate(at_mode: Vector, variance: float, nodes: int) -> Matrix:
    """The log of the integral over its Laplace value, and four cumulants of the rate over its modal value."""
    points, log_weights = _rule(nodes)
    expected = at_mode[:, None]
    prior_share = 1 / (1 + variance * expected)
    shift = np.minimum(np.sqrt(variance * prior_share) * points, 100)  # no mass lies further, only overflow
    growth = np.expm1(shift)
    mass = np.exp(log_weights + (1 - prior_share) * points**2 / 2 - expected * (growth - shift))
    total = mass.sum(axis=1)
    mass /= total[:, None]
    mean = np.vecdot(mass, growth)
    growth -= mean[:, None]
    moments = []
    mass *= growth
    for _ in range(3):
        mass *= growth
        moments.append(mass.sum(axis=1))
    second, third, fourth = moments
    return np.array([np.log(total), 1 + mean, second, third, fourth - 3 * second**2])
