"""What `recred restore` prints, and the corrections.csv that it writes."""

from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from recred.audit.records.corrections import Evidence
from recred.audit.restore.conclusion import Rereading
from recred.audit.restore.restored import Restored
from recred.audit.results import JUDGED
from recred.files import csv_text

_MOST_DOUBTS = 10
_OR_METHOD = "but no slip gives that, so the recipe may lack a constant"


def corrections_text(restored: Restored) -> str:
    rows = [["cell", "transcribed", "corrected", "evidence", "note"]]
    for found, evidence in zip(restored.conclusion.corrections, restored.evidence, strict=True):
        names = " ".join(dict.fromkeys(trial.on for trial in evidence.trials if trial.gain > 0))
        note = f"Found by recred restore: {found.slip}. The value is {found.certainty}."
        rows.append([found.cell.key, found.cell.text, found.text, names, note])
    return csv_text(rows)


def describe_restoration(restored: Restored, written: Path | None) -> Iterator[str]:
    conclusion, name = restored.conclusion, restored.ledger.name
    yield (
        f"{name}: {_count(conclusion.searched, 'result')} searched, "
        f"and {conclusion.held_out:,} held out to confirm the reading."
    )
    if conclusion.corrections:
        yield f"\n{_count(len(conclusion.corrections), 'correction')}:"
        for found, evidence in zip(conclusion.corrections, restored.evidence, strict=True):
            yield from _correction(found, evidence)
    elif conclusion.searched:
        yield "\nNo correction: no input is surely misread."
    else:
        yield "\nNo correction: no result that is quick to compute depends on a printed input."
    if conclusion.doubts:
        yield "\nOpen, and left as transcribed:"
        for found in conclusion.doubts[:_MOST_DOUBTS]:
            why = _OR_METHOD if found.or_method else f"misread: {found.chance:.0%}"
            yield f"  {found.cell.key}: {found.cell.text} might be {found.text} ({why})"
    if conclusion.failing:
        yield f"\nStill failing a check of the inputs: {', '.join(conclusion.failing)}"
    yield from _results(restored)
    if written:
        yield f"\nWrote {written}." + (
            f" To adopt it, copy it to data/raw/{name}/corrections.csv." if conclusion.corrections else ""
        )


def _correction(found: Rereading, evidence: Evidence) -> Iterator[str]:
    held_out = [trial for trial in evidence.trials if trial.held_out]
    change = f"{found.cell.text} -> {found.text} ({found.slip})"
    yield f"  {found.cell.key}: {change}; {found.certainty}; {evidence.status}"
    yield f"      whole paper: {_count(evidence.gained, 'result')} better with it, {evidence.lost} worse"
    if held_out:
        cells, now, before = (
            sum(counts)
            for counts in zip(*((t.cells, t.match_with, t.match_without) for t in held_out), strict=True)
        )
        yield f"      held out: it moves {_count(cells, 'result')}; {now} match with it, and {before} without"
    else:
        yield "      held out: it moves none"
    for rival in evidence.rivals:
        yield f"      rival: {rival}"


def _results(restored: Restored) -> Iterator[str]:
    cells, judgements = restored.ledger.cells, restored.judgements
    likely = {key: found.likely for key, found in judgements.items() if found.cause == "likely_misread"}
    likely |= {found.cell.key: found.text for found in restored.conclusion.results}
    if likely:
        yield f"\n{_count(len(likely), 'result')} likely misread or misprinted (a result is never corrected):"
        yield from (f"  {key}: {cells[key].printed}, likely {likely[key]}" for key in cells if key in likely)
    before = Counter(found.verdict_as_transcribed for found in judgements.values())
    after = Counter(found.verdict for found in judgements.values())
    yield "\nResults" + "".join(f"{verdict:>17}" for verdict in JUDGED).rjust(60)
    for reading, counts in (("as transcribed", before), ("in this reading", after)):
        yield f"{reading:<16}" + "".join(f"{counts[verdict]:>17,}" for verdict in JUDGED)


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
