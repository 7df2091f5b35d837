"""How this text errs: the odds against each slip, learnt from the results that are plainly misread.

A cost is minus the logarithm of a probability, so costs add, and a gap of 3 is odds of 20 to 1.
"""

import math
from collections import Counter
from dataclasses import dataclass, field
from functools import cache, cached_property
from itertools import combinations

import numpy as np

from recred.audit.evaluation import Numbers, Run
from recred.audit.restore.witnesses import attempt, judged_outputs
from recred.audit.slips import LOOK_ALIKE, keeps_precision, plain_slip, slips
from recred.ledger.exhibit import Cell
from recred.ledger.printed import last_place

# Before the text is seen: about one number in fifty is misread, mostly in one digit.
_DIGIT, _LOOK_ALIKE_DIGIT = 2.5e-4, 1e-3
_OTHER_SLIPS = {
    "lost minus": 4e-3,
    "stray minus": 3e-4,
    "point": 5e-4,
    "swapped": 5e-4,
    "stray": 1e-4,
    "lost": 1e-4,
}
_PRIOR_SLIPS = 0.5  # the weight of those rates, in slips seen
_SAME_DAMAGE = 3.5  # one wrong digit makes a second in that number likelier
_BURDEN = 2.0  # of proof, which lies with whoever departs from the print
MISPLACED = 11.0  # a number that stands in its neighbour's place
SLID_ROW = 14.0  # a whole row that stands a column along: one slip, however long the row
NO_CODE = 7.0  # a value that a column of codes, such as 0 and 1, does not otherwise hold
NO_SLIP = "several slips"  # the name for a change that no one slip, nor two wrong digits, would make
_ILLEGIBLE = 30.0  # leaving a lost number lost


@dataclass(frozen=True)
class Habits:
    seen: Counter[str] = field(default_factory=Counter)  # each kind of slip, once for each column that has it
    digits: Counter[str] = field(default_factory=Counter)  # how often each digit is printed among the results
    numbers: int = 0

    @cached_property
    def _digit_costs(self) -> Numbers:
        """By true digit and the digit that it is read as."""
        costs = np.zeros((10, 10))
        for true, read in ((a, b) for a in range(10) for b in range(10) if a != b):
            prior = _LOOK_ALIKE_DIGIT if frozenset(f"{true}{read}") in LOOK_ALIKE else _DIGIT
            costs[true, read] = _cost(self.seen[f"{true} read as {read}"], self.digits[str(true)], prior)
        return costs

    @cached_property
    def _other_costs(self) -> dict[str, float]:
        costs = {}
        for family, prior in _OTHER_SLIPS.items():
            seen = sum(count for kind, count in self.seen.items() if _family(kind) == family)
            costs[family] = _cost(seen / (10 if family in ("stray", "lost") else 1), self.numbers, prior)
        return costs

    def _other_cost(self, kind: str) -> float:
        return self._other_costs[_family(kind)]

    def cost(self, cell: Cell, text: str) -> float:
        """Of `text` having been printed or read as the cell's, beside that of the cell being right."""
        if not cell.legible:
            return -_ILLEGIBLE
        any_number = _BURDEN + 9.5 + math.log(10) * sum(map(str.isdigit, text))
        wrong = _wrong_digits(text, cell.text)
        costs = [any_number]
        if 0 < len(wrong) <= 2:
            costs.append(
                _BURDEN + sum(self._digit_costs[pair] for pair in wrong) - _SAME_DAMAGE * (len(wrong) - 1)
            )
        if len(wrong) != 1:
            costs += [_BURDEN + self._other_cost(s.kind) for s in slips(cell.text) if s.text == text]
        return float(min(costs))

    def readings(self, cell: Cell, usual_place: int | None) -> tuple[Numbers, Numbers, dict[int, str]]:
        """The numbers that one slip, or two wrong digits, would turn into the cell's, and their costs.

        Last come the texts, by their order, of those that are more than a change of digits.
        """
        if not cell.legible:
            return np.empty(0), np.empty(0), {}
        mantissa = cell.text.partition("e")[0]
        digits = [int(digit) for digit in reversed(mantissa) if digit.isdigit()]
        place, sign = last_place(cell.text), -1 if mantissa.startswith("-") else 1
        leads = len(digits) - 1 if len(digits) > 1 and mantissa.lstrip("-")[1:2].isdigit() else None
        steps, costs = [], []
        for order, read in enumerate(digits):
            if place + order >= cell.place:
                true = np.array([digit for digit in range(order == leads, 10) if digit != read])
                steps.append(sign * (true - read) * 10.0 ** (place + order))
                costs.append(self._digit_costs[true, read])
        for first, second in combinations(range(len(steps)), 2):
            steps.append(np.add.outer(steps[first], steps[second]).ravel())
            costs.append(np.add.outer(costs[first], costs[second]).ravel() - _SAME_DAMAGE)
        others = [
            slip
            for slip in slips(cell.text)
            if "read as" not in slip.kind and keeps_precision(slip, place, usual_place)
        ]
        numbers = [[slip.number for slip in others], *(float(cell.text) + step for step in steps)]
        all_costs = np.concatenate([[self._other_cost(slip.kind) for slip in others], *costs])
        return np.concatenate(numbers), _BURDEN + all_costs, {at: s.text for at, s in enumerate(others)}


def learn_habits(run: Run) -> Habits:
    """From a reading near enough to the truth that most results agree."""
    plan, seen, texts = run.plan, set(), []
    for recipe, own in judged_outputs(run):
        for at, value in zip(plan.targets(recipe)[own], attempt(run, recipe)[own].tolist(), strict=True):
            cell = plan.ledger.cells[plan.keys[at]]
            texts.append(cell.text)
            if kind := plain_slip(cell, value, plan.ledger.exhibits[cell.exhibit].usual_place(cell)):
                seen.add((cell.exhibit, cell.column, kind))  # one flaw can run down a whole column
    return Habits(Counter(kind for *_, kind in seen), Counter("".join(texts)), len(texts))


def name_slip(transcribed: str, text: str) -> str:
    """In words, how `text` became `transcribed`."""
    wrong = _wrong_digits(text, transcribed)
    if transcribed == "?":
        return "lost from the source text"
    if single := next((slip.kind for slip in slips(transcribed) if slip.text == text), None):
        return single
    return " and ".join(f"{true} read as {read}" for true, read in wrong) if len(wrong) == 2 else NO_SLIP


def _wrong_digits(true: str, read: str) -> list[tuple[int, int]]:
    """Nothing, if the two differ in more than their digits."""
    pairs = [pair for pair in zip(true, read, strict=False) if pair[0] != pair[1]]
    alike = len(true) == len(read) and all(a.isdigit() and b.isdigit() for a, b in pairs)
    return [(int(a), int(b)) for a, b in pairs] if alike else []


@cache
def _family(kind: str) -> str:
    return next((family for family in _OTHER_SLIPS if family in kind), "")


def _cost(seen: float, chances: int, prior: float) -> float:
    return -math.log((seen + _PRIOR_SLIPS) / (chances + _PRIOR_SLIPS / prior))
