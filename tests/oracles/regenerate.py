"""Ask glum, glmmTMB and actuar again, and store their answers in answers.json.

usage: ./run --env benchmarks python -m tests.oracles.regenerate [DATA_FOLDER]
"""

import json
import sys
from pathlib import Path

import numpy as np

from benchmarks.peers import Counts, Glum, Panel, actuar, glmmtmb
from benchmarks.timing import Settings
from tests.oracles import tables


def replies(settings):
    public = tables.Public(settings.data)
    tariffs = {
        "sant": Counts(tables.sant(), ["territory", "use"], "loss", "exposure"),
        "british": Counts(public.british(), ["Age", "Vehicle_Use"], "cost", "Claim_Count"),
        "swedish": Counts(public.swedish(), tables.SWEDISH_FACTORS, "Payment", "Insured"),
    }
    tight = {"gradient_tol": 1e-9, "max_iter": 1000}
    for name, counts in tariffs.items():
        yield f"{name}/balance", Glum(counts, **tight).reply()
        yield f"{name}/additive", Glum(counts, "normal", **tight).reply()
        yield f"{name}/least-squares", Glum(counts, "normal", link="log", **tight).reply()

    french = Counts(public.french(), tables.FRENCH_FACTORS, "ClaimNb", "Exposure")
    reply = Glum(french, **tight).reply()
    claim_free = french.table.groupby("DrivAge")["ClaimNb"].transform("sum") == 0
    reply.answers["claim_free_rates"] = reply.answers["rates"][claim_free]
    yield "french/I", reply

    swedish = Counts(public.swedish(), tables.SWEDISH_FACTORS, "Claims", "Insured")
    tomberlin = Counts(tables.tomberlin(), ["territory", "use"], "accidents", "drivers")
    yield "swedish/II", glmmtmb(swedish, settings, individual=False)
    yield "swedish/II/ML", glmmtmb(swedish, settings, individual=False, reml=False)
    yield "tomberlin/II", glmmtmb(tomberlin, settings, individual=False)
    panel = Counts(public.panel(), tables.PANEL_FACTORS, "NbClaim", "Expo")
    yield "panel/III", glmmtmb(panel, settings, individual=True)

    yield "sant/flat", actuar(Panel(tables.sant(), "use", "territory", "rate", "exposure"), settings)
    yield (
        "hachemeister/flat",
        actuar(Panel(public.hachemeister(), "state", "quarter", "avg_claim", "claims"), settings),
    )
    yield "workers/flat", actuar(Panel(public.workers(), "CL", "YR", "rate", "PR"), settings)
    injuries = Panel(public.injuries(), "industry", "year", "rate", "employees", group="main_ctn")
    for method in ("Ohlsson", "Buhlmann-Gisler"):
        yield f"injuries/{method}", actuar(injuries, settings, method)


def stored(value):
    if isinstance(value, list | np.ndarray):
        return [float(f"{number:.13g}") for number in tables.thinned(value)]
    return value


def main(folder):
    lines = []
    for case, reply in replies(Settings(folder, runs=1)):
        answers = {"peer": reply.version} | {name: stored(value) for name, value in reply.answers.items()}
        lines.append(f"{json.dumps(case)}: {json.dumps(answers)}")
    (Path(__file__).parent / "answers.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else tables.ROOT.parent / "shared" / "data")
