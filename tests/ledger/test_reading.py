import pytest
from projects import edit

from recred.errors import InputError
from recred.ledger.paper import read_ledger

FAULTS = {
    "ragged": ("table-1.csv", "95.10,", "", r'table-1.csv, line 3, row "centre": the table is ragged'),
    "no number": (
        "table-1.csv",
        "95.10",
        "9S.10",
        r'table-1.csv, line 3, row "centre", column "small": "9S.10"',
    ),
    "repeated row": ("table-1.csv", "centre", "north", r'line 3: the label "north" is there twice'),
    "unsafe label": ("table-1.csv", "centre", "a b", r'line 3: "a b" cannot be part of an id'),
    "semicolons": (
        "table-1.csv",
        "region,small,medium,large",
        "region;small;medium;large",
        "line 1: .* commas",
    ),
    "stale correction": (
        "corrections.csv",
        ",820,",
        ",830,",
        r'corrections.csv, line 2, cell table-2/centre/small: .*"830".*table-2.csv holds "820"',
    ),
    "corrected output": (
        "corrections.csv",
        "table-2/centre/small,820",
        "table-2/north/total,1185",
        "only an input",
    ),
    "unknown cell": ("corrections.csv", "centre/small,", "centre/tiny,", 'no cell "table-2/centre/tiny"'),
    "no evidence": ("corrections.csv", "table-2/centre/total table-3", "", "needs evidence"),
    "unknown key": ("paper.yaml", "venue:", "place: x\nvenue:", "paper.yaml: .*unknown field `place`"),
    "later format": ("paper.yaml", "format: 1", "format: 2", "format 2 is unknown"),
    "bad yaml": ("paper.yaml", "[No author]", "[No author", r"paper.yaml, line \d+: not valid YAML"),
    "bad selection": (
        "paper.yaml",
        "north..south",
        "north..west",
        'exhibit table-2.*"north..west" names none',
    ),
    "unlisted table": ("paper.yaml", "  table-3:\n    title: The balanced tariff\n", "", "would go unjudged"),
    "missing column": ("text.csv", "printed", "value", 'text.csv, line 1: column "printed" is missing'),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_is_named_with_its_file_and_place(paper, fault):
    file, old, new, message = FAULTS[fault]
    edit(paper / file, old, new)
    with pytest.raises(InputError, match=message):
        read_ledger(paper)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_table_saved_on_windows_reads_the_same(paper, encoding):
    before = read_ledger(paper).cells
    table = paper / "table-1.csv"
    table.write_bytes((table.read_text().replace("\n", "\r\n") + ",,,\r\n").encode(encoding))
    assert read_ledger(paper).cells == before


def test_a_cell_keeps_its_text_and_the_correction_stays_apart(paper):
    ledger = read_ledger(paper)
    assert ledger.cells["table-1/north/small"].text == "81.40"
    assert ledger.cells["table-2/centre/small"].text == "820"
    assert ledger.corrected_cells["table-2/centre/small"].text == "320"


def test_labels_that_yaml_would_retype_stay_text(paper):
    edit(paper / "paper.yaml", "    exact:", "    labels: {010: NO, north: 1e-6}\n    exact:")
    assert read_ledger(paper).exhibits["table-2"].entry.labels == {"010": "NO", "north": "1e-6"}


def test_a_selection_drops_the_axis_of_a_plain_label(paper):
    ledger = read_ledger(paper)
    shapes = [
        ledger.block(s).shape for s in ("table-2", "table-2/north/*", "table-2/north/total", "table-2/s*/*l")
    ]
    assert shapes == [(4, 4), (4,), (), (1, 2)]
