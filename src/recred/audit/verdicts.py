"""The verdict on each printed number."""

from collections.abc import Sequence
from decimal import Decimal

from recred.audit.results import Computation, Judgement, Suspect, Value, Verdict
from recred.audit.slips import GREATEST_CHANCE, likely_reading
from recred.errors import InputError
from recred.ledger.amendments import KnownCause
from recred.ledger.exhibit import Cell
from recred.ledger.paper import Ledger
from recred.ledger.printed import reach, rounded


def verdict_on(cell: Cell, value: Value | None) -> Verdict:
    if not cell.legible:
        return "illegible"
    if value is None:
        return "input" if cell.is_input else "not_reproducible"
    printed = Decimal(cell.text)
    if printed == rounded(value.computed, cell.place):
        return "match"
    least, most = reach(value.low, value.high, cell.place)
    return "within_rounding" if least <= printed <= most else "differs"


def judge(ledger: Ledger, computation: Computation, suspects: Sequence[Suspect] = ()) -> dict[str, Judgement]:
    causes = {(cause.cell, cause.printed): cause for cause in ledger.causes}
    corrections = {correction.cell: correction for correction in ledger.corrections}
    judgements = {}
    for key, cell in ledger.cells.items():
        value = computation.corrected.get(key)
        verdict = verdict_on(cell, value)
        # A cause was stated for the difference that the printed numbers show, not one that other data may.
        from_print = value and not computation.methods[value.method].on_withheld_data
        known = causes.get((key, cell.text)) if verdict == "differs" and from_print else None
        cause = likely = note = ""
        if value and verdict == "differs":
            pattern = next((s for s in suspects if key in s.explains and len(s.explains) > 1), None)
            cause, likely, note = _diagnose(
                cell, value, ledger.exhibits[cell.exhibit].usual_place(cell), known, pattern
            )
        elif verdict == "not_reproducible":
            note = f"Needs {_unpublished(ledger, cell)}."
        elif verdict == "illegible":
            note = "Lost from the source text."
        if correction := corrections.get(key):
            likely, note = correction.corrected, f"Corrected to {correction.corrected}. {correction.note}"
        judgements[key] = Judgement(
            verdict=verdict,
            verdict_as_transcribed=verdict_on(cell, computation.transcribed.get(key)),
            cause=cause,
            likely=likely,
            note=note.strip(),
            headline=bool(known and known.headline),
        )
    return judgements


def _unpublished(ledger: Ledger, cell: Cell) -> str:
    if not cell.unpublished:
        raise InputError(
            f"{ledger.name}/{cell.exhibit}.csv, cell {cell.key}: no recipe gives it a value, "
            "and paper.yaml lists it "
            "under neither `inputs` nor `unpublished`; is a number that it needs blank or zero?"
        )
    return cell.unpublished


def _diagnose(
    cell: Cell, value: Value, usual_place: int | None, known: KnownCause | None, pattern: Suspect | None
) -> tuple[str, str, str]:
    """The cause of a difference, the likely reading, and a note."""
    if known:
        return known.cause, known.likely, known.note
    if pattern:
        note = (
            f"One of {len(pattern.explains)} differing results that would agree if {pattern.cell} "
            f"read {pattern.suggested} for {pattern.text}. That is a suggestion, and is not applied."
        )
        return "unexplained", "", note
    found = likely_reading(cell.text, value, usual_place)
    if found is None:
        return "unexplained", "", "No single slip of a digit, a sign or a point leads to the computed value."
    odds = "under 1%" if found.chance < 0.01 else f"{found.chance:.0%}"
    if found.chance > GREATEST_CHANCE:
        note = f"One slip from {found.likely}, but a slip would also fit {odds} of other misses of this size."
        return "unexplained", "", note
    note = f"Likely misread or misprint of {found.likely}: {found.kind} (odds of a chance fit {odds})."
    return "likely_misread", found.likely, note
