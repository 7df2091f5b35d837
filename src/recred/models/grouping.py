"""Find the rows that are alike, so that an estimator can work on each kind of row once."""

from collections.abc import Iterable

import numpy as np

from recred.models.arrays import Codes, Integers, Vector, runs

_LARGEST_KEY = np.iinfo(np.intp).max
_SAMPLE = 4096


def group_rows(columns: Iterable[tuple[Integers, int]], rows: int) -> tuple[Codes, Codes]:
    """Each row's group, and one row of each group. A column is its codes and its number of levels.

    Groups are numbered in row-major order of their codes, whatever the order of the rows.
    """
    return _close_gaps(*combine_codes([(np.zeros(rows, dtype=np.int8), 1), *columns]))


def combine_codes(columns: Iterable[tuple[Integers, int]]) -> tuple[Integers, int]:
    """One column that sorts as these do together, in integers no wider than it needs."""
    (key, size), *rest = columns
    for codes, levels in rest:
        if size * levels > _LARGEST_KEY:
            key, example = _close_gaps(key, size)
            size = len(example)
        size *= levels
        key = np.multiply(key, levels, dtype=np.min_scalar_type(-size - 1), casting="unsafe")
        np.add(key, codes, out=key, casting="unsafe")
    return key, size


def code_values(values: Vector) -> tuple[Codes, int]:
    """Non-negative numbers as a column for `group_rows`: equal values share a code."""
    low, high = values.min(), values.max()
    if low == high:
        return np.zeros(len(values), dtype=np.intp), 1
    if high < len(values):
        whole = values.astype(np.intp)
        if np.array_equal(whole, values):
            return whole, int(high) + 1
    distinct, codes = np.unique(values, return_inverse=True)
    return codes, len(distinct)


def seldom_repeat(values: Vector) -> bool:
    """Whether there are many values and a sample of them has no two alike, so that grouping would not pay."""
    return len(values) > 8 * _SAMPLE and len(np.unique(sample := values[:: len(values) // _SAMPLE])) == len(
        sample
    )


def _close_gaps(key: Integers, size: int) -> tuple[Codes, Codes]:
    """Keys below `size` renumbered 0, 1, 2..., and the last row of each. A small table beats a sort."""
    rows = len(key)
    if size > 8 * rows:
        distinct, group = np.unique(key, return_inverse=True)
        example = np.empty(len(distinct), dtype=np.intp)
        example[group] = np.arange(rows)
        return group, example
    table = np.zeros(size, dtype=np.min_scalar_type(rows))
    for run in runs(rows):
        table[key[run].astype(np.intp)] = np.arange(run.start + 1, min(run.stop, rows) + 1, dtype=table.dtype)
    used = np.flatnonzero(table > 0)
    example = np.subtract(table[used], 1, dtype=np.intp)
    group = key.astype(np.intp)
    if len(used) < size:
        table[used] = np.arange(len(used))
        for run in runs(rows):
            group[run] = table.take(group[run])
    return group, example
