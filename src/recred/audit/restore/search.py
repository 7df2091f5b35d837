"""The joint search: from the print as transcribed to the likeliest readings of all its inputs."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from recred.audit.evaluation import Numbers, Run
from recred.audit.restore.exploration import THOROUGH, Exploration
from recred.audit.restore.gross import GrossSearch
from recred.audit.restore.habits import learn_habits
from recred.audit.restore.misfit import Misfit
from recred.audit.restore.readings import Reading, Scoreboard
from recred.audit.restore.slopes import Slopes, measure_slopes
from recred.audit.restore.start import workable
from recred.audit.restore.sweep import sweep
from recred.audit.restore.witnesses import Witnesses, call_witnesses

_PASSES, _ROUNDS = 3, 7
_KEPT = 20  # readings that one round hands to the next
_GROSS = 0.02  # a number that moves by more than this share of itself changes the slopes


def search(transcribed: Run, tell: Callable[[str], object] = lambda stage: None) -> Scoreboard:
    """Every reading that was run in full, with its cost. `tell` hears of each stage as it begins."""
    start = workable(transcribed)
    witnesses = call_witnesses(start)
    tell(f"measuring how {len(witnesses.sources):,} numbers move {len(witnesses.at):,} results")
    first = measure_slopes(witnesses, start)
    tell("looking for gross faults")
    slopes, doubted = _approach(witnesses, first, transcribed)
    habits = learn_habits(slopes.run)
    best: Reading | None = None
    known: list[Reading] = []
    swept = False
    for number in range(1, _ROUNDS + 1):
        tell(f"weighing readings, round {number}")
        board = Scoreboard(witnesses, transcribed, Misfit(witnesses, slopes), habits)
        for reading in (frozenset(), *known):
            board.cost(reading)
        exploration = Exploration(board, slopes, THOROUGH)
        exploration.look_around(best, doubted)
        if not swept and (board.ranked()[0] == best or number == _ROUNDS - 2):
            tell("searching again, one change at a time")
            swept, found = True, board.ranked()[0]
            sweep(board, first, exploration.shortlist, frozenset())
            if found:
                sweep(board, slopes, exploration.shortlist, found)
        known = board.ranked()[:_KEPT]
        if known[0] == best or number == _ROUNDS:
            exploration.seek_rivals(known[0])
            if board.ranked()[0] == best:
                break
            known = board.ranked()[:_KEPT]
        best, doubted = known[0], [change.at for change in sorted(known[0])]
        slopes = _moved_to(witnesses, slopes, workable(board.run(best)))
    return board


def _approach(witnesses: Witnesses, slopes: Slopes, transcribed: Run) -> tuple[Slopes, list[int]]:
    """The slopes at a point where no number is grossly wrong, and the positions of those that had to move."""
    sources = witnesses.sources
    printed = transcribed.numbers[sources]
    start = slopes.run.numbers[sources]
    moved = {
        column: start[column] for column in np.flatnonzero(np.isfinite(start) & (start != printed)).tolist()
    }
    for _ in range(_PASSES):
        moved = GrossSearch(witnesses, slopes, Misfit(witnesses, slopes), printed).approach(moved)
        numbers = printed.copy()
        numbers[list(moved)] = list(moved.values())
        far = _is_far(slopes.run.numbers[sources], numbers)
        slopes = _moved_to(witnesses, slopes, transcribed.with_numbers(sources, numbers))
        if not far:
            break
    return slopes, [sources[column] for column in moved]


def _moved_to(witnesses: Witnesses, slopes: Slopes, run: Run) -> Slopes:
    if _is_far(slopes.run.numbers[witnesses.sources], run.numbers[witnesses.sources]):
        return measure_slopes(witnesses, run)
    return replace(slopes, run=run, misses=witnesses.misses(run))


def _is_far(old: Numbers, new: Numbers) -> bool:
    return bool(np.any(np.abs(new - old) > _GROSS * np.abs(old)))
