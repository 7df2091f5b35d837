"""Do the bands cover as they claim? Each trial prints a simulated paper, and checks it as the real one is.

python -m benchmarks.predictive [--seed N] [--share 0.1] [NAME ...]
"""

import argparse
import tempfile
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from recred.audit.computation import compute
from recred.audit.evaluation import Plan, Run
from recred.audit.monte_carlo import estimate
from recred.audit.predictive.checks import predict
from recred.audit.recipes import RECOMPUTED, Book, Dataset, Withheld
from recred.audit.records.predictive import Predictions
from recred.ledger.paper import read_ledger
from recred.ledger.printed import show
from recred.models.regression.groups import credibility_coefficients, group_moments
from recred.models.regression.regressors import group_variances
from recred.papers.couret2008 import withheld as couret
from recred.papers.couret2008.portfolio import Injuries, simulate_injuries
from recred.papers.couret2008.recipes import ACTUAL
from recred.papers.sundt1987 import withheld as sundt
from recred.papers.sundt1987.matrices import solved_covariance
from recred.papers.tomberlin1985 import withheld as tomberlin
from recred.papers.tomberlin1985.model_three import VARIANCES
from recred.pipeline.project.books import load_book

RAW = Path(__file__).parents[1] / "data" / "raw"
COURET = ("table-A", "table-B", "table-C", "percentiles", "text/data/observations,pt-claims")
Printed = Mapping[str, float]  # the true results of one simulated paper, by cell
Printer = Callable[[Run, np.random.Generator], Printed]


def _another(run: Run, rng: np.random.Generator) -> Run:
    return run.redrawn(int(rng.integers(10**6, 2**32)))


def _results(run: Run, *selections: str) -> dict[str, float]:
    """What the paper's own recipes give for these cells, on the run's simulated data."""
    plan, found = run.plan, {}
    wanted = {at for selection in selections for at in plan.positions(selection).ravel().tolist()} - {
        plan.blank
    }
    for recipe in plan.book.recipes:
        if plan.lacks(recipe.step) and not wanted.isdisjoint(targets := plan.targets(recipe).tolist()):
            pairs = zip(targets, run.outputs(recipe), strict=True)
            found |= {plan.keys[at]: value for at, value in pairs if at in wanted and np.isfinite(value)}
    return found


def simulating(*selections: str) -> Printer:
    return lambda run, rng: _results(_another(run, rng), *selections)


def single_drivers(run: Run, rng: np.random.Generator) -> Printed:
    """All three years of 107,731 drivers, one by one, with every model and variance estimated anew."""
    again = _another(run, rng)
    study, ledger = again.value(tomberlin.study), run.plan.ledger
    others = {
        "table-III": 100 * study.portfolio.observed,
        "text/model-II/cell-variance": [again.value(tomberlin.cell_models)[2].cell_variance],
    }
    return _results(
        again,
        "table-VI",
        "table-VII",
        "table-VIII",
        "text/fall/1973,1974",
        "text/record/most-accidents",
        VARIANCES.selection,
    ) | {
        key: value
        for name, values in others.items()
        for key, value in zip(ledger.block(name).keys, values, strict=True)
    }


def whole_hierarchy(run: Run, rng: np.random.Generator) -> Printed:
    """Coefficients and experience for all 253 cars, and each make's estimate at the printed parameters."""
    data = _another(run, rng).value(sundt.late_sample)
    cars, covariance = (
        sundt.all_cars.function(data, run.plan.ledger.exhibits["table-6.4"].rows),
        run.value(solved_covariance),
    )
    within, between, *centre = (
        float(run.plan.ledger.cells[f"text/{key}"].text)
        for key in (
            "both/within",
            "hierarchy/between",
            "hierarchy/constant",
            "hierarchy/power",
            "hierarchy/price-weight",
        )
    )
    makes, variance = cars.make.max() + 1, between + within / data.units.volume
    true = rng.multivariate_normal(centre, covariance, makes, method="eigh")
    observed = rng.normal((cars.design * true[cars.make]).sum(axis=1), np.sqrt(variance))
    found = credibility_coefficients(
        group_moments(cars.design, observed, 1 / variance, cars.make, makes), covariance, np.array(centre)
    )
    errors = between + group_variances(cars.design, found.errors, cars.make)
    keys = run.plan.ledger.block
    return {
        **dict(zip(keys("table-6.4").keys, found.coefficients.ravel(), strict=True)),
        **dict(zip(keys("table-6.5/*/make-error").keys, errors, strict=False)),  # the printed cars come first
    }


def portfolios(simulation: Callable[[Run, np.random.Generator], Injuries]) -> Printer:
    """All that Table C's check reads is printed anew, so each paper has its own stand-in fitted to it."""

    def printer(run: Run, rng: np.random.Generator) -> Printed:
        claims = couret.as_dataset(simulation(run, rng))
        own = replace(couret.simulated_claims, function=lambda rng: claims, sources={})
        plan = replace(run.plan, book=replace(run.plan.book, simulations={couret.CLAIMS.name: own}))
        found = _results(Run(plan, run.numbers, run.rounding), *COURET)
        return found if all(key in found for key in plan.ledger.block(ACTUAL.selection).keys) else {}

    return printer


def plain(run: Run, rng: np.random.Generator) -> Injuries:
    """Poisson claims at true ratios that vary alike in units of every size, as the method supposes."""
    return simulate_injuries(rng, 16_000, 6)


def stand_in(run: Run, rng: np.random.Generator) -> Injuries:
    return run.value(couret.stand_in).draw(rng)


