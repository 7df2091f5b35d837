"""How far each computed value moves when the printed inputs move within their own rounding.

Each input is first moved alone, which shows the direction in which it pushes each result. The recipe is
then run, for each result, with every input pushing it up, and again with every input pushing it down.
So both ends of an interval are values that the recipe really takes: where a recipe is not monotone over
so small a range the interval can be too narrow, and it is never too wide.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from recred.audit.evaluation import Numbers, Positions, Run
from recred.audit.recipes import Recipe
from recred.errors import RecredError

# A number exactly half a unit away might have been printed as its neighbour.
_JUST_INSIDE = 1 - 1e-9
_NOISE = 1e-13


@dataclass(frozen=True)
class Interval:
    centre: Numbers
    low: Numbers
    high: Numbers
    moving: Positions  # the rounded inputs
    corners: Numbers  # a row for each way of pushing them that raises some result most: -1, 0 or 1 for each


def propagate(run: Run, recipes: Sequence[Recipe]) -> dict[Recipe, Interval]:
    rounded = set(np.flatnonzero(run.rounding).tolist())
    moving = {recipe: run.plan.reads(recipe.step, held=False) & rounded for recipe in recipes}
    centres = {recipe: run.outputs(recipe) for recipe in recipes}
    alone: dict[Recipe, list[Numbers]] = {recipe: [] for recipe in recipes}
    for at in sorted(set().union(*moving.values())):
        nudged = _moved(run, np.array([at]), np.ones(1))
        for recipe in recipes:
            if at in moving[recipe]:
                alone[recipe].append(_attempt(nudged, recipe, centres[recipe]))
    intervals = {}
    for recipe, centre in centres.items():
        shifts = np.nan_to_num(np.reshape(alone[recipe], (-1, len(centre))) - centre)
        directions = np.sign(shifts) * (np.abs(shifts) > _NOISE * np.abs(centre))
        printed = run.plan.targets(recipe) != run.plan.blank
        corners = np.unique(directions.T[printed], axis=0) if alone[recipe] else np.empty((0, 0))
        inputs = np.array(sorted(moving[recipe]), dtype=np.intp)
        intervals[recipe] = _reach(run, recipe, inputs, corners, alone[recipe])
    return intervals


def propagate_as(run: Run, recipe: Recipe, other: Interval) -> Interval:
    """The interval on a reading that differs from `other`'s in a few cells, by pushing the same ways.

    It is NaN if the method refuses that reading, as it may a number that is lost or has the wrong sign.
    """
    try:
        return _reach(run, recipe, other.moving, other.corners, [])
    except RecredError:
        nothing = np.full_like(other.centre, np.nan)
        return Interval(nothing, nothing, nothing, other.moving, other.corners)


def _reach(run: Run, recipe: Recipe, moving: Positions, corners: Numbers, known: list[Numbers]) -> Interval:
    centre = run.outputs(recipe)
    pushed = [
        _attempt(_moved(run, moving, side * way), recipe, centre) for way in corners for side in (1, -1)
    ]
    reached = [centre, *known, *pushed]
    return Interval(centre, np.min(reached, axis=0), np.max(reached, axis=0), moving, corners)


def _moved(run: Run, at: Positions, directions: Numbers) -> Run:
    values = run.numbers[at] + directions * run.rounding[at] * _JUST_INSIDE
    return run.with_numbers(at, values, within_rounding=True)


def _attempt(run: Run, recipe: Recipe, centre: Numbers) -> Numbers:
    """A move that leaves the method's domain, as a weight of zero does downward, reaches nothing new."""
    try:
        with np.errstate(all="ignore"):
            values = run.outputs(recipe)
    except RecredError:
        return centre
    return np.where(np.isfinite(values), values, centre)
