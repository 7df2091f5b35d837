import re

import numpy as np
import pytest
from projects import ROOT, audit_of

from recred.ledger.paper import read_ledger

FOLDER = ROOT / "data" / "raw" / "sant1979"


@pytest.fixture
def sant(shipped):
    return shipped("sant1979")


def printed(selection):
    ledger = read_ledger(FOLDER)
    block = ledger.block(selection)
    return np.reshape([float(ledger.corrected_cells[key].text) for key in block.keys], block.shape)


@pytest.mark.parametrize(
    ("cells", "least"),
    [
        ("table-7/1..18/1..7", 114),
        ("table-9/1..18/1..7", 124),
        ("table-8/1..15/1..7", 90),
        ("table-10/1..15/1..7", 97),
    ],
)
def test_the_fitted_cells_match_the_print(sant, cells, least):
    verdicts = [sant.audit.judgements[key].verdict for key in sant.ledger.block(cells).keys]
    assert verdicts.count("match") >= least


def test_altered_outputs_flip_their_verdicts_and_move_no_computed_value(sant):
    altered = {"table-8/2/2": "27.87", "table-9/3/1": "62.26", "table-4/1/total": "67821"}
    after = audit_of(FOLDER, altered)
    assert after.computation.corrected == sant.computation.corrected
    moved = {
        key
        for key, found in after.audit.judgements.items()
        if found.verdict != sant.audit.judgements[key].verdict
    }
    assert moved == set(altered)
    assert {(sant.audit.judgements[key].verdict, after.audit.judgements[key].verdict) for key in moved} == {
        ("match", "differs")
    }


def test_an_altered_input_moves_its_own_cover_and_is_found(sant):
    after = audit_of(FOLDER, {"table-2/5/2": "38.11"})
    moved = {
        key.split("/")[0]
        for key, value in after.computation.corrected.items()
        if value != sant.computation.corrected[key]
    }
    assert moved == {"table-2", "table-6", "table-8", "table-10", "text"}
    assert after.audit.judgements["table-8/5/2"].verdict == "differs"
    assert (after.audit.suspects[0].cell, after.audit.suspects[0].suggested) == ("table-2/5/2", "35.11")


def test_the_lost_means_of_table_1_give_its_printed_least_squares_fit(sant):
    assert [sant.numbers[f"table-1/actual/cell-{at}"].value.computed for at in (11, 12, 21, 22)] == [
        2,
        6,
        8,
        4,
    ]
    parameters = sant.ledger.block("table-1/multiplicative/mu..beta-2").keys
    assert {sant.audit.judgements[key].verdict for key in parameters} == {"match"}


@pytest.mark.parametrize(
    ("means", "exposure", "balanced", "rows", "overall"),
    [
        ("table-2", "table-4", "table-10", "1..15", (49.18, 49.27)),
        ("table-3", "table-5", "table-9", "1..18", (76.22, 76.19)),
    ],
)
def test_the_class_averages_contradict_the_paper_as_causes_csv_says(means, exposure, balanced, rows, overall):
    weight, by_class = printed(f"{exposure}/{rows}/1..7"), printed(f"{means}/average/1..7")
    from_cells, from_balanced = (
        np.average(printed(f"{t}/{rows}/1..7"), 0, weight) for t in (means, balanced)
    )
    assert np.abs(from_cells - from_balanced).max() < 0.03 < 0.8 < np.abs(from_cells - by_class).max() < 1.255
    by_territory = printed(f"{means}/{rows}/average")
    both = np.average(by_class, weights=weight.sum(0)), np.average(by_territory, weights=weight.sum(1))
    assert both == pytest.approx(overall, abs=0.005)


def test_table_10_sides_with_the_cells_of_table_2_against_its_territory_averages(sant):
    weight, balanced = printed("table-4/1..15/1..7"), printed("table-10/1..15/1..7")
    balanced[0, 3] = float(sant.audit.judgements["table-10/1/4"].likely)
    from_cells, from_balanced = (np.average(t, 1, weight) for t in (printed("table-2/1..15/1..7"), balanced))
    rows = [
        int(known.cell.split("/")[1]) - 1
        for known in sant.ledger.causes
        if re.match(r"table-2/\d", known.cell)
    ]
    miss = (printed("table-2/1..15/average") - from_balanced)[rows]
    assert np.abs(from_cells - from_balanced).max() < 0.006
    assert (len(rows), np.sum(miss > 0.009), np.sum(miss < -0.009)) == (8, 7, 1)
