"""What the audit finds, as the records that the workflow's stages pass on. Imports no numerical library."""

from typing import Literal, TypeAlias, get_args

from msgspec import Struct

Verdict: TypeAlias = Literal["match", "within_rounding", "differs", "input", "not_reproducible", "illegible"]
Basis: TypeAlias = Literal["recomputed", "conditional", "consistency", "reconstructed"]  # strongest first
ClaimVerdict: TypeAlias = Literal["holds", "holds_in_part", "fails", "not_checkable"]

VERDICTS: tuple[Verdict, ...] = get_args(Verdict)
BASES: tuple[Basis, ...] = get_args(Basis)
CLAIM_VERDICTS: tuple[ClaimVerdict, ...] = get_args(ClaimVerdict)
AGREEING: tuple[Verdict, ...] = ("match", "within_rounding")
JUDGED: tuple[Verdict, ...] = (*AGREEING, "differs")


class Method(Struct, frozen=True):
    """A recipe, as a reader needs to know it."""

    function: str
    basis: Basis
    equation: str
    inputs: list[str]
    note: str
    on_withheld_data: bool


class Value(Struct, frozen=True, array_like=True):
    """A computed value, and the least and the most that it becomes within its inputs' rounding."""

    computed: float
    low: float
    high: float
    method: int  # its place in `Computation.methods`


class Computation(Struct, frozen=True):
    """Every value that a paper's recipes give, by `exhibit/row/column`."""

    methods: list[Method]
    corrected: dict[str, Value]
    transcribed: dict[str, Value]
    end_to_end: dict[str, float]
    simulated: dict[str, float]
    simulation_failure: str  # why the stand-in for withheld data gave nothing, if it did not
    simulated_figures: list[str]
    functions: dict[str, list[str]]  # the recipes behind each exhibit


class Judgement(Struct, frozen=True, omit_defaults=True):
    verdict: Verdict
    verdict_as_transcribed: Verdict
    cause: str = ""
    likely: str = ""
    note: str = ""
    headline: bool = False


class Trial(Struct, frozen=True):
    """One piece of a correction's evidence: how many of its cells agree with it, and without it."""

    on: str
    cells: int
    agree_with: int
    agree_without: int
    match_with: int
    match_without: int

    @property
    def supports(self) -> bool:
        return (self.agree_with, self.match_with) > (self.agree_without, self.match_without)


class Evidence(Struct, frozen=True):
    cell: str
    trials: list[Trial]

    @property
    def status(self) -> str:
        """Confirmed by a second, separate check; tentative on one; unsupported on none."""
        return ("unsupported", "tentative", "confirmed")[min(2, sum(t.supports for t in self.trials))]


class CheckOutcome(Struct, frozen=True):
    """A check of the inputs against each other, and the cells that fail it."""

    name: str
    about: str
    cells: int
    failing: list[str]
    failing_as_transcribed: list[str]


class ClaimOutcome(Struct, frozen=True):
    id: str
    verdict: ClaimVerdict
    verdict_as_transcribed: ClaimVerdict
    evidence: str
    function: str


class Suspect(Struct, frozen=True):
    """An input that, read otherwise, would bring differing results into agreement."""

    cell: str
    text: str
    suggested: str
    slip: str
    explains: list[str]  # differing results that would then agree
    mended: int  # results that would become matches
    broken: int  # matches that would be lost
    score: float  # the fall in the robust loss


class Audit(Struct, frozen=True):
    judgements: dict[str, Judgement]
    evidence: list[Evidence]
    input_checks: list[CheckOutcome]
    claims: list[ClaimOutcome]
    suspects: list[Suspect]
    suspects_as_transcribed: list[Suspect]
