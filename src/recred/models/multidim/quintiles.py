"""The quintiles test: units ranked by their estimates, then judged in bulk (Tables C, D)."""

from dataclasses import dataclass

import numpy as np

from recred.errors import InputError
from recred.models.arrays import Codes, Matrix, Vector, ratio
from recred.models.multidim.holdout import PREDICTORS, HoldOut


@dataclass(frozen=True, eq=False)
class Quintiles:
    """Relativities to the group, as groups by types by quintiles; `predicted` has `PREDICTORS` last.

    A relativity is NaN where the quintile is empty, or the group has no claims of that type.
    """

    volume: Matrix  # base claims in the periods fitted
    held_volume: Matrix
    actual: Matrix
    predicted: Matrix

    @property
    def squared_errors(self) -> Matrix:
        """Groups by types by `PREDICTORS`, summed over the quintiles that have a relativity.

        NaN where fewer than two have one: a part that holds the whole group, as when all its units have the
        same estimate, has a relativity of one, which every predictor would hit.
        """
        squares = (self.predicted - self.actual[..., None]) ** 2
        return np.where(np.isfinite(squares).sum(axis=2) < 2, np.nan, np.nansum(squares, axis=2))


def quintiles_test(test: HoldOut, parts: int = 5) -> Quintiles:
    """Cut each group, in the order of the multi-dimensional estimates, into parts of about equal base claims.

    Each relativity is a mean weighted by base claims, over the same mean for the whole group.
    """
    if parts < 2:
        raise InputError(f"the units must be cut into at least two parts, not {parts}")
    scored, groups = test.scored, len(test.held.groups)
    group, volume, held_volume = test.fit.group[scored], test.fit.volume[scored], test.held.volume[scored]
    predictions = test.predictions
    shape = (groups, len(test.held.types), parts)
    found = Quintiles(np.empty(shape), np.empty(shape), np.empty(shape), np.empty((*shape, len(PREDICTORS))))

    def totals(cell: Codes, values: Vector) -> Matrix:
        return np.bincount(cell, values, groups * parts).reshape(groups, parts).astype(np.float64)

    for kind in range(shape[1]):
        cell = group * parts + rank_into_parts(test.fit.estimate[scored, kind], volume, group, parts)
        found.volume[:, kind], found.held_volume[:, kind] = totals(cell, volume), totals(cell, held_volume)
        claims = totals(cell, held_volume * test.held.ratios[scored, kind])
        found.actual[:, kind] = _relativities(claims, found.held_volume[:, kind])
        for column, predicted in enumerate(predictions):
            claims = totals(cell, volume * predicted[scored, kind])
            found.predicted[:, kind, :, column] = _relativities(claims, found.volume[:, kind])
    return found


def rank_into_parts(score: Vector, volume: Vector, group: Codes, parts: int) -> Codes:
    """The part of its group in which the middle of each unit's volume falls, lowest scores first.

    Units with equal scores stay together, so the order of the rows decides nothing.
    """
    order = np.lexsort((score, group))
    group, score = group[order], score[order]
    first = np.r_[True, (np.diff(group) != 0) | (np.diff(score) != 0)]
    tie = np.cumsum(first) - 1
    tied, total = np.bincount(tie, volume[order]), np.bincount(group, volume[order])
    middle = np.cumsum(tied) - tied / 2 - (np.cumsum(total) - total)[group[first]]
    part = np.empty(len(order), dtype=np.intp)
    part[order] = np.clip(parts * middle / total[group[first]], 0, parts - 1).astype(np.intp)[tie]
    return part


def _relativities(claims: Matrix, volume: Matrix) -> Matrix:
    expected = volume * ratio(claims.sum(axis=1), volume.sum(axis=1))[:, None]
    return ratio(claims, expected, np.nan)
