"""The joint search, on faults planted in papers whose true numbers are known."""

from collections import Counter

import numpy as np
import pytest
from msgspec.structs import replace
from projects import ROOT, edit

from recred.audit.evaluation import Plan
from recred.audit.restore.conclusion import conclude
from recred.audit.restore.habits import Habits
from recred.audit.restore.search import search
from recred.ledger.paper import read_ledger
from recred.ledger.printed import show
from recred.pipeline.project.books import load_book

CASES = ROOT.parent / "shared/cases/papers"
needs_cases = pytest.mark.skipif(not CASES.exists(), reason="these papers are not part of the repository")


def concluded(folder, retyped=None):
    ledger = replace(read_ledger(folder), corrections=[]).retyped(retyped or {})
    return conclude(search(Plan(ledger, load_book(folder)).reading(ledger.cells)))


def restored(folder, retyped=None):
    return {found.cell.key: found.text for found in concluded(folder, retyped).corrections}


def mended(folder):
    return {one.cell: one.corrected for one in read_ledger(folder).corrections}


@pytest.fixture
def clean(paper):
    (paper / "corrections.csv").unlink()
    edit(paper / "table-2.csv", "820", "320")
    return paper


@pytest.mark.parametrize(
    "planted",
    [
        {},
        {"table-2/north/medium": "566"},  # more than one digit
        {"table-1/south/medium": "14930"},
        {"table-1/north/small": "-81.40"},  # which the method refuses
        {"table-2/centre/small": "820", "table-2/south/large": "715", "table-1/north/small": "31.40"},
        {"table-2/south/small": "175", "table-2/south/medium": "280", "table-2/south/large": "510"},
    ],
)
def test_planted_inputs_are_restored_and_no_others_are_touched(clean, planted):
    true = read_ledger(clean).cells
    assert restored(clean, planted) == {key: true[key].text for key in planted}


def test_a_misread_total_does_not_hide_the_misread_input_that_it_sums(clean):
    planted = {"table-2/centre/small": "820", "table-2/centre/total": "1415", "table-3/centre/small": "93.09"}
    assert restored(clean, planted) == {"table-2/centre/small": "320"}


def test_a_lost_input_is_found(clean):
    edit(clean / "table-2.csv", "940", "?")
    assert restored(clean) == {"table-2/centre/medium": "940"}


@pytest.mark.parametrize("method", ["fit_least_squares", "fit_one_pass", "fit_additive"])
def test_differences_that_come_from_the_method_give_no_correction(clean, method):
    recipes = clean / "recipes.py"
    recipes.write_text(recipes.read_text().replace("fit_balance", method))
    assert restored(clean) == {}


def test_a_table_that_no_reading_reproduces_is_no_evidence_for_a_correction():
    folder = ROOT / "data/raw/sant1979"
    ledger = read_ledger(folder)
    table = [cell for cell in ledger.exhibits["table-10"].cells if cell.legible]
    retyped = {cell.key: show(0.9997 * cell.centre, cell.place) for cell in table}
    assert restored(folder, retyped | mended(folder)) == {}


def test_a_table_from_slightly_other_data_gives_no_correction():
    folder = ROOT / "data/raw/sant1979"
    sound = mended(folder)
    ledger = read_ledger(folder).retyped(sound)
    plan = Plan(ledger, load_book(folder))
    run, at = plan.reading(ledger.cells), plan.positions("table-2").ravel()
    other = run.with_numbers(at, run.numbers[at] * np.random.default_rng(1).normal(1, 0.0003, len(at)))
    values = {
        target: value
        for recipe in plan.judged_recipes()
        for target, value in zip(plan.targets(recipe), other.outputs(recipe), strict=True)
    }
    table = [cell for cell in ledger.exhibits["table-8"].cells if cell.legible]
    retyped = {cell.key: show(values[plan.position[cell.key]], cell.place) for cell in table}
    assert sum(retyped[cell.key] != cell.text for cell in table) > 20
    assert restored(folder, sound | retyped) == {}


