"""The checks of claims.yaml about 1973 and 1974. That data is unpublished, so they test the print."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from recred.audit.recipes import Cells, Finding
from recred.models.arrays import Mask, Matrix, Vector
from recred.papers.tomberlin1985 import identities
from recred.papers.tomberlin1985.claims_of_fit import judged
from recred.papers.tomberlin1985.identities import GROUP_SIZES, by_group
from recred.papers.tomberlin1985.recipes import PER, SIZES, book

_MODELS = ("0", "I", "II", "III")
_PERIODS = ("1973", "1974", "both years")
_GROUPS = ("no accident", "one accident", "two accidents", "three or four accidents")
_MEASURES = ("MAE", "RMSE", "chi-square")
_PRINTED_RMSE = Cells("table-VI/large.I/1973.rmse")
_SIX = "Checked only against the paper's own Table VI."
_EIGHT = "Checked only against the paper's own Table VIII."


def _table_six(size: str, better: Sequence[str], worse: Sequence[str], table: Matrix) -> Finding:
    """Each model in `better` should have smaller errors than each in `worse`."""
    rows = dict(zip(_MODELS, table.reshape(len(SIZES), -1, 3)[SIZES.index(size)], strict=False))
    return judged([rows[a] < rows[b] for a in better for b in worse], _listed(rows, {*better, *worse}))


def _listed(rows: dict[str, Vector], models: set[str]) -> str:
    shown = [f"Model {m} {', '.join(f'{e:g}' for e in errors)}" for m, errors in rows.items() if m in models]
    return f"MAE, RMSE and chi-square: {'; '.join(shown)}. {_SIX}"


def _declare_ranking(claim: str, size: str, better: Sequence[str], worse: Sequence[str]) -> None:
    @book.claim(claim, table=Cells("table-VI/*/1973.*"))
    def ranking(table: Matrix) -> Finding:
        return _table_six(size, better, worse, table)


_declare_ranking("all-cells-II-beats-I", "all", ["II"], ["I"])
_declare_ranking("all-cells-smoothing-helps", "all", ["I", "II"], ["0"])
_declare_ranking("medium-cells-observed-beats-I", "medium", ["0"], ["I"])
_declare_ranking("medium-cells-II-beats-both", "medium", ["II"], ["0", "I"])
_declare_ranking("small-cells-smoothing-helps", "small", ["I", "II"], ["0"])
_declare_ranking("small-cells-I-beats-II", "small", ["I"], ["II"])


@book.step(table=Cells("table-VI/large.*/1973.*"), implied=identities.large_cells_error)
def large_cells(table: Matrix, implied: float) -> dict[str, Vector]:
    """Each model's errors in large cells, with Model I's RMSE as the rest of its column implies it."""
    rows = dict(zip(_MODELS, table.copy(), strict=False))
    rows["I"][1] = round(implied, 3)
    return rows


def _against_model_one(model: str, rows: dict[str, Vector], printed: float) -> str:
    outcome = "win" if rows[model][1] < printed else "lose"
    return (
        f"{_listed(rows, {model, 'I'})} Model I's RMSE is the one that its overall error implies; "
        f"against the printed {printed:g}, Model {model} would {outcome}."
    )


@book.claim("large-cells-observed-against-I", rows=large_cells, printed=_PRINTED_RMSE)
def observed_against_model_one(rows: dict[str, Vector], printed: float) -> Finding:
    parts = [rows["0"][0] < rows["I"][0], *(rows["0"][1:] > rows["I"][1:])]
    return judged(parts, _against_model_one("0", rows, printed))


@book.claim("large-cells-II-beats-I", rows=large_cells, printed=_PRINTED_RMSE)
def model_two_against_model_one(rows: dict[str, Vector], printed: float) -> Finding:
    return judged(rows["II"] < rows["I"], _against_model_one("II", rows, printed))


@book.claim("large-cells-II-against-observed", rows=large_cells)
def model_two_against_observed(rows: dict[str, Vector]) -> Finding:
    parts = [abs(rows["II"][0] / rows["0"][0] - 1) < 0.01, *(rows["II"][1:] < rows["0"][1:])]
    return judged(parts, f"Reading a near tie as within 1%. {_listed(rows, {'0', 'II'})}")


@dataclass(frozen=True)
class Predictions:
    """Table VIII. The axes are measure (MAE, RMSE), period, model, and group of drivers."""

    overall: Matrix  # pooled from the groups, with no axis of group
    as_printed: Matrix  # the table's own overall errors
    errors: Matrix
    bias: Matrix  # the mean errors, which have no axis of measure

    def model_three_best(self) -> Mask:
        return self.errors[:, :, -1] < self.errors[:, :, :-1].min(axis=2)


@book.step(
    pooled_mae=identities.overall_mae,
    pooled_rmse=identities.overall_rmse,
    printed=Cells("table-VIII/197*/all.*"),
    mae=by_group("mae"),
    rmse=by_group("rmse"),
    bias=by_group("me"),
)
def predictions(
    pooled_mae: Vector, pooled_rmse: Vector, printed: Matrix, mae: Matrix, rmse: Matrix, bias: Matrix
) -> Predictions:
    shape = len(_PERIODS), len(_MODELS)
    overall = np.reshape([pooled_mae, pooled_rmse], (2, *shape))
    return Predictions(
        overall,
        printed.T.reshape(overall.shape),
        np.reshape([mae, rmse], (2, *shape, -1)),
        bias.reshape(*shape, -1),
    )


def _tally(held: Mask, *axes: Sequence[str]) -> str:
    """How many cases hold, and which do not. Each axis of `held` has its labels."""
    missed = [", ".join(axis[at] for axis, at in zip(axes, case, strict=True)) for case in np.argwhere(~held)]
    return f"{held.sum()} of {held.size} cases" + (f" (not {'; '.join(missed)})" if missed else "")


@book.claim("empirical-bayes-predicts-best", table=predictions, cells=Cells("table-VI/all.*/1973.*"))
def empirical_bayes_predicts_best(table: Predictions, cells: Matrix) -> Finding:
    drivers, as_printed = (
        errors[:, :, 2:] < errors[:, :, :2].min(axis=2, keepdims=True)
        for errors in (table.overall, table.as_printed)
    )
    axes = _MEASURES, _PERIODS, ("Model II", "Model III")
    by_cell = cells[2] < cells[:2].min(axis=0)
    gain = 1 - table.overall[1, 0, 2:] / table.overall[1, 0, 1]
    return judged(
        [*drivers.ravel(), *by_cell],
        f"Over all drivers Models II and III beat both 0 and I in {_tally(drivers, *axes)} with the errors "
        f"pooled from their groups, and in {_tally(as_printed, *axes)} as printed. Over all cells Model II "
        f"does in {_tally(by_cell, _MEASURES)}. In 1973 Model II's RMSE is {gain[0]:.0%} below Model I's, "
        f"and Model III's {gain[1]:.0%}. The later years are unpublished, so this is checked only against "
        "the paper's own Tables VI and VIII.",
    )


@book.claim("record-matters", table=predictions)
def record_matters(table: Predictions) -> Finding:
    held = table.bias[:, :-1] * [-1, 1, 1, 1] > 0
    return judged(
        held, f"The mean error has that sign in {_tally(held, _PERIODS, _MODELS, _GROUPS)}. {_EIGHT}"
    )


@book.claim("model-III-removes-bias", table=predictions)
def model_three_removes_bias(table: Predictions) -> Finding:
    left = np.abs(table.bias[:, -1]) / np.abs(table.bias[:, :-1]).min(axis=1)
    return judged(
        left <= 0.5,
        f'Reading "dramatically" as at least halved, it does in {_tally(left <= 0.5, _PERIODS, _GROUPS)}. '
        f"At worst it leaves {left.max():.0%} of the best other model's mean error. {_EIGHT}",
    )


@book.claim("errors-fall-with-complexity", table=predictions)
def errors_fall_with_complexity(table: Predictions) -> Finding:
    steps = ("Model 0 to I", "Model I to II", "Model II to III")
    pooled, as_printed = (np.diff(e) < 0 for e in (table.overall, table.as_printed))
    return judged(
        pooled,
        f"Pooled from their groups, they fall in {_tally(pooled, _MEASURES, _PERIODS, steps)}; "
        f"as printed, in {_tally(as_printed, _MEASURES, _PERIODS, steps)}. {_EIGHT}",
    )


@book.claim("mean-errors-are-zero", table=predictions, drivers=GROUP_SIZES)
def mean_errors_are_zero(table: Predictions, drivers: Vector) -> Finding:
    overall = np.abs(identities.pooled_mean(table.bias, drivers))
    zero = overall <= 0.00005  # the rounding of the table's four decimals
    evidence = f"The groups' mean errors pool to zero, within rounding, in {_tally(zero, _PERIODS, _MODELS)}."
    return judged(zero, f"{evidence} {_EIGHT}")


@book.claim("III-best-up-to-one-accident", table=predictions)
def best_up_to_one_accident(table: Predictions) -> Finding:
    best = table.model_three_best()[:, :, :2]
    return judged(best, f"It is the best in {_tally(best, _MEASURES, _PERIODS, _GROUPS)}. {_EIGHT}")


@book.claim("exceptions-only-at-three-or-four", table=predictions)
def exceptions_only_at_three_or_four(table: Predictions) -> Finding:
    best = table.model_three_best()[:, :, :3]
    evidence = f"For the other drivers it is the best in {_tally(best, _MEASURES, _PERIODS, _GROUPS)}."
    return judged(best, f"{evidence} {_EIGHT}")


@book.claim("III-worst-mae-at-three-or-four", table=predictions)
def worst_mae_at_three_or_four(table: Predictions) -> Finding:
    mae = table.errors[0, :, :, -1]
    worst = mae[:, -1] > mae[:, :-1].max(axis=1)
    return judged(worst, f"It is the largest in {_tally(worst, _PERIODS)}. {_EIGHT}")


@book.claim("III-best-rmse-at-three-or-four", table=predictions)
def best_rmse_at_three_or_four(table: Predictions) -> Finding:
    best = table.model_three_best()[1, :, -1]
    return judged(best == [True, False, True], f"It is the smallest in {_tally(best, _PERIODS)}. {_EIGHT}")


@book.claim("cell-models-share-their-bias", table=predictions)
def cell_models_share_their_bias(table: Predictions) -> Finding:
    spread = np.ptp(table.bias[:, :-1], axis=1) / np.abs(table.bias[:, :-1]).max(axis=1)
    return judged(
        spread < 0.1,
        f'Reading "little" as under a tenth, they do in {_tally(spread < 0.1, _PERIODS, _GROUPS)}; '
        f"the widest gap is {spread.max():.0%}. {_EIGHT}",
    )


@book.claim("repeaters-underrated-by-twenty", table=predictions, bounds=Cells("text/bounds/shortfall,excess"))
def repeaters_underrated(table: Predictions, bounds: Vector) -> Finding:
    shortfall, excess = PER * table.bias[0, 0, -1], -PER * table.bias[0, -1, -1]
    evidence = f"They are {shortfall:.1f} too low and {excess:.1f} too high. {_EIGHT}"
    return judged([shortfall > bounds[0], 0 < excess < bounds[1]], evidence)