def unruly(run: Run, rng: np.random.Generator, *, clustered: bool = False, years: bool = False) -> Injuries:
    """Accidents may injure several, in every type alike, which the stand-in's fit cannot see.

    And against the paper's model, a unit's bad year may raise every type, which the method takes as lasting.
    """
    found = plain(run, rng)
    expected = found.base[..., None] * found.truth[:, None, :]
    if years:
        expected = expected * rng.gamma(20, 1 / 20, (*found.base.shape, 1))
    counts = rng.poisson(expected / 1.2 if clustered else expected)
    return replace(found, counts=1.0 * (counts + rng.poisson(0.2 * counts) if clustered else counts))


PORTFOLIOS = {
    "couret": plain,
    "couret-stand-in": stand_in,
    "couret-clustered": partial(unruly, clustered=True),
    "couret-years": partial(unruly, years=True),
    "couret-both": partial(unruly, clustered=True, years=True),
}


def made_up(folder: Path) -> Run:
    """A paper with only a simulation: a summary of skewed claims in three years that share a level."""
    (folder / "paper.yaml").write_text(
        "{format: 1, short: s, title: t, authors: [a], year: 2000, venue: v, summary: s, availability: a,"
        " exhibits: {table: {title: t, unpublished: {'*/*': claims}}},"
        " withheld: {claims: {about: claims, labels: {}, numbers: {amount: amounts}}}}"
    )
    (folder / "table.csv").write_text(
        "year,mean,sd,most\n" + "".join(f"{row},1.0,1.0,1.0\n" for row in (1, 2, 3, "all"))
    )
    book, ledger = Book(), read_ledger(folder)

    @book.simulation("claims")
    def claims(rng: np.random.Generator) -> Dataset:
        return {"amount": rng.lognormal(rng.normal(5, 0.2), 0.8, 180)}

    @book.recipe("table", RECOMPUTED, "moments", data=Withheld("claims"))
    def moments(data: Dataset) -> list[list[float]]:
        return [[a.mean(), a.std(), a.max()] for a in (*data["amount"].reshape(3, -1), data["amount"])]

    return Plan(ledger, book).reading(ledger.cells)


def shipped(name: str, *exhibits: str) -> Run:
    """With only the samplers that test these exhibits, and neither rivals nor claims."""
    ledger, book = read_ledger(RAW / name), load_book(RAW / name)
    first = [next(s for s in book.samplers if s.targets[0].startswith(exhibit)) for exhibit in exhibits]
    book = replace(book, samplers=[replace(s, rivals={}, reruns=False) for s in first], draws=0)
    return Plan(ledger, book).reading(ledger.corrected_cells)


def trials(run: Run, printer: Printer, count: int, rng: np.random.Generator, slips: bool) -> Iterator[str]:
    """A line for each exhibit. With `slips`, each paper is checked again with one second digit wrong."""
    plan, computation = run.plan, compute(run)
    shares: dict[tuple[str, str], list[float]] = defaultdict(list)

    def check(texts: Mapping[str, str]) -> Predictions:
        ledger = plan.ledger.retyped(texts)
        again = Plan(ledger, plan.book, seed=int(rng.integers(2**32)))
        return predict(again.reading(ledger.corrected_cells), computation)

    for _ in range(count):
        cells, exhibits = plan.ledger.cells, plan.ledger.exhibits
        texts = {
            key: show(value, exhibits[cells[key].exhibit].display_place(cells[key]))
            for key, value in printer(run, rng).items()
        }
        if not texts:  # the method gave no such table
            continue
        found = check(texts)
        for exhibit in dict.fromkeys(key.split("/")[0] for key in texts):
            own = [n for key, n in found.numbers.items() if key.startswith(f"{exhibit}/") and n.label]
            for kind in {number.kind for number in own}:
                shares[exhibit, f"inside a {kind}"].append(
                    np.mean([n.label == "plausible" for n in own if n.kind == kind])
                )
        for joint in found.exhibits:
            shares[joint.exhibit, "jointly rejected"].append(joint.label == "implausible")
        if slips:
            key = str(rng.choice(list(texts)))
            wrong = (int(texts[key][1]) + rng.integers(1, 10)) % 10
            after = check(texts | {key: f"{texts[key][0]}{wrong}{texts[key][2:]}"}).numbers
            shares["table", "slips said to be caught"].append(found.exhibits[0].second_digits)
            shares["table", "slips caught"].append(after.pop(key).label == "implausible")
            shares["table", "others then inside"].append(
                np.mean([n.label == "plausible" for n in after.values()])
            )
    for (exhibit, what), values in sorted(shares.items()):
        yield f"{exhibit:<12}{what:<26}{estimate(values):.1%} of {len(values)} papers"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "names", nargs="*", help=f"made-up, tomberlin, sundt-3.1, sundt-6, {', '.join(PORTFOLIOS)}"
    )
    parser.add_argument("--seed", type=int, default=2027)
    parser.add_argument("--share", type=float, default=1, help="of the usual number of trials")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        (folder := Path(scratch) / "made-up").mkdir()
        papers: dict[str, tuple[Run, Printer, int]] = {
            "made-up": (made_up(folder), simulating("table"), 400),
            "tomberlin": (shipped("tomberlin1985", "table-VI"), single_drivers, 100),
            "sundt-3.1": (shipped("sundt1987", "table-3.1"), simulating("table-3.1"), 100),
            "sundt-6": (shipped("sundt1987", "table-6.4"), whole_hierarchy, 200),
            **{
                name: (shipped("couret2008", "table-C"), portfolios(simulation), 150)
                for name, simulation in PORTFOLIOS.items()
            },
        }
        for name in options.names or papers:
            run, printer, count = papers[name]
            rng = np.random.default_rng([options.seed, list(papers).index(name)])
            for line in trials(
                run, printer, max(2, round(options.share * count)), rng, slips=name == "made-up"
            ):
                print(f"{name:<17}{line}", flush=True)


if __name__ == "__main__":
    main()
