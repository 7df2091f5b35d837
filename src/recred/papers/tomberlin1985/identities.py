"""What Table VI's 1973 half and Table VIII must obey, whatever the unpublished data were.

Each identity judges one cell, so that one misread number makes one difference.
"""

import numpy as np

from recred.audit.recipes import CONSISTENCY, Cells, Step
from recred.models.arrays import Matrix, Vector
from recred.papers.tomberlin1985.recipes import DRIVERS, SIZE_LIMITS, SIZES, book, size_groups

GROUPS = ("0", "1", "2", "3-4")  # of drivers, by their accidents in 1972
GROUP_SIZES = Cells("table-VIII/drivers/0.mae,1.mae,2.mae,3-4.mae")
_POOLED = "the groups' errors, pooled by their drivers"
_WITH_ACCIDENTS = "1.me,2.me,3-4.me"


def by_group(measure: str) -> Cells:
    """One measure of Table VIII: a row for each period and model, and a column for each of `GROUPS`."""
    return Cells(f"table-VIII/197*/{','.join(f'{group}.{measure}' for group in GROUPS)}")


def pooled_mean(errors: Matrix, drivers: Vector) -> Vector:
    return errors @ drivers / drivers.sum()


def pooled_root_mean_square(errors: Matrix, drivers: Vector) -> Vector:
    return np.sqrt(pooled_mean(errors**2, drivers))


def summed_chi_square(parts: Vector) -> float:
    return float(parts.sum())


@book.step(drivers=DRIVERS, limits=SIZE_LIMITS)
def drivers_by_size(drivers: Matrix, limits: Vector) -> Vector:
    """The drivers in large, medium and small cells."""
    return np.array(size_groups(drivers.ravel(), limits)[1:]) @ drivers.ravel()


def _sized(model: str, measure: str) -> Cells:
    return Cells(f"table-VI/large.{model},medium.{model},small.{model}/1973.{measure}")


for _model in ("0", "I", "II"):
    _row = f"table-VI/all.{_model}/1973"
    book.recipe(f"{_row}.mae", CONSISTENCY, _POOLED, errors=_sized(_model, "mae"), drivers=drivers_by_size)(
        pooled_mean
    )
    book.recipe(f"{_row}.chi2", CONSISTENCY, "sum of the groups", parts=_sized(_model, "chi2"))(
        summed_chi_square
    )
book.recipe(
    "table-VI/all.II/1973.rmse", CONSISTENCY, _POOLED, errors=_sized("II", "rmse"), drivers=drivers_by_size
)(pooled_root_mean_square)


def _declare_remainder(model: str, size: str) -> Step:
    """Judges one group's root mean square error by the overall one and the other two groups'."""
    own = np.array(SIZES[1:]) == size
    rest = ",".join(f"{other}.{model}" for other in SIZES[1:] if other != size)

    @book.recipe(
        f"table-VI/{size}.{model}/1973.rmse",
        CONSISTENCY,
        "what the overall error leaves for this group",
        overall=Cells(f"table-VI/all.{model}/1973.rmse"),
        others=Cells(f"table-VI/{rest}/1973.rmse"),
        drivers=drivers_by_size,
    )
    def remaining_error(overall: float, others: Vector, drivers: Vector) -> float:
        squares = overall**2 * drivers.sum() - others**2 @ drivers[~own]
        return float(np.sqrt(max(squares, 0) / drivers[own].sum()))

    return remaining_error


# These two columns do not pool. In each, only this one of the four numbers is a single digit from closing it.
_declare_remainder("0", "small")
large_cells_error = _declare_remainder("I", "large")

overall_mae = book.recipe(
    "table-VIII/197*/all.mae", CONSISTENCY, _POOLED, errors=by_group("mae"), drivers=GROUP_SIZES
)(pooled_mean)
overall_rmse = book.recipe(
    "table-VIII/197*/all.rmse", CONSISTENCY, _POOLED, errors=by_group("rmse"), drivers=GROUP_SIZES
)(pooled_root_mean_square)


@book.recipe(
    "table-VIII/drivers/0.mae",
    CONSISTENCY,
    "all drivers, less those with accidents",
    total=Cells("table-VIII/drivers/all.mae"),
    others=Cells("table-VIII/drivers/1.mae,2.mae,3-4.mae"),
)
def drivers_without_accident(total: float, others: Vector) -> float:
    return float(total - others.sum())


@book.recipe(
    "table-VIII/197*/0.me",
    CONSISTENCY,
    "rescaling (4.1.4) makes the mean error of all drivers zero",
    others=Cells(f"table-VIII/197*/{_WITH_ACCIDENTS}"),
    drivers=GROUP_SIZES,
)
def balancing_mean_error(others: Matrix, drivers: Vector) -> Vector:
    return -others @ drivers[1:] / drivers[0]


@book.recipe(
    (f"table-VIII/1973.I..1973.III/{_WITH_ACCIDENTS}", f"table-VIII/1973-74.*/{_WITH_ACCIDENTS}"),
    CONSISTENCY,
    "a change of year moves every model's mean error alike, and both years together lie halfway",
    first=Cells(f"table-VIII/1973.0/{_WITH_ACCIDENTS}"),
    later=Cells(f"table-VIII/1974.*/{_WITH_ACCIDENTS}"),
)
def mean_errors_of_other_years(first: Vector, later: Matrix) -> tuple[Matrix, Matrix]:
    """The predictions are the same for each year, so only the observed rates change."""
    change = first - later[0]
    return later[1:] + change, later + change / 2
