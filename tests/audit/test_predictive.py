import numpy as np
import pytest
from projects import audit_of
from scipy import stats

from recred.audit.predictive.bands import slips_caught, spread_of
from recred.audit.predictive.joint import JointCheck
from recred.audit.predictive.neighbours import condition
from recred.audit.recipes import RECOMPUTED, Book, Cells, Withheld, finding
from recred.audit.records.predictive import Spread
from recred.errors import InputError
from recred.render.tables import as_csv, regenerate

PAPER = """
format: 1
short: Made up
title: Two samples
authors: [Nobody]
year: 2000
venue: Nowhere
summary: The means of two samples.
availability: The samples were not published.
exhibits:
  design: {title: Design, inputs: ["*/*"], exact: ["*/*"]}
  level: {title: Level, unpublished: {"*/*": the samples}}
  means: {title: Means, unpublished: {"*/*": the samples}}
withheld:
  samples: {about: both samples, labels: {}, numbers: {a: the first, b: the second}}
"""
CLAIMS = "format: 1\nclaims: [{id: b-is-higher, section: '1', claim: The second mean is the higher.}]"


@pytest.fixture
def folder(tmp_path):
    """Samples of 25 with a standard deviation of 5, so that each mean has a standard error of 1."""
    files = {
        "paper.yaml": PAPER,
        "claims.yaml": CLAIMS,
        "design.csv": "row,n\nsize,25\n",
        "level.csv": "row,a\nlevel,20.0\n",
        "means.csv": "row,a,b,sum\nmean,20.50,21.20,41.70\n",
    }
    (tmp_path / "made-up").mkdir()
    for name, text in files.items():
        (tmp_path / "made-up" / name).write_text(text)
    return tmp_path / "made-up"


def released_book(**options):
    """With nothing but what the first release offered."""
    book = Book(**options)

    @book.simulation("samples", size=Cells("design/size/n"), level=Cells("level/level/a"))
    def samples(rng, size, level):
        return {"a": rng.normal(level, 5, int(size)), "b": rng.normal(level + 1, 5, int(size))}

    @book.recipe(("means", "level"), RECOMPUTED, "means", data=Withheld("samples"))
    def means(data):
        a, b = data["a"].mean(), data["b"].mean()
        return [a, b, a + b], [a]

    @book.claim("b-is-higher", means=Cells("means/mean/a,b"))
    def b_is_higher(means):
        return finding([(means[1] > means[0], "compared")])

    return book


def predictions(folder, book=None, retyped=None, **options):
    return audit_of(
        folder, retyped, book or released_book(), predictive=True, **options
    ).computation.predictions


def test_a_paper_with_only_a_simulation_gets_the_bands_of_its_sampling_distribution(folder):
    found = predictions(folder, released_book(draws=1999))
    spread = found.spreads["means/mean/a"]
    assert (spread.low, spread.median, spread.high) == pytest.approx((18.04, 20, 21.96), abs=0.2)
    assert {found.numbers[f"means/mean/{column}"].label for column in ("a", "b", "sum")} == {"plausible"}
    assert found.claims["b-is-higher"].holds == pytest.approx(stats.norm.cdf(1 / np.sqrt(2)), abs=0.06)


def test_a_band_changes_no_verdict_and_the_same_seed_gives_the_same_bands(folder):
    paper = audit_of(folder, book=released_book(), predictive=True)
    assert paper.audit.judgements == audit_of(folder, book=released_book()).audit.judgements
    assert paper.audit.judgements["means/mean/a"].verdict == "not_reproducible"
    assert paper.computation.predictions == predictions(folder)


def test_a_number_that_the_simulation_reads_is_not_tested_by_it(folder):
    found = predictions(folder)
    number = found.numbers["level/level/a"]
    assert found.calibrated == {"level/level/a"}
    assert (number.label, number.low, [check.exhibit for check in found.exhibits]) == ("", None, ["means"])


def test_neighbours_catch_a_slip_that_is_well_within_the_number_s_own_spread(folder):
    found = predictions(folder, retyped={"means/mean/sum": "41.20"})
    assert found.spreads["means/mean/sum"].low < 41.2
    assert "implausible" in {number.label for number in found.numbers.values()}


def test_a_number_far_off_is_implausible_and_does_not_condemn_its_neighbours(folder):
    found = predictions(folder, retyped={"means/mean/a": "70.50"}).numbers
    assert [found[f"means/mean/{c}"].label for c in ("a", "b", "sum")] == ["implausible", *["plausible"] * 2]
    assert (found["means/mean/a"].low, found["means/mean/a"].high) == pytest.approx((20.5, 20.5), abs=0.02)


def test_a_table_from_another_model_fails_the_joint_check_although_it_adds_up(folder):
    moved = {"means/mean/a": "24.00", "means/mean/b": "25.00", "means/mean/sum": "49.00"}
    assert predictions(folder).exhibits[0].label == "plausible"
    assert predictions(folder, retyped=moved).exhibits[0].label == "implausible"


@pytest.mark.parametrize(
    ("printed", "label"), [("?", ""), ("<60", "plausible"), ("<30", "implausible"), (">60", "implausible")]
)
def test_a_lost_number_has_a_band_and_no_label_and_a_limit_is_met_or_not(folder, printed, label):
    (folder / "means.csv").write_text(f"row,a,b,sum\nmean,20.50,21.20,{printed}\n")
    number = predictions(folder).numbers["means/mean/sum"]
    assert (number.kind, number.label) == ("band", label)


