"""Which one input, read otherwise, would best explain a pattern of differences? A suggestion, never applied.

Candidates come from two places. Every slip of every input is scored on a linear approximation of the
recipes, and the best few are followed up. Where a check of the inputs fails, every slip that mends it is
one too. All are then run in full, and ranked by how far they lower the misfit.
"""

from collections.abc import Mapping
from functools import lru_cache

import numpy as np

from recred.audit.evaluation import Numbers, Run
from recred.audit.evidence import failing_cells
from recred.audit.misfit import gather_results
from recred.audit.results import Computation, Suspect
from recred.audit.slips import Slip, keeps_precision, slips
from recred.ledger.exhibit import Cell
from recred.ledger.printed import last_place, show

_SHOWN = 5
_INPUTS_FOLLOWED_UP = 8
_GROSS_FAULTS = 12
_SECANT_ROUNDS = 3
_NUDGE = 0.05
_PATTERN = 2  # nearly any input can be bent to mend one result
# In units of the loss. A failed check of the inputs is a certain fault, and counts as a gross miss.
_COST_OF_A_FAILED_CHECK = 20.0
_LEAST_SCORE = 4.0  # a smaller gain is had by chasing rounding
# The value that fits best, though no one slip leads to it, is tried too, and must do this much better.
_ANY_VALUE, _COST_OF_ANY_VALUE = "more than one slip", 6.0


