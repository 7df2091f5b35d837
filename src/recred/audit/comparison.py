"""The whole audit of one paper, given what its recipes computed."""

from recred.audit.claims import check_claims
from recred.audit.computation import as_transcribed_run
from recred.audit.evaluation import Run
from recred.audit.evidence import check_inputs, weigh_corrections
from recred.audit.results import Audit, Computation
from recred.audit.suspects import Search
from recred.audit.verdicts import judge


def compare(corrected: Run, computation: Computation) -> Audit:
    transcribed = as_transcribed_run(corrected)
    ledger, search = corrected.plan.ledger, Search(corrected, computation)
    suspects = search.suspects(corrected, ledger.corrected_cells)
    return Audit(
        judgements=judge(ledger, computation, suspects),
        evidence=weigh_corrections(corrected, computation),
        input_checks=check_inputs(corrected, transcribed),
        claims=check_claims(corrected, transcribed),
        suspects=suspects,
        suspects_as_transcribed=search.suspects(transcribed, ledger.cells) if ledger.corrections else [],
    )
