"""The share of losses by type that follows from relative frequencies and severities."""

import numpy as np
from numpy.typing import ArrayLike

from recred.errors import InputError
from recred.models.arrays import Matrix, as_non_negative


def loss_mix(ratios: ArrayLike, severities: ArrayLike, base_severity: float = 1.0) -> Matrix:
    """Each type's share of the expected loss, and last the base type's, for one unit or a row for each.

    `ratios` are frequencies relative to the base type, such as `Multidim.estimate`.
    """
    frequencies = np.atleast_1d(np.asarray(ratios, dtype=np.float64))
    as_non_negative(frequencies.ravel(), "ratios")
    if not 0 < base_severity < np.inf:
        raise InputError(f"the base type's severity must be above zero, not {base_severity}")
    losses = frequencies * as_non_negative(severities, "severities", frequencies.shape[-1])
    losses = np.concatenate([losses, np.full((*losses.shape[:-1], 1), base_severity)], axis=-1)
    return losses / losses.sum(axis=-1, keepdims=True)