class Search:
    """The search around one run. Its slopes, the costly part, also serve any reading near that run."""

    def __init__(self, run: Run, computation: Computation) -> None:
        self._run = run
        self._results = gather_results(run, computation.corrected)
        self._values = self._results.values(run)
        self._slopes: dict[str, Numbers] = {}
        plan = run.plan
        read = set().union(*(plan.reads(recipe.step) for recipe in self._results.recipes))
        keys = [plan.keys[at] for at in sorted(read) if np.isfinite(run.numbers[at])]
        self._inputs = [key for key in keys if plan.ledger.cells[key].is_input]

    def suspects(self, reading: Run, cells: Mapping[str, Cell]) -> list[Suspect]:
        """The best explanations of `reading`, whose texts are `cells`: one for each input, the best first."""
        values, failing = self._results.values(reading), _failing(reading)
        if not np.isfinite(values).all() or (self._results.within(values).all() and not failing):
            return []
        inputs = [cells[key] for key in self._inputs if cells[key].legible]
        promise = {c: self._best_slip(c, values, float(c.text), self._slope(c))[0] for c in inputs}
        leading = sorted(inputs, key=lambda cell: -promise[cell])[:_INPUTS_FOLLOWED_UP]
        candidates = [(cell, slip) for cell in leading for slip in self._follow(reading, cell, values)]
        candidates += self._gross_faults(inputs, values)
        places = {(cells[key].row, cells[key].column) for key in failing}
        for cell in (cell for cell in inputs if (cell.row, cell.column) in places):
            mending = [
                s for s in self._readings(cell) if len(_failing(_with(reading, cell, s))) < len(failing)
            ]
            candidates += [(cell, slip) for slip in mending]
        found = [
            self._weigh(reading, cell, slip, values, failing) for cell, slip in dict.fromkeys(candidates)
        ]
        best: dict[str, Suspect] = {}
        for suspect in sorted(filter(None, found), key=lambda suspect: -suspect.score):
            best.setdefault(suspect.cell, suspect)
        return list(best.values())[:_SHOWN]

    def _readings(self, cell: Cell) -> list[Slip]:
        return _plausible(cell.text, self._run.plan.ledger.exhibits[cell.exhibit].usual_place(cell))

    def _slope(self, cell: Cell) -> Numbers:
        if cell.key not in self._slopes:
            run, at = self._run, self._run.plan.position[cell.key]
            step = max(_NUDGE * abs(run.numbers[at]), 10.0**cell.place)
            moved = self._results.values(run.with_numbers([at], run.numbers[at] + step))
            self._slopes[cell.key] = np.nan_to_num(moved - self._values) / step
        return self._slopes[cell.key]

    def _best_slip(self, cell: Cell, values: Numbers, number: float, slope: Numbers) -> tuple[float, Slip]:
        """The best fall in loss that the line through (`number`, `values`) promises, and its slip."""
        results, moving, options = self._results, slope != 0, [*self._readings(cell)]
        if moving.any():
            wanted = (results.printed - values)[moving] / slope[moving]
            pull = (slope / results.scale)[moving] ** 2
            free = show(number + np.quantile(wanted, 0.5, weights=pull, method="inverted_cdf"), cell.place)
            if all(slip.number != float(free) for slip in options):
                options.append(Slip(free, float(free), _ANY_VALUE, common=False))
        steps = np.array([slip.number for slip in options]) - number
        losses = results.loss(values[moving] + np.outer(steps, slope[moving]), moving)
        losses += [_cost(slip) for slip in options]
        best = int(np.argmin(losses))
        return float(results.loss(values[moving], moving) - losses[best]), options[best]

    def _gross_faults(self, inputs: list[Cell], values: Numbers) -> list[tuple[Cell, Slip]]:
        """The best slips by plain least squares, which heeds the largest misses, such as those of totals."""
        misses, found = (self._results.printed - values) / self._results.scale, []
        for cell in inputs:
            slope = self._slope(cell) / self._results.scale
            steps = np.array([slip.number for slip in self._readings(cell)]) - float(cell.text)
            falls = 2 * steps * (slope @ misses) - steps**2 * (slope @ slope)
            found += [(falls[at], cell, self._readings(cell)[at]) for at in np.argsort(-falls)[:3]]
        return [(cell, slip) for _, cell, slip in sorted(found, key=lambda one: -one[0])[:_GROSS_FAULTS]]

    def _follow(self, reading: Run, cell: Cell, values: Numbers) -> list[Slip]:
        """The slips met by following the secant from one to the next: a large one is far from linear."""
        met: list[Slip] = []
        number, slope = float(cell.text), self._slope(cell)
        for _ in range(_SECANT_ROUNDS):
            slip = self._best_slip(cell, values, number, slope)[1]
            if slip in met or slip.number == number:
                break
            reached = self._results.values(_with(reading, cell, slip))
            if not np.isfinite(reached).all():
                break
            met.append(slip)
            slope, number, values = (reached - values) / (slip.number - number), slip.number, reached
        return met

    def _weigh(
        self, reading: Run, cell: Cell, slip: Slip, old: Numbers, failing: list[str]
    ) -> Suspect | None:
        results, trial = self._results, _with(reading, cell, slip)
        new, checks_mended = results.values(trial), len(failing) - len(_failing(trial))
        before, after = results.within(old), results.within(new)
        mended, broken = int(np.sum(after & ~before)), int(np.sum(before & ~after))
        score = results.loss(old) - results.loss(new) - _cost(slip) + _COST_OF_A_FAILED_CHECK * checks_mended
        explained = ~results.within(old, results.spread) & results.within(new, results.spread)
        explains = [results.keys[at] for at in np.flatnonzero(explained)]
        is_pattern = max(mended - broken, len(explains)) >= _PATTERN or checks_mended > 0
        if score < _LEAST_SCORE or checks_mended < 0 or not is_pattern:
            return None
        return Suspect(
            cell.key, cell.text, slip.text, slip.kind, explains, mended, broken, round(float(score), 3)
        )


def _with(reading: Run, cell: Cell, slip: Slip) -> Run:
    return reading.with_numbers([reading.plan.position[cell.key]], slip.number)


def _failing(run: Run) -> list[str]:
    with np.errstate(all="ignore"):
        return [key for check in run.plan.book.input_checks.values() for key in failing_cells(run, check)]


@lru_cache(maxsize=4096)
def _plausible(text: str, usual_place: int | None) -> list[Slip]:
    own_place = last_place(text)
    return [slip for slip in slips(text) if keeps_precision(slip, own_place, usual_place)]


def _cost(slip: Slip) -> float:
    return _COST_OF_ANY_VALUE if slip.kind == _ANY_VALUE else 0.0
