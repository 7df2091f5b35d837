"""The array types of the estimators, and the checks that they all make of their arguments."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from recred.errors import InputError

Vector: TypeAlias = NDArray[np.float64]
Matrix: TypeAlias = NDArray[np.float64]
Codes: TypeAlias = NDArray[np.intp]
Integers: TypeAlias = NDArray[np.integer[Any]]  # codes of any width: arithmetic on them may overflow
Mask: TypeAlias = NDArray[np.bool_]

RUN = 32_768  # rows at a time, so that the working arrays stay in the processor's cache


def runs(rows: int) -> list[slice]:
    return [slice(start, start + RUN) for start in range(0, rows, RUN)]


def as_vector(values: ArrayLike, name: str, length: int | None = None) -> Vector:
    """The values as a vector of finite numbers, of the given length if there is one."""
    try:
        vector = np.asarray(values, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} must be numbers: {error}") from error
    if vector.ndim != 1:
        raise InputError(f"{name} must have one value a row, but its shape is {vector.shape}")
    if length is not None and len(vector) != length:
        raise InputError(f"{name} has {len(vector):,} values for {length:,} rows")
    if np.count_nonzero(finite := np.isfinite(vector)) < len(vector):
        refuse_rows(~finite, vector, name, "is not a finite number")
    return vector


def as_non_negative(values: ArrayLike, name: str, length: int | None = None) -> Vector:
    """As `as_vector`, for a quantity that cannot fall below zero."""
    vector = as_vector(values, name, length)
    refuse_rows(vector < 0, vector, name, "is negative")
    return vector


def as_codes(values: ArrayLike, name: str, size: int, length: int | None = None) -> Codes:
    """The values as positions in a list of `size` levels."""
    return as_narrow_codes(values, name, size, length).astype(np.intp, copy=False)


def as_narrow_codes(values: ArrayLike, name: str, size: int, length: int | None = None) -> Integers:
    """As `as_codes`, but signed integers keep their width."""
    codes = np.asarray(values)
    if codes.ndim != 1 or (codes.size and codes.dtype.kind not in "iu"):
        raise InputError(f"{name} must be coded by one integer a row")
    if length is not None and len(codes) != length:
        raise InputError(f"{name} has {len(codes):,} values for {length:,} rows")
    if codes.dtype.kind != "i":
        codes = codes.astype(np.intp)
    # Read as unsigned, a negative code lies above every other.
    bad = codes.view(codes.dtype.str.replace("i", "u")) >= min(size, 1 << 8 * codes.itemsize - 1)
    refuse_rows(bad, codes, name, f"is not the code of one of its {size} levels")
    return codes


def as_variance(value: float, name: str) -> float:
    """The value as a variance: finite, and zero or more."""
    if not 0 <= value < np.inf:
        raise InputError(f"{name} must be a finite number, zero or more, not {value}")
    return float(value)


def refuse_rows(bad: Mask, values: Vector | Integers, name: str, cause: str) -> None:
    """Raise an error that names the first bad row, counted from one, if there is any."""
    if count := np.count_nonzero(bad):
        row = int(bad.argmax())
        others = f" ({count:,} rows in all)" if count > 1 else ""
        raise InputError(f"{name}, row {row + 1}: {values[row]:g} {cause}{others}")


def sum_by(codes: Integers, size: int, values: Vector, weight: Vector | None = None) -> Vector:
    """The total of the values for each code, each times its weight if there are weights."""
    if len(codes) <= RUN:
        return np.bincount(codes, values if weight is None else values * weight, size).astype(
            np.float64, copy=False
        )
    totals = np.zeros(size)
    for run in runs(len(codes)):
        np.add.at(totals, codes[run], values[run] if weight is None else values[run] * weight[run])
    return totals


def ratio(top: Vector, bottom: Vector, otherwise: float = 0.0) -> Vector:
    """`top / bottom`, with `otherwise` where the bottom is zero."""
    if np.count_nonzero(bottom) == np.size(bottom) and np.shape(top) == np.shape(bottom) != ():
        return np.divide(top, bottom, dtype=np.float64)
    return np.divide(top, bottom, out=np.full(np.shape(top), otherwise), where=bottom != 0)
