"""How badly a reading's results miss the print, as one robust number."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from recred.audit.evaluation import Numbers, Run
from recred.audit.recipes import Recipe, Step
from recred.audit.results import Value
from recred.audit.soundness import is_circular
from recred.errors import RecredError
from recred.ledger.exhibit import Cell

Flags: TypeAlias = NDArray[np.bool_]

# An interval is the worst case of many roundings; their usual joint effect is a small part of it.
_USUAL_SHARE = 0.25
# Authors mostly compute from the inputs as printed, so an exact match is evidence beyond a near one.
_COST_OF_NO_MATCH = 1.5


@dataclass(frozen=True)
class Results:
    """The judged results that are cheap to recompute and independent of the print, as parallel vectors."""

    recipes: dict[Recipe, Flags]  # which of each recipe's outputs are among them
    keys: list[str]
    printed: Numbers
    half_unit: Numbers
    spread: Numbers  # half the width of each rounding interval

    @cached_property
    def scale(self) -> Numbers:
        return np.hypot(self.half_unit, _USUAL_SHARE * self.spread)

    def values(self, run: Run) -> Numbers:
        """NaN throughout for a reading that some method refuses."""
        try:
            with np.errstate(all="ignore"):
                return np.concatenate(
                    [[], *(run.outputs(recipe)[own] for recipe, own in self.recipes.items())]
                )
        except RecredError:
            return np.full(len(self.keys), np.nan)

    def loss(self, values: Numbers, among: Flags | slice = slice(None)) -> Numbers:
        """Cauchy's, under which a result that misses for some other reason carries little weight."""
        with np.errstate(over="ignore"):
            misses = np.abs(self.printed[among] - values)
            each = np.log1p((misses / self.scale[among]) ** 2) + _COST_OF_NO_MATCH * (
                misses > self.half_unit[among]
            )
            return np.nan_to_num(each.sum(axis=-1), nan=np.inf)

    def within(self, values: Numbers, margin: Numbers | float = 0.0) -> Flags:
        return np.abs(self.printed - values) <= self.half_unit + margin


def gather_results(run: Run, values: Mapping[str, Value]) -> Results:
    plan = run.plan
    recipes: dict[Recipe, Flags] = {}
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
    return Results(
        recipes,
        keys=[cell.key for cell in cells],
        printed=np.array([float(cell.text) for cell in cells]),
        half_unit=np.array([0.5 * 10.0**cell.place for cell in cells]),
        spread=np.array([(values[cell.key].high - values[cell.key].low) / 2 for cell in cells]),
    )
