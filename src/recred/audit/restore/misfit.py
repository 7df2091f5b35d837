"""How unlikely the printed results are, given their misses under some reading.

Each result is rounded, and so are the inputs that it shares with others, which makes the misses correlated.
Any result may instead be off for a reason of its own: it is misread, or the recipe is not the author's
method. Such a result costs the same however far off it is, so a reading gains nothing by bringing it
nearer, only by making it agree. And the more of a recipe's results are off, the less one more costs.
"""

from copy import copy
from functools import lru_cache

import numpy as np
from scipy.linalg import cho_factor, cho_solve, solve_triangular
from scipy.special import log_ndtr, logsumexp

from recred.audit.evaluation import Numbers
from recred.audit.restore.slopes import Slopes
from recred.audit.restore.witnesses import Flags, Witnesses
from recred.audit.slips import slips

OFF = 7.5  # about what it costs to call one more result off
FAILED_CHECK = 18.0
_ROUNDING = 1 / 12  # the variance of a result's own rounding, in units of its last place
# The author's arithmetic differs from ours by this many units, and this share of the inputs' rounding.
_ARITHMETIC, _SHARE_OF_ROUNDING = 0.05, 0.1
_ONE_SLIP_OFF, _OTHERWISE_OFF = 4.5, 6.0
_SHARES_OFF = np.array([0.005, 0.03, 0.15, 0.5, 0.95])  # of a recipe's results, and the odds of each
_ODDS_OF_SHARES = np.array([0.55, 0.35, 0.07, 0.02, 0.01])
_FAR = 6.0  # standard deviations


class Misfit:
    def __init__(self, witnesses: Witnesses, slopes: Slopes) -> None:
        self._witnesses, self.slopes = witnesses, slopes
        self._printed = slopes.run.numbers[witnesses.at]
        covariance = slopes.noise @ slopes.noise.T
        own = _ROUNDING + _ARITHMETIC**2 + _SHARE_OF_ROUNDING**2 * covariance.diagonal()
        # A few draws show how far each result scatters, but not every way in which they can do so together.
        covariance += slopes.scatter @ slopes.scatter.T
        own += (slopes.scatter**2).sum(axis=1)
        covariance[np.diag_indices(len(own))] += own
        self._adopt(covariance)
        self._members = witnesses.group == np.arange(len(witnesses.recipes))[:, None]

    def _adopt(self, covariance: Numbers) -> None:
        self.covariance, self.spread = covariance, np.sqrt(covariance.diagonal())
        scales = np.outer(self.spread, self.spread)
        root = np.linalg.cholesky(covariance / scales)
        inverse = solve_triangular(root, np.eye(len(root)), lower=True, check_finite=False)
        self.precision = inverse.T @ inverse / scales
        # `cost` leaves out this constant, which matters only between two covariances.
        self.log_width = float(np.log(root.diagonal() * self.spread).sum())

    def loosened(self, covariance: Numbers) -> "Misfit":
        """With that much more scatter."""
        other = copy(self)
        other._adopt(self.covariance + covariance + np.diag(_SHARE_OF_ROUNDING**2 * covariance.diagonal()))
        return other

    def cost(self, misses: Numbers) -> float:
        off, pull, weight = self._set_aside(misses)
        weight = np.where(off, 1.0, weight)
        left = np.where(off, 0.0, pull / weight)  # each miss, less what all the other misses predict of it
        normal = left**2 * weight / 2
        # A result's own rounding is uniform, with edges that a normal lacks: correct for that one by one.
        doubt = np.sqrt(np.maximum(1 / weight - _ROUNDING, _ARITHMETIC**2))
        near, far = (log_ndtr((edge - np.abs(left)) / doubt) for edge in (0.5, -0.5))
        agreeing = near + np.log1p(-np.exp(np.minimum(far - near, -1e-12))) + np.log(2 * np.pi / weight) / 2
        agreeing[off] = -np.inf
        apart = np.full(len(misses), -_OTHERWISE_OFF)
        apart[self._one_slip_off(misses, off | (agreeing < -2))] = -_ONE_SLIP_OFF
        each = np.logaddexp(agreeing[:, None] + np.log1p(-_SHARES_OFF), apart[:, None] + np.log(_SHARES_OFF))
        by_recipe = logsumexp(self._members @ each, b=_ODDS_OF_SHARES, axis=1)
        return float(np.where(off, 0, misses) @ pull / 2 - normal.sum() - by_recipe.sum())

    def off(self, misses: Numbers) -> Flags:
        return self._set_aside(misses)[0]

    def gains(self, misses: Numbers, effects: Numbers) -> Numbers:
        """For each column, how much some multiple of it would explain of the misses that are not far off."""
        near = np.abs(misses) < _FAR * self.spread
        root = np.linalg.cholesky(self.covariance[np.ix_(near, near)])
        white = solve_triangular(root, np.column_stack([misses, effects])[near], lower=True)
        return (white[:, 0] @ white[:, 1:]) ** 2 / np.maximum((white[:, 1:] ** 2).sum(axis=0), 1e-300)

    def _set_aside(self, misses: Numbers) -> tuple[Flags, Numbers, Numbers]:
        """The results that are off; and of the rest, precision times misses, and the precision's diagonal."""
        off = ~(np.abs(misses) < _FAR * self.spread)
        misses, rows = np.where(off, 0.0, misses), self.precision[off]
        solved = cho_solve(cho_factor(rows[:, off]), rows) if off.any() else rows
        pull = self.precision @ misses - rows.T @ (solved @ misses)
        weight = self.precision.diagonal() - np.einsum("ij,ij->j", rows, solved)
        taken = np.empty((0, len(misses)))
        while not off.all():
            gains = np.where(off, 0, pull**2 / np.maximum(2 * weight, 1e-300))
            worst = int(gains.argmax())
            if gains[worst] < OFF:
                break
            row = self.precision[worst] - rows[:, worst] @ solved - taken[:, worst] @ taken
            row /= np.sqrt(weight[worst])
            pull, weight = pull - row * pull[worst] / np.sqrt(weight[worst]), weight - row**2
            taken, off[worst] = np.vstack([taken, row]), True
        return off, pull, weight

    def _one_slip_off(self, misses: Numbers, among: Flags) -> list[int]:
        cells, unit = self._witnesses.cells, self._witnesses.unit
        computed = np.rint(self._printed / unit - misses)
        return [
            at for at in np.flatnonzero(among).tolist() if computed[at] in _slips_of(cells[at].text, unit[at])
        ]


@lru_cache(maxsize=4096)
def _slips_of(text: str, unit: float) -> frozenset[float]:
    return frozenset(round(slip.number / unit, 6) for slip in slips(text))
