"""A cross-classification: which level of each rating factor every row belongs to."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import accumulate, pairwise

import numpy as np
from numpy.typing import ArrayLike

from recred.errors import InputError
from recred.models.arrays import Codes, Mask, Vector, as_codes
from recred.models.grouping import group_rows


@dataclass(frozen=True, eq=False)
class Design:
    """Rows classified by factors. Row `r` has the level `levels[f][codes[f][r]]` of the factor `names[f]`.

    It stands in for the matrix of rows by levels, which is never formed: `spread` multiplies by that
    matrix and `margins` by its transpose. Rows may repeat a cell, and cells may be absent.
    """

    names: tuple[str, ...]
    levels: tuple[tuple[str, ...], ...]
    codes: tuple[Codes, ...]

    def __post_init__(self) -> None:
        if not self.names or not len(self.names) == len(self.levels) == len(self.codes):
            raise InputError("a design needs at least one factor, and a name, levels and codes for each")
        object.__setattr__(self, "codes", check_codes(self.codes, self.names, self.sizes))
        if not self.rows:
            raise InputError("there are no rows to fit")

    @classmethod
    def from_labels(cls, factors: Mapping[str, Iterable[object]]) -> "Design":
        """From each factor's label on every row. Levels are the labels as text, in order of appearance."""
        levels, codes = [], []
        for labels in factors.values():
            position: dict[str, int] = {}
            codes.append(np.array([position.setdefault(str(label), len(position)) for label in labels]))
            levels.append(tuple(position))
        return cls(tuple(factors), tuple(levels), tuple(codes))

    @classmethod
    def grid(cls, shape: Sequence[int], names: Sequence[str] | None = None) -> "Design":
        """Every cell of a full table, in the order of `table.ravel()`. Levels are "1", "2", ..."""
        if names is None:
            names = [f"factor {number + 1}" for number in range(len(shape))]
        return _grid(tuple(shape), tuple(names))

    @property
    def rows(self) -> int:
        return len(self.codes[0])

    @cached_property
    def sizes(self) -> tuple[int, ...]:
        """The number of levels of each factor."""
        return tuple(len(levels) for levels in self.levels)

    @property
    def parameters(self) -> int:
        """The number of free parameters in a model of main effects."""
        return sum(self.sizes) - len(self.sizes) + 1

    @cached_property
    def uses_every_level(self) -> bool:
        """Whether each level has a row."""
        return bool(self.margins(np.ones(self.rows)).all())

    @cached_property
    def blocks(self) -> tuple[slice, ...]:
        """Where each factor lies in a vector that holds all the levels end to end."""
        return tuple(slice(*ends) for ends in pairwise(accumulate(self.sizes, initial=0)))

    @cached_property
    def cells(self) -> "Cells":
        """The distinct combinations of levels that occur, in row-major order."""
        of_row, example = group_rows(zip(self.codes, self.sizes, strict=True), self.rows)
        return Cells(self.take(example), of_row)

    def take(self, rows: Codes | Mask) -> "Design":
        """The chosen rows, with all the levels."""
        return Design(self.names, self.levels, tuple(codes[rows] for codes in self.codes))

    def find(self, codes: Sequence[Codes]) -> Codes:
        """For each cell that the codes name, a row that lies in it, or -1 if none does."""
        both = (np.concatenate(pair) for pair in zip(self.codes, codes, strict=True))
        cell, example = group_rows(zip(both, self.sizes, strict=True), self.rows + len(codes[0]))
        row = np.full(len(example), -1)
        row[cell[: self.rows]] = np.arange(self.rows)
        return row[cell[self.rows :]]

    def total(self, factor: int, values: Vector) -> Vector:
        """The sum of the rows' values in each level of one factor."""
        return np.bincount(self.codes[factor], values, self.sizes[factor])  # type: ignore[return-value]

    def margins(self, values: Vector) -> Vector:
        """The totals of all the factors, end to end."""
        return np.concatenate([self.total(factor, values) for factor in range(len(self.codes))])

    def spread(self, effects: Vector) -> Vector:
        """For each row, the sum of its levels' effects, which are given end to end."""
        total = effects[self.blocks[0]][self.codes[0]]
        for block, codes in zip(self.blocks[1:], self.codes[1:], strict=True):
            total += effects[block][codes]
        return total

    def describe(self, row: int) -> str:
        """A row's cell, for a message: `territory "3", class "old"`."""
        factors = zip(self.names, self.levels, self.codes, strict=True)
        return ", ".join(f'{name} "{levels[codes[row]]}"' for name, levels, codes in factors)


@dataclass(frozen=True, eq=False)
class Cells:
    """The cells of a design: `design` has one row for each, and `of_row` is each original row's cell."""

    design: Design
    of_row: Codes

    def pool(self, values: Vector) -> Vector:
        """The sum of the rows' values in each cell."""
        return np.bincount(self.of_row, values, self.design.rows)  # type: ignore[return-value]


def check_codes(codes: Sequence[ArrayLike], names: Sequence[str], sizes: Sequence[int]) -> tuple[Codes, ...]:
    """One array of valid codes for each factor, all of one length."""
    if len(codes) != len(sizes):
        raise InputError(f"there are {len(sizes)} factors, but codes were given for {len(codes)}")
    rows = int(np.size(codes[0]))
    return tuple(as_codes(*factor, rows) for factor in zip(codes, names, sizes, strict=True))


@lru_cache(maxsize=16)
def _grid(shape: tuple[int, ...], names: tuple[str, ...]) -> Design:
    codes = np.indices(shape).reshape(len(shape), -1)
    codes.flags.writeable = False
    levels = tuple(tuple(str(level + 1) for level in range(size)) for size in shape)
    return Design(names, levels, tuple(codes))
