"""Proposing readings near one point, and running the best of them in full."""

from collections.abc import Iterable
from itertools import combinations

import numpy as np

from recred.audit.restore.beam import Options
from recred.audit.restore.gross import GrossSearch
from recred.audit.restore.misfit import OFF
from recred.audit.restore.readings import Change, Reading, Scoreboard
from recred.audit.restore.shortlist import Effort, Shortlist
from recred.audit.restore.slopes import Slopes
from recred.audit.restore.stepwise import Regression

THOROUGH = Effort(changes=1500, runs=600, width=1000, trials=25)
QUICK = Effort(changes=500, runs=200, width=300, trials=12)
_LEADERS = 3  # readings, of different cells, whose neighbours are tried
_NEIGHBOURS, _RIVALS = 20, 6  # of each change and each pair: how many are proposed, and run as rivals
_MOST_PAIRS, _WIDEST_ROW = 28, 12
_GROSS_FACTOR = 2.0
_STAND_INS, _ALIKE = 4, 0.9  # how many are tried for a change, and the least cosine of their effects


class Exploration:
    def __init__(self, board: Scoreboard, slopes: Slopes, effort: Effort) -> None:
        self._board, self._slopes, self._effort = board, slopes, effort
        self.shortlist = Shortlist(board, slopes, effort)

    def look_around(self, reading: Reading | None, doubted: list[int]) -> None:
        """Settle anew the `doubted` positions, and any others that the misses point to.

        `reading` is where the slopes were measured, unless some number there has a value and no text yet.
        """
        board, witnesses = self._board, self._board.witnesses
        regression = Regression(witnesses, self._slopes, board.misfit, self.shortlist.printed)
        columns, off = [witnesses.column[at] for at in doubted], board.misfit.off(self._slopes.misses)
        more = 2 + min(4, len(witnesses.failures(board.run(frozenset()))))
        if reading is None:
            self._spell_out(columns)
        # The second time few results are set aside, in case those that seem off are the ones to go by.
        for off_cost in (OFF, 8 * OFF):
            found = regression.explain(self.shortlist.as_printed(reading), columns, off, off_cost)
            free = list(dict.fromkeys([*found.steps, *columns]))
            options = self.shortlist.options(reading, free, found.off)
            order = [witnesses.sources[column] for column in free]
            self._shed(self._run_best(options.combine(frozenset(), order, more, self._effort.width)))
            self._vary(options)
        self._slide([*doubted, *(change.at for change in sorted(board.ranked()[0]))])
        self._simplify(board.ranked()[0])
        self._shed(board.ranked()[0])

    def seek_rivals(self, reading: Reading) -> None:
        """For each change, run the best readings without it: with another text, or in another cell."""
        board, witnesses = self._board, self._board.witnesses
        columns = [witnesses.column[change.at] for change in sorted(reading)]
        options = self.shortlist.options(reading, columns, board.misfit.off(board.misses(reading)))
        found = self._neighbours(options, reading)
        self._run_best(found)
        for order in (sorted(reading), sorted(reading, reverse=True)):
            afresh = options.combine(frozenset(), [change.at for change in order], 1, self._effort.width)
            self._run_best(afresh)
            found |= afresh
        self._vary(options)
        for change in sorted(reading):
            board.cost(reading - {change})
            found |= options.without(change.at).combine(reading - {change}, [], 2, _NEIGHBOURS)
            ranked = [other for other in sorted(found, key=found.__getitem__) if change not in other]
            elsewhere = [other for other in ranked if all(c.at != change.at for c in other)]
            alone = list(options.combine(reading - {change}, [change.at], 0, _RIVALS))
            for other in (*ranked[:_RIVALS], *elsewhere[:_RIVALS], *alone):
                board.cost(other)
        self._mend(options, reading)
        self._exchange(reading)
        self._rescale(reading)
        self._shed(board.ranked()[0])

    def _slide(self, doubted: list[int]) -> None:
        """Try the whole row of each doubted number a column along, in place of other changes to it."""
        board = self._board
        for row in dict.fromkeys(map(board.witnesses.row, doubted)):
            others = frozenset(change for change in board.ranked()[0] if change.at not in row)
            for slide in board.slides(row):
                board.cost(others | slide)
                board.cost(slide)

    def _simplify(self, reading: Reading) -> None:
        """Try one number of a row in place of several, or of a code, which can hide the row from a method."""
        board, witnesses = self._board, self._board.witnesses
        for row in dict.fromkeys(witnesses.row(change.at) for change in sorted(reading)):
            own = frozenset(change for change in reading if change.at in row)
            numbers = board.run(reading - own).numbers[witnesses.sources]
            if (len(own) > 1 or any(witnesses.codes(c.at) for c in own)) and np.isfinite(numbers).all():
                gross = GrossSearch(witnesses, self._slopes, board.misfit, numbers)
                for at in row[:_WIDEST_ROW]:
                    for change in self.shortlist.nearest(*gross.alone(witnesses.column[at])):
                        board.cost(reading - own | {change})

    def _exchange(self, reading: Reading) -> None:
        """Try in each change's place a number of much the same effect, such as its divisor."""
        board, slopes, sources = self._board, self._slopes, self._board.witnesses.sources
        columns = slopes.matrix.T / board.misfit.spread
        columns /= np.maximum(np.linalg.norm(columns, axis=1, keepdims=True), 1e-300)
        for change in sorted(reading):
            own, others = board.witnesses.column[change.at], reading - {change}
            numbers = board.run(others).numbers[sources]
            if slopes.rough[own] or not np.isfinite(numbers).all():
                continue
            gross, likeness = (
                GrossSearch(board.witnesses, slopes, board.misfit, numbers),
                np.abs(columns @ columns[own]),
            )
            for column in np.argsort(-likeness, kind="stable")[:_STAND_INS].tolist():
                if likeness[column] > _ALIKE and sources[column] not in dict(others):
                    for other in self.shortlist.nearest(*gross.alone(column)):
                        board.cost(others | {other})

    def _rescale(self, reading: Reading) -> None:
        """Try a gross change's factor, or its inverse, on each other number of its row in its place."""
        board, witnesses = self._board, self._board.witnesses
        for change in sorted(reading):
            old, new, others = witnesses.cell(change.at).centre, float(change.text), reading - {change}
            if not (old * new > 0 and abs(np.log(new / old)) > np.log(_GROSS_FACTOR)):
                continue
            for at in witnesses.row(change.at)[:_WIDEST_ROW]:
                own = witnesses.cell(at).centre
                if not abs(own) > 0 or at in dict(reading):
                    continue
                for number in (own * new / old, own * old / new):
                    for other in self.shortlist.nearest(witnesses.column[at], number, abs(number) / 100)[:2]:
                        board.cost(others | {other})

    def _spell_out(self, columns: list[int]) -> None:
        """Give each number that has moved the nearest text, then a likelier one, each run in full."""
        board, slopes = self._board, self._slopes
        texts = []
        for column in columns:
            weight = np.linalg.norm(slopes.matrix[:, column] / board.misfit.spread)
            number = slopes.run.numbers[board.witnesses.sources[column]]
            texts.append(self.shortlist.nearest(column, number, 1 / max(float(weight), 1e-9)))
        reading = frozenset(changes[-1] for changes in texts if changes)
        for changes in texts:
            others = frozenset(change for change in reading if change not in changes)
            reading = min([*(others | {change} for change in changes), others], key=board.cost)

    def _run_best(self, proposed: dict[Reading, float]) -> Reading:
        return min(sorted(proposed, key=proposed.__getitem__)[: self._effort.trials], key=self._board.cost)

    def _shed(self, reading: Reading) -> None:
        """Undo one change after another, for as long as the reading is better without."""
        while (
            fewer := min([reading, *(reading - {c} for c in sorted(reading))], key=self._board.cost)
        ) != reading:
            reading = fewer

    def _vary(self, options: Options) -> None:
        leaders: dict[frozenset[int], Reading] = {}
        for reading in filter(options.has, self._board.ranked()):
            leaders.setdefault(frozenset(change.at for change in reading), reading)
        found: dict[Reading, float] = {}
        for reading in list(leaders.values())[:_LEADERS]:
            found |= self._neighbours(options, reading)
        self._run_best(found)
        self._mend(options, next(filter(options.has, self._board.ranked())))

    def _neighbours(self, options: Options, reading: Reading) -> dict[Reading, float]:
        """With none, one or two of its changes settled anew, and perhaps one more."""
        pairs = list(combinations(sorted(reading), 2))
        freed: Iterable[tuple[Change, ...]] = [
            (),
            *combinations(sorted(reading), 1),
            *(pairs if len(pairs) <= _MOST_PAIRS else []),
        ]
        found: dict[Reading, float] = {}
        for changes in freed:
            found |= options.combine(
                reading - set(changes), [change.at for change in changes], 1, _NEIGHBOURS
            )
        return found

    def _mend(self, options: Options, reading: Reading) -> None:
        """A slip that mends a failed check may be far from linear, as a sign is: each is run in full."""
        mending = np.flatnonzero(options.mends)
        for order in mending[np.argsort(options.costs[mending], kind="stable")][: 2 * self._effort.trials]:
            self._board.cost(options.instead(reading, options.changes[order]))
