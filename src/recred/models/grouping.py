"""Find the rows that are alike, so that an estimator can work on each kind of row once."""

from collections.abc import Iterable

import numpy as np

from recred.models.arrays import Codes, Vector


def group_rows(columns: Iterable[tuple[Codes, int]], rows: int) -> tuple[Codes, Codes]:
    """Each row's group, and one row of each group. A column is its codes and its number of levels.

    Groups are numbered in row-major order of their codes, whatever the order of the rows.
    """
    key, size = np.zeros(rows, dtype=np.intp), 1
    for codes, levels in columns:
        if size * levels > np.iinfo(np.intp).max:
            key, size = _close_gaps(key, size)
        key *= levels
        key += codes
        size *= levels
    group, count = _close_gaps(key, size)
    example = np.empty(count, dtype=np.intp)
    example[group] = np.arange(rows)
    return group, example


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


def _close_gaps(key: Codes, size: int) -> tuple[Codes, int]:
    """Renumber keys below `size` as 0, 1, 2, ... A look-up table beats a sort while it is small."""
    if size > 8 * len(key):
        distinct, renumbered = np.unique(key, return_inverse=True)
        return renumbered, len(distinct)
    present = np.zeros(size, dtype=bool)
    present[key] = True
    used = np.flatnonzero(present)
    table = np.empty(size, dtype=np.min_scalar_type(len(used)))
    table[used] = np.arange(len(used))
    return table[key].astype(np.intp), len(used)
