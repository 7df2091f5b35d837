"""The model with no hierarchy: Table 6.3 from the printed parameters, and those parameters from the table."""

import numpy as np

from recred.audit.recipes import CONDITIONAL, CONSISTENCY, Cells
from recred.models.arrays import Matrix, Vector
from recred.models.regression.rating import Structure
from recred.models.regression.units import Units
from recred.papers.sundt1987.recipes import (
    COEFFICIENTS,
    REGRESSORS,
    WITHIN,
    Cars,
    book,
    printed_cars,
    printed_units,
    solve_back,
)

BETWEEN = Cells("text/plain/between")
BETA = Cells(f"text/plain/{COEFFICIENTS}")


@book.step(model="printed-regression", within=WITHIN, between=BETWEEN, coefficients=BETA)
def printed_regression(within: float, between: float, coefficients: Vector) -> Structure:
    return Structure(REGRESSORS, within, between, coefficients)


@book.recipe(
    "table-6.3/*/prior,estimate,credibility,error",
    CONDITIONAL,
    "equation 3.5",
    structure=printed_regression,
    cars=printed_cars,
    units=printed_units,
)
def plain_ratings(structure: Structure, cars: Cars, units: Units) -> Matrix:
    rating = structure.rate(units, cars.regressors)
    return np.column_stack([rating.prior, rating.estimate, rating.credibility, rating.error])


@book.recipe(
    BETA.selection,
    CONSISTENCY,
    "μ = x'β, solved from Table 6.3",
    cars=printed_cars,
    prior=Cells("table-6.3/*/prior"),
)
def coefficients_of_table(cars: Cars, prior: Vector) -> Vector:
    return solve_back(cars.design, prior)


@book.recipe(
    (WITHIN.selection, BETWEEN.selection),
    CONSISTENCY,
    "ψ = φζ/v = λ(1 − ζ), solved from Table 6.3",
    volume=Cells("table-6.2/*/volume"),
    credibility=Cells("table-6.3/*/credibility"),
    error=Cells("table-6.3/*/error"),
)
def variances_of_table(volume: Vector, credibility: Vector, error: Vector) -> tuple[Vector, Vector]:
    return solve_back(credibility[:, None], error * volume), solve_back(1 - credibility[:, None], error)
