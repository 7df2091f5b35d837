"""Checks of the inputs themselves, and the evidence for each correction, run afresh."""

from collections import Counter

import numpy as np

from recred.audit.evaluation import Plan, Run, function_name
from recred.audit.recipes import InputCheck
from recred.audit.results import AGREEING, CheckOutcome, Computation, Evidence, Trial, Value
from recred.audit.verdicts import verdict_on
from recred.errors import InputError, RecredError


def failing_cells(run: Run, check: InputCheck) -> list[str]:
    """If the check cannot be run on some reading other than the corrected one, every cell fails there."""
    plan, cells = run.plan, run.plan.positions(check.target).ravel()
    try:
        passes = np.asarray(run.value(check.step), dtype=bool).ravel()
    except RecredError:
        if run.origin is None:
            raise
        passes = np.zeros(len(cells), dtype=bool)
    if len(passes) != len(cells):
        raise InputError(
            f"{plan.ledger.name}: {function_name(check.step)} returns {len(passes)} values, "
            f"but {check.target} has {len(cells)} cells"
        )
    return [plan.keys[at] for at in cells[~passes] if at != plan.blank]


def _size(plan: Plan, check: InputCheck) -> int:
    return int(np.sum(plan.positions(check.target) != plan.blank))


def check_inputs(corrected: Run, transcribed: Run) -> list[CheckOutcome]:
    plan = corrected.plan
    return [
        CheckOutcome(
            name,
            check.about,
            _size(plan, check),
            *(failing_cells(r, check) for r in (corrected, transcribed)),
        )
        for name, check in plan.book.input_checks.items()
    ]


def weigh_corrections(corrected: Run, computation: Computation) -> list[Evidence]:
    """Undo each correction in turn, and count what its evidence loses."""
    plan = corrected.plan
    weighed = []
    for correction in plan.ledger.corrections:
        cell = plan.ledger.cells[correction.cell]
        undone = corrected.with_numbers(
            [plan.position[cell.key]], float(cell.text) if cell.legible else np.nan
        )
        try:
            _refuse_overlap(plan, correction.evidence)
            trials = [_trial(name, corrected, undone, computation) for name in correction.evidence]
        except InputError as error:
            raise InputError(
                f"{plan.ledger.name}/corrections.csv, cell {cell.key}: the evidence must name separate input "
                f"checks or printed results: {error}"
            ) from error
        weighed.append(Evidence(cell.key, trials))
    return weighed


def _refuse_overlap(plan: Plan, evidence: list[str]) -> None:
    """One result named twice would pass for two pieces of evidence, and so confirm a correction."""
    blocks = ([name] if name in plan.book.input_checks else plan.ledger.block(name).keys for name in evidence)
    for key, count in Counter(key for block in blocks for key in block).items():
        if count > 1:
            raise InputError(f"{key} is named twice")


def _trial(name: str, corrected: Run, undone: Run, computation: Computation) -> Trial:
    plan = corrected.plan
    if check := plan.book.input_checks.get(name):
        size = _size(plan, check)
        now, before = (size - len(failing_cells(run, check)) for run in (corrected, undone))
        return Trial(name, size, now, before, now, before)
    recipes = plan.judged_recipes()
    keys = [key for key in plan.ledger.block(name).keys if key in computation.corrected]
    verdicts_with, verdicts_without = [], []
    for key in keys:
        cell, value = plan.ledger.cells[key], computation.corrected[key]
        recipe = recipes[value.method]
        try:
            (moved,) = undone.outputs(recipe)[plan.targets(recipe) == plan.position[key]]
        except RecredError:
            moved = np.nan
        shift = moved - value.computed
        without = Value(moved, value.low + shift, value.high + shift, value.method)
        verdicts_with.append(verdict_on(cell, value))
        verdicts_without.append(verdict_on(cell, without if np.isfinite(moved) else None))
    return Trial(
        name,
        len(keys),
        agree_with=sum(verdict in AGREEING for verdict in verdicts_with),
        agree_without=sum(verdict in AGREEING for verdict in verdicts_without),
        match_with=verdicts_with.count("match"),
        match_without=verdicts_without.count("match"),
    )
