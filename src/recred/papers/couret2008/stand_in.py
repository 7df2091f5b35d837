"""A simulated portfolio fitted to all that the paper prints about its data, but for Tables C and D.

A unit's true ratio is its group's mean, times a lognormal hazard that the injury types share in part, times a
gamma factor of its own whose variance falls with its size. A year's claims scatter about that as a negative
binomial. Sizes are uniform in their logarithm. Those forms and the correlations are assumed, and the
rest is fitted.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import brentq

from recred.errors import InputError
from recred.models.arrays import Codes, Matrix, Vector
from recred.models.multidim.credibility import fit_multidim
from recred.papers.couret2008.portfolio import (
    FATAL,
    GROUP_D,
    GROUPS,
    MAJOR,
    MEDICAL,
    MINOR,
    PT,
    TYPES,
    Injuries,
    draw_hazards,
)

YEARS = 3  # in each half of the reports
PERCENTS = (10, 50, 90)
_QUANTILES = (np.arange(200) + 0.5) / 200  # of size, over which expectations are taken
_SPREADS = np.linspace(0.02, 1.2, 60)  # that are tried for a type with no figure
_PILOTS = 8


@dataclass(frozen=True, eq=False)
class Printed:
    """A row of errors has those of the group's mean, the raw ratio and credibility."""

    units: float
    pt_claims: float  # of group D, in the even years
    frequencies: Vector
    major_errors: Matrix  # Table A, by group
    errors: Matrix  # Table B, by type
    percentiles: Matrix  # permanent total and major, by group, by percentile


@dataclass(frozen=True, eq=False)
class StandIn:
    """The matrices are groups by types."""

    units: Codes  # in each group
    size_range: tuple[float, float]  # of a unit's expected base claims in three years, beyond its first
    means: Matrix
    spreads: Matrix  # of the logarithm of the hazard
    own_variances: Matrix  # of the unit's own factor, times its base claims in three years
    dispersion: Vector  # the variance of a year's claims of each type over their mean

    def only(self, group: int) -> "StandIn":
        """One hazard group. The method fits each apart from the others."""
        own = slice(group, group + 1)
        return replace(
            self,
            units=self.units[own],
            means=self.means[own],
            spreads=self.spreads[own],
            own_variances=self.own_variances[own],
        )

    def draw(self, rng: np.random.Generator, halves: tuple[int, ...] = (YEARS, YEARS)) -> Injuries:
        """Each half of the reports is drawn in that many periods, and has at least one base claim.

        The halves' periods alternate, as the even and odd reports do, while both last.
        """
        group = np.repeat(np.arange(len(self.units)), self.units)
        size = _sizes(self.size_range, np.concatenate([(np.arange(n) + 0.5) / n for n in self.units]))
        spreads = self.spreads[group]
        truth = self.means[group] * np.exp(spreads * draw_hazards(rng, len(group)) - spreads**2 / 2)
        shape = 1 / np.maximum(self.own_variances[group] * _reciprocal(size)[:, None], 1e-9)
        truth *= rng.standard_gamma(shape) / shape
        parts = [rng.poisson(size[:, None] / periods, (len(size), periods)) for periods in halves]
        for part in parts:
            part[np.arange(len(size)), rng.integers(part.shape[1], size=len(size))] += 1
        turns = np.concatenate([np.arange(periods) for periods in halves])
        base = np.hstack(parts)[:, np.argsort(turns, kind="stable")].astype(np.float64)
        expected = base[..., None] * truth[:, None, :]
        for kind in np.flatnonzero(self.dispersion > 1.01):
            excess = self.dispersion[kind] - 1
            expected[..., kind] = excess * rng.standard_gamma(expected[..., kind] / excess)
        return Injuries(group, base, rng.poisson(expected).astype(np.float64), truth)


def _sizes(size_range: tuple[float, float], quantiles: Vector = _QUANTILES) -> Vector:
    least, most = size_range
    return least * (most / least) ** quantiles


def _reciprocal(size: Vector) -> Vector:
    """The mean of 1 / (1 + N), where N is Poisson."""
    return -np.expm1(-size) / size


def calibrate(printed: Printed) -> StandIn:
    """Tables A and B are met by their moments, and the figures by pilot portfolios with a fixed seed.

    Each pilot moves the means by the miss in the medians, and the spreads by that in the 90th percentile less
    the 10th, in ever smaller steps.
    """
    figures = (*printed.percentiles.ravel(), *printed.errors.ravel(), *printed.major_errors.ravel())
    if not all(figure > 0 for figure in (*figures, *printed.frequencies, printed.units, printed.pt_claims)):
        raise InputError("the stand-in needs every frequency, percentile and sum of squares to be above zero")
    low, median, high = np.moveaxis(printed.percentiles, 2, 0)
    width = np.maximum(high - low, 0) / median
    means, spreads, rng = median.copy(), np.minimum(width, 1), np.random.default_rng(0)
    for pilot in range(_PILOTS):
        portfolio = _by_moments(printed, means, spreads).draw(rng, (YEARS,))
        estimate = fit_multidim(portfolio.panel(MEDICAL)).estimate[:, [PT, MAJOR]]
        found = [np.percentile(estimate[portfolio.group == g], PERCENTS, axis=0) for g in range(len(GROUPS))]
        low, middle, high = np.maximum(np.transpose(found, (1, 2, 0)), 1e-9)
        step = 2 / (pilot + 2)
        means *= np.clip(median / middle, 0.5, 2) ** step
        spreads = np.minimum(
            spreads * np.clip(width * middle / (high - low + 1e-9), 0.5, 2) ** (0.7 * step), 1.5
        )
    return _by_moments(printed, means, spreads)


