"""A reading of the print, and the cost of every reading that has been run in full."""

from collections import Counter
from typing import NamedTuple, TypeAlias

import numpy as np

from recred.audit.evaluation import Numbers, Run
from recred.audit.restore.habits import MISPLACED, NO_CODE, SLID_ROW, Habits
from recred.audit.restore.misfit import FAILED_CHECK, Misfit
from recred.audit.restore.witnesses import Flags, Witnesses


class Change(NamedTuple):
    at: int  # the number's position in the plan
    text: str


Reading: TypeAlias = frozenset[Change]  # the print as transcribed, but for these


class Scoreboard:
    """Linear approximations only propose readings. Every figure that is reported comes from here."""

    def __init__(self, witnesses: Witnesses, transcribed: Run, misfit: Misfit, habits: Habits) -> None:
        self.witnesses, self.misfit, self.habits = witnesses, misfit, habits
        self._transcribed = transcribed
        self._misses: dict[Reading, Numbers] = {}
        self.costs: dict[Reading, float] = {}

    def run(self, reading: Reading) -> Run:
        return self._transcribed.with_numbers([c.at for c in reading], [float(c.text) for c in reading])

    def misses(self, reading: Reading) -> Numbers:
        if reading not in self._misses:
            self._misses[reading] = self.witnesses.misses(self.run(reading))
        return self._misses[reading]

    def slip_cost(self, change: Change) -> float:
        cost = self.habits.cost(self.witnesses.cell(change.at), change.text)
        if change.text in self.witnesses.beside(change.at):
            cost = min(cost, MISPLACED)
        return cost + NO_CODE * self._is_no_code(change)

    def slides(self, row: tuple[int, ...]) -> list[Reading]:
        """That row of inputs put back, if it had slid a column to the left or to the right."""
        cells = [self.witnesses.cell(at) for at in row]
        if not all(cell.legible for cell in cells):
            return []
        turns = [zip(row, cells, cells[way:] + cells[:way], strict=True) for way in (1, -1)]
        found = [
            frozenset(Change(at, true.text) for at, own, true in turn if true.centre != own.centre)
            for turn in turns
        ]
        return [slide for slide in found if not any(map(self._is_no_code, slide))]

    def _is_no_code(self, change: Change) -> bool:
        codes = self.witnesses.codes(change.at)
        return bool(codes) and float(change.text) not in codes

    def _slips(self, reading: Reading) -> float:
        cost = sum(map(self.slip_cost, sorted(reading)))
        rows = Counter(self.witnesses.row(change.at) for change in sorted(reading))
        for row in (row for row, changes in rows.items() if changes > 1):
            if slide := next((slide for slide in self.slides(row) if slide <= reading), None):
                cost -= max(0.0, sum(map(self.slip_cost, sorted(slide))) - SLID_ROW)
        return cost

    def cost(self, reading: Reading) -> float:
        if reading not in self.costs:
            refused = np.isnan(self.misses(reading)).any()  # as sure a sign of a fault as a failed check
            checks = FAILED_CHECK * (len(self.witnesses.failures(self.run(reading))) + refused)
            self.costs[reading] = self._slips(reading) + checks + self.misfit.cost(self.misses(reading))
        return self.costs[reading]

    def mended(self, before: Reading, after: Reading) -> Flags:
        """The results that are off under one reading, and not under the other."""
        return self.misfit.off(self.misses(before)) & ~self.misfit.off(self.misses(after))

    def ranked(self) -> list[Reading]:
        return sorted(self.costs, key=lambda reading: (round(self.costs[reading], 6), sorted(reading)))
