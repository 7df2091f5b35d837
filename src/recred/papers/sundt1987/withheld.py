"""Everything that needs Storebrand's own data: on the real data if it is given, else simulated."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from recred.audit.recipes import RECOMPUTED, Cells, Dataset, Rows, Withheld
from recred.errors import InputError
from recred.models.arrays import Codes, Matrix, Vector, refuse_rows, sum_by
from recred.models.regression.classes import Ladder, classify, scaling_factor
from recred.models.regression.hierarchy import fit_hierarchy
from recred.models.regression.plain import fit_regression
from recred.models.regression.rating import Fit, Groups
from recred.models.regression.units import Units
from recred.models.regression.within import compound_poisson_variances
from recred.papers.sundt1987.matrices import FLOOR, SCALE
from recred.papers.sundt1987.recipes import COEFFICIENTS, LADDER, Cars, book
from recred.papers.sundt1987.simulation import EARLY, LATE

VARIABLES = ("weight", "power", "cylinders", "price")


@dataclass(frozen=True, eq=False)
class Sample:
    """One year's car models. `exposure` is w; `variances` has each one's φ, not yet over power."""

    data: Dataset
    names: list[str]
    exposure: Vector
    units: Units
    variances: Vector

    @property
    def within(self) -> float:
        return float(np.mean(self.variances / self.data["power"]))

    def scaling(self, fit: Fit) -> float:
        return scaling_factor(fit.rating.estimate, self.exposure, self.data["premium"])


def read_sample(name: str, data: Dataset) -> Sample:
    """Section 3.6 leaves car models with no premium out of the estimation, so the file must hold none."""
    for column in (*VARIABLES, "premium", "old_factor"):
        refuse_rows(data[column] <= 0, data[column], f'{name}, column "{column}"', "is not above zero")
    for column in ("policies", "claims", "squared_claims"):
        refuse_rows(data[column] < 0, data[column], f'{name}, column "{column}"', "is negative")
    names = [f"{make}.{model}" for make, model in zip(data["make"], data["model"], strict=True)]
    if not names:
        raise InputError(f"{name} has no rows")
    if repeated := [car for car, count in Counter(names).items() if count > 1]:
        raise InputError(f"{name}: the car model {repeated[0]} has more than one row")
    exposure = data["premium"] / data["old_factor"]
    # The estimator sees only the sum of the squared claims, so one claim of its root stands for them all.
    variances = compound_poisson_variances(np.arange(len(names)), np.sqrt(data["squared_claims"]), exposure)
    return Sample(
        data, names, exposure, Units(data["claims"] / exposure, exposure / data["power"]), variances
    )


def _places(wanted: list[str], among: list[str], problem: str) -> Codes:
    if missing := [label for label in wanted if label not in among]:
        raise InputError(f"{LATE}: " + problem.format(missing[0]))
    return np.array([among.index(label) for label in wanted], dtype=np.intp)


def as_ladder(figures: Vector) -> Ladder:
    return Ladder(int(figures[0]), int(figures[1]), figures[2])


@book.step(costly=True, data=Withheld(EARLY))
def early_sample(data: Dataset) -> Sample:
    return read_sample(EARLY, data)


@book.step(costly=True, data=Withheld(LATE))
def late_sample(data: Dataset) -> Sample:
    return read_sample(LATE, data)


@book.recipe("text/sample-1983/policies,models", RECOMPUTED, "counted", sample=early_sample)
def early_size(sample: Sample) -> list[float]:
    return [sample.data["policies"].sum(), len(sample.names)]


@book.recipe("table-3.1", RECOMPUTED, "Pearson's correlation, section 3.6", sample=early_sample)
def correlations(sample: Sample) -> Matrix:
    def with_variables(variances: Vector, weight: Vector | None) -> Vector:
        covariance = np.cov([variances, *(sample.data[name] for name in VARIABLES)], aweights=weight)
        return covariance[0, 1:] / np.sqrt(covariance[0, 0] * covariance.diagonal()[1:])

    plain, scaled = sample.variances, sample.variances / sample.data["power"]
    columns = (plain, None), (plain, sample.exposure), (scaled, None), (scaled, sample.units.volume)
    return np.column_stack([with_variables(*column) for column in columns])


@book.recipe(
    "two-cars/*/class",
    RECOMPUTED,
    "equation 3.16",
    sample=early_sample,
    cars=Cells("two-cars/*/weight,power"),
    ladder=LADDER,
)
def classes_of_two_cars(sample: Sample, cars: Matrix, ladder: Vector) -> Codes:
    def ratios(weight: Vector, power: Vector) -> dict[str, Vector]:
        return {"power/weight": power / weight, "weight/power": weight / power}

    fit = fit_regression(sample.units, sample.within, ratios(sample.data["weight"], sample.data["power"]))
    rating = fit.structure.rate_new(len(cars), ratios(*cars.T))
    return classify(rating, sample.scaling(fit), ladder=as_ladder(ladder)).tariff_class


@book.step(sample=late_sample, makes=Rows("table-6.4"))
def all_cars(sample: Sample, makes: list[str]) -> Cars:
    data = sample.data
    make = _places(data["make"].tolist(), makes, 'the make "{}" is not a code of Table 6.1')
    return Cars(make, data["power"], data["weight"], data["price"])


@book.step(sample=late_sample, rows=Rows("table-6.2"))
def shown(sample: Sample, rows: list[str]) -> Codes:
    return _places(rows, sample.names, "there is no row for the car model {} of Table 6.2")


@book.step(sample=late_sample, cars=all_cars)
def own_regression(sample: Sample, cars: Cars) -> Fit:
    return fit_regression(sample.units, sample.within, cars.regressors)


@book.step(sample=late_sample, cars=all_cars, makes=Rows("table-6.4"), floor=FLOOR)
def own_hierarchy(sample: Sample, cars: Cars, makes: list[str], floor: float) -> Fit:
    """The floor is shared among the makes in the estimation, which a first fit finds."""
    arguments = sample.units, sample.within, cars.make, makes, cars.regressors
    return fit_hierarchy(*arguments, floor=floor / (len(makes) - len(fit_hierarchy(*arguments).left_out)))


@book.recipe(
    ("table-6.1/11..98/*", "table-6.2/*/policies,volume"),
    RECOMPUTED,
    "equation 3.1 and section 3.6",
    sample=late_sample,
    cars=all_cars,
    rows=shown,
    makes=Rows("table-6.4"),
)
def exposures(sample: Sample, cars: Cars, rows: Codes, makes: list[str]) -> tuple[Matrix, Matrix]:
    each = np.column_stack([np.ones(len(cars.make)), sample.data["policies"], sample.units.volume])
    return np.column_stack([sum_by(cars.make, len(makes), column) for column in each.T]), each[rows, 1:]


def _parameters(fit: Fit) -> list[float]:
    within, between = fit.structure.within_variance, fit.structure.between_variance
    return [between, within / between if between else np.nan, *fit.structure.coefficients]


@book.recipe(
    ("table-6.3", "text/both/within", f"text/plain/between,kappa,{COEFFICIENTS}"),
    RECOMPUTED,
    "sections 3.2, 3.3 and 3.6",
    sample=late_sample,
    fit=own_regression,
    rows=shown,
)
def regression_results(sample: Sample, fit: Fit, rows: Codes) -> tuple[Matrix, float, list[float]]:
    rating = fit.rating
    columns = [sample.units.observed, rating.prior, rating.estimate, rating.credibility, rating.error]
    return np.column_stack(columns)[rows], sample.within, _parameters(fit)


@book.recipe(
    ("table-6.5", f"text/hierarchy/between,kappa,{COEFFICIENTS}"),
    RECOMPUTED,
    "sections 4.2 and 4.3",
    sample=late_sample,
    cars=all_cars,
    fit=own_hierarchy,
    rows=shown,
)
def hierarchy_results(sample: Sample, cars: Cars, fit: Fit, rows: Codes) -> tuple[Matrix, list[float]]:
    rating, size = fit.rating, len(cars.make)
    new_model = fit.structure.rate_new(size, cars.regressors, cars.make)
    new_make = fit.structure.rate_new(size, cars.regressors)
    means = [sample.units.observed, rating.prior, rating.estimate, rating.credibility, new_make.prior]
    return np.column_stack([*means, rating.error, new_model.error, new_make.error])[rows], _parameters(fit)


@book.recipe(
    ("table-6.4", "matrix-raw", "matrix-repaired", "matrix-skoda", "matrix-opel"),
    RECOMPUTED,
    "sections 4.2 and 4.3",
    fit=own_hierarchy,
    makes=Rows("table-6.4"),
)
def make_results(fit: Fit, makes: list[str]) -> tuple[Matrix, ...]:
    groups, raw = fit.structure.groups, fit.raw_group_covariance
    assert isinstance(groups, Groups) and raw is not None
    errors = groups.errors[_places(["39", "31"], makes, "Table 6.4 has no make {}")]
    return groups.coefficients, SCALE * raw, SCALE * groups.covariance, *(SCALE * errors)
