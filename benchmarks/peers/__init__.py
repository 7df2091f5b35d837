"""The peers, each given a long table and timed from its own loaded form of it to its estimates."""

import json
import os
import shutil
import subprocess
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd

from benchmarks.timing import Settings, Timing, Unavailable

HERE = Path(__file__).parent


@dataclass(frozen=True)
class Reply:
    version: str
    timing: Timing
    answers: dict[str, Any]


@dataclass(frozen=True)
class Counts:
    """A table of claim counts, and which of its columns are which."""

    table: pd.DataFrame
    by: Sequence[str]
    claims: str
    exposure: str


@dataclass(frozen=True)
class Panel:
    """A table with a row for each unit and period."""

    table: pd.DataFrame
    unit: str
    period: str
    response: str
    weight: str
    group: str | None = None


class Glum:
    """Main effects with no penalty, from categorical columns. It runs in this process: time its `fit`."""

    def __init__(self, counts: Counts, family: str = "poisson", **options: object) -> None:
        try:
            import glum  # type: ignore[import-not-found]
        except ImportError:
            raise Unavailable("glum is not installed; use ./run --env benchmarks") from None
        self.version = f"glum {glum.__version__}"
        self._model = partial(
            glum.GeneralizedLinearRegressor, family=family, alpha=0, drop_first=True, **options
        )
        self._factors = counts.table[list(counts.by)].astype("category")
        self._exposure = counts.table[counts.exposure].to_numpy(float)
        self._rates = counts.table[counts.claims].to_numpy(float) / self._exposure

    def fit(self) -> Any:
        return self._model().fit(self._factors, self._rates, sample_weight=self._exposure)

    def reply(self) -> Reply:
        """Answers: each row's rate."""
        return Reply(self.version, Timing(()), {"rates": self.fit().predict(self._factors)})


def glmmtmb(counts: Counts, settings: Settings, *, individual: bool, reml: bool = True) -> Reply:
    """A random effect for each cell, and for each row if rows are individuals.

    Answers: the variances, the log likelihood and each row's rate.
    """
    by = list(counts.by)
    table = counts.table[[*by, counts.claims, counts.exposure]].assign(cell=counts.table.groupby(by).ngroup())
    random = ["cell"]
    if individual:
        table, random = table.assign(individual=range(len(table))), ["cell", "individual"]
    terms = [*by, f"offset(log({counts.exposure}))", *(f"(1 | {name})" for name in random)]
    formula = f"{counts.claims} ~ {' + '.join(terms)}"
    return _in_r("glmmtmb.R", table, settings, formula=formula, factors=by + random, reml=reml)


def actuar(panel: Panel, settings: Settings, method: str = "Ohlsson") -> Reply:
    """Answers: the collective mean, the variances from the top tier down, and the units' premiums.

    The units are in the order of their groups, and then in their own.
    """
    keys = [panel.unit] if panel.group is None else [panel.group, panel.unit]
    long = panel.table[panel.table[panel.weight] > 0]  # cm() wants a period with no weight left blank
    long = long.rename(columns={panel.response: "ratio", panel.weight: "weight"})
    wide = long.pivot(index=keys, columns=panel.period, values=["ratio", "weight"]).sort_index()
    wide.columns = wide.columns.map("{0[0]}.{0[1]}".format)
    formula = f"~{panel.unit}" if panel.group is None else f"~{panel.group} + {panel.group}:{panel.unit}"
    return _in_r("actuar.R", wide.reset_index(), settings, formula=formula, factors=keys, method=method)


def _in_r(script: str, table: pd.DataFrame, settings: Settings, **request: object) -> Reply:
    if shutil.which("Rscript") is None:
        raise Unavailable("there is no Rscript; install r-cran-glmmtmb, r-cran-actuar and r-cran-jsonlite")
    request |= {"runs": settings.runs, "patience": settings.patience, "threads": settings.threads}
    threads = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), str(settings.threads))
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        table.to_csv(folder / "table.csv", index=False)
        (folder / "request.json").write_text(json.dumps(request))
        command = ["Rscript", str(HERE / "timed.R"), str(HERE / script), name]
        done = subprocess.run(command, capture_output=True, text=True, env=os.environ | threads)
        if done.returncode:
            raise Unavailable(f"{script} failed: {' '.join(done.stderr.split())}")
        reply = json.loads((folder / "reply.json").read_text())
    return Reply(reply["version"], Timing(reply["seconds"]), reply["answers"])
