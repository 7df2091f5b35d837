"""Tables A to D from the claim counts by state and class, or from a simulation of them."""

import numpy as np

from recred.audit.recipes import RECOMPUTED, Cells, Dataset, Withheld
from recred.errors import InputError
from recred.models.arrays import Matrix, Vector, as_codes, refuse_rows
from recred.models.crossed.design import Design
from recred.models.multidim.holdout import HoldOut, hold_out
from recred.models.multidim.panel import Panel, tabulate
from recred.models.multidim.quintiles import Quintiles, quintiles_test
from recred.models.multidim.structure import Structure
from recred.papers.couret2008.portfolio import (
    FATAL as FATAL,
    GROUP_D,
    GROUPS,
    MAJOR as MAJOR,
    MEDICAL,
    MINOR as MINOR,
    PT as PT,
    TYPES,
    Injuries,
    simulate_injuries,
)
from recred.papers.couret2008.recipes import BY_GROUP, PERCENTILES, book
from recred.papers.couret2008.stand_in import PERCENTS, Printed, StandIn, calibrate

CLAIMS = Withheld("class-claims")
FREQUENCIES = Cells("table-types/frequency/fatal..minor,medical", held=True)
SIZES = Cells("text/data/observations,pt-claims", held=True)
REPORTS = tuple("234567")
ODD_REPORTS = (1, 3, 5)  # as codes
PRINTED = slice(3)  # the predictors that the paper tests
_STATES = 40


@book.step(
    costly=True,
    frequencies=FREQUENCIES,
    sizes=SIZES,
    major=Cells(BY_GROUP.selection, held=True),
    others=Cells("table-B/fatal,pt,minor,medical/*", held=True),
    percentiles=Cells(PERCENTILES.selection, held=True),
)
def stand_in(
    frequencies: Vector, sizes: Vector, major: Matrix, others: Matrix, percentiles: Matrix
) -> StandIn | None:
    """None if the folder is too old to have the percentiles, or the numbers fit no portfolio.

    One that is lost or misread must not keep the figures from being drawn, nor the rest from its verdicts.
    """
    if not percentiles.size:
        return None
    errors = np.insert(others, MAJOR, major.sum(axis=0), axis=0)
    try:
        return calibrate(
            Printed(sizes[0], sizes[1], frequencies, major, errors, percentiles.reshape(2, -1, 3))
        )
    except InputError:
        return None


@book.simulation(CLAIMS.name, frequencies=FREQUENCIES, sizes=SIZES, model=stand_in)
def simulated_claims(
    frequencies: Vector, sizes: Vector, rng: np.random.Generator, model: StandIn | None = None
) -> Dataset:
    """With no `model`, only the frequencies and sizes are the paper's."""
    units, reports = int(sizes[0]), len(REPORTS)
    mean_size = sizes[1] / frequencies[PT] / (units / len(GROUPS)) / len(ODD_REPORTS)
    return as_dataset(
        model.draw(rng)
        if model
        else simulate_injuries(rng, units, reports, frequencies=frequencies, mean_size=mean_size)
    )


def as_dataset(found: Injuries) -> Dataset:
    units, reports = found.base.shape
    order = np.argsort(np.argsort(found.group, kind="stable"))
    place = order - np.searchsorted(np.sort(found.group), found.group)  # within its hazard group
    labels = {
        "hazard_group": np.array(GROUPS)[found.group],
        "state": place % _STATES,
        "class": place // _STATES * len(GROUPS) + found.group,
    }
    return {
        **{name: np.repeat(values.astype("U4"), reports) for name, values in labels.items()},
        "report": np.tile(np.array(REPORTS, dtype=float), units),
        "tt": found.base.ravel(),
        **{name: found.counts[..., kind].ravel() for kind, name in enumerate(TYPES)},
    }


