"""A second search, which trusts slopes least: one more change at a time, of many that are each run in full.

The first can settle on several wrong changes that mimic one right one, where an effect is far from linear.
"""

from collections import Counter
from collections.abc import Set
from itertools import islice, product

import numpy as np

from recred.audit.restore.gross import GrossSearch
from recred.audit.restore.readings import Change, Reading, Scoreboard
from recred.audit.restore.shortlist import Shortlist
from recred.audit.restore.slopes import Slopes
from recred.audit.slips import slips
from recred.ledger.printed import show

_STEPS = 6
_SOURCES, _LEADS = 60, 8  # how many are moved at each step, and how many of them are given texts
_RECODINGS = 16
_FEW_FLAT = 12
_PATTERN = 2  # a threshold can be bent to mend nearly any one count


def sweep(board: Scoreboard, slopes: Slopes, shortlist: Shortlist, start: Reading) -> None:
    """Add the best change to `start`, for as long as one helps. `slopes` were measured near `start`."""
    witnesses, reading, recoded = board.witnesses, start, False
    # A row that slid may drop out of a sample, and then any row like it seems as much to blame.
    rows = dict.fromkeys(map(witnesses.row, witnesses.sources))
    slides = [slide for row in rows if any(map(witnesses.codes, row)) for slide in board.slides(row)]
    flat = _slips_of_flat(board, slopes)
    for _ in range(_STEPS):
        numbers = board.run(reading).numbers[witnesses.sources]
        if not np.isfinite(numbers).all() or not board.misfit.off(board.misses(reading)).any():
            return
        gross = GrossSearch(witnesses, slopes, board.misfit, numbers)
        leads = np.argsort(-board.misfit.gains(board.misses(reading), slopes.matrix), kind="stable")[:_LEADS]
        estimates = [*gross.widely(_SOURCES, _LEADS), *map(gross.alone, leads.tolist())]
        changes = [change for estimate in estimates for change in shortlist.nearest(*estimate)]
        changes += [change for column in leads for change in _other_codes(board, witnesses.sources[column])]
        changes += [c for c in flat if board.mended(reading, _with(reading, {c})).sum() >= _PATTERN]
        trials = [_with(reading, {change}) for change in changes]
        trials += [_with(reading, slide) for slide in slides]
        best = min([reading, *trials], key=board.cost)
        if best == reading and not recoded:
            # Each may show nothing until the others are put right, so they go on trial together.
            best, recoded = min(_recodings(board, reading), key=board.cost), True
        if best == reading:
            return
        reading = best


def _with(reading: Reading, changes: Set[Change]) -> Reading:
    return frozenset(Change(*pair) for pair in (dict(reading) | dict(changes)).items())


def _other_codes(board: Scoreboard, at: int) -> list[Change]:
    cell = board.witnesses.cell(at)
    return [Change(at, show(code, cell.place)) for code in sorted(board.witnesses.codes(at) - {cell.centre})]


def _recodings(board: Scoreboard, reading: Reading) -> list[Reading]:
    """With a code, such as 0 or 1, in place of every other value in a column of codes."""
    witnesses, changed = board.witnesses, dict(reading)
    choices = [
        _other_codes(board, at)
        for at in witnesses.sources
        if (codes := witnesses.codes(at)) and at not in changed and witnesses.cell(at).centre not in codes
    ]
    return [reading.union(codes) for codes in islice(product(*choices), _RECODINGS)]


def _slips_of_flat(board: Scoreboard, slopes: Slopes) -> list[Change]:
    """No slope leads to a threshold. An exhibit with many such numbers just has rows that go unused."""
    witnesses = board.witnesses
    flat = [witnesses.sources[column] for column in np.flatnonzero(~slopes.matrix.any(axis=0))]
    counts = Counter(witnesses.cell(at).exhibit for at in flat)
    few = [at for at in flat if counts[witnesses.cell(at).exhibit] <= _FEW_FLAT]
    return [Change(at, slip.text) for at in few for slip in slips(witnesses.cell(at).text)]
