"""What the printed numbers pin down: totals, sums of squares, repeated rows and the figures of the prose."""

import numpy as np

from recred.audit.recipes import CONSISTENCY, Book, Cells, Rows
from recred.models.arrays import Matrix, Vector

book = Book(added=("percentiles",))

GROUP, RAW, CREDIBILITY = range(3)  # the predictors, in the order of the tables' columns
BY_GROUP = Cells("table-A/A..G/*")
ACTUAL = Cells("table-C/1..5/actual")
PREDICTED = Cells("table-C/1..5/group..credibility")
PERCENTILES = Cells("percentiles")  # groups A to G for permanent total claims, then for major claims
SQUARES = Cells("table-C/sse/group..credibility")


@book.recipe("table-A/total/*", CONSISTENCY, "sum of the hazard groups", errors=BY_GROUP)
def totals(errors: Matrix) -> Vector:
    return errors.sum(axis=0)


@book.recipe("table-B/major/*", CONSISTENCY, "repeats Table A's total", total=Cells("table-A/total/*"))
def major_row(total: Vector) -> Vector:
    return total


@book.recipe(
    "table-C/1..mean/group",
    CONSISTENCY,
    "every quintile gets the relativity of the whole group",
    note="One by definition, so this checks only the print.",
    whole=Cells("table-C/mean/actual"),
)
def group_prediction(whole: float) -> Vector:
    return np.full(6, whole)


@book.recipe(
    (SQUARES.selection, "table-D/D.pt/*"),
    CONSISTENCY,
    "sum over Table C's quintiles of the squared errors",
    actual=ACTUAL,
    predicted=PREDICTED,
)
def sums_of_squares(actual: Vector, predicted: Matrix) -> tuple[Vector, Vector]:
    squares = ((predicted - actual[:, None]) ** 2).sum(axis=0)
    return squares, squares


@book.recipe("text/sse/group,raw,credibility", CONSISTENCY, "repeats Table C", squares=SQUARES)
def quoted_squares(squares: Vector) -> Vector:
    return squares


@book.recipe(
    "text/quintile/top-excess,top-raw",
    CONSISTENCY,
    "Table C's top quintile, in per cent",
    top=Cells("table-C/5/actual,raw"),
)
def top_quintile(top: Vector) -> Vector:
    return 100 * (top - [1, 0])


@book.recipe("text/quintile/explained", CONSISTENCY, "1 - SSE of credibility / SSE of the group", sse=SQUARES)
def explained(sse: Vector) -> float:
    return float(100 * (1 - sse[2] / sse[0]))


@book.recipe("text/quintile/share", CONSISTENCY, "equal parts", parts=Cells("text/settings/quintiles"))
def quintile_share(parts: float) -> float:
    return 100 / parts


@book.recipe("text/count/groups", CONSISTENCY, "the rows of Table A", rows=Rows("table-A"))
def hazard_groups(rows: list[str]) -> int:
    return sum(row != "total" for row in rows)


@book.recipe(
    "text/count/held-years",
    CONSISTENCY,
    "the odd reports after the first",
    years=Cells("text/settings/years"),
)
def held_years(years: float) -> float:
    return (years - 1) // 2
