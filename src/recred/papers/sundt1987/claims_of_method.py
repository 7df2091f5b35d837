"""The checks of what the prose says about the estimators, made exactly on the 25 printed cars."""

from collections.abc import Callable

import numpy as np

from recred.audit.recipes import Finding, finding
from recred.models.arrays import Matrix, Vector
from recred.models.regression.groups import group_moments
from recred.models.regression.hierarchy import fit_hierarchy, raw_group_covariance
from recred.models.regression.plain import fit_regression
from recred.models.regression.rating import Structure
from recred.models.regression.repair import repair_covariance
from recred.models.regression.units import Units
from recred.papers.sundt1987 import matrices
from recred.papers.sundt1987.plain import printed_regression
from recred.papers.sundt1987.recipes import WITHIN, Cars, book, printed_cars, printed_units

# No make has enough printed cars for a regression, so the hierarchy is checked on these groups of them.
_GROUPS = ["first", "second", "third"]
_NOISE = 1e-6


def _expectation(statistic: Callable[[Vector], float | Matrix], mean: Vector, covariance: Matrix) -> Matrix:
    """The exact mean of a statistic that is a quadratic form in the observations, plus a constant."""
    base = np.asarray(statistic(np.zeros_like(mean)))
    return statistic(mean) + np.sum(
        [statistic(root) - base for root in np.linalg.cholesky(covariance).T], axis=0
    )


def _covariance(structure: Structure, cars: Cars, units: Units, of_groups: Matrix) -> Matrix:
    group = np.arange(len(units)) % len(_GROUPS)
    own = np.diag(structure.between_variance + structure.within_variance / units.volume)
    return own + (group[:, None] == group) * (cars.design @ of_groups @ cars.design.T)


@book.claim("reduces-to-buhlmann-straub", units=printed_units, within=WITHIN)
def reduces_to_buhlmann_straub(units: Units, within: float) -> Finding:
    volume, observed, total = units.volume, units.observed, units.volume.sum()
    squares = volume @ (observed - volume @ observed / total) ** 2
    between = (squares - (len(units) - 1) * within) / (total - volume @ volume / total)
    mean = np.average(observed, weights=1 / (max(between, 0) + within / volume))
    fit = fit_regression(units, within)
    pairs = {"λ": (fit.raw_between_variance, between), "the mean": (fit.structure.coefficients[0], mean)}
    parts = [
        (np.isclose(ours, theirs, rtol=_NOISE), f"{name} is {ours:.6f} against their {theirs:.6f}")
        for name, (ours, theirs) in pairs.items()
    ]
    return finding(parts, "On the printed cars ")


@book.claim(
    "between-variance-is-unbiased",
    structure=printed_regression,
    cars=printed_cars,
    units=printed_units,
    of_groups=matrices.eigenvalue_repair,
)
def between_variance_is_unbiased(
    structure: Structure, cars: Cars, units: Units, of_groups: Matrix
) -> Finding:
    within, truth, group = structure.within_variance, structure.between_variance, np.arange(len(units))

    def plain(observed: Vector) -> float:
        return fit_regression(Units(observed, units.volume), within, cars.regressors).raw_between_variance

    def by_group(observed: Vector) -> float:
        given = Units(observed, units.volume), within, group % len(_GROUPS), _GROUPS, cars.regressors
        return fit_hierarchy(*given).raw_between_variance

    prior = cars.design @ structure.coefficients
    means = {
        "with no hierarchy": _expectation(plain, prior, _covariance(structure, cars, units, 0 * of_groups)),
        "in three groups": _expectation(by_group, prior, _covariance(structure, cars, units, of_groups)),
    }
    parts = [(np.isclose(mean, truth, rtol=_NOISE), f"{mean:.6f} {name}") for name, mean in means.items()]
    return finding(parts, f"On the printed cars, with a true λ of {truth:g}, the exact expectation is ")


@book.claim(
    "covariance-is-unbiased",
    structure=printed_regression,
    cars=printed_cars,
    units=printed_units,
    of_groups=matrices.eigenvalue_repair,
)
def covariance_is_unbiased(structure: Structure, cars: Cars, units: Units, of_groups: Matrix) -> Finding:
    truth, design = of_groups, cars.design
    precision = 1 / (structure.between_variance + structure.within_variance / units.volume)
    group = np.arange(len(units)) % len(_GROUPS)

    def estimate(observed: Vector) -> Matrix:
        moments = group_moments(design, observed, precision, group, len(_GROUPS))
        return raw_group_covariance(moments.information, moments.score)

    mean = _expectation(estimate, design @ structure.coefficients, _covariance(structure, cars, units, truth))
    agreeing = int(np.isclose(mean, truth, rtol=1e-4, atol=0).sum())
    text = f"the exact expectation is the true matrix, to four digits, in {agreeing} of {truth.size} entries"
    return finding([(agreeing == truth.size, text)], "On the printed cars in three groups, ")


@book.claim("repair-is-nearest", raw=matrices.raw)
def repair_is_nearest(raw: Matrix) -> Finding:
    raw = matrices.SCALE * raw
    direction = np.linalg.eigh(raw)[1][:, -1]
    repaired, zero = direction @ (repair_covariance(raw) - raw) @ direction, -direction @ raw @ direction
    return Finding(
        "holds" if repaired <= zero else "fails",
        f"Along the raw matrix's leading eigenvector the repair exceeds it by {repaired:z.0f}, and the zero "
        f"matrix, which is a covariance matrix too, by {zero:.0f} (times 100,000). The inequality may be "
        "misread or misprinted. The repair is the nearest covariance matrix in the sum of squared entries, "
        "and no result depends on the stronger statement.",
    )
