from decimal import Decimal

import pytest

from recred.ledger.printed import in_full, is_number, last_place, reach, show


def test_trailing_zeros_count_toward_precision():
    assert [last_place(text) for text in (".4430", ".443", "16", "4e-8", "0.50")] == [-4, -3, 0, -8, -2]


@pytest.mark.parametrize(
    ("value", "place", "text"),
    [
        (2.675, -2, "2.68"),
        (-2.675, -2, "-2.68"),
        (0.1 + 0.2, -2, "0.30"),
        (1003675, 4, "1000000"),
        (1.005, -2, "1.01"),
    ],
)
def test_rounding_is_decimal_and_ties_go_away_from_zero(value, place, text):
    assert show(value, place) == text


def test_zero_is_never_shown_with_a_minus():
    assert (show(-0.001, -2), in_full(-0.0), in_full(-1e-17)) == ("0.00", "0", "0")


def test_a_tie_reaches_both_of_its_neighbours():
    assert reach(2.675, 2.675, -2) == (Decimal("2.67"), Decimal("2.68"))


@pytest.mark.parametrize("text", ["1.2.3", "1,5", "nan", "inf", "1_000", "", "-", ".", "١٢", "1e999", "=1+1"])
def test_only_plain_decimals_are_numbers(text):
    assert not is_number(text)
