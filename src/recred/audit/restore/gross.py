"""Bringing grossly wrong numbers near their true values, from where every effect is nearly linear.

Here a number may take any value, and every trial is run in full. The loss is Cauchy's, under which a result
that is off for some other reason carries little weight.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from recred.audit.evaluation import Numbers, Run
from recred.audit.restore.misfit import Misfit
from recred.audit.restore.oddities import find_oddities
from recred.audit.restore.slopes import Slopes, slope
from recred.audit.restore.stepwise import Regression
from recred.audit.restore.witnesses import Witnesses

_WIDTH = 2.0  # of the loss, in standard deviations of a miss
_REFUSED = 1e12  # the miss that stands for no value at all
_HUGE = 1e70  # beyond which products of two would overflow
_WORTH_MOVING = 8.0  # the fall in loss that one more number must bring
_ROUNDS, _NEWTON_STEPS = 10, 8
_POWERS = (0.5,) * 8 + (1.0,) * 5
_FAR_OFF = 0.25  # the share of results that miss, beyond which slopes alone are not trusted
_SCREENED, _LEADS = 12, 4
_ODDITIES, _ODD = 10, 3.5  # how many are tried, and from what oddness


class Estimate(NamedTuple):
    column: int
    number: float
    spread: float


@dataclass(frozen=True)
class _Point:
    numbers: dict[int, float]  # by column of the slopes
    run: Run
    misses: Numbers
    loss: float


class GrossSearch:
    def __init__(self, witnesses: Witnesses, slopes: Slopes, misfit: Misfit, printed: Numbers) -> None:
        self._witnesses, self._slopes, self._misfit, self._printed = witnesses, slopes, misfit, printed
        self._scale = _WIDTH * misfit.spread

    def singles(self) -> list[Estimate]:
        """The few sources that do most alone, each at its best value."""
        start = self._point({})
        points = [*self._best_singles(start, self._slopes.matrix), *self._guessed(start)]
        return [self._estimate(point) for point in points if point.loss < start.loss]

    def widely(self, tried: int, settled: int) -> list[Estimate]:
        """Each of many sources is moved once, and the best few of them then to their best values."""
        start = self._point({})
        steps, losses = self._screen(start, self._slopes.matrix)
        leads = np.argsort(losses, kind="stable")[:tried].tolist()
        return [self._estimate(point) for point in self._follow(start, leads, steps, settled)]

    def alone(self, column: int) -> Estimate:
        """The best value of one source, with every other as printed."""
        return self._estimate(self._settle(self._point({column: self._printed[column]}), {}))

    def _estimate(self, point: _Point) -> Estimate:
        ((column, number),) = point.numbers.items()
        weight = float(np.linalg.norm(self._slope(point, column) / self._scale))
        return Estimate(column, number, 1 / max(weight, 1e-9))

    def approach(self, moved: dict[int, float]) -> dict[int, float]:
        """The numbers that had best leave their printed values, by column, given those already `moved`."""
        regression = Regression(self._witnesses, self._slopes, self._misfit, self._printed)
        together = self._point(moved | {column: guesses[0] for column, guesses in self._guesses.items()})
        best = min(self._point(moved), self._prune(together), key=lambda point: point.loss)
        # A row that has slipped is tried before anything is bent to make up for it.
        shifted = min(self._shifted(best), key=lambda point: point.loss, default=best)
        best = self._settle(min(best, shifted, key=lambda point: point.loss), {})
        for _ in range(_ROUNDS):
            trials = [*self._best_singles(best, self._slopes.matrix), *self._guessed(best)]
            if np.mean(~(np.abs(best.misses) < _WIDTH * self._scale)) > _FAR_OFF:
                trials += [
                    trial for matrix in self._secants for trial in self._best_singles(best, matrix)[:2]
                ]
            trials += [self._settle(best, steps) for steps in _joint_leads(regression, best)]
            # Enough numbers together can mimic any one, so a trial is judged by its gain for each.
            gains = [(best.loss - t.loss) / max(1, len(t.numbers) - len(best.numbers)) for t in trials]
            found = self._prune(trials[int(np.argmax(gains))]) if trials else best
            if found.loss > best.loss - 1:
                found = self._exchanged(best)
            if found.loss > best.loss - 1:
                break
            best = found
        return self._prune(best).numbers

    @cached_property
    def _guesses(self) -> dict[int, list[float]]:
        """By column, for the inputs that look most out of place."""
        witnesses = self._witnesses
        found = find_oddities(witnesses.plan, set(witnesses.sources))[:_ODDITIES]
        return {witnesses.column[one.at]: one.guesses for one in found if one.oddness > _ODD}

    @cached_property
    def _secants(self) -> list[Numbers]:
        """Slopes over a halving and a doubling: at an outlier, the slope says little of the way back."""
        witnesses, slopes, matrices = self._witnesses, self._slopes, []
        for share in (-0.5, 1.0):
            matrices.append(matrix := slopes.matrix.copy())
            for column, at in enumerate(witnesses.sources):
                if not slopes.rough[column] and abs(slopes.run.numbers[at]) > 0:
                    matrix[:, column] = slope(
                        witnesses, slopes.run, slopes.misses, at, share * slopes.run.numbers[at]
                    )
        return matrices

    def _exchanged(self, point: _Point) -> _Point:
        """With what has moved in some row put back, and one number of that row moved instead."""
        witnesses = self._witnesses
        for row in dict.fromkeys(witnesses.row(witnesses.sources[column]) for column in list(point.numbers)):
            columns = [
                witnesses.column[at] for at in row[:_SCREENED] if not self._slopes.rough[witnesses.column[at]]
            ]
            others = {column: number for column, number in point.numbers.items() if column not in columns}
            legible = [column for column in columns if np.isfinite(self._printed[column])]
            trials = [
                self._point(others | {c: share * self._printed[c]}) for c in legible for share in (0.4, 2.5)
            ]
            settled = [self._settle(trial, {}) for trial in sorted(trials, key=lambda trial: trial.loss)[:2]]
            point = min([point, *settled], key=lambda trial: trial.loss)
        return self._prune(point)

    def _guessed(self, point: _Point) -> list[_Point]:
        """A slip of a point or a sign can take a number too far for any slope to lead back."""
        found = []
        for column, guesses in self._guesses.items():
            trial = min(
                (self._point(point.numbers | {column: guess}) for guess in guesses), key=lambda p: p.loss
            )
            found += (
                [trial] if trial.loss < point.loss + _WORTH_MOVING - 1 and trial.loss != point.loss else []
            )
        return [self._settle(trial, {}) for trial in sorted(found, key=lambda p: p.loss)[:_LEADS]]

    def _shifted(self, point: _Point) -> list[_Point]:
        """Each row of inputs, moved a place to the left or the right."""
        witnesses, found = self._witnesses, []
        for row in dict.fromkeys(map(witnesses.row, witnesses.sources)):
            places = [witnesses.column[at] for at in row]
            for way in (1, -1) if len(row) > 1 and np.isfinite(self._printed[places]).all() else ():
                numbers = dict(zip(places, np.roll(self._printed[places], way).tolist(), strict=True))
                found.append(self._point(point.numbers | numbers))
        return found

    def _loss(self, misses: Numbers) -> Numbers:
        misses = np.clip(np.nan_to_num(misses, nan=_REFUSED), -_REFUSED, _REFUSED)
        return np.log1p((misses / self._scale) ** 2).sum(axis=-1)

    def _point(self, numbers: dict[int, float]) -> _Point:
        values, sources = self._printed.copy(), self._witnesses.sources
        values[list(numbers)] = list(numbers.values())
        run = self._slopes.run.with_numbers(sources, values)
        misses = self._witnesses.misses(run)
        return _Point(numbers, run, misses, float(self._loss(misses)) + _WORTH_MOVING * len(numbers))

    def _best_singles(self, point: _Point, matrix: Numbers) -> list[_Point]:
        """With one more number moved. The slopes pick many, and a run of each picks a few to settle."""
        witnesses = self._witnesses
        if not matrix.size:
            return []
        steps, losses = self._screen(point, matrix)
        enough = self._loss(np.nan_to_num(point.misses)) - _WORTH_MOVING / 2
        leads = [c for c in np.argsort(losses, kind="stable")[:_SCREENED].tolist() if losses[c] < enough]
        # Far from the truth, slopes tell the row of a fault better than its column.
        leads += [
            witnesses.column[at] for c in leads[:2] for at in witnesses.row(witnesses.sources[c])[:_SCREENED]
        ]
        return self._follow(point, leads, steps, _LEADS)

    def _screen(self, point: _Point, matrix: Numbers) -> tuple[Numbers, Numbers]:
        """For each source alone, the best step by its slopes, and the loss that they promise."""
        misses, columns = np.nan_to_num(point.misses), matrix.T
        options = _estimates(columns / self._scale, misses / self._scale)
        losses = np.array([self._loss(misses + option[:, None] * columns) for option in options])
        return options[losses.argmin(axis=0), np.arange(len(columns))], losses.min(axis=0)

    def _follow(self, point: _Point, leads: list[int], steps: Numbers, settled: int) -> list[_Point]:
        """Run each lead's step in full, and settle the best few."""
        trials = []
        for column in dict.fromkeys(leads):
            number = point.run.numbers[self._witnesses.sources[column]]
            loss = point.loss + _WORTH_MOVING * (column not in point.numbers)
            start = replace(point, numbers={column: number} | point.numbers, loss=loss)
            trials.append(self._stride(start, {column: steps[column]}))
        return [self._settle(trial, {}) for trial in sorted(trials, key=lambda trial: trial.loss)[:settled]]

    def _settle(self, start: _Point, steps: dict[int, float]) -> _Point:
        """Gauss and Newton's method, on the numbers already moved and those that `steps` moves."""
        sources = self._witnesses.sources
        numbers = start.numbers | {column: start.run.numbers[sources[column]] for column in steps}
        point, free = self._stride(self._point(numbers), steps), list(numbers)
        for _ in range(_NEWTON_STEPS if free else 0):
            columns = np.array([self._slope(point, column) for column in free]).T
            found = self._stride(point, dict(zip(free, self._solve(columns, point.misses), strict=True)))
            gain, point = point.loss - found.loss, found
            if gain < 1:
                break
        return point

    def _slope(self, point: _Point, column: int) -> Numbers:
        if self._slopes.rough[column]:
            return self._slopes.matrix[:, column]
        return slope(self._witnesses, point.run, point.misses, self._witnesses.sources[column])

    def _solve(self, columns: Numbers, misses: Numbers) -> Numbers:
        columns, misses = (np.clip(np.nan_to_num(part), -_HUGE, _HUGE) for part in (columns, misses))
        steps = np.zeros(columns.shape[1])
        # Cauchy's loss has a dip at every result. Least absolute misses has one only, so it leads the way.
        for power in _POWERS:
            weights = np.hypot(1, (misses + columns @ steps) / self._scale) ** -power / self._scale
            weighted = columns * weights[:, None]
            sizes = np.maximum(np.linalg.norm(weighted, axis=0), 1e-300)
            steps = np.linalg.lstsq(weighted / sizes, -misses * weights, rcond=1e-8)[0] / sizes
        return steps

    def _stride(self, point: _Point, steps: dict[int, float]) -> _Point:
        """The steps as they are, or else as ratios, which keep a number's sign, or else a part of them."""
        found = [point]
        for share in (1, 0.3) if steps else ():
            moves = {column: (point.numbers[column], share * step) for column, step in steps.items()}
            found.append(self._point(point.numbers | {c: old + step for c, (old, step) in moves.items()}))
            if any(abs(step) > 0.2 * abs(old) > 0 for old, step in moves.values()):
                ratios = {
                    c: old * np.exp(np.clip(step / old, -5, 5)) for c, (old, step) in moves.items() if old
                }
                found.append(self._point(point.numbers | ratios))
            if min(trial.loss for trial in found) < point.loss:
                break
        return min(found, key=lambda trial: trial.loss)

    def _prune(self, point: _Point) -> _Point:
        for column in reversed(list(point.numbers)):
            fewer = self._point({other: number for other, number in point.numbers.items() if other != column})
            point = min(fewer, point, key=lambda trial: trial.loss)
        return point