@book.step(costly=True, claims=CLAIMS)
def classified(claims: Dataset) -> Design:
    """Each row's state and class, report (the first is coded last) and hazard group."""
    report = claims["report"]
    refuse_rows(~np.isin(report, range(1, 8)), report, "report", "is not a report from 1 to 7")
    groups, group = np.unique(claims["hazard_group"], return_inverse=True)
    if tuple(groups) != GROUPS:
        raise InputError(
            f'column "hazard_group" must hold A to G, but holds {", ".join(groups) or "nothing"}'
        )
    units, unit = np.unique(
        np.char.add(np.char.add(claims["state"], " "), claims["class"]), return_inverse=True
    )
    period = as_codes((report.astype(np.intp) - 2) % 7, "report", 7)
    levels = (tuple(units.tolist()), (*REPORTS, "1"), GROUPS)
    return Design(("state and class", "report", "hazard group"), levels, (unit, period, group))


def mature_panel(design: Design, claims: Dataset, types: tuple[str, ...]) -> Panel:
    panel = tabulate(design, claims["tt"], {name: claims[name] for name in types})
    return panel.during(np.isin(panel.periods, REPORTS))


@book.step(costly=True, design=classified, claims=CLAIMS)
def even_on_odd(design: Design, claims: Dataset) -> HoldOut:
    """The paper's vector of four types."""
    return hold_out(mature_panel(design, claims, TYPES[:MEDICAL]), ODD_REPORTS)


@book.step(model="structure", test=even_on_odd)
def structure(test: HoldOut) -> Structure:
    return test.fit.structure


@book.step(costly=True, test=even_on_odd)
def quintiles(test: HoldOut) -> Quintiles:
    return quintiles_test(test)


@book.recipe("table-A", RECOMPUTED, "equations 4 to 6, on the even reports", test=even_on_odd)
def major_errors(test: HoldOut) -> Matrix:
    errors = test.squared_errors()[:, MAJOR, PRINTED]
    return np.vstack([errors, errors.sum(axis=0)])


@book.recipe(
    "table-B",
    RECOMPUTED,
    "equations 4 to 6, on the even reports",
    note="Medical-only claims are not in the paper's vector, so their row is from a fit of all five types.",
    test=even_on_odd,
    design=classified,
    claims=CLAIMS,
)
def errors_by_type(test: HoldOut, design: Design, claims: Dataset) -> Matrix:
    return sum_by_type(test, hold_out(mature_panel(design, claims, TYPES), ODD_REPORTS))


def sum_by_type(test: HoldOut, with_medical: HoldOut) -> Matrix:
    medical = with_medical.squared_errors()[:, MEDICAL]
    return np.vstack([test.squared_errors().sum(axis=0), medical.sum(axis=0)])[:, PRINTED]


@book.recipe("table-C", RECOMPUTED, "the quintiles test", found=quintiles)
def one_quintiles_test(found: Quintiles) -> Matrix:
    case = GROUP_D, PT
    actual, predicted = found.actual[case], found.predicted[case][:, PRINTED]
    means = np.r_[
        np.average(np.nan_to_num(actual), weights=found.held_volume[case]),
        np.average(np.nan_to_num(predicted), weights=found.volume[case], axis=0),
    ]
    squares = np.r_[np.nan, found.squared_errors[case][PRINTED]]
    return np.vstack([np.column_stack([actual, predicted]), means, squares])


@book.recipe("table-D", RECOMPUTED, "the quintiles test", found=quintiles)
def all_quintiles_tests(found: Quintiles) -> Matrix:
    return np.vstack([found.squared_errors[:, kind, PRINTED] for kind in (FATAL, PT, MAJOR)])


def predicted_ratios(test: HoldOut, kind: int) -> list[Vector]:
    """Those of the units tested, for each hazard group."""
    fit = test.fit
    return [fit.estimate[test.scored & (fit.group == group), kind] for group in range(len(GROUPS))]


@book.recipe(PERCENTILES.selection, RECOMPUTED, "equations 4 to 6, each unit counted once", test=even_on_odd)
def percentiles(test: HoldOut) -> Matrix:
    groups = [ratios for kind in (PT, MAJOR) for ratios in predicted_ratios(test, kind)]
    return np.array([np.percentile(r, PERCENTS) if r.size else np.full(3, np.nan) for r in groups])


@book.recipe("text/data/observations,pt-claims", RECOMPUTED, "counts of the units tested", test=even_on_odd)
def sizes(test: HoldOut) -> tuple[float, float]:
    fit, in_d = test.fit, test.scored & (test.fit.group == GROUP_D)
    return float(test.scored.sum()), float(fit.volume[in_d] @ fit.observed[in_d, PT])
