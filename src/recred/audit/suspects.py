"""Which one input, read otherwise, would best explain a pattern of differences? A suggestion, never applied.

Every slip of every input is scored on a linear approximation of the recipes. The best few are then run in
full and ranked by how far they lower a robust loss, under which results that miss for some other reason
carry little weight.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from recred.audit.evaluation import Numbers, Run
from recred.audit.evidence import passes
from recred.audit.recipes import Recipe, Step
from recred.audit.results import Computation, Suspect, Value
from recred.audit.slips import Slip, keeps_precision, slips
from recred.audit.soundness import is_circular
from recred.errors import RecredError
from recred.ledger.exhibit import Cell
from recred.ledger.printed import last_place, show

SHOWN = 5
_PATTERN = 2  # nearly any input can be bent to mend one result
_INPUTS_RUN_IN_FULL = 8
_SECANT_ROUNDS = 3
_MOST_BARRED = 10
_NUDGE = 0.05
# An interval is the worst case of many roundings; their usual joint effect is a small part of it.
_USUAL_SHARE = 0.25
# The value that fits best, though no one slip leads to it, is tried too, and must do this much better.
_ANY_VALUE, _COST_OF_ANY_VALUE = "more than one slip", 3.0


@dataclass(frozen=True)
class _Results:
    """The judged results that the search can recompute cheaply, as parallel vectors."""

    recipes: dict[Recipe, np.ndarray]  # which of each recipe's outputs are among them
    keys: list[str]
    printed: Numbers
    half_unit: Numbers
    spread: Numbers  # half the width of each rounding interval

    @cached_property
    def scale(self) -> Numbers:
        return np.hypot(self.half_unit, _USUAL_SHARE * self.spread)

    def values(self, run: Run) -> Numbers:
        try:
            with np.errstate(all="ignore"):
                return np.concatenate([run.outputs(recipe)[which] for recipe, which in self.recipes.items()])
        except RecredError:
            return np.full(len(self.keys), np.nan)

    def loss(self, values: Numbers, among: np.ndarray | slice = slice(None)) -> Numbers:
        with np.errstate(over="ignore"):
            return np.nan_to_num(
                np.log1p(((self.printed[among] - values) / self.scale[among]) ** 2).sum(axis=-1), nan=np.inf
            )

    def within(self, values: Numbers, margin: Numbers | float) -> np.ndarray:
        return np.abs(self.printed - values) <= self.half_unit + margin


class Search:
    """The search around one run. Its slopes, the costly part, also serve any reading near that run."""

    def __init__(self, run: Run, computation: Computation) -> None:
        self._run = run
        self._results = _results(run, computation.corrected)
        self._values = self._results.values(run) if self._results.keys else np.empty(0)
        self._slopes: dict[int, Numbers] = {}
        read = set().union(*(run.plan.reads(recipe.step) for recipe in self._results.recipes))
        cells = run.plan.ledger.cells
        self._inputs = [
            at for at in sorted(read) if cells[run.plan.keys[at]].is_input and np.isfinite(run.numbers[at])
        ]

    def suspects(self, reading: Run, cells: Mapping[str, Cell]) -> list[Suspect]:
        """The best explanations of `reading`, whose texts are `cells`: one for each input, the best first."""
        results = self._results
        if not results.keys:
            return []
        values = results.values(reading)
        if results.within(values, 0.0).all():
            return []
        legible = {at: cell for at in self._inputs if (cell := cells[reading.plan.keys[at]]).legible}
        promise = {
            at: self._best_slip(cell, values, float(cell.text), self._slope(at))[0]
            for at, cell in legible.items()
        }
        best = sorted(promise, key=lambda at: -promise[at])[:_INPUTS_RUN_IN_FULL]
        found = [self._run_in_full(reading, at, legible[at], values) for at in best]
        useful = [
            suspect
            for suspect in found
            if suspect and suspect.score > 0 and suspect.mended >= suspect.broken + _PATTERN
        ]
        return sorted(useful, key=lambda suspect: -suspect.score)[:SHOWN]

    def _slope(self, at: int) -> Numbers:
        if at not in self._slopes:
            run = self._run
            step = max(_NUDGE * abs(run.numbers[at]), 10.0 ** run.plan.ledger.cells[run.plan.keys[at]].place)
            moved = self._results.values(run.with_numbers([at], run.numbers[at] + step))
            self._slopes[at] = np.nan_to_num(moved - self._values) / step
        return self._slopes[at]

    def _best_slip(
        self, cell: Cell, values: Numbers, number: float, slope: Numbers, barred: Collection[Slip] = ()
    ) -> tuple[float, Slip]:
        """The best fall in loss that the line through (`number`, `values`) promises, and its slip."""
        results, moving = self._results, slope != 0
        options = [*_readings(cell.text, self._run.plan.ledger.exhibits[cell.exhibit].usual_place(cell))]
        if moving.any():
            wanted = (results.printed - values)[moving] / slope[moving]
            pull = np.abs(slope / results.scale)[moving] ** 2
            free = show(number + np.quantile(wanted, 0.5, weights=pull, method="inverted_cdf"), cell.place)
            options.append(Slip(free, float(free), _ANY_VALUE, common=False))
        steps = np.array([slip.number for slip in options]) - number
        losses = results.loss(values[moving] + np.outer(steps, slope[moving]), moving)
        losses += [np.inf if slip in barred else _cost(slip) for slip in options]
        best = int(np.argmin(losses))
        return float(results.loss(values[moving], moving) - losses[best]), options[best]

    def _run_in_full(self, reading: Run, at: int, cell: Cell, values: Numbers) -> Suspect | None:
        """Follow the secant from slip to slip, since a large one is far from linear."""
        results = self._results
        tried: dict[Slip, Numbers] = {}
        number, point, slope = float(cell.text), values, self._slope(at)
        barred: set[Slip] = set()  # readings that would fail a check of the inputs
        failing = _failed_checks(reading)
        while len(tried) < _SECANT_ROUNDS and len(barred) < _MOST_BARRED:
            slip = self._best_slip(cell, point, number, slope, barred)[1]
            if slip in tried or slip in barred or slip.number == number:
                break
            trial = reading.with_numbers([at], slip.number)
            if _failed_checks(trial) > failing:
                barred.add(slip)
                continue
            tried[slip] = results.values(trial)
            if not np.isfinite(tried[slip]).all():
                break
            slope = np.nan_to_num(tried[slip] - point) / (slip.number - number)
            number, point = slip.number, tried[slip]
        if not tried:
            return None
        slip = min(tried, key=lambda slip: float(results.loss(tried[slip])) + _cost(slip))
        before, after = results.within(values, 0.0), results.within(tried[slip], 0.0)
        explained = ~results.within(values, results.spread) & results.within(tried[slip], results.spread)
        return Suspect(
            cell=cell.key,
            text=cell.text,
            suggested=slip.text,
            slip=slip.kind,
            explains=[key for key, it_does in zip(results.keys, explained, strict=True) if it_does],
            mended=int(np.sum(after & ~before)),
            broken=int(np.sum(before & ~after)),
            score=round(float(results.loss(values) - results.loss(tried[slip])) - _cost(slip), 3),
        )


@lru_cache(maxsize=4096)
def _readings(text: str, usual_place: int | None) -> list[Slip]:
    own_place = last_place(text)
    return [slip for slip in slips(text) if keeps_precision(slip, own_place, usual_place)]


def _failed_checks(run: Run) -> int:
    with np.errstate(all="ignore"):
        return sum(int(np.sum(~passes(run, check))) for check in run.plan.book.input_checks.values())


def _cost(slip: Slip) -> float:
    return _COST_OF_ANY_VALUE if slip.kind == _ANY_VALUE else 0.0


def _results(run: Run, values: Mapping[str, Value]) -> _Results:
    plan = run.plan
    recipes: dict[Recipe, np.ndarray] = {}
    cells: list[Cell] = []
    for method, recipe in enumerate(plan.judged_recipes()):
        costly = any(isinstance(source, Step) and source.costly for source in recipe.step.upstream())
        if costly or is_circular(plan, recipe):
            continue
        targets = [
            None if at == plan.blank else plan.ledger.cells[plan.keys[at]] for at in plan.targets(recipe)
        ]
        own = [bool(c and c.legible and c.key in values and values[c.key].method == method) for c in targets]
        if any(own):
            recipes[recipe] = np.array(own)
            cells += [cell for cell, is_own in zip(targets, own, strict=True) if cell and is_own]
    return _Results(
        recipes,
        keys=[cell.key for cell in cells],
        printed=np.array([float(cell.text) for cell in cells]),
        half_unit=np.array([0.5 * 10.0**cell.place for cell in cells]),
        spread=np.array([(values[cell.key].high - values[cell.key].low) / 2 for cell in cells]),
    )
