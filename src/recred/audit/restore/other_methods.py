"""How the readings compare if some exhibit was not computed as its recipe says.

Another method moves many results of an exhibit a little, and some slip in some input can often mimic part of
that. So each exhibit, and the paper as a whole, is also scored with more scatter than rounding gives. That
makes close agreement less likely, so a correction that really brings it about loses little.
"""

from collections.abc import Iterator

import numpy as np
from scipy.special import logsumexp

from recred.audit.evaluation import Numbers
from recred.audit.restore.habits import NO_SLIP, name_slip
from recred.audit.restore.misfit import Misfit
from recred.audit.restore.readings import Change, Reading, Scoreboard
from recred.audit.restore.witnesses import Flags

_SHARES = (0.0003, 0.003, 0.03)  # by which another method moves a number
_OTHER_METHOD = 4.0  # the cost of supposing any one of them
_NEGLIGIBLE = 5.0  # by how much dearer a method may leave a reading, and still be counted
_CONSTANT = 0.25  # the largest share of an input that a missing constant is taken to mimic
_RESCORED = 60  # of the best readings
_FEWEST = 3  # results, to show a pattern


def costs_if_methods_differ(board: Scoreboard) -> dict[Reading, float]:
    """Over the recipes as they stand, and the other method that best suits each leading reading."""
    leaders, plain = _leaders(board), board.misfit
    rescored = dict.fromkeys([*leaders, *board.ranked()[:_RESCORED]])
    slips = {reading: board.costs[reading] - plain.cost(board.misses(reading)) for reading in rescored}

    def cost(misfit: Misfit, reading: Reading) -> float:
        wider = misfit.log_width - plain.log_width
        return slips[reading] + _OTHER_METHOD + wider + misfit.cost(board.misses(reading))

    suited: dict[Reading, tuple[float, Misfit]] = {}
    for misfit in map(plain.loosened, _scatters(board, leaders)):
        for reading in leaders:
            if (own := cost(misfit, reading)) < suited.get(reading, (board.costs[reading] + _NEGLIGIBLE,))[0]:
                suited[reading] = own, misfit
    others = dict.fromkeys(misfit for _, misfit in suited.values())
    return board.costs | {
        reading: -float(logsumexp([-board.costs[reading], *(-cost(misfit, reading) for misfit in others)]))
        for reading in rescored
    }


def costs_without_unexplained(board: Scoreboard) -> dict[Reading, float]:
    """If an exhibit that stays mostly off had no say. Among so many results, a few are mended by chance."""
    off, fit, misses = board.misfit.off(board.misses(board.ranked()[0])), board.misfit.cost, board.misses
    lost = np.zeros(len(off), dtype=bool)
    for own in _exhibits(board):
        lost |= own & (off[own].sum() >= _FEWEST and off[own].mean() > 0.5)
    if not lost.any():
        return board.costs
    return {
        reading: cost - fit(misses(reading)) + fit(np.where(lost, np.nan, misses(reading)))
        for reading, cost in board.costs.items()
    }


def may_be_a_constant(board: Scoreboard, change: Change) -> bool:
    """Whether a constant that the recipe lacks, such as a tail factor, explains the results as well.

    One can act just as a small change in one input does. What tells them apart is that a slip gives the new
    text, or that it mends a check or a total of the input's own table, which no method touches.
    """
    witnesses, cell = board.witnesses, board.witnesses.cell(change.at)
    slip = name_slip(cell.text, change.text) != NO_SLIP or change.text in witnesses.beside(change.at)
    if slip or abs(float(change.text) - cell.centre) > _CONSTANT * abs(cell.centre):
        return False
    now = next(reading for reading in board.ranked() if change in reading)
    before = now - {change}
    mended = board.mended(before, now)
    totals = any(witnesses.cells[at].exhibit == cell.exhibit for at in np.flatnonzero(mended))
    return not totals and witnesses.failures(board.run(before)) <= witnesses.failures(board.run(now))


def _leaders(board: Scoreboard) -> list[Reading]:
    """The best reading, and the best that does without each of its changes, or without all."""
    ranked = board.ranked()
    without = [next(r for r in ranked if change.at not in dict(r)) for change in sorted(ranked[0])]
    return list(dict.fromkeys([ranked[0], *without, frozenset()]))


def _exhibits(board: Scoreboard) -> list[Flags]:
    names = np.array([cell.exhibit for cell in board.witnesses.cells])
    return [names == name for name in np.unique(names)]


def _scatters(board: Scoreboard, leaders: list[Reading]) -> Iterator[Numbers]:
    """For each other method, the covariance that it adds to the misses."""
    witnesses, slopes = board.witnesses, board.misfit.slopes
    moved = np.ptp(np.nan_to_num([board.misses(reading) for reading in leaders]), axis=0) > 0
    parts = [own for own in _exhibits(board) if own.sum() >= _FEWEST and moved[own].any()]
    sizes = np.nan_to_num(slopes.run.numbers[witnesses.at] / witnesses.unit)
    effects = slopes.matrix * np.nan_to_num(slopes.run.numbers[witnesses.sources])
    each, alike, inputs = np.diag(sizes**2), np.outer(sizes, sizes), effects @ effects.T
    rounding = slopes.noise @ slopes.noise.T
    for own in [*parts, np.any(parts, axis=0)] if len(parts) > 1 else parts:
        within = np.outer(own, own)
        yield rounding * within  # from other digits of the inputs than the rest of the paper had
        # Each result moves on its own; all move alike; or they move as if every input had.
        yield from (share**2 * kind * within for kind in (each, alike, inputs) for share in _SHARES)
