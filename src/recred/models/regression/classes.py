"""From credibility estimates to rating factors and tariff classes, with intervals (section 3.4)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from recred.errors import InputError
from recred.models.arrays import Codes, Vector, as_non_negative, as_vector
from recred.models.regression.rating import Rating


@dataclass(frozen=True)
class Ladder:
    """Classes whose factors rise by a constant step from one. The default is Storebrand's (section 1)."""

    lowest: int = 30
    highest: int = 94
    step: float = 1.04

    def __post_init__(self) -> None:
        if not (self.step > 1 and self.lowest <= self.highest):
            raise InputError("a ladder of classes needs a step above one, and its lowest class first")

    def factor(self, classes: ArrayLike) -> Vector:
        """The factor of each class."""
        return self.step ** (as_vector(classes, "class") - self.lowest)

    def nearest(self, factor: Vector) -> Codes:
        """The class nearest in ratio to each factor, or the end of the ladder that it lies beyond."""
        steps = np.rint(np.log(np.maximum(factor, 1)) / np.log(self.step))
        return np.minimum(self.lowest + steps, self.highest).astype(np.intp)


STOREBRAND = Ladder()


@dataclass(frozen=True, eq=False)
class Classification:
    """Each unit's factor and class, each with the ends of its interval."""

    factor: Vector
    low_factor: Vector
    high_factor: Vector
    tariff_class: Codes
    low_class: Codes
    high_class: Codes
    warnings: tuple[str, ...]


def scaling_factor(estimate: ArrayLike, weight: ArrayLike, premium: ArrayLike) -> float:
    """The γ that leaves the total premium as it was. `weight` is premium over the old factor (eq. 3.1)."""
    estimate = as_vector(estimate, "estimate")
    new = as_non_negative(weight, "weight", len(estimate)) @ estimate
    old = as_non_negative(premium, "premium", len(estimate)).sum()
    if new <= 0 or old == 0:
        raise InputError("the premium cannot be kept level unless its old and new totals are above zero")
    return float(old / new)


def classify(
    rating: Rating, scaling: float, level: float = 0.95, ladder: Ladder = STOREBRAND
) -> Classification:
    """Factors and classes, of new units too, with the paper's normal intervals at the given level."""
    if not 0 < level < 1:
        raise InputError(f"the level of an interval lies between 0 and 1, not at {level}")
    if not 0 < scaling < np.inf:
        raise InputError(f"the scaling factor must be a finite number above zero, not {scaling}")
    factor = scaling * rating.estimate
    reach = scaling * ndtri((1 + level) / 2) * np.sqrt(rating.error)
    low, high = factor - reach, factor + reach
    bottom, top = ladder.factor([ladder.lowest - 0.5, ladder.highest + 0.5])
    warnings: tuple[str, ...] = ()
    if beyond := np.count_nonzero((factor < bottom) | (factor > top)):
        warnings = (
            f"The factor lies beyond classes {ladder.lowest} to {ladder.highest} for {beyond:,} of the "
            f"{len(factor):,} units, and the nearer end is given as the class.",
        )
    return Classification(
        factor, low, high, ladder.nearest(factor), ladder.nearest(low), ladder.nearest(high), warnings
    )
