import pytest
from projects import audit_of, edit

from recred.audit.results import Value
from recred.audit.slips import GREATEST_CHANCE, likely_reading


def reading(text, computed, spread=0.0, usual_place=None):
    return likely_reading(text, Value(computed, computed - spread, computed + spread, 0), usual_place)


@pytest.mark.parametrize(
    ("text", "computed", "likely", "kind"),
    [
        ("292.44", 392.436, "392.44", "3 read as 2"),
        ("1.6096", 1.0696, "1.0696", "two digits swapped"),
        ("2.168", -2.168, "-2.168", "a lost minus sign"),
        ("7421", 0.7421, ".7421", "a lost decimal point"),
        ("0.92", 0.0918, "0.092", "a lost 0"),
        ("10.7", 107.2, "107", "a stray decimal point"),
    ],
)
def test_a_clear_slip_is_named_with_its_reading(text, computed, likely, kind):
    found = reading(text, computed)
    assert (found.likely, found.kind) == (likely, kind)
    assert found.chance <= GREATEST_CHANCE


@pytest.mark.parametrize("text", ["41.63", "41.64", "41.66", "41.67", "41.68", "41.69"])
def test_a_small_miss_in_the_last_place_is_too_likely_a_chance_fit(text):
    assert reading(text, 41.65).chance > GREATEST_CHANCE


def test_a_wide_interval_makes_any_slip_fit_by_chance():
    assert reading("63.17", 43.50, spread=3).chance > GREATEST_CHANCE


def test_two_wrong_digits_have_no_reading():
    assert reading("64.03", 64.56, usual_place=-2) is None


def test_a_reading_may_not_agree_by_dropping_precision():
    assert reading("41.68", 41.61, usual_place=-2).likely == "41.61"


def test_the_input_behind_a_pattern_ranks_first_and_is_not_applied(paper):
    (paper / "corrections.csv").unlink()
    found = audit_of(paper)
    best, *others = found.audit.suspects
    assert (best.cell, best.suggested) == ("table-2/centre/small", "320")
    assert others and best.score > others[0].score
    assert found.audit.judgements["table-2/centre/total"].verdict == "differs"
    assert "table-2/centre/small read 320" in found.audit.judgements["table-2/centre/total"].note


def test_one_misread_result_puts_no_input_under_suspicion(paper):
    assert audit_of(paper).audit.suspects == []


def test_a_claim_that_rests_on_a_correction_says_so(paper):
    edit(paper / "table-1.csv", "149.30", "49.30")
    with (paper / "corrections.csv").open("a") as file:
        file.write("table-1/south/medium,49.30,149.30,table-3,\n")
    claim = audit_of(paper).audit.claims[0]
    assert (claim.verdict, claim.verdict_as_transcribed) == ("holds", "fails")
    assert "depends on a correction" in claim.evidence
