"""A paper's ledger: everything in its folder under data/raw, checked."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from msgspec import Struct
from msgspec.structs import replace

from recred.errors import InputError
from recred.ledger.amendments import Correction, KnownCause, read_causes, read_corrections
from recred.ledger.exhibit import Cell, Exhibit, read_exhibit
from recred.ledger.schema import LABEL, ClaimEntry, ClaimsEntry, PaperEntry, read_yaml
from recred.ledger.selection import is_single


@dataclass(frozen=True)
class Block:
    """The cells that a selection names, row by row. A key may name a place where nothing is printed."""

    keys: list[str]
    shape: tuple[int, ...]


class Ledger(Struct, frozen=True, dict=True):
    name: str
    entry: PaperEntry
    exhibits: dict[str, Exhibit]
    corrections: list[Correction]
    causes: list[KnownCause]
    claims: list[ClaimEntry]

    @cached_property
    def cells(self) -> dict[str, Cell]:
        """Every printed number as transcribed, by `exhibit/row/column`, in the paper's order."""
        return {cell.key: cell for exhibit in self.exhibits.values() for cell in exhibit.cells}

    @cached_property
    def corrected_cells(self) -> dict[str, Cell]:
        return self.cells | {c.cell: self.cells[c.cell].reading(c.corrected) for c in self.corrections}

    def block(self, selection: str) -> Block:
        """`exhibit/rows/columns`, or a whole `exhibit`. As in numpy, one plain label drops its axis."""
        name, _, rest = selection.partition("/")
        if name not in self.exhibits:
            raise InputError(f'{self.name}: "{selection}" names no exhibit of {", ".join(self.exhibits)}')
        try:
            axes = self.exhibits[name].block(rest := rest or "*/*")
        except InputError as error:
            raise InputError(f"{self.name}/{name}.csv: in {selection}, {error}") from error
        shape = tuple(
            len(axis) for axis, part in zip(axes, rest.split("/"), strict=True) if not is_single(part)
        )
        return Block([f"{name}/{row}/{column}" for row in axes[0] for column in axes[1]], shape)

    def retyped(self, texts: Mapping[str, str]) -> "Ledger":
        """The ledger as it would be if these cells read otherwise. Their corrections lapse."""
        exhibits = {
            name: replace(
                exhibit, cells=[c.reading(texts[c.key]) if c.key in texts else c for c in exhibit.cells]
            )
            for name, exhibit in self.exhibits.items()
        }
        return replace(
            self, exhibits=exhibits, corrections=[c for c in self.corrections if c.cell not in texts]
        )


def read_ledger(folder: Path) -> Ledger:
    if not re.fullmatch(LABEL, folder.name):
        raise InputError(f"{folder}: a paper's name may hold only letters, digits and . _ + -")
    entry = read_yaml(folder / "paper.yaml", PaperEntry)
    exhibits = {name: read_exhibit(folder, name, exhibit) for name, exhibit in entry.exhibits.items()}
    for path in sorted(folder.glob("*.csv")):
        if path.stem not in {*exhibits, "corrections", "causes"}:
            raise InputError(f"{path}: paper.yaml lists no such exhibit, so its numbers would go unjudged")
    cells = {cell.key: cell for exhibit in exhibits.values() for cell in exhibit.cells}
    corrections, causes, claims = (folder / name for name in ("corrections.csv", "causes.csv", "claims.yaml"))
    return Ledger(
        folder.name,
        entry,
        exhibits,
        read_corrections(corrections, cells) if corrections.exists() else [],
        read_causes(causes, cells) if causes.exists() else [],
        _read_claims(claims) if claims.exists() else [],
    )


def _read_claims(path: Path) -> list[ClaimEntry]:
    claims = read_yaml(path, ClaimsEntry).claims
    ids = [claim.id for claim in claims]
    for name in ids:
        if ids.count(name) > 1:
            raise InputError(f'{path}: the claim "{name}" is there twice')
    return sorted(claims, key=lambda claim: not claim.headline)