def _by_moments(printed: Printed, shown_means: Matrix, shown_spreads: Matrix) -> StandIn:
    """Given the means and spreads of the two types that the figures show.

    The raw ratio errs by the noise of both halves, so half its sum of squares is the noise of one: a unit's
    dispersion times its mean over its size. The group's mean errs by that and the true ratios' variance.
    """
    noise = printed.errors[:, 1] / 2
    shares = printed.major_errors[:, 1] / shown_means[1]
    units = np.maximum(np.rint(printed.units * shares / shares.sum()), 2).astype(np.intp)
    units[units.argmax()] += round(printed.units) - units.sum()
    means = np.tile(printed.frequencies, (len(GROUPS), 1))
    means[:, [PT, MAJOR]] = shown_means.T
    means[:, FATAL] *= means[:, PT] / np.average(means[:, PT], weights=units)
    noise_per_claim = noise / (units @ means)
    # The steadiest type is taken as Poisson, which gives the mean of one over a unit's size.
    reciprocal = noise_per_claim.min()
    size_range = _size_range(printed.pt_claims / means[GROUP_D, PT] / units[GROUP_D], reciprocal)
    spreads = np.tile(np.average(shown_spreads[0], weights=units), means.shape)
    spreads[:, [PT, MAJOR]] = shown_spreads.T
    rough = StandIn(units, size_range, means, spreads, np.zeros(means.shape), noise_per_claim / reciprocal)
    for kind in (MINOR, MEDICAL):
        spreads[:, kind] = _spread_with_gain(rough, kind, printed.errors[kind])
    own = [_own_variance(rough, kind, slice(None), printed.errors[kind]) for kind in range(len(TYPES))]
    variances = np.tile(own, (len(GROUPS), 1))
    variances[:, MAJOR] = [
        _own_variance(rough, MAJOR, slice(g, g + 1), errors) for g, errors in enumerate(printed.major_errors)
    ]
    return replace(rough, own_variances=variances)


def _size_range(mean: float, reciprocal: float) -> tuple[float, float]:
    """That of sizes which have this mean, and this mean of their reciprocal."""

    def with_mean(width: float) -> tuple[float, float]:
        least = (mean - 1) / _sizes((1, np.exp(width))).mean()
        return least, least * np.exp(width)

    def miss(width: float) -> float:
        return float(_reciprocal(_sizes(with_mean(width))).mean() - reciprocal)

    if mean <= 1 or miss(0) * miss(60) > 0:
        raise InputError("no spread of sizes gives both group D's claims and Table B's errors")
    return with_mean(brentq(miss, 0, 60))


def _expected(
    model: StandIn, kind: int, groups: slice, spreads: Vector, lasting: float
) -> tuple[float, float]:
    """The own variance at which the true ratios' squares sum to `lasting`, and what credibility then gains.

    The gain is that of one type alone, on the group's mean.
    """
    units, means = model.units[groups, None], model.means[groups, kind, None]
    size = _sizes(model.size_range)
    reciprocal, moment = _reciprocal(size), np.exp(spreads[:, None] ** 2)
    squares = units * means**2
    own = max(lasting - (squares * (moment - 1)).sum(), 0) / (squares * moment).sum() / reciprocal.mean()
    variance = means**2 * (moment * (1 + own * reciprocal) - 1)
    between = np.average(variance, weights=1 + size, axis=1)[:, None]
    noise = model.dispersion[kind] * means * reciprocal
    weight = between / (between + noise)
    return float(own), float(
        (units * (variance * weight * (2 - weight) - noise * weight**2)).mean(axis=1).sum()
    )


def _own_variance(model: StandIn, kind: int, groups: slice, errors: Vector) -> float:
    """The group's mean and credibility, once its gain is put back, each show the true ratios' variance."""
    group, raw, credibility = errors
    spreads = model.spreads[groups, kind]
    gain = _expected(model, kind, groups, spreads, group - raw / 2)[1]
    return _expected(model, kind, groups, spreads, (group + credibility + gain - raw) / 2)[0]


def _spread_with_gain(model: StandIn, kind: int, errors: Vector) -> float:
    group, raw, credibility = errors
    tried = (np.full(len(GROUPS), spread) for spread in _SPREADS)
    gains = np.array([_expected(model, kind, slice(None), spreads, group - raw / 2)[1] for spreads in tried])
    return float(_SPREADS[np.abs(gains - (group - credibility)).argmin()])
