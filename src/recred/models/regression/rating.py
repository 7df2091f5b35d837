"""From structure parameters to each unit's credibility estimate and its error (eq. 3.5, Theorem 4.1)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from recred.errors import InputError
from recred.models.arrays import Codes, Matrix, Vector, as_codes, ratio
from recred.models.regression.regressors import Regressors, design_matrix, group_values, group_variances
from recred.models.regression.units import Units

NEW_GROUP = -1


@dataclass(frozen=True, eq=False)
class Rating:
    """For each unit: its prior mean, the weight ζ on its own experience, the estimate, and its error ψ.

    In a hierarchy the prior is that of the unit's group. The error is a mean square, and as in the paper
    it takes the structure parameters as known.
    """

    prior: Vector
    credibility: Vector
    estimate: Vector
    error: Vector


@dataclass(frozen=True, eq=False)
class Groups:
    """What the groups add: the covariance Ξ of their coefficients, and each one's estimate b and error Π."""

    covariance: Matrix
    coefficients: Matrix
    errors: Matrix


@dataclass(frozen=True, eq=False)
class Structure:
    """All that rating takes: φ, λ, and β with the constant first and then the regressors in `names`."""

    names: tuple[str, ...]
    within_variance: float
    between_variance: float
    coefficients: Vector
    groups: Groups | None = None

    def rate(
        self, units: Units, regressors: Regressors | None = None, group: ArrayLike | None = None
    ) -> Rating:
        """Rate units on their experience, which the groups' coefficients are taken to include already.

        `group` codes each unit's group. NEW_GROUP, or no `group` at all, stands for one never seen.
        """
        given = regressors or {}
        if missing := [name for name in self.names if name not in given]:
            raise InputError(f'the fit needs the regressor "{missing[0]}"')
        design = design_matrix({name: given[name] for name in self.names}, len(units))
        credibility = credibility_weights(units.volume, self.within_variance, self.between_variance)
        rest = 1 - credibility
        error = rest * self.between_variance
        if self.groups is None:
            prior = design @ self.coefficients
        else:
            codes = _with_new_group_last(group, len(self.groups.coefficients), len(units))
            prior = group_values(design, np.vstack([self.groups.coefficients, self.coefficients]), codes)
            errors = np.concatenate([self.groups.errors, self.groups.covariance[None]])
            error += rest**2 * np.maximum(group_variances(design, errors, codes), 0)
        return Rating(prior, credibility, credibility * units.observed + rest * prior, error)

    def rate_new(
        self, size: int, regressors: Regressors | None = None, group: ArrayLike | None = None
    ) -> Rating:
        """Rate `size` units with no experience, each in a known or a new group (eq. 3.16, section 4.4)."""
        return self.rate(Units(np.zeros(size), np.zeros(size)), regressors, group)


@dataclass(frozen=True, eq=False)
class Fit:
    """Estimated structure parameters, and the rating of the units that they were estimated from.

    `raw_between_variance` and `raw_group_covariance` are the estimates before any cut or repair.
    `left_out` codes the groups that were rated but took no part in the estimation.
    """

    structure: Structure
    rating: Rating
    coefficient_covariance: Matrix
    raw_between_variance: float
    warnings: tuple[str, ...]
    raw_group_covariance: Matrix | None = None
    left_out: tuple[int, ...] = ()


def credibility_weights(volume: Vector, within: float, between: float) -> Vector:
    """The weight on each unit's own experience (eq. 3.5). With no volume it is zero."""
    signal = between * volume
    return ratio(signal, signal + within)


def precisions(units: Units, within: float, between: float) -> Vector:
    """One over the variance of each unit's mean about its prior: the paper's ζ/λ, also when λ is zero.

    Data that the regression fits exactly has no variance at all, and is given that of rounding error.
    """
    floor = 1e-14 * float(units.volume @ units.observed**2 / units.volume.sum()) or 1e-100
    return ratio(units.volume, within + max(between, floor) * units.volume)


def _with_new_group_last(group: ArrayLike | None, known: int, size: int) -> Codes:
    if group is None:
        return np.full(size, known)
    codes = np.asarray(group)
    if codes.dtype.kind == "i":
        codes = as_codes(np.where(codes == NEW_GROUP, 0, codes), "group", known, size)
        return np.where(np.asarray(group) == NEW_GROUP, known, codes)
    return as_codes(codes, "group", known, size)
