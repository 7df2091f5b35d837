"""Checks of the inputs themselves, and the evidence for each correction, run afresh."""

import numpy as np
from numpy.typing import NDArray

from recred.audit.evaluation import Run
from recred.audit.recipes import InputCheck
from recred.audit.results import AGREEING, CheckOutcome, Computation, Evidence, Trial, Value
from recred.audit.verdicts import verdict_on
from recred.errors import InputError


def passes(run: Run, check: InputCheck) -> NDArray[np.bool_]:
    return np.asarray(run.value(check.step), dtype=bool).ravel()


def check_inputs(corrected: Run, transcribed: Run) -> list[CheckOutcome]:
    plan = corrected.plan
    outcomes = []
    for name, check in plan.book.input_checks.items():
        targets = plan.positions(check.target).ravel()
        printed = targets != plan.blank
        now, before = (
            [plan.keys[at] for at in targets[printed & ~passes(run, check)]]
            for run in (corrected, transcribed)
        )
        outcomes.append(CheckOutcome(name, check.about, int(printed.sum()), now, before))
    return outcomes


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
            trials = [
                _trial(name, corrected, undone, computation) for name in dict.fromkeys(correction.evidence)
            ]
        except InputError as error:
            raise InputError(
                f"{plan.ledger.name}/corrections.csv, cell {cell.key}: the evidence must name input checks "
                f"or printed results: {error}"
            ) from error
        weighed.append(Evidence(cell.key, trials))
    return weighed


def _trial(name: str, corrected: Run, undone: Run, computation: Computation) -> Trial:
    plan = corrected.plan
    if check := plan.book.input_checks.get(name):
        now, before = (int(passes(run, check).sum()) for run in (corrected, undone))
        return Trial(name, plan.positions(check.target).size, now, before, now, before)
    recipes = plan.judged_recipes()
    keys = [key for key in plan.ledger.block(name).keys if key in computation.corrected]
    verdicts_with, verdicts_without = [], []
    for key in keys:
        cell, value = plan.ledger.cells[key], computation.corrected[key]
        recipe = recipes[value.method]
        (moved,) = undone.outputs(recipe)[plan.targets(recipe) == plan.position[key]]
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
