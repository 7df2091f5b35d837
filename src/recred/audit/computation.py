"""Every value that a paper's recipes give, in both readings, before any is compared with the print."""

from collections.abc import Iterator, Sequence

import numpy as np

from recred.audit.evaluation import Numbers, Plan, Run, function_name
from recred.audit.intervals import Interval, propagate, propagate_as
from recred.audit.recipes import Cells, Recipe, Step
from recred.audit.results import Computation, Method, Value
from recred.audit.soundness import check_plan, is_circular
from recred.errors import RecredError

_SOLVED = "Judged at a parameter solved back from these same results, so not independent of the print."


def compute(corrected: Run) -> Computation:
    """`corrected` is the plan's reading of `Ledger.corrected_cells`."""
    plan = corrected.plan
    check_plan(plan)
    recipes = plan.judged_recipes()
    intervals = propagate(corrected, recipes)
    transcribed = as_transcribed_run(corrected)
    touched = [recipe for recipe in recipes if transcribed.changed & plan.reads(recipe.step)]
    as_transcribed = intervals | {
        recipe: propagate_as(transcribed, recipe, intervals[recipe]) for recipe in touched
    }
    runnable = [recipe for recipe in plan.book.recipes if plan.can_run(recipe.step)]
    try:
        simulated, failure = _unjudged(corrected, [r for r in runnable if plan.lacks(r.step)]), ""
    except RecredError as error:
        # A stand-in is calibrated to printed results. One that is misread must get its verdict all the same.
        simulated, failure = {}, f"The simulation cannot be run on these printed numbers: {error}."
    return Computation(
        methods=[_method(plan, recipe) for recipe in recipes],
        corrected=_strongest(plan, recipes, intervals),
        transcribed=_strongest(plan, recipes, as_transcribed),
        end_to_end=_unjudged(corrected, [r for r in runnable if r.beside and not plan.lacks(r.step)]),
        simulated=simulated,
        simulation_failure=failure,
        simulated_figures=[name for name, step in plan.book.figures.items() if plan.lacks(step)],
        functions=_functions(plan, runnable),
    )


def as_transcribed_run(corrected: Run) -> Run:
    """The other reading, which shares with `corrected` every step that no correction touches."""
    plan = corrected.plan
    transcribed = plan.reading(plan.ledger.cells)
    repaired = [plan.position[correction.cell] for correction in plan.ledger.corrections]
    return Run(plan, transcribed.numbers, transcribed.rounding, corrected, frozenset(repaired))


def _given(plan: Plan, recipe: Recipe, values: Numbers) -> Iterator[tuple[int, str]]:
    """The outputs that have both a value and a printed cell: their order in the recipe, and their key."""
    targets = plan.targets(recipe)
    for order in np.flatnonzero(np.isfinite(values) & (targets != plan.blank)).tolist():
        yield order, plan.keys[targets[order]]


def _strongest(plan: Plan, recipes: Sequence[Recipe], intervals: dict[Recipe, Interval]) -> dict[str, Value]:
    values: dict[str, Value] = {}
    for method, recipe in enumerate(recipes):
        found = intervals[recipe]
        for at, key in _given(plan, recipe, found.centre):
            value = Value(float(found.centre[at]), float(found.low[at]), float(found.high[at]), method)
            values.setdefault(key, value)
    return values


def _unjudged(run: Run, recipes: Sequence[Recipe]) -> dict[str, float]:
    outputs = {recipe: run.outputs(recipe) for recipe in recipes}
    return {key: float(outputs[r][at]) for r in recipes for at, key in _given(run.plan, r, outputs[r])}


def _functions(plan: Plan, recipes: Sequence[Recipe]) -> dict[str, list[str]]:
    steps = [(target.split("/")[0], recipe.step) for recipe in recipes for target in recipe.targets]
    steps += plan.book.figures.items()
    return {name: sorted({function_name(step) for of, step in steps if of == name}) for name, _ in steps}


def _method(plan: Plan, recipe: Recipe) -> Method:
    sources = list(recipe.step.upstream())
    inputs = [source.selection for source in sources if isinstance(source, Cells)]
    inputs += [f"withheld data: {name}" for name in recipe.step.withheld()]
    functions = [function_name(source) for source in sources if isinstance(source, Step)]
    return Method(
        function=" ← ".join(dict.fromkeys(functions)),
        basis=recipe.basis,
        equation=recipe.equation,
        inputs=list(dict.fromkeys(inputs)),
        note=" ".join(filter(None, [recipe.note, _SOLVED if is_circular(plan, recipe) else ""])),
        on_withheld_data=bool(recipe.step.withheld()),
    )
