"""Rates that are products of relativities, fitted on the scale of their logarithms."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from recred.models.arrays import Vector
from recred.models.design import Design
from recred.models.information import Information
from recred.models.newton import LAST_STEP, Point, Step, climb

THIN_LEVELS = "Some relativity may be heading for zero or infinity: merge thin levels, or leave out a factor"


class Local(NamedTuple):
    """An objective that is a sum over cells, with its derivatives in each cell's log rate."""

    value: float
    score: Vector
    curvature: Vector  # minus the second derivative
    fallback: Vector | None = None  # positive weights, for where the objective is not concave


def maximise(design: Design, objective: Callable[[Vector], Local], start: Vector, what: str) -> Vector:
    """The log effects that maximise an objective of the cells' log rates."""

    def evaluate(effects: Vector) -> Point:
        here = objective(design.spread(effects))

        def step() -> Step | None:
            information = Information(design, here.curvature)
            exact = information.definite
            if not exact and here.fallback is not None:
                information = Information(design, here.fallback)
            if not information.definite:
                return None
            return Step(information.solve(design.margins(here.score)), exact)

        return Point(here.value, step)

    return climb(evaluate, start, f"{what} did not converge. {THIN_LEVELS}")


def fit_in_turn(design: Design, claims: Vector, exposure: Vector, *, squares: bool = False) -> Vector:
    """A start for Newton's method: log effects from solving for one factor at a time.

    Each turn balances a factor's margins (Sant, eq. 16 and 17) or, with `squares`, minimises the sum of
    squares over it (eq. 14 and 15). Turns are cheap, and are taken for as long as they converge quickly.
    """
    factors = range(len(design.codes))
    observed = [design.total(factor, claims) for factor in factors]
    rates = np.ones(design.rows)
    effects, last = np.zeros(sum(design.sizes)), np.inf
    while True:
        changes = []
        for factor in factors:
            expected = exposure * rates
            if squares:
                change = design.total(factor, claims * rates) / design.total(factor, expected * rates)
            else:
                change = observed[factor] / design.total(factor, expected)
            rates *= change[design.codes[factor]]
            changes.append(change)
        move = np.log(np.concatenate(changes))
        effects += move
        length = np.abs(move).max()
        if not LAST_STEP < length < last / 5:
            return effects
        last = length


def balance(design: Design, claims: Vector, exposure: Vector) -> Vector:
    """Log effects at which expected claims equal actual claims in every level (Tomberlin 3.3.6-7).

    These are both Bailey's balance equations and the score equations of a Poisson likelihood.
    """

    def poisson(log_rates: Vector) -> Local:
        expected = exposure * np.exp(log_rates)
        return Local(float(claims @ log_rates - expected.sum()), claims - expected, expected)

    return maximise(design, poisson, fit_in_turn(design, claims, exposure), "balancing the margins")
