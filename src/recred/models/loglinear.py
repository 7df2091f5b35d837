"""Newton's method for rates that are products of relativities, worked on their logarithms."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from recred.errors import ConvergenceError
from recred.models.arrays import Vector
from recred.models.design import Design
from recred.models.information import Information

MAX_STEPS = 100
# Newton's method squares its error, so a step this small leaves one of about 1e-14.
LAST_STEP = 1e-7
LONGEST_STEP = 3.0


class Local(NamedTuple):
    """An objective that is a sum over cells, with its derivatives in each cell's log rate."""

    value: float
    score: Vector
    curvature: Vector  # minus the second derivative
    fallback: Vector | None = None  # positive weights, for where the objective is not concave


def maximise(design: Design, objective: Callable[[Vector], Local], effects: Vector, what: str) -> Vector:
    """The log effects that maximise an objective of the cells' log rates, from a start.

    Convergence is judged on the step, not on the gain: an effect on its way to minus infinity gains
    less and less, but its steps do not shrink.
    """
    here = objective(design.spread(effects))
    for _ in range(MAX_STEPS):
        information = Information(design, here.curvature)
        concave = information.definite
        if not concave and here.fallback is not None:
            information = Information(design, here.fallback)
        if not information.definite:
            break
        step = information.solve(design.margins(here.score))
        length = np.abs(step).max()
        if concave and length < LAST_STEP:
            return effects + step
        if length > LONGEST_STEP:
            step *= LONGEST_STEP / length
            length = LONGEST_STEP
        there = objective(design.spread(effects + step))
        # The gain of a very short step is lost in rounding, so it is taken on trust.
        while length > 1e-4 and not there.value >= here.value:
            step, length = step / 2, length / 2
            there = objective(design.spread(effects + step))
        effects, here = effects + step, there
    raise ConvergenceError(
        f"{what} did not converge. Some relativity may be heading for zero or infinity: "
        "merge thin levels, or leave out a factor"
    )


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
        return Local(claims @ log_rates - expected.sum(), claims - expected, expected)

    start = balance_in_turn(design, claims, exposure, sweeps=3)
    return maximise(design, poisson, start, "balancing the margins")
