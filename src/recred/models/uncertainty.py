"""Standard errors of relativities, on the scale on which they are reported."""

import numpy as np

from recred.models.arrays import Vector
from recred.models.information import Information
from recred.models.support import Support


def relativity_errors(
    support: Support, information: Information, relativities: tuple[Vector, ...] | None
) -> tuple[Vector, ...]:
    """For each factor, the standard errors of its relativities, by the delta method if they multiply.

    `relativities` is None if they add. A level that was set aside has no standard error: it gets NaN.
    """
    errors = []
    for factor, block in enumerate(support.table.blocks):
        estimated = support.estimated[block]
        scale = np.ones(estimated.sum()) if relativities is None else relativities[factor][estimated]
        error = np.full(len(estimated), np.nan)
        error[estimated] = scale * np.sqrt(information.contrast_variances(factor, scale / scale.sum()))
        errors.append(error)
    return tuple(errors)
