"""Drawing a chart, the same bytes every time, legible without colour."""

import io
import textwrap

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from recred.files import csv_text
from recred.render.chart import Chart, Contour
from recred.render.tables import SIMULATED

# Okabe and Ito's palette for colour-blind readers, less its pale yellow.
_COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"]
_MARKERS = "os^Dv<>"
_MARKERS_ON_A_LINE = 10
_BANNERS = {"simulated": SIMULATED, "reconstructed": "RECONSTRUCTED data, not the paper's"}


def draw(chart: Chart, title: str, status: str) -> dict[str, bytes]:
    """The figure's files, by their suffix: SVG, PNG, and its data as CSV. `status` is the exhibit's."""
    with mpl.rc_context({"svg.hashsalt": "recred", "svg.fonttype": "none", "text.parse_math": False}):
        figure = Figure(figsize=(9, 5), layout="constrained")
        axes = figure.subplots()
        if chart.contour:
            _draw_region(axes, chart.contour)
        _draw_series(axes, chart)
        axes.set(xlabel=chart.x_label, ylabel=chart.y_label)
        axes.spines[["top", "right"]].set_visible(False)
        axes.grid(color="#e6e6e6", linewidth=0.6)
        axes.set_axisbelow(True)
        figure.suptitle(textwrap.fill(title, 95), x=0.01, ha="left", fontsize=11, fontweight="bold")
        if status in _BANNERS:
            axes.set_title(_BANNERS[status], loc="left", fontsize=10, color="#9a3d00", fontweight="bold")
        axes.legend(
            title=chart.legend_title or None, loc="upper left", bbox_to_anchor=(1.01, 1), frameon=False
        )
        svg, png = io.BytesIO(), io.BytesIO()
        figure.savefig(png, format="png", dpi=120, metadata={"Software": None})
        figure.set_layout_engine("none")  # laid out once is enough
        figure.savefig(svg, format="svg", metadata={"Date": None, "Creator": None})
    return {"svg": svg.getvalue(), "png": png.getvalue(), "csv": _data(chart, status).encode()}


def _draw_region(axes: Axes, region: Contour) -> None:
    top = max(max(row) for row in region.z)
    axes.contourf(region.x, region.y, region.z, levels=[region.level, top + 1], colors=["#cfe3f1"])
    axes.contour(region.x, region.y, region.z, levels=[region.level], colors=["#33607e"], linestyles="solid")
    axes.fill([], [], facecolor="#cfe3f1", edgecolor="#33607e", label=textwrap.fill(region.label, 28))


def _draw_series(axes: Axes, chart: Chart) -> None:
    coloured = [series for series in chart.series if series.kind != "guide"]
    for series in chart.series:
        label = textwrap.fill(series.label, 28)
        if series.kind == "guide":
            axes.plot(series.x, series.y, color="#555555", linewidth=1, linestyle=":", label=label)
            continue
        at = (coloured.index(series) if series.colour is None else series.colour) % len(_COLOURS)
        axes.plot(
            series.x,
            series.y,
            label=label,
            color=_COLOURS[at],
            linestyle="none" if series.kind == "points" else "-",
            marker=_MARKERS[at] if len(coloured) > 1 or series.kind == "points" else None,
            markersize=8 if len(series.x) == 1 else 4.5,
            markevery=None if series.kind == "points" else max(1, len(series.x) // _MARKERS_ON_A_LINE),
            markerfacecolor="none" if len(series.x) > 1 else _COLOURS[at],
        )


def _data(chart: Chart, status: str) -> str:
    rows = [
        (s.label, f"{x:.8g}", f"{y:.8g}", "") for s in chart.series for x, y in zip(s.x, s.y, strict=True)
    ]
    if region := chart.contour:
        for y, heights in zip(region.y, region.z, strict=True):
            rows += [
                (region.label, f"{x:.8g}", f"{y:.8g}", f"{z:.8g}")
                for x, z in zip(region.x, heights, strict=True)
            ]
    data = status if status in _BANNERS else "computed"
    return csv_text([("series", "x", "y", "z", "data"), *((*row, data) for row in rows)])
