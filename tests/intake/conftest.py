import openpyxl
import pytest

from recred.intake.options import ReadOptions
from recred.intake.reading import read_table


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def read(tmp_path):
    """Save text or bytes as rates.csv and read it."""

    def read(content, labels=("region",), numbers=("exposure", "claims"), optional=(), **options):
        (tmp_path / "rates.csv").write_bytes(content.encode() if isinstance(content, str) else content)
        return read_table("rates.csv", labels, numbers, ReadOptions(**options), optional=optional)

    return read


@pytest.fixture
def workbook():
    """Save lists of rows as the sheets of book.xlsx."""

    def save(merge=(), **sheets):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
            for cells in merge:
                sheet.merge_cells(cells)
        book.save("book.xlsx")
        return "book.xlsx"

    return save
