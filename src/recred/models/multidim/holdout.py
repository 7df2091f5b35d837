"""The hold-out test: ratios from some periods predict those of the others (Tables A, B)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from recred.errors import InputError
from recred.models.arrays import Mask, Matrix, as_codes
from recred.models.multidim.credibility import Multidim, fit_multidim, fit_one_dimensional
from recred.models.multidim.panel import Panel

# The paper's three, in the order of its columns, and then the one that it does not test.
PREDICTORS = ("group mean", "raw ratio", "multi-dimensional", "one-dimensional")


@dataclass(frozen=True, eq=False)
class HoldOut:
    """Only units with base claims on both sides are `scored`: the others lack a raw or an actual ratio."""

    fit: Multidim
    one_dimensional: Multidim
    held: Panel
    scored: Mask
    warnings: tuple[str, ...]

    @property
    def predictions(self) -> tuple[Matrix, ...]:
        """Units by types, for each of `PREDICTORS`."""
        return self.fit.prior, self.fit.observed, self.fit.estimate, self.one_dimensional.estimate

    def squared_errors(self, *, weighted: bool = False) -> Matrix:
        """Sums over units, as groups by types by `PREDICTORS`.

        As in the paper each unit counts once, unless `weighted` by its base claims in the held periods.
        """
        held = self.held
        weight = held.volume if weighted else 1.0
        sums = np.empty((len(held.groups), len(held.types), len(PREDICTORS)))
        for column, predicted in enumerate(self.predictions):
            for kind in range(len(held.types)):
                errors = np.where(self.scored, predicted[:, kind] - held.ratios[:, kind], 0)
                sums[:, kind, column] = held.by_group(weight * errors**2)
        return sums


def hold_out(panel: Panel, periods: ArrayLike) -> HoldOut:
    """Fit without the periods of these codes, to predict them."""
    chosen = np.zeros(len(panel.periods), dtype=bool)
    chosen[as_codes(periods, "the periods held out", len(chosen))] = True
    if not chosen.any() or np.count_nonzero(~chosen) < 2:
        raise InputError(
            "a hold-out test needs at least one period to predict and two to fit, but "
            f"{chosen.sum()} of the {len(chosen)} are held out"
        )
    fitted, held = panel.during(~chosen), panel.during(chosen)
    scored = (fitted.volume > 0) & (held.volume > 0)
    if not scored.any():
        raise InputError("no unit has base claims both in the periods fitted and in those held out")
    fit = fit_multidim(fitted)
    warnings = fit.warnings
    if not scored.all():
        warnings += (
            f"The test leaves out {np.count_nonzero(~scored):,} of the {len(scored):,} units, which have no "
            "base claims in the periods fitted, or none in those held out.",
        )
    return HoldOut(fit, fit_one_dimensional(fitted), held, scored, warnings)
