"""A paper's withheld data, read from the files that config.yaml names."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np

from recred.audit.recipes import Dataset
from recred.errors import InputError
from recred.ledger.paper import Ledger
from recred.ledger.printed import is_number
from recred.ledger.schema import WithheldEntry
from recred.ledger.text import read_records


def read_withheld(ledger: Ledger, files: Mapping[str, str]) -> dict[str, Dataset]:
    declared = ledger.entry.withheld
    for name in files:
        if name not in declared:
            raise InputError(
                f'config/config.yaml, withheld.{ledger.name}: the paper declares no data set "{name}"; '
                f"it has {', '.join(declared) or 'none'}"
            )
    return {name: _read(Path(file), declared[name]) for name, file in files.items()}


def _read(path: Path, layout: WithheldEntry) -> Dataset:
    records = read_records(path, [*layout.labels, *layout.numbers])
    for place, record in records:
        for column in layout.numbers:
            if not is_number(record[column]):
                raise InputError(f'{place}, column "{column}": "{record[column]}" is not a number')
    columns = {name: np.array([record[name] for _, record in records]) for name in layout.labels}
    return columns | {
        name: np.array([float(record[name]) for _, record in records]) for name in layout.numbers
    }
