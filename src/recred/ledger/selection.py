"""Naming a block of cells: `rows/columns`, each a comma list of labels, ranges `a..b` and globs `a*`."""

from collections.abc import Sequence
from fnmatch import fnmatchcase

from recred.errors import InputError


def pick(pattern: str, labels: Sequence[str]) -> list[str]:
    """The labels that `pattern` names, in its order; a range or a glob follows the printed order."""
    picked: list[str] = []
    for part in pattern.split(","):
        first, dots, last = part.partition("..")
        if not dots:
            found = [label for label in labels if fnmatchcase(label, part)]
        elif first in labels and last in labels:
            found = list(labels[labels.index(first) : labels.index(last) + 1])
        else:
            found = []
        if not found:
            raise InputError(f'"{part}" names none of {", ".join(labels)}')
        picked += found
    return picked


def is_single(pattern: str) -> bool:
    """Whether `pattern` is one plain label, and so gives no axis to the block."""
    return not any(mark in pattern for mark in (",", "..", "*"))
