"""The numbers in the prose that count, repeat or follow from those in the tables."""

from scipy.special import chdtrc

from recred.audit.recipes import CONSISTENCY, RECOMPUTED, Cells
from recred.models.arrays import Matrix, Vector
from recred.papers.tomberlin1985.recipes import (
    PER,
    Portfolio,
    book,
    cells_by_size,
    model_one_errors,
    portfolio,
)

_REPEATS = {
    "drivers/1.MD_MAR_M": "table-II/1/MD_MAR_M",
    "drivers/12.YG_MAR_M": "table-II/12/YG_MAR_M",
    "fit-mae/all.I,all.II": "table-VI/all.I,all.II/fit.mae",
    "fit-rmse/large.I,large.II": "table-VI/large.I,large.II/fit.rmse",
    "1973-mae/all.0,all.II": "table-VI/all.0,all.II/1973.mae",
    "1973-rmse/0,I,II,III": "table-VIII/1973.*/all.rmse",
    "1973-me/0,III": "table-VIII/1973.0,1973.III/3-4.me",
}


def repeated(figures: Vector) -> Vector:
    return figures


for _quoted, _source in _REPEATS.items():
    # One figure printed twice is rounded the same way twice.
    book.recipe(f"text/{_quoted}", CONSISTENCY, f"repeats {_source}", figures=Cells(_source, held=True))(
        repeated
    )


@book.recipe(
    "text/count/territories,cells-fitted,cells-predicted,large,medium,small",
    RECOMPUTED,
    "count of Table II's rows and cells",
    data=portfolio,
    cells=cells_by_size,
)
def counts(data: Portfolio, cells: Vector) -> list[float]:
    return [data.design.sizes[0], cells[0], *cells]


@book.recipe(
    "text/count/overall-columns,group-columns",
    CONSISTENCY,
    "count of Table VIII's columns",
    overall=Cells("table-VIII/1973.0/all.*", held=True),
    groups=Cells("table-VIII/1973.0/0.mae..3-4.me", held=True),
)
def columns(overall: Vector, groups: Vector) -> tuple[int, int]:
    return len(overall), len(groups)


@book.recipe(
    "text/lack-of-fit/freedom,p",
    RECOMPUTED,
    "chi-square (4.1.3), with the cells less the parameters as its degrees of freedom",
    data=portfolio,
    errors=model_one_errors,
)
def lack_of_fit(data: Portfolio, errors: Matrix) -> tuple[int, float]:
    freedom = data.design.rows - data.design.parameters
    return freedom, chdtrc(freedom, errors[0, 2])


@book.recipe("text/rate/1972", RECOMPUTED, "all accidents over all drivers", data=portfolio)
def overall_rate(data: Portfolio) -> float:
    return float(PER * data.accidents.sum() / data.drivers.sum())


@book.recipe("text/rescaling/1973", CONSISTENCY, "equation 4.1.4", fall=Cells("text/fall/1973"))
def rescaling(fall: float) -> float:
    return 1 / (1 - fall / 100)


@book.recipe(
    "text/record/rates-per-cell",
    CONSISTENCY,
    "one for each number of accidents from none to the most",
    most=Cells("text/record/most-accidents"),
)
def rates_per_cell(most: float) -> float:
    return most + 1
