from dataclasses import replace

import numpy as np
import pytest
from projects import ROOT, audit_of
from scipy import stats

from recred.audit.evaluation import Plan
from recred.audit.monte_carlo import draw
from recred.ledger.paper import read_ledger
from recred.papers.couret2008.predictions import credibility_errors
from recred.papers.couret2008.stand_in import StandIn
from recred.papers.couret2008.studies import couret_credibility
from recred.papers.couret2008.withheld import simulated_claims
from recred.pipeline.project.books import load_book

FOLDER = ROOT / "data" / "raw" / "couret2008"
BY_GROUP = ("units", "means", "spreads", "own_variances")


def verdicts(paper):
    return {claim.id: claim.verdict for claim in paper.audit.claims}


@pytest.fixture(scope="module")
def claims():
    frequencies, sizes = np.array([0.006, 0.006, 0.085, 0.37, 4.3]), np.array([1400, 400])
    return simulated_claims.function(frequencies, sizes, np.random.default_rng(1))


def test_the_printed_tables_agree_with_each_other_and_no_simulated_value_is_judged(shipped):
    paper = shipped("couret2008")
    judged = paper.audit.judgements
    assert not [key for key, found in judged.items() if found.verdict == "differs"]
    assert judged["table-C/sse/raw"].verdict == judged["text/quintile/explained"].verdict == "match"
    assert judged["table-D/G.major/raw"].verdict == "not_reproducible"
    tables = {key for key in judged if key[:7] in ("table-A", "table-B", "table-C", "table-D")}
    # With no spread, as Figure 1 shows for group A, there are no quintiles.
    assert tables - set(paper.computation.simulated) <= {key for key in tables if "/A.pt/" in key}


def test_group_a_is_not_homogeneous_for_major_claims(shipped):
    found = verdicts(shipped("couret2008"))
    assert (found["group-a-homogeneous"], found["group-a-the-exception"]) == ("holds_in_part", "holds")
    assert found["later-groups-higher"] == "holds"


def test_altered_tables_flip_verdicts_and_claims():
    altered = {
        "table-A/B/raw": "368.2",
        "table-B/pt/credibility": "34.9",
    }
    paper = audit_of(FOLDER, altered)
    assert paper.audit.judgements["table-A/total/raw"].verdict == "differs"
    assert verdicts(paper)["beats-hazard-groups"] == "holds_in_part"


def test_whoever_holds_the_data_gets_every_table_recomputed_without_the_first_report(claims):
    first = {name: values[claims["report"] == 2] for name, values in claims.items()}
    first |= {"report": np.ones(1400), "major": np.full(1400, 99.0)}
    data = {name: np.concatenate([claims[name], first[name]]) for name in claims}
    paper = audit_of(FOLDER, data={"class-claims": data})
    major, base = (claims[name].reshape(-1, 6) for name in ("major", "tt"))
    even, odd = (major[:, at::2].sum(axis=1) / base[:, at::2].sum(axis=1) for at in (0, 1))
    value = paper.computation.corrected["table-B/major/raw"]
    assert value.computed == pytest.approx(((even - odd) ** 2).sum())
    assert paper.computation.methods[value.method].basis == "recomputed"
    assert "not_reproducible" not in {found.verdict for found in paper.audit.judgements.values()}
    assert "not_checkable" not in verdicts(paper).values()


def test_in_the_study_credibility_beats_the_raw_ratio():
    draws = draw(couret_credibility, "couret_credibility", 1, range(2))
    assert (draws["2300/major/the raw ratio"] > 0).all()
    assert {row[4] for row in couret_credibility.summarise(draws).rows} == {"2 of 2 (16% to 100%)"}


def test_the_stand_in_comes_near_the_numbers_that_it_was_fitted_to_and_tests_none_of_them(shipped):
    paper = shipped("couret2008")
    found = paper.computation.predictions
    for exhibit, near in (("percentiles", 0.2), ("table-B", 0.3)):
        for cell in paper.ledger.exhibits[exhibit].cells:
            assert found.spreads[cell.key].median == pytest.approx(float(cell.text), rel=near), cell.key
    fitted = {key for key in paper.ledger.cells if key.startswith(("percentiles", "table-A", "table-B"))}
    assert fitted <= found.calibrated


def test_table_c_is_what_1400_claims_would_give_about_credibility_and_not_about_the_group_mean(shipped):
    [check] = shipped("couret2008").computation.predictions.exhibits
    assert check.exhibit == "table-C"
    # Against Poisson noise alone the chi-square is 3.6 about credibility, and 157 about the group's mean.
    assert check.p > stats.chi2.sf(3.6, 5)
    assert check.rivals[0].p < 0.02


def test_on_plain_data_credibility_errs_by_one_to_two_times_a_poisson_variance():
    flat = np.ones((1, 5))
    model = StandIn(np.array([400]), (500, 500), 0.01 * flat, 0.4 * flat, 0 * flat, flat[0])
    seven = replace(model, **{name: np.repeat(getattr(model, name), 7, axis=0) for name in BY_GROUP})
    each = 400 * 500 * 0.01 / 5  # claims in a quintile; the root of such a count has a variance of a quarter
    spread = credibility_errors.function(seven).std() * np.sqrt(4 * each)
    assert np.sqrt(4 / 5) < spread < np.sqrt(2)  # the fifth relativity follows from the others


def test_a_wrong_second_digit_in_table_c_is_outside_its_band():
    numbers = audit_of(
        FOLDER, {"table-C/5/actual": "1.6215"}, predictive=True
    ).computation.predictions.numbers
    assert numbers["table-C/5/actual"].label == "implausible"


def test_a_figure_stacks_seven_histograms_in_per_cent_with_the_printed_percentiles():
    ledger = read_ledger(FOLDER)
    book = load_book(FOLDER)
    chart = Plan(ledger, book).reading(ledger.cells).value(book.figures["figure-2"])
    assert [histogram.label for histogram in chart.histograms] == list("ABCDEFG")
    assert [sum(histogram.heights) for histogram in chart.histograms] == pytest.approx([100] * 7)
    assert [mark.printed for mark in chart.histograms[-1].marks] == [0.1816, 0.2774, 0.4091]


def test_a_lost_number_leaves_the_stand_in_unfitted_and_the_figures_still_drawn():
    ledger, book = read_ledger(FOLDER), load_book(FOLDER)
    run = Plan(ledger, book).reading(ledger.cells)
    run = run.with_numbers([run.plan.position["table-A/B/raw"]], np.nan)
    assert len(run.value(book.figures["figure-1"]).histograms) == 7