def test_with_the_data_at_hand_nothing_is_drawn(folder):
    found = predictions(folder, data={"samples": {"a": np.full(25, 20.5), "b": np.full(25, 21.2)}})
    assert (found.numbers, found.spreads, found.claims) == ({}, {}, {})


def _without_simulation(book):
    book.simulations.clear()


def _never_random(book):
    book.simulations.clear()
    book.simulation("samples")(lambda rng: {"a": np.ones(3), "b": np.ones(3)})


def _failing(book):
    book.simulations.clear()
    book.simulation("samples")(lambda rng: 1 / 0)


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (_without_simulation, "No simulation gives this number"),
        (_never_random, "Every simulated data set gives 1"),
        (_failing, "The simulation cannot be run"),
        (lambda book: setattr(book, "draws", 10), "It has 10 simulated values, and a band needs 39"),
        (lambda book: setattr(book, "draws", 0), "asks for no draws"),
        (lambda book: book.no_band("means/mean/a", "It is circular."), "It is circular."),
    ],
)
def test_a_number_with_no_band_has_the_reason(folder, change, reason):
    change(book := released_book())
    found = predictions(folder, book)
    number = found.numbers["means/mean/a"]
    assert (number.kind, number.label, found.claims) == ("untested", "", {})
    assert reason in number.note


@pytest.mark.parametrize(
    ("most", "label"), [(30, "plausible"), (20.496, "plausible"), (20.49, "implausible")]
)
def test_a_bound_is_held_against_all_that_the_printed_digits_allow(folder, most, label):
    _without_simulation(book := released_book())
    book.bound("means/mean/a", "it is so")(lambda: (np.nan, most))
    number = predictions(folder, book).numbers["means/mean/a"]
    assert (number.kind, number.label, number.low, number.high) == ("bound", label, None, most)


def test_a_bound_that_fails_says_so(folder):
    _without_simulation(book := released_book())
    book.bound("means/mean/a", "it is so")(lambda: 1 / 0)
    assert "ZeroDivisionError" in predictions(folder, book).numbers["means/mean/a"].note


def test_a_bound_that_reads_its_own_number_is_refused(folder):
    book = released_book()
    book.bound("means/mean/a", "it is itself", own=Cells("means/mean/a"))(lambda own: (own, own))
    with pytest.raises(InputError, match="the numbers that it bounds"):
        predictions(folder, book)


def test_the_power_against_a_rival_is_that_of_the_normal_test(folder):
    book = released_book()

    @book.sampler("level/level/a", "Normal.", rivals={"a shift": {"mean": 22.8}})
    def level(rng, size, mean=20):
        return rng.normal(mean, 1, size)

    rival = predictions(folder, book).exhibits[0].rivals[0]
    assert rival.power == pytest.approx(0.8, abs=0.07)
    assert rival.p < 0.03


def test_a_sampler_of_the_wrong_shape_is_told_the_right_one(folder):
    book = released_book()
    book.sampler("means", "Transposed.", draws=99)(lambda rng, size: np.ones((3, size)))
    with pytest.raises(InputError, match=r"shape \(3, 99\) for means, which needs \(99, 1, 3\)"):
        predictions(folder, book)


def test_a_regenerated_table_keeps_its_columns_and_label_and_adds_the_bands(folder):
    paper = audit_of(folder, book=released_book(), predictive=True)
    exhibit, spread = paper.ledger.exhibits["means"], paper.computation.predictions.spreads["means/mean/a"]
    text = as_csv(exhibit, regenerate(paper.ledger, paper.computation, exhibit))
    header, row = (line.split(",") for line in text.splitlines())
    assert header[:7] == ["row", "a", "b", "sum", "data", "a low", "a high"]
    assert [row[1], *row[4:7]] == [
        f"{spread.median:.2f}",
        "simulated",
        f"{spread.low:.2f}",
        f"{spread.high:.2f}",
    ]


def test_a_band_of_39_draws_is_their_range_and_38_make_none():
    assert spread_of(np.arange(39.0)) == Spread(19, 0, 38)
    assert spread_of(np.r_[np.arange(38.0), np.nan]) is None


def test_the_share_of_slips_caught_is_that_of_the_other_digits_outside_the_band():
    draws, band = np.full(50, 45.0), Spread(45, 35, 55)
    assert [slips_caught(draws, band, 1, digit) for digit in (1, 2)] == pytest.approx([7 / 9, 0])


def test_conditioned_bands_and_the_joint_check_keep_their_level_on_skewed_cells():
    rng = np.random.default_rng(3)
    inside, rejected, conditioned = [], [], []
    for _ in range(150):
        tables = np.exp(rng.normal(size=(200, 1)) + 0.3 * rng.normal(size=(200, 4))) + np.arange(4)
        draws, printed = tables[1:].round(3), tables[0].round(3)
        for own, value in zip(condition(draws, printed, np.full(4, 0.001)), printed, strict=True):
            band = spread_of(own.draws)
            inside.append(band.low <= value <= band.high)
            conditioned.append(bool(own.given))
        rejected.append(JointCheck(draws).power(printed[None]))
    assert np.mean(conditioned) > 0.9
    assert np.mean(inside) == pytest.approx(0.95, abs=0.03)
    assert np.mean(rejected) == pytest.approx(0.05, abs=0.04)


def test_a_step_is_told_that_model_is_no_name_for_an_argument():
    with pytest.raises(ValueError, match="name to save it under"):
        Book().step(model=Cells("table"))