def _joint_leads(regression: Regression, point: _Point) -> list[dict[int, float]]:
    """The steps of several numbers that explain the misses together, and the most needed few of them."""
    steps = list(regression.explain(point.misses, [], np.zeros(len(point.misses), dtype=bool)).steps.items())
    return [dict(steps[:count]) for count in (2, 3, 5) if 0 < count <= len(steps)]


def _estimates(columns: Numbers, misses: Numbers) -> Numbers:
    """Rows of steps, each with one for every column, by which that column alone might undo the misses."""
    rows = []
    steps, weights = np.zeros(len(columns)), np.ones_like(columns)
    for _ in range(5):  # least squares, and then ever more robustly
        steps = -(weights * columns) @ misses / np.maximum((weights * columns**2).sum(axis=1), 1e-300)
        weights = 1 / (1 + np.minimum(np.abs(misses + steps[:, None] * columns), _REFUSED) ** 2)
        rows.append(steps)
    with np.errstate(all="ignore"):
        wanted = np.nan_to_num(-misses / columns, posinf=0, neginf=0)  # by each result alone
    order = np.argsort(wanted, axis=1)
    heft = np.take_along_axis(np.abs(columns), order, axis=1).cumsum(axis=1)
    median = np.take_along_axis(order, (heft >= heft[:, -1:] / 2).argmax(axis=1)[:, None], axis=1)
    # A total depends on few numbers, so it speaks of one of them more clearly than a fitted value does.
    breadth = np.where((columns != 0) & (np.abs(misses) > 1), (columns != 0).sum(axis=0), np.inf)
    clearest = np.argsort(breadth, axis=1, kind="stable")[:, :2]
    return np.vstack([rows[0], rows[-1], np.take_along_axis(wanted, np.hstack([median, clearest]), axis=1).T])