@pytest.mark.parametrize(
    ("latest", "tail", "corrections", "doubts"),
    [
        ("3901463", 1.05, {}, {"triangle/0/last": True}),
        ("3701463", 1, {"triangle/0/last": "3901463"}, {}),  # as large a change, which one digit makes
    ],
)
def test_a_tail_factor_is_not_taken_for_a_misread_corner(tmp_path, latest, tail, corrections, doubts):
    (folder := tmp_path / "reserves").mkdir()
    (folder / "paper.yaml").write_text(
        "{format: 1, short: s, title: t, authors: [a], year: 2000, venue: v, summary: s, availability: a,"
        " exhibits: {triangle: {title: t, inputs: ['*/*']}, ultimates: {title: t}}}"
    )
    paid = [3833515, 4339085, 4909315, 4588268, 3873311, 3691712, 3483130, 2864498, 1363294]
    rows = [f"{year},{amount},{'' if year else latest}" for year, amount in enumerate(paid)]
    (folder / "triangle.csv").write_text("\n".join(["year,before,last", *rows]))
    rows = [f"{year},{tail * amount * 3901463 / paid[0]:.0f}" for year, amount in enumerate(paid)]
    (folder / "ultimates.csv").write_text("\n".join(["year,ultimate", *rows]))
    (folder / "recipes.py").write_text(
        "from recred.audit.recipes import RECOMPUTED, Book, Cells\nbook = Book()\n"
        "@book.recipe('ultimates', RECOMPUTED, 'chain ladder', c=Cells('triangle'))\n"
        "def ultimates(c): return c[:, 0] * c[0, 1] / c[0, 0]\n"
    )
    found = concluded(folder)
    assert {one.cell.key: one.text for one in found.corrections} == corrections
    assert {one.cell.key: one.or_method for one in found.doubts} == doubts


def test_a_threshold_is_restored_though_no_slope_leads_to_it():
    folder, key = ROOT / "data/raw/tomberlin1985", "text/settings/small-cell"
    assert restored(folder, mended(folder) | {key: "-500"}) == {key: "500"}


@needs_cases
@pytest.mark.parametrize(
    "planted",
    [
        {"data/67/gdp60": "1878"},  # which other countries mimic
        {"data/73/oil": "7", "data/76/oil": "4", "data/103/oil": "1"},  # none shows until all are put right
    ],
)
def test_faults_whose_effects_are_far_from_linear_are_restored(planted):
    true = read_ledger(CASES / "mrw1992").cells
    assert restored(CASES / "mrw1992", planted) == {key: true[key].text for key in planted}


def test_a_slip_that_the_text_often_makes_is_the_likelier(clean):
    cell = read_ledger(clean).cells["table-2/north/medium"]  # 655
    habits = Habits(Counter({"1 read as 6": 4}), Counter("0123456789" * 50), 150)
    assert habits.cost(cell, "155") < habits.cost(cell, "855") < habits.cost(cell, "455")
    assert Habits().cost(cell, "855") < Habits().cost(cell, "155")  # 8 and 6 look alike


def test_tomberlins_table_ii_is_restored_to_its_printed_total():
    folder = ROOT / "data/raw/tomberlin1985"
    ledger, found = read_ledger(folder), concluded(folder).corrections
    assert sum(int(one.text) - int(one.cell.text) for one in found) == 107_731 - 106_963
    assert {one.cell.key: one.text for one in found} == {c.cell: c.corrected for c in ledger.corrections}
    assert Counter(one.certainty for one in found) == {"settled": 4, "known to a few units": 1}


@needs_cases
def test_a_misread_coefficient_does_not_hide_a_misread_country():
    planted = {"data/53/invest": "86.0", "table-4/inv/non-oil": "0.674"}
    assert restored(CASES / "mrw1992", planted) == {"data/53/invest": "36.0"}


@needs_cases
def test_a_misread_result_alone_gives_no_correction():
    assert restored(CASES / "mack1993") == {}


@needs_cases
@pytest.mark.parametrize("country", ["113", "27"])
def test_a_row_that_slid_is_one_slip_and_its_codes_stay_codes(country):
    row = [cell for cell in read_ledger(CASES / "mrw1992").exhibits["data"].cells if cell.row == country]
    slid = {cell.key: row[at - 1].text for at, cell in enumerate(row)}
    assert restored(CASES / "mrw1992", slid) == {c.key: c.text for c in row if c.text != slid[c.key]}


def test_a_lost_digit_of_a_divisor_is_not_put_on_the_number_that_it_divides():
    folder = ROOT / "data/raw/sundt1987"
    true = {"39.323": ("910", "91"), "97.832": ("1150", "1750"), "31.327": ("775", "75")}
    right, wrong = ({f"table-6.2/{car}/weight": texts[n] for car, texts in true.items()} for n in (0, 1))
    assert restored(folder, mended(folder) | wrong) == right
