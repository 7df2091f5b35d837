"""A user's file or frame into a clean table."""

from collections.abc import Collection, Sequence
from pathlib import Path

import pandas as pd

from recred.errors import InputError
from recred.intake.options import ReadOptions
from recred.intake.table import Table

Source = str | Path | Sequence[str | Path] | pd.DataFrame


def read_table(
    source: Source,
    labels: Sequence[str],
    numbers: Sequence[str],
    options: ReadOptions = ReadOptions(),  # noqa: B008
    *,
    optional: Collection[str] = (),
) -> Table:
    if isinstance(source, pd.DataFrame):
        raw, name = source, "the data frame"
    else:
        paths = [source] if isinstance(source, str | Path) else source
        raw = pd.concat([pd.read_csv(p, dtype=str, keep_default_na=False) for p in paths], ignore_index=True)
        name = str(paths[0])
    frame = pd.DataFrame()
    for column in [*labels, *numbers]:
        if column in raw:
            values = raw[column]
            frame[column] = (
                values.astype(str).astype("category") if column in labels else values.astype(float)
            )
        elif column not in optional:
            raise InputError(f'{name}: there is no column "{column}"')
    return Table(
        frame.reset_index(drop=True),
        {column: column for column in frame.columns.astype(str)},
        (),
        lambda row, column: f'{name}, line {row + 2}, column "{column}"',
    )
