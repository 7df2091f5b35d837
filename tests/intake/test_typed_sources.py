"""Workbooks, Parquet files and data frames."""

import datetime
from decimal import Decimal
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xlsxwriter

from recred.errors import InputError
from recred.intake.options import ReadOptions
from recred.intake.reading import read_table

HEADER = ["zone", "cars"]


def read(source, **options):
    return read_table(source, ["zone"], ["cars"], ReadOptions(**options))


@pytest.fixture(params=["frame", "parquet"])
def through(request):
    def through(**columns):
        frame = pd.DataFrame(columns)
        if request.param == "parquet":
            frame.to_parquet("data.bin")
        return read(frame if request.param == "frame" else "data.bin")

    return through


def test_a_sheet_s_labels_are_what_excel_shows(workbook):
    cells = [1, "01", 1.5, True, datetime.datetime(2024, 1, 2), "NA", 123456789012]
    table = read(workbook(a=[HEADER, *([cell, 1] for cell in cells)]))
    assert table.frame["zone"].tolist() == ["1", "01", "1.5", "TRUE", "2024-01-02", "NA", "123456789012"]


def test_a_table_is_found_on_any_sheet_under_any_file_name(workbook):
    data = [["Title"], [], [None, *HEADER], [None, "a", 1.234], [None, "b", "2,5"], [None, "Total", 3.734]]
    table = read(Path(workbook(cover=[["Our book"]], data=data)).rename("book.csv"))
    assert table.frame.to_numpy().tolist() == [["a", 1.234], ["b", 2.5]]
    assert table.where(1, "cars") == 'book.csv, sheet "data", row 5, column "cars"'


def test_two_sheets_with_the_columns_need_a_choice(workbook):
    book = workbook(a=[HEADER, ["x", 1]], b=[HEADER, ["y", 2]])
    with pytest.raises(InputError, match="--sheet"):
        read(book)
    assert read(book, sheet="2").frame["cars"].tolist() == [2]
    assert read(book, sheet="B,a").frame["cars"].tolist() == [2, 1]


def test_a_merged_label_belongs_to_all_its_rows(workbook):
    book = workbook(a=[HEADER, ["x", 1], [None, 2], ["y", 5]], merge=["A2:A3"])
    assert read(book).frame["zone"].tolist() == ["x", "x", "y"]


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        (True, "not a number"),
        (datetime.date(2024, 1, 2), "not a number"),
        ("#REF!", "missing"),
        ("1.234", "--decimal"),
    ],
)
def test_a_sheet_s_cell_that_is_no_plain_number_is_refused(workbook, cell, message):
    with pytest.raises(InputError, match=f"row 3.*{message}"):
        read(workbook(a=[HEADER, ["x", 1], ["y", cell]]))


def test_formulas_never_worked_out_are_pointed_out():
    with xlsxwriter.Workbook("book.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, HEADER)
        sheet.write_row(1, 0, ["x", "=1+1"])
    assert "formulas" in read("book.xlsx").notes[0]


@pytest.mark.parametrize(
    ("zones", "texts", "levels"),
    [
        ([10, 2, 10], ["10", "2", "10"], ["2", "10"]),
        ([2**60 + 1, -1, 0], [str(2**60 + 1), "-1", "0"], ["-1", "0", str(2**60 + 1)]),
        ([2.0, 0.5, 2.0], ["2", "0.5", "2"], ["0.5", "2"]),
        (np.array([0.1, 0.2, 0.1], np.float32), ["0.1", "0.2", "0.1"], ["0.1", "0.2"]),
        (["NA", "01 ", "01"], ["NA", "01", "01"], ["01", "NA"]),
        (pd.to_datetime(["2024-01-02"] * 3), ["2024-01-02"] * 3, ["2024-01-02"]),
        (pd.Categorical(["hi", "lo", "lo"], ["lo", "mid", "hi"], True), ["hi", "lo", "lo"], ["lo", "hi"]),
    ],
)
def test_typed_labels_become_text_in_their_order(through, zones, texts, levels):
    zone = through(zone=zones, cars=[1, 5, 2]).frame["zone"]
    assert (zone.tolist(), zone.cat.categories.tolist()) == (texts, levels)


@pytest.mark.parametrize(
    "cars",
    [[0, 2], ["0", "2.000"], [Decimal(0), Decimal(2)], pd.array([0, 2], "Int8"), pd.Categorical([0, 2])],
)
def test_any_type_of_number_becomes_a_float(through, cars):
    column = through(zone=["a", "b"], cars=cars).frame["cars"]
    assert (column.dtype, column.tolist()) == (np.float64, [0, 2])


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"cars": [1, np.nan]}, "missing"),
        ({"cars": pd.array([1, None], "Int64")}, "missing"),
        ({"cars": [1, np.inf]}, "infinity"),
        ({"cars": pd.to_datetime(["2024-01-02"] * 2)}, "not plain numbers"),
        ({"zone": ["a", None]}, "missing"),
        ({"zone": [None, None]}, "missing"),
        ({"zone": [[1], [2]]}, "cannot be labels"),
    ],
)
def test_typed_columns_get_the_same_checks(through, columns, message):
    with pytest.raises(InputError, match=message):
        through(**{"zone": ["a", "b"], "cars": [1, 2]} | columns)


def test_a_frame_s_numbers_are_not_copied_and_its_index_names_its_rows():
    frame = pd.DataFrame({"cars": [1.0, 2.0]}, index=pd.Index(["a", "b"], name="zone"))
    table = read(frame)
    assert np.shares_memory(table.frame["cars"].to_numpy(), frame["cars"].to_numpy())
    assert table.where(1, "cars") == 'the data frame, row b, column "cars"'


def test_many_identifiers_keep_their_rows_and_a_natural_order():
    names = [f"P{number}" for number in range(12_000)]
    zone = read(pd.DataFrame({"zone": names[::-1], "cars": 1.0})).frame["zone"]
    assert (zone.tolist(), zone.cat.categories.tolist()) == (names[::-1], names)


@pytest.mark.parametrize(
    "zones",
    [
        np.array([200, 130, 255, 131], np.uint8),
        np.array([-128, 127, 0, 5], np.int8),
        np.array([2**63 + 1, 2**63 + 5, 2**63 + 2], np.uint64),
        np.array([2020, 2021, 2019, 2021]),
        np.array([10**12, 5, -1]),
        np.r_[np.zeros(100_000, int), 300, 7],
    ],
    ids=["unsigned", "full range", "beyond signed", "years", "far apart", "late levels"],
)
def test_integer_labels_of_any_type_keep_their_values_and_their_order(zones):
    labels = read(pd.DataFrame({"zone": zones, "cars": 1.5})).frame["zone"]
    assert labels.tolist() == [str(zone) for zone in zones]
    assert labels.cat.categories.tolist() == [str(zone) for zone in np.unique(zones)]
