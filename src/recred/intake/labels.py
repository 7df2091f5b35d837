"""Labels as text, exactly as typed, in the order a person would list them."""

import datetime
import re
import unicodedata
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from recred.intake import limits

PADDING = " \t\r\n\x00\xa0\u2007\u2009\u200b\u202f\u3000\ufeff"
MANY_LEVELS = 10_000  # more than this are identifiers, for which a cheaper order will do
_IDLE = re.compile(r"^0+(?=\d)|\.0*$")
_LEADING_NUMBER = re.compile(r"([<≤>≥]?)=?\s*[\[(]?(-?\d+(?:\.\d+)?)")


def as_text(value: object) -> str:
    """A stored value as its owner sees it: 3 and not 3.0, a date with no midnight."""
    if isinstance(value, float | np.floating):
        return str(int(value)) if float(value).is_integer() and abs(float(value)) < 1e16 else str(value)
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    if isinstance(value, bytes):
        return value.decode(errors="backslashreplace")
    return str(value)


def tidy(label: str) -> str:
    """A label without padding, and with one spelling for each accented letter."""
    return unicodedata.normalize("NFC", label.strip(PADDING))


def labels_of_text(texts: pa.Array | pa.ChunkedArray | Sequence[str], place: str) -> pd.Categorical:
    if not isinstance(texts, pa.Array | pa.ChunkedArray):
        texts = pa.array(texts, pa.large_string())
    encoded = pc.dictionary_encode(texts)
    if isinstance(encoded, pa.ChunkedArray):
        encoded = encoded.combine_chunks()
    return labels_of_codes(encoded.indices.to_numpy(), encoded.dictionary, place)


def labels_of_codes(
    codes: NDArray[Any], levels: pa.Array, place: str, *, in_order: bool = False
) -> pd.Categorical:
    """Rows as positions in `levels`, or -1. Levels that differ only in padding become one."""
    limits.check(place, len(levels), limits.LEVELS, "different labels")
    trimmed = pc.utf8_trim(levels, PADDING)
    if not pc.all(pc.string_is_ascii(trimmed), min_count=0).as_py():
        trimmed = pa.array([tidy(level) for level in trimmed.to_pylist()], trimmed.type)
    distinct = pc.dictionary_encode(pc.if_else(pc.equal(trimmed, ""), None, trimmed))
    order = np.arange(len(distinct.dictionary)) if in_order else natural_order(distinct.dictionary)
    rank = np.full(len(order) + 1, -1, np.min_scalar_type(-len(order) - 2))
    rank[order] = np.arange(len(order))
    recode = rank[np.append(distinct.indices.fill_null(-1).to_numpy(), -1)]
    if not np.array_equal(recode[:-1], np.arange(len(levels))):
        codes = recode[codes]
    return categorical(codes.astype(recode.dtype), distinct.dictionary.take(order))


def categorical(codes: NDArray[Any], levels: pa.Array) -> pd.Categorical:
    """The levels are distinct already. pandas would hash them all to check, which identifiers make slow."""
    make_dtype = getattr(pd.CategoricalDtype, "_from_fastpath", pd.CategoricalDtype)
    dtype = make_dtype(pd.Index(levels.to_pandas()), ordered=False)
    return pd.Categorical.from_codes(codes, dtype=dtype, validate=False)


def levels_of(labels: pd.Categorical) -> pa.Array:
    levels = pa.array(labels.categories, pa.large_string())
    return levels.combine_chunks() if isinstance(levels, pa.ChunkedArray) else levels


def natural_order(levels: pa.Array) -> NDArray[np.intp]:
    """Numbers by value, and text with the numbers in it by value: B2 before B10, <25 before 25-29."""
    if len(levels) <= MANY_LEVELS:
        keys = [_natural_key(level) for level in levels.to_pylist()]
        return np.array(sorted(range(len(keys)), key=keys.__getitem__), np.intp)
    try:
        pc.cast(levels[:10], pa.float64())  # a cast that fails is slow to say so
        size = pc.cast(levels, pa.float64())
    except pa.ArrowInvalid:
        size = pc.binary_length(levels)
    by = [("size", "ascending"), ("text", "ascending")]
    return pc.sort_indices(pa.table({"size": size, "text": levels}), by).to_numpy().astype(np.intp)


def _natural_key(level: str) -> tuple[float, int, list[tuple[int, str]], str]:
    parts = re.split(r"([0-9]+)", level.casefold())
    words = [(len(p.lstrip("0")), p.lstrip("0")) if i % 2 else (0, p) for i, p in enumerate(parts)]
    if (leading := _LEADING_NUMBER.match(level)) is None:
        return np.inf, 0, words, level
    side = {"<": -1, "≤": -1, "": 0}.get(leading[1], 1)
    return float(leading[2]), side, words, level


def filled_down(labels: pd.Categorical, skipped: NDArray[np.bool_]) -> pd.Categorical:
    """Each blank takes the label above it. Skipped rows neither give nor take."""
    given = (labels.codes >= 0) & ~skipped
    source = np.maximum.accumulate(np.where(given, np.arange(len(labels)), -1))
    codes = np.where(skipped | (source < 0), labels.codes, labels.codes[source])
    return categorical(codes, levels_of(labels))


def kept_rows(labels: pd.Categorical, rows: NDArray[np.intp]) -> pd.Categorical:
    """Those rows, none of which is blank, with only the levels that they use."""
    codes, used = labels.codes[rows], np.zeros(len(labels.categories), bool)
    used[codes] = True
    return categorical((np.cumsum(used) - 1).astype(codes.dtype)[codes], levels_of(labels).filter(used))


def stacked(parts: Sequence[pd.Categorical], place: str) -> pd.Categorical:
    starts = np.cumsum([0, *(len(part.categories) for part in parts)])
    codes = np.concatenate([part.codes + start for part, start in zip(parts, starts, strict=False)])
    return labels_of_codes(codes, pa.concat_arrays([levels_of(part) for part in parts]), place)


def lookalikes(labels: pd.Categorical) -> tuple[str, str] | None:
    """Two levels that differ only in letter case, spacing, a last full stop or idle zeros, if any do."""
    seen: dict[str, str] = {}
    for level in labels.categories.tolist() if len(labels.categories) <= MANY_LEVELS else ():
        if level.isascii() and level.isalnum() and level[0] != "0":
            plain = level.lower()
        else:
            plain = _IDLE.sub("", "".join(unicodedata.normalize("NFKC", level).casefold().split()))
        if (first := seen.setdefault(plain, level)) != level:
            return first, level
    return None
