from pathlib import Path

import pytest

from recred.errors import InputError
from recred.intake.options import ReadOptions
from recred.intake.reading import read_table

RATES = ",01,02\nN,0.2,0.1\nS,0.3,0\n"
CARS = "region,01,02\nN,100,310\nS,55,72\n"
CELLS = [["N", "01", 0.2, 100], ["N", "02", 0.1, 310], ["S", "01", 0.3, 55], ["S", "02", 0, 72]]


def read(source, **options):
    return read_table(source, ["region", "age"], ["rate", "cars"], ReadOptions(grid=True, **options))


def read_texts(rates, cars, **options):
    Path("rates.csv").write_text(rates)
    Path("cars.csv").write_text(cars)
    return read(["rates.csv", "cars.csv"], **options)


@pytest.mark.parametrize(
    ("rates", "cars"),
    [
        (RATES, CARS),
        (RATES, ",02,01\nS,72,55\nN,310,100\n"),
        (RATES.replace(",", ";").replace(".", ","), CARS),
        ("Table 2\n\n,Age,\n" + RATES + "\nSource: our books\n", CARS),
        (RATES, "age,01,02\nregion,,\nN,100,310\nS,55,72\n"),
        (RATES, ",01,02,Total\nN,100,310,410\nS,55,72,127\nTotal,155,382,537\n"),
        (RATES, ",01,02,\nN,100,310,410\nS,55,72,127\n,155,382,537\n"),
        (
            ",01,02,All\nN,0.2,0.1,0.124\nS,0.3,0,0.13\nAll,0.235,0.081,0.126\n",
            ",01,02,All\nN,100,310,410\nS,55,72,127\nAll,155,382,537\n",
        ),
    ],
)
def test_grids_are_joined_by_their_labels_without_their_margins(rates, cars):
    assert read_texts(rates, cars).frame.to_numpy().tolist() == CELLS


def test_a_cell_s_place_is_in_its_own_grid():
    assert read_texts(RATES, "Title\n" + CARS).where(3, "cars") == 'cars.csv, line 4, column "02"'


def test_a_cell_empty_in_every_grid_is_absent_and_counted():
    table = read_texts(RATES.replace("0.1", "-"), CARS.replace("310", ""))
    assert len(table.frame) == 3
    assert "left out 1 cell" in table.notes[-1]


@pytest.mark.parametrize(
    ("cars", "message"),
    [
        (CARS.replace("310", ""), 'cars.csv, line 2, column "02": the value is missing'),
        (CARS.replace("S,", "Z,"), "missing"),
        (CARS + "N,1,2\n", 'line 4: the label "N" comes twice'),
        (CARS.replace("region", "age"), "name the rows' label first"),
        (CARS.replace("310", "3,10"), "line 2: has 4 cells"),
    ],
)
def test_grids_that_do_not_fit_together_are_refused(cars, message):
    with pytest.raises(InputError, match=message):
        read_texts(RATES, cars)


def test_sheets_go_by_name_then_by_option_or_order(workbook):
    rates = [[None, "01", "02"], ["N", 0.2, 0.1], ["S", 0.3, 0]]
    cars = [["Cars"], [], [None, None, "01", "02"], [None, "N", 100, 310], [None, "S", 55, 72]]
    assert read(workbook(Cars=cars, Rate=rates)).frame.to_numpy().tolist() == CELLS
    assert read(workbook(a=rates, b=cars)).frame.to_numpy().tolist() == CELLS
    assert read(workbook(a=cars, b=rates), sheet="b,a").frame.to_numpy().tolist() == CELLS
    with pytest.raises(InputError, match="for each of rate, cars"):
        read(workbook(a=rates))
    with pytest.raises(InputError, match="names and their order disagree"):
        read(workbook(cars=cars, b=rates))


def test_a_column_of_remarks_is_left_out_and_named():
    table = read_texts(RATES, "region,01,02,Remarks\nN,100,310,checked\nS,55,72,\n")
    assert table.frame.to_numpy().tolist() == CELLS
    assert any('"Remarks"' in note for note in table.notes)


def test_a_long_table_is_not_taken_for_a_grid():
    with pytest.raises(InputError, match="not a grid"):
        read_texts("region,age,rate\nN,young,1\nS,old,2\n", CARS)


def test_a_grid_saved_another_way_does_not_settle_the_decimal_mark():
    with pytest.raises(InputError, match="--decimal"):
        read_texts(RATES.replace(",", ";").replace(".", ","), CARS.replace("310", "3.105"))
