"""What a search concludes of each number: the text to store, how certain that is, and what stays in doubt."""

from dataclasses import dataclass

from recred.audit.records.corrections import Rival
from recred.audit.restore.habits import name_slip
from recred.audit.restore.other_methods import (
    costs_if_methods_differ,
    costs_without_unexplained,
    may_be_a_constant,
)
from recred.audit.restore.readings import Scoreboard
from recred.audit.restore.rivals import Certainty, certainty, chance_misread, rivals_of
from recred.ledger.exhibit import Cell

_SURE, _WORTH_MENTION = 0.95, 0.05  # chances that a cell is misread


@dataclass(frozen=True)
class Rereading:
    cell: Cell
    text: str
    chance: float  # that the cell is misread at all
    certainty: Certainty
    rivals: list[Rival]
    or_method: bool = False  # another method would explain the results as well, whatever `chance` says

    @property
    def slip(self) -> str:
        return name_slip(self.cell.text, self.text)


@dataclass(frozen=True)
class Conclusion:
    corrections: list[Rereading]  # the inputs that the likeliest reading changes
    results: list[Rereading]  # printed results that it changes, which others are computed from
    doubts: list[Rereading]  # numbers that may be misread, but not surely
    searched: int
    held_out: int
    failing: list[str]  # the cells that fail an input check even so


def conclude(board: Scoreboard) -> Conclusion:
    """A change in the best reading is made only if its cell is surely wrong, whatever the true method."""
    witnesses, ranked = board.witnesses, board.ranked()
    views = [
        chance_misread(costs)
        for costs in (board.costs, costs_if_methods_differ(board), costs_without_unexplained(board))
    ]
    chances = {at: min(view[at] for view in views) for at in views[0]}
    best = frozenset(change for change in ranked[0] if chances[change.at] > _SURE)
    mimics = {change for change in best if may_be_a_constant(board, change)}
    best -= mimics
    made, doubts = list[Rereading](), list[Rereading]()
    for at in sorted(at for at, chance in chances.items() if chance > _WORTH_MENTION):
        change = next(change for reading in ranked for change in reading if change.at == at)
        rivals = rivals_of(board, change)
        found = Rereading(
            witnesses.cell(at),
            change.text,
            chances[at],
            certainty(witnesses.cell(at), change.text, rivals),
            rivals,
            or_method=change in mimics,
        )
        (made if change in best else doubts).append(found)
    return Conclusion(
        corrections=[found for found in made if found.cell.is_input],
        results=[found for found in made if not found.cell.is_input],
        doubts=sorted(doubts, key=lambda found: -found.chance),
        searched=len(witnesses.at),
        held_out=len(witnesses.held_out),
        failing=sorted(key for _, key in witnesses.failures(board.run(best))),
    )
