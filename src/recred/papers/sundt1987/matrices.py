"""The four matrices of section 6.3. Each is read from its lower triangle, which has the more digits."""

import numpy as np

from recred.audit.recipes import CONDITIONAL, CONSISTENCY, Cells, Step
from recred.models.arrays import Mask, Matrix, Vector
from recred.models.regression.repair import repair_covariance
from recred.papers.sundt1987.recipes import COEFFICIENTS, Cars, book, estimated_makes, printed_cars

SCALE = 1e5  # the matrices are printed multiplied by this
BETWEEN = Cells("text/hierarchy/between")
FLOOR = Cells("text/settings/floor")
POWER_VARIANCE = "matrix-repaired/power/power"


def _from_lower(entries: list[float]) -> Matrix:
    matrix = np.empty((3, 3))
    rows, columns = np.tril_indices(3)
    matrix[rows, columns] = matrix[columns, rows] = entries
    return matrix / SCALE


def _printed(exhibit: str) -> Step:
    @book.step(
        first=Cells(f"{exhibit}/constant/constant"),
        second=Cells(f"{exhibit}/power/constant,power"),
        third=Cells(f"{exhibit}/price-weight/{COEFFICIENTS}"),
    )
    def printed_matrix(first: float, second: Vector, third: Vector) -> Matrix:
        return _from_lower([first, *second, *third])

    return printed_matrix


raw, repaired, skoda, opel = (_printed(f"matrix-{name}") for name in ("raw", "repaired", "skoda", "opel"))


def quadratic_forms(cars: Cars, matrix: Matrix) -> Vector:
    design = cars.design
    return ((design @ matrix) * design).sum(axis=1)


def upper_triangle(matrix: Matrix) -> tuple[Vector, float]:
    return SCALE * matrix[0, 1:], SCALE * matrix[1, 2]


for _name, _matrix in (("raw", raw), ("skoda", skoda), ("opel", opel)):
    book.recipe(
        (f"matrix-{_name}/constant/power,price-weight", f"matrix-{_name}/power/price-weight"),
        CONSISTENCY,
        "symmetry: the entry below the diagonal",
        matrix=_matrix,
    )(upper_triangle)


@book.recipe("text/hierarchy/negative-eigenvalues", CONDITIONAL, "the raw matrix's eigenvalues", matrix=raw)
def negative_eigenvalues(matrix: Matrix) -> int:
    return int(np.count_nonzero(np.linalg.eigvalsh(matrix) < 0))


@book.recipe("text/hierarchy/floor", CONSISTENCY, "the repaired matrix's least eigenvalue", matrix=repaired)
def least_eigenvalue(matrix: Matrix) -> float:
    return float(np.linalg.eigvalsh(matrix)[0])


@book.step(matrix=raw, floor=FLOOR, makes=estimated_makes)
def eigenvalue_repair(matrix: Matrix, floor: float, makes: Mask) -> Matrix:
    return repair_covariance(matrix, floor / makes.sum())


@book.recipe(
    ("matrix-repaired/constant/*", "matrix-repaired/power,price-weight/constant,price-weight"),
    CONDITIONAL,
    "the eigenvalue repair of section 4.3",
    note="The floor is divided by the number of makes that have at least three car models.",
    matrix=eigenvalue_repair,
)
def repaired_entries(matrix: Matrix) -> tuple[Vector, Matrix]:
    return SCALE * matrix[0], SCALE * matrix[1:, ::2]


@book.step(
    first=Cells("matrix-repaired/constant/constant"),
    second=Cells("matrix-repaired/power/constant"),
    third=Cells(f"matrix-repaired/price-weight/{COEFFICIENTS}"),
)
def without_power_variance(first: float, second: float, third: Vector) -> Matrix:
    return _from_lower([first, second, 0.0, *third])


@book.step(
    solved=True,
    rest=without_power_variance,
    cars=printed_cars,
    between=BETWEEN,
    errors=Cells("table-6.5/*/prior-error", held=True),
)
def solved_covariance(rest: Matrix, cars: Cars, between: float, errors: Vector) -> Matrix:
    """Ξ*, with the power variance that Table 6.5 was made with. Each row gives it, and the median is kept."""
    matrix = rest.copy()
    matrix[1, 1] = np.nanmedian((errors - between - quadratic_forms(cars, rest)) / cars.power**2)
    return matrix


def power_variance(matrix: Matrix) -> float:
    return SCALE * matrix[1, 1]


# The raw matrix fixes this entry only to about a whole unit, and Table 6.5 to a few thousandths.
book.recipe(POWER_VARIANCE, CONSISTENCY, "λ + x'Ξx, solved from Table 6.5", matrix=solved_covariance)(
    power_variance
)
book.recipe(POWER_VARIANCE, CONDITIONAL, "section 4.3", beside=True, matrix=eigenvalue_repair)(power_variance)


def positive_definite(matrix: Matrix) -> bool:
    return bool(np.linalg.eigvalsh(matrix)[0] > 0)


for _name, _matrix in (("repaired", repaired), ("skoda", skoda), ("opel", opel)):
    book.input_check(
        f"{_name}-definite",
        f"matrix-{_name}/price-weight/power",
        f"The lower triangle of matrix-{_name} is that of a covariance matrix: positive definite",
        matrix=_matrix,
    )(positive_definite)
