"""Figures 1 and 2: how the classes' predicted ratios spread within each hazard group."""

import numpy as np

from recred.models.multidim.holdout import HoldOut
from recred.papers.couret2008.recipes import book
from recred.papers.couret2008.withheld import MAJOR, PT, even_on_odd
from recred.render.chart import Chart, Series, floats

_BINS = 80
_SMOOTHING = np.array([1, 4, 6, 4, 1]) / 16


@book.figure("figure-1", test=even_on_odd)
def permanent_total_ratios(test: HoldOut) -> Chart:
    return _distributions(test, PT, "permanent total")


@book.figure("figure-2", test=even_on_odd)
def major_ratios(test: HoldOut) -> Chart:
    return _distributions(test, MAJOR, "major permanent partial")


def _distributions(test: HoldOut, kind: int, name: str) -> Chart:
    """Smoothed histograms on bins of one width, which stop short of the highest few classes."""
    ratios, group = 100 * test.fit.estimate[test.scored, kind], test.fit.group[test.scored]
    edges = np.linspace(0, np.quantile(ratios, 0.997) or 1, _BINS + 1)
    series = []
    for code, label in enumerate(test.held.groups):
        own = ratios[group == code]
        shares = np.convolve(100 * np.histogram(own, edges)[0] / max(len(own), 1), _SMOOTHING, mode="same")
        series.append(Series(label, floats((edges[:-1] + edges[1:]) / 2), floats(shares)))
    return Chart(
        f"Predicted {name} claims per 100 temporary total claims",
        f"Share of the group's classes (% in a band {edges[1]:.2g} wide)",
        series,
        legend_title="Hazard group",
    )
