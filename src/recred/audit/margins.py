"""Ready-made checks of a table against its own margins, for any paper to declare."""

import numpy as np

from recred.audit.evaluation import Numbers
from recred.audit.recipes import RECOMPUTED, Book, Cells
from recred.audit.results import Basis


def _margins(body: str, margin: str) -> tuple[str, str, str]:
    exhibit, rows, columns = body.split("/")
    return f"{exhibit}/{rows}/{margin}", f"{exhibit}/{margin}/{columns}", f"{exhibit}/{margin}/{margin}"


def declare_totals(book: Book, body: str, margin: str, basis: Basis = RECOMPUTED) -> None:
    """The row and the column labelled `margin` hold the sums of `body`."""

    @book.recipe(_margins(body, margin), basis, "sum of the cells", cells=Cells(body))
    def totals(cells: Numbers) -> tuple[Numbers, Numbers, float]:
        return cells.sum(axis=1), cells.sum(axis=0), cells.sum()


def declare_averages(book: Book, body: str, weights: str, margin: str, basis: Basis = RECOMPUTED) -> None:
    """The row and the column labelled `margin` hold the means of `body`, weighted by `weights`."""
    equation = f"mean of the cells, weighted by {weights.split('/')[0]}"

    @book.recipe(_margins(body, margin), basis, equation, cells=Cells(body), weight=Cells(weights))
    def weighted_averages(cells: Numbers, weight: Numbers) -> tuple[Numbers, ...]:
        amounts = cells * weight
        return tuple(amounts.sum(axis=axis) / weight.sum(axis=axis) for axis in (1, 0, None))


def whole_counts(exposure: Numbers, rates: Numbers, per: float) -> Numbers:
    """The whole number of events nearest to each rate, which is printed per `per` units of exposure."""
    return np.rint(exposure * rates / per)


def declare_whole_counts(book: Book, name: str, exposure: str, rates: str, per: float, decimals: int) -> None:
    """Each rate, printed to `decimals` places, is some whole number of events over its exposure."""
    about = (
        f"Each rate in {rates.split('/')[0]} is a whole count over its exposure in {exposure.split('/')[0]}."
    )

    @book.input_check(name, rates, about, size=Cells(exposure), printed=Cells(rates))
    def rates_are_whole_counts(size: Numbers, printed: Numbers) -> object:
        miss = np.abs(per * whole_counts(size, printed, per) - printed * size)
        return miss <= (0.5 * 10.0**-decimals + 1e-9) * size
