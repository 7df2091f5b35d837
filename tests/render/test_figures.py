import pytest

from recred.render.chart import Chart, Series
from recred.render.figures import draw


@pytest.mark.parametrize(
    ("status", "data"),
    [("simulated", "simulated"), ("reconstructed", "reconstructed"), ("regenerated", "computed")],
)
def test_a_figure_and_its_data_say_when_they_are_not_from_the_paper_s_data(status, data):
    files = draw(Chart("x", "y", [Series("line", [0, 1], [2, 3])]), "A figure", status)
    assert files["csv"].decode().splitlines()[1] == f"line,0,2,,{data}"
    assert (f"{status.upper()} data, not" in files["svg"].decode()) == (data != "computed")
