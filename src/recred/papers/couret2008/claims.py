"""The claims of the prose. Those on the tables and figures can be held only against their printed numbers."""

from collections.abc import Sequence

import numpy as np

from recred.audit.findings import (
    DRAMATIC,
    SLIGHT,
    SUBSTANTIAL,
    Cases,
    Finding,
    Part,
    below,
    cases,
    every,
    finding,
    mostly,
    separately,
)
from recred.audit.recipes import Cells, Dataset, Rows
from recred.models.arrays import Matrix, Vector
from recred.models.crossed.design import Design
from recred.models.multidim.holdout import HoldOut, hold_out
from recred.models.multidim.quintiles import Quintiles
from recred.papers.couret2008 import withheld
from recred.papers.couret2008.portfolio import TYPES
from recred.papers.couret2008.recipes import (
    ACTUAL,
    BY_GROUP,
    CREDIBILITY,
    GROUP,
    PERCENTILES,
    PREDICTED,
    RAW,
    book,
    explained,
)
from recred.papers.couret2008.withheld import FATAL, MAJOR, MINOR, PT, even_on_odd

BY_TYPE = Cells("table-B")
CASES = Cells("table-D")
_NAMES = ("fatal", "permanent total", "major", "minor", "medical-only")
_GROUPS = [f"group {letter}" for letter in "ABCDEFG"]
_QUINTILES = [f"quintile {at}" for at in range(1, 6)]
_SLIGHTLY = f"Slight is read as up to {SUBSTANTIAL:.0%}."
_WELL = f"Well is read as with at least {DRAMATIC:.0%} less squared error than the group's mean."


def _gain(errors: Matrix, predictor: int = CREDIBILITY) -> Vector:
    """The share by which a predictor's sum of squares lies below that of the hazard group's mean."""
    return 1 - errors[..., predictor] / errors[..., GROUP]


def _span(shares: Vector) -> str:
    return f"{shares.min():.1%} to {shares.max():.1%}"


def _beats_group(errors: Matrix, labels: Sequence[str]) -> Cases:
    return below(errors[:, CREDIBILITY], errors[:, GROUP], labels)


@book.claim("beats-hazard-groups", by_group=BY_GROUP, by_type=BY_TYPE)
def beats_hazard_groups(by_group: Matrix, by_type: Matrix) -> Finding:
    parts = [
        separately("credibility errs less by injury type", _beats_group(by_type, _NAMES)),
        separately("it errs less on a group's major claims", _beats_group(by_group, _GROUPS)),
    ]
    gains = f"Its gains run from {_span(_gain(by_type))} and from {_span(_gain(by_group))}."
    return finding(parts, "In Tables A and B, ", gains)


@book.claim("quintiles-gain-more", table=CASES, by_type=BY_TYPE)
def quintiles_gain_more(table: Matrix, by_type: Matrix) -> Finding:
    ranked, single = _gain(table.reshape(3, -1, 3).sum(axis=1)), _gain(by_type)[: MAJOR + 1]
    larger = ranked > np.maximum(2 * single, SLIGHT)
    found = cases(larger, _NAMES[: MAJOR + 1], show=(ranked, single), form=".1%")
    return finding(
        [separately("the gain on quintiles is far above that on single classes", found)],
        "In Tables B and D, summed over the groups, ",
        f"That is read as over twice as large, and over {SLIGHT:.0%}. There is no test of significance.",
    )


@book.claim("group-a-homogeneous", table=Cells("table-D/A.*/*"))
def group_a_homogeneous(table: Matrix) -> Finding:
    errors = table[:, CREDIBILITY], table[:, GROUP]
    found = cases(errors[0] >= errors[1], _NAMES[: MAJOR + 1], show=errors)
    return finding([separately("credibility errs no less than the group's mean", found)], "In Table D, ")


@book.claim("modest-gain", by_type=BY_TYPE)
def modest_gain(by_type: Matrix) -> Finding:
    gain = _gain(by_type)
    slight = cases((gain > 0) & (gain <= SUBSTANTIAL), _NAMES, show=[gain], form=".1%")
    return finding([separately("an injury type's gain is slight", slight)], "In Table B, ", _SLIGHTLY)


@book.claim("group-a-the-exception", table=CASES, rows=Rows("table-D"))
def group_a_the_exception(table: Matrix, rows: list[str]) -> Finding:
    best, labels = table.argmin(axis=1) == CREDIBILITY, np.array(rows)
    in_a = np.char.startswith(labels, "A.")
    parts = [
        mostly(
            "credibility is the best of the three outside group A", cases(best[~in_a], labels[~in_a].tolist())
        ),
        every("it is not the best in group A", cases(~best[in_a], labels[in_a].tolist())),
    ]
    return finding(parts, "In Table D, ")


@book.claim("group-a-single-classes", errors=Cells("table-A/A/*"))
def group_a_single_classes(errors: Vector) -> Finding:
    gain = float(_gain(errors))
    part = 0 < gain <= SUBSTANTIAL, f"the gain is {gain:.1%} for major claims, the only type shown"
    return finding([part], "In Table A, ", _SLIGHTLY)


def _raw_is_good(errors: Matrix, preface: str = "") -> Finding:
    gain = _gain(errors, RAW)
    labels = [_GROUPS] if len(gain) == len(_GROUPS) else []
    good = cases(gain >= DRAMATIC, *labels, show=[gain], form=".0%")
    note = f"{_WELL} They remove {_span(gain)}."
    return finding([separately("raw ratios predict a group's quintiles well", good)], preface, note)


@book.claim("raw-good-for-major", table=Cells("table-D/*.major/*"))
def raw_good_for_major(table: Matrix) -> Finding:
    return _raw_is_good(table, "In Table D, ")


