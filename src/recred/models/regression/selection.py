"""Choose regressors by Sundt's three criteria: a small λ, monotonicity, and few of them (section 3.5)."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations, permutations
from math import comb

import numpy as np

from recred.errors import InputError
from recred.models.arrays import Matrix, Vector, as_vector, refuse_rows
from recred.models.regression.plain import fit_regression
from recred.models.regression.regressors import Regressors
from recred.models.regression.units import Units

MOST_DESIGNS = 20_000


@dataclass(frozen=True)
class Term:
    """A basic variable, or the ratio of two."""

    top: str
    bottom: str | None = None

    @property
    def name(self) -> str:
        return self.top if self.bottom is None else f"{self.top}/{self.bottom}"

    def values(self, variables: Regressors) -> Vector:
        """The regressor of each unit."""
        top = _variable(variables, self.top)
        return top if self.bottom is None else top / _divisor(variables, self.bottom, len(top))

    def slope(self, variables: Regressors, variable: str) -> Vector | float:
        """The regressor's derivative in one basic variable, at each unit."""
        if self.bottom is None:
            return float(variable == self.top)
        rise = (variable == self.top) - (variable == self.bottom) * self.values(variables)
        return rise / _variable(variables, self.bottom)


@dataclass(frozen=True, eq=False)
class Candidate:
    """A set of regressors, with its λ and β, and the variables in which its prior mean wrongly falls."""

    terms: tuple[Term, ...]
    between_variance: float
    coefficients: Vector
    falls_in: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Choice:
    """The sets tried, best first: the monotone ones, then by λ, then by size. The constant alone is one."""

    candidates: tuple[Candidate, ...]
    warnings: tuple[str, ...]


def variables_and_ratios(names: Sequence[str]) -> tuple[Term, ...]:
    """The terms that Sundt considers: each basic variable, and each over each other."""
    return tuple(Term(name) for name in names) + tuple(Term(*pair) for pair in permutations(names, 2))


def falls_in(
    terms: Sequence[Term], coefficients: Vector | Matrix, variables: Regressors, increasing: Sequence[str]
) -> tuple[str, ...]:
    """Those of the `increasing` variables in which the prior mean falls at some unit, the rest held fixed.

    `coefficients` starts with the constant. For a hierarchy, give each unit its group's row of them.
    """

    def falls(variable: str) -> bool:
        slope = np.zeros_like(_variable(variables, variable))
        for place, term in enumerate(terms, start=1):
            slope += coefficients[..., place] * term.slope(variables, variable)
        return bool((slope < 0).any())

    return tuple(filter(falls, increasing))


def choose_regressors(
    units: Units,
    within: float,
    variables: Regressors,
    increasing: Sequence[str],
    *,
    terms: Sequence[Term] | None = None,
    most: int = 2,
) -> Choice:
    """Fit every set of up to `most` terms, by default of the variables and their ratios, and rank them."""
    terms = variables_and_ratios(list(variables)) if terms is None else terms
    sizes = range(1, min(most, len(terms)) + 1)
    if (count := sum(comb(len(terms), size) for size in sizes)) > MOST_DESIGNS:
        raise InputError(f"{count:,} sets of regressors are over the limit of {MOST_DESIGNS:,}: offer fewer")
    values = {
        term: as_vector(term.values(variables), f'regressor "{term.name}"', len(units)) for term in terms
    }
    constant = fit_regression(units, within).structure
    candidates, warnings = [Candidate((), constant.between_variance, constant.coefficients, ())], []
    for chosen in (chosen for size in sizes for chosen in combinations(terms, size)):
        try:
            fitted = fit_regression(units, within, {term.name: values[term] for term in chosen}).structure
        except InputError as error:
            warnings.append(f"The set {', '.join(term.name for term in chosen)} is passed over: {error}.")
            continue
        falling = falls_in(chosen, fitted.coefficients, variables, increasing)
        candidates.append(Candidate(chosen, fitted.between_variance, fitted.coefficients, falling))
    candidates.sort(key=lambda each: (bool(each.falls_in), each.between_variance, len(each.terms)))
    return Choice(tuple(candidates), tuple(warnings))


def _variable(variables: Regressors, name: str) -> Vector:
    if name not in variables:
        raise InputError(f'there is no variable "{name}" among {", ".join(variables)}')
    return as_vector(variables[name], f'variable "{name}"')


def _divisor(variables: Regressors, name: str, size: int) -> Vector:
    values = as_vector(_variable(variables, name), f'variable "{name}"', size)
    refuse_rows(values == 0, values, f'variable "{name}"', "cannot be divided by")
    return values
