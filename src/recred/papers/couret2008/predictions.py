"""The stand-in drawn many times: for how far Table C may stray from credibility, and for the other tables."""

import numpy as np

from recred.errors import InputError
from recred.models.arrays import Matrix
from recred.models.multidim.credibility import fit_multidim
from recred.models.multidim.holdout import HoldOut
from recred.models.multidim.panel import Panel
from recred.models.multidim.quintiles import quintiles_test
from recred.papers.couret2008 import withheld
from recred.papers.couret2008.portfolio import GROUP_D, MEDICAL, PT
from recred.papers.couret2008.recipes import ACTUAL, CREDIBILITY, GROUP, PERCENTILES, PREDICTED, SQUARES, book
from recred.papers.couret2008.stand_in import YEARS, StandIn

_ODD = np.arange(YEARS + 1) == 1  # the odd reports are only ever summed, so they are drawn as one period
_PORTFOLIOS = 199


@book.step(costly=True, stand_in=withheld.stand_in)
def credibility_errors(stand_in: StandIn | None) -> Matrix:
    """The odd years' relativity less credibility's, in each quintile of many stand-ins for group D.

    Both are taken as square roots, on which a count's noise is the same at every level. A portfolio whose
    variance is cut to zero has no quintiles, and gives NaN.
    """
    group, rng = _fitted(stand_in).only(GROUP_D), np.random.default_rng(0)
    tests = [quintiles_test(_test(group.draw(rng, (YEARS, 1)).panel(MEDICAL))) for _ in range(_PORTFOLIOS)]
    errors = [np.sqrt(q.actual[0, PT]) - np.sqrt(q.predicted[0, PT, :, CREDIBILITY]) for q in tests]
    return np.where(np.isfinite(errors).all(axis=1, keepdims=True), errors, np.nan)


@book.sampler(
    ACTUAL.selection,
    "Credibility's printed relativities, with errors as large as the method makes on our stand-in for the "
    "hazard group, which has the printed count of claims and Table B's scatter.",
    rivals={"every quintile at the hazard group's mean": {"predictor": GROUP}},
    draws=2 * _PORTFOLIOS,
    predicted=PREDICTED,
    errors=credibility_errors,
)
def odd_years(
    rng: np.random.Generator, size: int, predicted: Matrix, errors: Matrix, predictor: int = CREDIBILITY
) -> Matrix:
    """Which way the method errs on the stand-in follows from the forms that we assumed, so both are drawn."""
    drawn = rng.permutation(np.vstack([errors, -errors]))[:size]
    return np.maximum(np.sqrt(np.maximum(predicted[:, predictor], 0)) + drawn, 0) ** 2


book.no_band(SQUARES.selection, "It follows from the five rows above it, and is checked against them.")
book.no_band(
    "table-D",
    "The paper prints no count of claims for these rows and fits no distribution. Our stand-in has to assume "
    "both, and misses most of this table, so it is no test of it.",
)


@book.sampler(
    ("table-A", "table-B", "table-C", "table-D", PERCENTILES.selection, withheld.SIZES.selection),
    "Our stand-in, fitted to the figures' percentiles and Tables A and B.",
    draws=39,
    model=withheld.stand_in,
)
def portfolios(rng: np.random.Generator, size: int, model: StandIn | None) -> tuple[Matrix, ...]:
    tables = [_tables(rng, _fitted(model)) for _ in range(size)]
    return tuple(np.array(table) for table in zip(*tables, strict=True))


def _fitted(model: StandIn | None) -> StandIn:
    if model is None:
        raise InputError("the figures' percentiles are absent, or no portfolio fits them and Tables A and B")
    return model


def _tables(rng: np.random.Generator, model: StandIn) -> tuple[Matrix, ...]:
    portfolio = model.draw(rng, (YEARS, 1))
    test = _test(portfolio.panel(MEDICAL))
    quintiles = quintiles_test(test)
    return (
        withheld.major_errors.function(test),
        withheld.sum_by_type(test, _test(portfolio.panel())),
        withheld.one_quintiles_test.function(quintiles),
        withheld.all_quintiles_tests.function(quintiles),
        withheld.percentiles.function(test),
        withheld.sizes.function(test),
    )


def _test(panel: Panel) -> HoldOut:
    """Without the one-dimensional rival, which no table shows. Every unit has claims in both halves."""
    fit = fit_multidim(panel.during(~_ODD))
    return HoldOut(fit, fit, panel.during(_ODD), fit.volume > 0, ())