@book.claim("raw-poor-for-classes", by_type=BY_TYPE)
def raw_poor_for_classes(by_type: Matrix) -> Finding:
    worst = below(by_type[:, [GROUP, CREDIBILITY]].max(axis=1), by_type[:, RAW], _NAMES)
    excess = f"Their squared error exceeds that of the group's mean by {_span(-_gain(by_type, RAW))}."
    return finding([every("both other predictors beat the raw ratios", worst)], "In Table B, ", excess)


@book.claim("quintiles-rise", actual=ACTUAL)
def quintiles_rise(actual: Vector) -> Finding:
    rises = every("the relativity rises", below(actual[:-1], actual[1:], [f"to {q}" for q in _QUINTILES[1:]]))
    return finding([rises, (round(actual[0], 1) == 1 / 2, f"the first is {actual[0]:.4f}")], "In Table C, ")


@book.claim("group-mean-too-flat", actual=ACTUAL, predicted=PREDICTED)
def group_mean_too_flat(actual: Vector, predicted: Matrix) -> Finding:
    mean = predicted[:, GROUP]
    parts = [
        separately("a low quintile is below the group's mean", below(actual[:3], mean[:3], _QUINTILES[:3])),
        separately("the mean is below a high one", below(mean[3:], actual[3:], _QUINTILES[3:])),
    ]
    return finding(parts, "In Table C, ")


@book.claim("raw-too-steep", actual=ACTUAL, predicted=PREDICTED)
def raw_too_steep(actual: Vector, predicted: Matrix) -> Finding:
    raw, mean = predicted[:, RAW], predicted[:, GROUP]
    rise, raw_rise = actual[-1] - actual[0], raw[-1] - raw[0]
    nearer = below(np.abs(actual - mean), np.abs(raw - mean), _QUINTILES, form=".4f")
    parts: list[Part | tuple[object, str]] = [
        (raw_rise > rise, f"the raw relativities rise by {raw_rise:.2f}, and the odd years' by {rise:.2f}"),
        mostly("the odd years lie nearer the mean", nearer),
    ]
    return finding(parts, "In Table C, ")


@book.claim("explains-98", found=explained, stated=Cells("text/quintile/explained"), table=CASES)
def explains_98(found: float, stated: float, table: Matrix) -> Finding:
    gain = _gain(table)
    return finding(
        [
            (
                round(found) == stated,
                f"it is {found:.1f}% in Table C's example, which we take the paper to mean",
            )
        ],
        note=f"Of Table D's {len(gain)} cases {np.sum(np.rint(100 * gain) >= stated)} reach {stated:.0f}%, "
        f"and their median is {np.median(gain):.0%}.",
    )


@book.claim("serious-injuries-drive-cost", table=Cells("table-types/*/fatal..minor,tt,medical"))
def serious_injuries_drive_cost(table: Matrix) -> Finding:
    """The table has only mean costs, which bound the serious types' share of the cost above a retention.

    Their claims exceed it by no less than their means do, and the others' by no more than their whole cost.
    """
    (frequency, severity), serious, others = table, slice(MINOR), slice(MINOR, None)
    retention = severity[MINOR]
    excess = frequency[serious] @ np.maximum(severity[serious] - retention, 0)
    share = excess / (excess + frequency[others] @ severity[others])
    rarer = frequency[serious].max() < frequency[others].min()
    dearer = severity[serious].min() > severity[others].max()
    parts = [
        (rarer, f"the serious types are {frequency[serious].sum() / frequency.sum():.1%} of claims"),
        (dearer, f"the cheapest costs {severity[serious].min() / retention:g} times a minor claim"),
        (share > 1 / 2, f"they make at least {share:.0%} of the cost above the mean of a minor claim"),
    ]
    note = "The paper names no retention. Driving the cost is read as making most of it."
    return finding(parts, "In the illustrative table ", note)


@book.claim("types-correlated", test=even_on_odd)
def types_correlated(test: HoldOut) -> Finding:
    covariances = test.fit.structure.raw_vhm[:, MAJOR]
    parts = [
        mostly(f"with {_NAMES[kind]} claims is positive", cases(covariances[:, kind] > 0))
        for kind in (FATAL, PT)
    ]
    return finding(parts, "Within a hazard group, the covariance of major claims ")


@book.claim("later-groups-higher", percentiles=PERCENTILES)
def later_groups_higher(percentiles: Matrix) -> Finding:
    if not percentiles.size:
        return Finding("not_checkable", "This copy of the paper's folder lacks the figures' percentiles.")
    low, median, high = percentiles.T.reshape(3, 2, -1)
    axes = _NAMES[PT : MAJOR + 1], [f"to {group}" for group in _GROUPS[1:]]
    parts = [
        separately(f"the {name} rises", below(values[:, :-1], values[:, 1:], *axes, form=".4f"))
        for name, values in (("median", median), ("spread", high - low))
    ]
    note = (
        "The figures print no mean, so we take the median, and the 90th less the 10th percentile as spread."
    )
    return finding(parts, "In Figures 1 and 2, from one group to the next, ", note)


@book.claim("raw-good-for-minor", found=withheld.quintiles)
def raw_good_for_minor(found: Quintiles) -> Finding:
    return _raw_is_good(found.squared_errors[:, MINOR])


@book.claim("last-years-comparable", design=withheld.classified, claims=withheld.CLAIMS)
def last_years_comparable(design: Design, claims: Dataset) -> Finding:
    """The latest years are those at their earliest reports, the second and third."""
    test = hold_out(withheld.mature_panel(design, claims, TYPES[: MINOR + 1]), (0, 1))
    found = _beats_group(test.squared_errors().sum(axis=0), _NAMES[: MINOR + 1])
    note = "That is how we read comparable."
    return finding([separately("credibility still errs less than the group's mean", found)], note=note)
