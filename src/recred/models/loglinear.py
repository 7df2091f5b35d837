"""Rates that are products of relativities, fitted on the scale of their logarithms."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from recred.models.arrays import Vector
from recred.models.design import Design
from recred.models.information import Information
from recred.models.newton import Point, Step, climb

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


def balance_in_turn(design: Design, claims: Vector, exposure: Vector, sweeps: int) -> Vector:
    """Log effects after sweeps of iterative proportional fitting, which balances one factor at a time."""
    observed = [design.total(factor, claims) for factor in range(len(design.codes))]
    relativities = [np.ones(size) for size in design.sizes]
    expected = exposure.copy()
    for _ in range(sweeps):
        for factor, codes in enumerate(design.codes):
            change = observed[factor] / design.total(factor, expected)
            relativities[factor] *= change
            expected *= change[codes]
    return np.log(np.concatenate(relativities))


def balance(design: Design, claims: Vector, exposure: Vector) -> Vector:
    """Log effects at which expected claims equal actual claims in every level (Tomberlin 3.3.6-7).

    These are both Bailey's balance equations and the score equations of a Poisson likelihood.
    """

    def poisson(log_rates: Vector) -> Local:
        expected = exposure * np.exp(log_rates)
        return Local(float(claims @ log_rates - expected.sum()), claims - expected, expected)

    start = balance_in_turn(design, claims, exposure, sweeps=3)
    return maximise(design, poisson, start, "balancing the margins")
