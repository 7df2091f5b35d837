"""One exhibit's printed numbers, read from its CSV file."""

import re
from collections import Counter
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from pathlib import Path

from msgspec import Struct
from msgspec.structs import replace

from recred.errors import InputError
from recred.ledger.printed import ILLEGIBLE, is_number, last_place
from recred.ledger.schema import LABEL, ExhibitEntry
from recred.ledger.selection import pick
from recred.ledger.text import read_lines, read_records


class Cell(Struct, frozen=True, omit_defaults=True):
    """A printed number, exactly as the source text has it."""

    exhibit: str
    row: str
    column: str
    text: str
    place: int  # the power of ten of its last significant digit
    is_input: bool = False
    exact: bool = False
    unpublished: str = ""
    section: str = ""
    about: str = ""

    @property
    def key(self) -> str:
        return f"{self.exhibit}/{self.row}/{self.column}"

    @property
    def legible(self) -> bool:
        return self.text != ILLEGIBLE

    def reading(self, text: str) -> "Cell":
        """This cell with other digits. A stated unit, as for a figure in round thousands, stays."""
        stated = self.legible and self.place != last_place(self.text)
        keep = stated and Decimal(text) % Decimal(1).scaleb(self.place) == 0
        return replace(self, text=text, place=self.place if keep else last_place(text))


class Exhibit(Struct, frozen=True, dict=True):
    name: str
    entry: ExhibitEntry
    stub: str  # the heading over the row labels
    rows: list[str]
    columns: list[str]
    cells: list[Cell]

    def block(self, selection: str) -> tuple[list[str], list[str]]:
        """The rows and the columns that `rows/columns` names."""
        if selection.count("/") != 1:
            raise InputError(f'"{selection}" is not of the form rows/columns')
        rows, columns = selection.split("/")
        return pick(rows, self.rows), pick(columns, self.columns)

    def usual_place(self, cell: Cell) -> int | None:
        """The last printed place of most numbers in the cell's column, if it has a column to go by."""
        return self._usual_places.get(cell.column)

    def display_place(self, cell: Cell) -> int:
        """Where a computed value is shown to: the printed place, or the column's if the print lost digits."""
        usual = self.usual_place(cell)
        if not cell.legible:
            return -3 if usual is None else usual
        return cell.place if usual is None or cell.exact else min(cell.place, usual)

    @cached_property
    def _usual_places(self) -> dict[str, int]:
        columns = self.columns if self.entry.layout == "grid" else []
        places = {name: [c.place for c in self.cells if c.column == name and c.legible] for name in columns}
        return {name: Counter(found).most_common(1)[0][0] for name, found in places.items() if len(found) > 3}

    def heading(self, label: str) -> str:
        return self.entry.labels.get(label, label)


@dataclass(frozen=True)
class _Contents:
    stub: str
    rows: list[str]
    columns: list[str]
    cells: list[Cell]


def read_exhibit(folder: Path, name: str, entry: ExhibitEntry) -> Exhibit:
    if entry.layout == "figure":
        return Exhibit(name, entry, "", [], [], [])
    read = _read_grid if entry.layout == "grid" else _read_list
    contents = read(folder / f"{name}.csv", name)
    if not contents.cells:
        raise InputError(f"{folder / name}.csv: the table holds no number")
    exhibit = Exhibit(name, entry, contents.stub, contents.rows, contents.columns, contents.cells)
    try:
        return replace(exhibit, cells=_with_roles(exhibit))
    except InputError as error:
        raise InputError(f"{folder / 'paper.yaml'}, exhibit {name}, against {name}.csv: {error}") from error


def _with_roles(exhibit: Exhibit) -> list[Cell]:
    def named(*selections: str) -> set[tuple[str, str]]:
        blocks = [exhibit.block(selection) for selection in selections]
        return {(row, column) for rows, columns in blocks for row in rows for column in columns}

    entry = exhibit.entry
    inputs, exact = named(*entry.inputs), named(*entry.exact)
    needs = {place: data for selection, data in entry.unpublished.items() for place in named(selection)}
    return [
        replace(
            cell,
            is_input=(cell.row, cell.column) in inputs,
            exact=(cell.row, cell.column) in exact,
            unpublished=needs.get((cell.row, cell.column), ""),
        )
        for cell in exhibit.cells
    ]


def _label(label: str, place: str, taken: list[str]) -> str:
    if not re.fullmatch(LABEL, label) or ".." in label:
        raise InputError(
            f'{place}: "{label}" cannot be part of an id: use letters, digits and . _ + -, '
            "and put the heading under `labels` in paper.yaml"
        )
    if label in taken:
        raise InputError(f'{place}: the label "{label}" is there twice')
    return label


def _cell(exhibit: str, row: str, column: str, text: str, place: str) -> Cell:
    if text != ILLEGIBLE and not is_number(text):
        raise InputError(
            f'{place}, row "{row}", column "{column}": "{text}" is not a number '
            f"(write digits and a decimal point only, or {ILLEGIBLE} for a lost one)"
        )
    return Cell(exhibit, row, column, text, 0 if text == ILLEGIBLE else last_place(text))


def _read_grid(path: Path, name: str) -> _Contents:
    header, *lines = read_lines(path)
    contents = _Contents(header.fields[0], [], [], [])
    for column in header.fields[1:]:
        contents.columns.append(_label(column, header.place, contents.columns))
    for line in lines:
        row = _label(line.fields[0], line.place, contents.rows)
        contents.rows.append(row)
        pairs = zip(contents.columns, line.fields[1:], strict=True)
        contents.cells.extend(_cell(name, row, column, text, line.place) for column, text in pairs if text)
    return contents


def _read_list(path: Path, name: str) -> _Contents:
    cells: dict[str, Cell] = {}
    for place, record in read_records(path, ["row", "column", "printed"], ["unit", "section", "about"]):
        row, column = _label(record["row"], place, []), _label(record["column"], place, [])
        cell = _cell(name, row, column, record["printed"], place)
        if cell.key in cells:
            raise InputError(f'{place}: row "{row}", column "{column}" is there twice')
        if record["unit"]:
            cell = replace(cell, place=_unit_place(record["unit"], cell, place))
        cells[cell.key] = replace(cell, section=record["section"], about=record["about"])
    found = list(cells.values())
    rows, columns = dict.fromkeys(c.row for c in found), dict.fromkeys(c.column for c in found)
    return _Contents("row", list(rows), list(columns), found)


def _unit_place(unit: str, cell: Cell, place: str) -> int:
    """A round figure's trailing zeros may be mere placeholders: `unit` says where its digits end."""
    if not re.fullmatch("10+", unit) or not cell.legible or not cell.text.endswith(unit[1:]) or cell.place:
        raise InputError(
            f'{place}, column "unit": "{unit}" must be 10, 100, 1000 and so on, '
            f'and "{cell.text}" a whole multiple of it'
        )
    return len(unit) - 1
