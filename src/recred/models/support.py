"""The cells and levels that a fit can learn from, and what the others are given instead."""

from dataclasses import dataclass
from itertools import compress

import numpy as np

from recred.errors import InputError
from recred.models.arrays import Codes, Mask, Vector
from recred.models.design import Design
from recred.models.identification import name_levels, require_estimable


@dataclass(frozen=True, eq=False)
class Support:
    """The part of a table that is fitted.

    A level with no exposure says nothing, and gets the average relativity. In a multiplicative model a
    level with no claims has its best relativity at exactly zero. Both are set aside with their cells.
    """

    table: Design  # every cell and level
    design: Design  # those that are fitted
    cells: Codes | slice  # where the fitted cells lie among the table's
    exposed: Mask  # for all the table's levels, end to end
    estimated: Mask  # likewise
    warnings: tuple[str, ...] = ()

    def cells_with_effects(self) -> tuple[Mask, Design]:
        """The table's cells, exposed or not, whose levels are all fitted, and their design."""
        covered = _covered(self.table, self.estimated)
        return covered, _renumber(self.table.take(covered), self.estimated)

    def additive(self, effects: Vector) -> tuple[float, tuple[Vector, ...]]:
        """A base, and for each factor its effects about an unweighted mean of zero."""
        base, centred = 0.0, np.zeros(len(self.exposed))
        for fitted, block in zip(self.design.blocks, self.table.blocks, strict=True):
            mean = effects[fitted].sum() / (fitted.stop - fitted.start)
            centred[block][self.estimated[block]] = effects[fitted] - mean
            base += float(mean)
        return base, tuple(centred[block] for block in self.table.blocks)

    def multiplicative(self, log_effects: Vector) -> tuple[float, tuple[Vector, ...]]:
        """A base, and for each factor its relativities about an unweighted mean of one."""
        base, scaled = 1.0, (~self.exposed).astype(np.float64)
        for fitted, block in zip(self.design.blocks, self.table.blocks, strict=True):
            relativities = np.exp(log_effects[fitted])
            mean = relativities.sum() / np.count_nonzero(self.exposed[block])
            scaled[block][self.estimated[block]] = relativities / mean
            base *= float(mean)
        return base, tuple(scaled[block] for block in self.table.blocks)


def find_support(table: Design, exposure: Vector, claims: Vector | None, *, joint: bool = True) -> Support:
    """What can be fitted in a table of distinct cells, or an error that says why nothing can.

    `claims` is None for an additive model, in which zero is a value like any other. A method that does not
    fit its factors jointly is not troubled by factors that overlap.
    """
    counted = exposure if claims is None else claims
    if counted.all() and table.uses_every_level:
        every_level = np.ones(sum(table.sizes), dtype=bool)
        if joint:
            require_estimable(table, None)
        return Support(table, table, slice(None), every_level, every_level)

    used = exposure > 0
    if not used.any():
        raise InputError("there is no exposure: every row has a weight of zero")
    exposed = estimated = table.margins(exposure) > 0
    if claims is not None:
        if not claims.any():
            raise InputError("there are no claims at all, so there are no relativities to estimate")
        estimated = table.margins(claims) > 0

    if used.all() and estimated.all():
        support = Support(table, table, slice(None), exposed, estimated)
    else:
        support = _set_aside(table, used, exposed, estimated)
    if joint:
        context = "apart from the levels with no claims, " if (exposed != estimated).any() else ""
        require_estimable(support.design, None if claims is None else claims[support.cells] > 0, context)
    return support


def _set_aside(table: Design, used: Mask, exposed: Mask, estimated: Mask) -> Support:
    cells = np.flatnonzero(used & _covered(table, estimated))
    warnings = []
    for factor, block in enumerate(table.blocks):
        if (unseen := ~exposed[block]).any():
            warnings.append(
                f"There is no exposure in {name_levels(table, factor, unseen)}, "
                "so the average relativity is used there."
            )
        if (claim_free := exposed[block] & ~estimated[block]).any():
            warnings.append(
                f"There are no claims in {name_levels(table, factor, claim_free)}, so the fitted rate "
                "there is zero. Merge such a level with a similar one before charging by it."
            )
    return Support(table, _renumber(table.take(cells), estimated), cells, exposed, estimated, tuple(warnings))


def _covered(table: Design, kept: Mask) -> Mask:
    """The cells that lie only in the levels kept."""
    return table.spread((~kept).astype(np.float64)) == 0


def _renumber(cells: Design, kept: Mask) -> Design:
    """The same cells, in a design that has only the levels kept."""
    levels, codes = [], []
    for factor, block in enumerate(cells.blocks):
        levels.append(tuple(compress(cells.levels[factor], kept[block])))
        codes.append((np.cumsum(kept[block]) - 1)[cells.codes[factor]])
    return Design(cells.names, tuple(levels), tuple(codes))
