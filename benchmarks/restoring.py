"""How often `recred restore` gives back the true inputs, and how often it corrects wrongly.

docs/restoring.md has the results. Each trial runs the whole search, from the faulty print alone.

usage: python -m benchmarks.restoring [--plants N] [--seed N] [--show] [FOLDER...]
"""

import argparse
import time
import zlib
from collections import Counter
from decimal import Decimal
from pathlib import Path

import numpy as np

from benchmarks.planting import RAW, Paper, plant, shifted_row
from recred.audit.evaluation import Run
from recred.audit.restore.conclusion import conclude
from recred.audit.restore.readings import Change
from recred.audit.restore.search import search
from recred.audit.shifted import values_under
from recred.ledger.printed import show

REDUNDANT = ("sant1979", "sundt1987", "tomberlin1985")  # the others have no table of inputs
_METHODS = (0.0003, 0.003, 0.03)  # by what share another method moves an exhibit's results


def trial(paper: Paper, texts: dict[str, str], verbose: bool) -> Counter[str]:
    cells = paper.ledger.cells
    faults = [key for key in texts if cells[key].is_input]
    board = search(paper.run(texts))
    found, best = conclude(board).corrections, min(board.costs.values())
    wrong = [one for one in found if Decimal(one.text) != Decimal(cells[one.cell.key].text)]
    restored = {one.cell.key for one in found if one not in wrong}
    # A fault shows if, planted alone, it makes two things go wrong: one might be a misread result.
    showing = {key for key in faults if paper.alarms({key: texts[key]}) >= 2}
    position = board.witnesses.plan.position
    true = [frozenset(Change(position[key], cells[key].text) for key in keys) for keys in (faults, showing)]
    searched = [frozenset(c for c in reading if c.at in board.witnesses.column) for reading in true]
    if verbose and (wrong or showing - restored):
        planted = [
            f"{key} {cells[key].text}>{texts[key]}{'!' * (key in showing - restored)}" for key in faults
        ]
        print("   ", *planted, "| wrote", *(f"{one.cell.key}={one.text} ({one.certainty})" for one in wrong))
    return Counter(
        {
            "trials": 1,
            "fully restored": restored == set(faults) and not wrong,
            "all that shows restored": showing <= restored and not wrong,
            "a likelier truth was missed": bool(min(map(board.cost, searched)) < best - 1),
            "faults": len(faults),
            "restored": len(restored),
            "faults that show": len(showing),
            "of those restored": len(showing & restored),
            "wrong value": sum(one.cell.key in faults for one in wrong),
            "sound cell changed": sum(one.cell.key not in faults for one in wrong),
            **Counter(f"called {one.certainty}" for one in found),
            **Counter(f"wrong, and called {one.certainty}" for one in wrong),
        }
    )


def honest_print(paper: Paper, rng: np.random.Generator) -> dict[str, str]:
    """The results as an author would print them whose inputs had more digits than the paper shows."""
    run, cells = paper.clean, paper.ledger.cells
    at = [run.plan.position[cell.key] for cell in paper.inputs]
    numbers = run.numbers[at] + run.rounding[at] * rng.uniform(-1, 1, len(at))
    return _printed(paper, run.with_numbers(at, numbers, within_rounding=True), dict.fromkeys(cells, 1.0))


def other_method(paper: Paper, share: float, alike: bool, rng: np.random.Generator) -> dict[str, str]:
    """One exhibit's results, all off by the same share, or each by one of its own of about that size."""
    exhibit = paper.agreeing[rng.integers(len(paper.agreeing))].exhibit
    keys = {cell.key for cell in paper.agreeing if cell.exhibit == exhibit}
    sign = rng.choice([-1, 1])
    return _printed(
        paper, paper.clean, {key: 1 + share * (sign if alike else rng.normal()) for key in sorted(keys)}
    )


def other_data(paper: Paper, share: float, whole: bool, rng: np.random.Generator) -> dict[str, str]:
    """One exhibit, or the `whole` paper, from data in which every input but a 0 or 1 differs a little."""
    run, exhibit = paper.clean, paper.agreeing[rng.integers(len(paper.agreeing))].exhibit
    at = [run.plan.position[cell.key] for cell in paper.used_inputs if cell.text not in ("0", "1")]
    other = run.with_numbers(at, run.numbers[at] * rng.normal(1, share, len(at)), within_rounding=True)
    return _printed(paper, other, {c.key: 1.0 for c in paper.agreeing if whole or c.exhibit == exhibit})


def _printed(paper: Paper, run: Run, factors: dict[str, float]) -> dict[str, str]:
    plan, cells = run.plan, paper.ledger.cells
    sources = set().union(*(plan.reads(recipe.step) for recipe in plan.judged_recipes()))
    return {
        key: show(factors[key] * value.computed, cells[key].place)
        for key, value in values_under(run, paper.computation).items()
        if value and key in factors and plan.position[key] not in sources  # those that others read stay
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folders", nargs="*", type=Path, default=[RAW / name for name in REDUNDANT])
    parser.add_argument("--plants", type=int, default=30, help="of two to four faults, in each paper")
    parser.add_argument("--others", type=int, default=6, help="trials of each other kind; twice for methods")
    parser.add_argument("--seed", type=int, default=2029)
    parser.add_argument("--show", action="store_true", help="print each miss")
    options = parser.parse_args()
    totals: dict[str, Counter[str]] = {}
    for paper in map(Paper, options.folders):
        rng, others = (
            np.random.default_rng([options.seed, zlib.crc32(paper.name.encode())]),
            range(options.others),
        )
        kinds = {
            "two to four faults, and a misread result": [
                plant(paper.used_inputs, 2 + n % 3, rng) | plant(paper.agreeing, 1, rng)
                for n in range(options.plants)
            ],
            "a shifted row": [shifted_row(paper.used_inputs, rng) for _ in others],
            "no fault": [honest_print(paper, rng) if n else {} for n in others],
            "another method": [
                other_method(paper, _METHODS[n % len(_METHODS)], n % 2 == 0, rng)
                for n in range(2 * options.others)
            ],
            "other data": [other_data(paper, _METHODS[n % len(_METHODS)], n % 2 == 0, rng) for n in others],
        }
        for kind, plants in ((kind, plants) for kind, plants in kinds.items() if plants):
            start, counts = time.process_time(), Counter[str]()
            for texts in plants:
                counts.update(trial(paper, texts, options.show))
            totals.setdefault(kind, Counter()).update(counts)
            each = (time.process_time() - start) / len(plants)
            print(f"{paper.name}, {kind} ({each:.1f} CPU s each): {dict(counts)}", flush=True)
    for kind, counts in totals.items():
        print(f"in all, {kind}: {dict(counts)}")


if __name__ == "__main__":
    main()
