"""How a paper says what it computes, and from what.

A recipe is a pure function. Its decorator names the printed cells that it makes and the inputs that it
is handed, and it sees nothing else:

    book = Book()

    @book.step(rates=Cells("table-1/1..3/a..c"), weight=Cells("table-2/1..3/a..c"))
    def tariff(rates: Matrix, weight: Matrix) -> Tariff: ...

    @book.recipe("table-3/1..3/a..c", RECOMPUTED, "equation 4", fit=tariff)
    def fitted_cells(fit: Tariff) -> Vector: ...
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypeAlias

from numpy.typing import NDArray

from recred.audit.findings import Finding as Finding, finding as finding, graded as graded
from recred.audit.results import Basis

RECOMPUTED: Basis = "recomputed"
CONDITIONAL: Basis = "conditional"
CONSISTENCY: Basis = "consistency"
RECONSTRUCTED: Basis = "reconstructed"

Dataset: TypeAlias = Mapping[str, NDArray[Any]]  # a withheld data set: text or numbers, by column
Function: TypeAlias = Callable[..., Any]


@dataclass(frozen=True)
class Cells:
    """Printed numbers, as a float, a vector or a matrix; NaN where nothing is printed or legible.

    Each moves within its rounding when intervals are propagated, unless it is `held`. Hold cells whose
    rounding the function removes (whole counts recovered from rates), or that it solves a parameter from.
    """

    selection: str
    held: bool = False


@dataclass(frozen=True)
class Rows:
    """The row labels of an exhibit, as a list of text."""

    exhibit: str


@dataclass(frozen=True)
class Withheld:
    """A data set that the paper did not publish, as a `Dataset`.

    Unless config.yaml names a file of it, the paper's simulation stands in, and whatever depends on it
    is shown as simulated and judged against nothing.
    """

    name: str


@dataclass(frozen=True)
class Data:
    """A published data file, declared under `data` in paper.yaml, as a pandas data frame."""

    name: str


@dataclass(frozen=True)
class Alternative:
    """For a step that `reconstructs`: None for its best guess, or a numpy `Generator` to draw another with.

    The step then returns one of the other data sets that the print allows, at random. How far those move a
    result goes into its interval, so that our own doubt is not laid at the paper's door.
    """


Source: TypeAlias = "Cells | Rows | Withheld | Data | Alternative | Step"


@dataclass(frozen=True, eq=False)
class Step:
    """A function and the sources of its arguments. It can itself be the source of another."""

    function: Function
    sources: Mapping[str, Source]
    solved: bool = False
    costly: bool = False
    reconstructs: bool = False

    def upstream(self) -> Iterator[Source]:
        """This step and everything that it depends on."""
        return iter(self._upstream)

    @cached_property
    def _upstream(self) -> tuple[Source, ...]:
        inner = (s.upstream() if isinstance(s, Step) else [s] for s in self.sources.values())
        return (self, *dict.fromkeys(source for sources in inner for source in sources))

    def withheld(self) -> list[str]:
        """The withheld data sets that this step depends on, each once."""
        return list(dict.fromkeys(source.name for source in self.upstream() if isinstance(source, Withheld)))


@dataclass(frozen=True, eq=False)
class Recipe:
    step: Step
    targets: tuple[str, ...]
    basis: Basis
    equation: str
    note: str
    beside: bool


@dataclass(frozen=True)
class InputCheck:
    step: Step
    target: str
    about: str


@dataclass(frozen=True)
class CauseCheck:
    recipe: Recipe
    cause: str
    about: str


@dataclass(frozen=True, eq=False)
class Sampler:
    step: Step
    targets: tuple[str, ...]
    model: str
    draws: int
    rivals: Mapping[str, Mapping[str, Any]]
    reruns: bool


@dataclass
class Book:
    """Everything that one paper computes. Each decorator takes its function's sources by keyword.

    `added` names the exhibits that an older copy of the paper's folder may lack. Where one is absent, its
    `Cells` are an empty array, and the recipes that compute it are passed over.
    `draws` is how many times each simulation is run for the bands of docs/predictive.md.
    """

    recipes: list[Recipe] = field(default_factory=list)
    models: dict[str, Step] = field(default_factory=dict)
    input_checks: dict[str, InputCheck] = field(default_factory=dict)
    claims: dict[str, Step] = field(default_factory=dict)
    figures: dict[str, Step] = field(default_factory=dict)
    simulations: dict[str, Step] = field(default_factory=dict)
    added: tuple[str, ...] = ()
    causes: list[CauseCheck] = field(default_factory=list)
    tests: list[Recipe] = field(default_factory=list)
    draws: int = 199
    samplers: list[Sampler] = field(default_factory=list)
    bounds: list[Recipe] = field(default_factory=list)
    without_bands: dict[str, str] = field(default_factory=dict)

    def step(
        self,
        *,
        model: str = "",
        solved: bool = False,
        costly: bool = False,
        reconstructs: bool = False,
        **sources: Source,
    ) -> Callable[[Function], Step]:
        """An intermediate result, computed once for all that use it.

        With `model`, it is saved under that name among the paper's fitted models. A `solved` step works
        a parameter back from printed results, which may then be judged at it; their notes say so.
        A `costly` step, of more than a few milliseconds, is left out of the search for faulty inputs.
        A step that `reconstructs` rebuilds unpublished data from printed margins, under an assumption.
        """
        if not isinstance(model, str):
            raise ValueError("a step's `model` is the name to save it under: call this argument otherwise")

        def declare(function: Function) -> Step:
            step = Step(function, sources, solved, costly, reconstructs)
            return _enter(self.models, model, step) if model else step

        return declare

    def recipe(
        self,
        target: str | tuple[str, ...],
        basis: Basis,
        equation: str,
        /,
        *,
        note: str = "",
        beside: bool = False,
        **sources: Source,
    ) -> Callable[[Function], Step]:
        """Computes the cells of `target`, row by row; for several targets, a tuple with a result each.

        NaN leaves a cell to another recipe. Of several that give a cell, the strongest basis is judged.
        A recipe `beside` the others is shown with them, as the end-to-end value, and is not judged.
        """

        def declare(function: Function) -> Step:
            step = Step(function, sources)
            targets = (target,) if isinstance(target, str) else target
            self.recipes.append(Recipe(step, targets, basis, equation, note, beside))
            return step

        return declare

    def input_check(
        self, name: str, target: str, about: str, /, **sources: Source
    ) -> Callable[[Function], Step]:
        """Tests printed inputs against each other: true for each cell of `target` that passes."""

        def declare(function: Function) -> Step:
            return _enter(self.input_checks, name, InputCheck(Step(function, sources), target, about)).step

        return declare

    def cause(self, target: str, cause: str, about: str, /, **sources: Source) -> Callable[[Function], Step]:
        """Shows why cells of `target` differ, by computing them in another way, which `about` describes.

        For `method` or `paper_inconsistent`, that way is the mechanism, and must give the printed number.
        For `likely_misread` it goes by the paper's other results, and must give a reading that reaches the
        computed value and is at most two slips from the print. The cell itself is NaN in all that it reads.
        """
        if cause not in ("likely_misread", "method", "paper_inconsistent"):
            raise ValueError(f'a check can show likely_misread, method or paper_inconsistent, not "{cause}"')

        def declare(function: Function) -> Step:
            recipe = Recipe(Step(function, sources), (target,), CONSISTENCY, "", "", beside=True)
            self.causes.append(CauseCheck(recipe, cause, about))
            return recipe.step

        return declare

    def p_values(self, target: str, /, **sources: Source) -> Callable[[Function], Step]:
        """Returns the p-value behind the stars of each cell of `target`, where the table prints no error."""

        def declare(function: Function) -> Step:
            self.tests.append(Recipe(Step(function, sources), (target,), CONSISTENCY, "", "", beside=True))
            return self.tests[-1].step

        return declare

    def claim(self, name: str, /, **sources: Source) -> Callable[[Function], Step]:
        """Checks the claim of that id in claims.yaml, and returns a `Finding`."""
        return lambda function: _enter(self.claims, name, Step(function, sources))

    def figure(self, exhibit: str, /, **sources: Source) -> Callable[[Function], Step]:
        """Returns the `recred.render.chart.Chart` of that exhibit."""
        return lambda function: _enter(self.figures, exhibit, Step(function, sources))

    def simulation(self, withheld: str, /, **sources: Source) -> Callable[[Function], Step]:
        """Returns a `Dataset` that stands in for a withheld one. It is also handed `rng`, seeded."""
        return lambda function: _enter(self.simulations, withheld, Step(function, sources))

    def sampler(
        self,
        target: str | tuple[str, ...],
        model: str,
        /,
        *,
        draws: int = 1999,
        rivals: Mapping[str, Mapping[str, Any]] | None = None,
        reruns: bool = True,
        **sources: Source,
    ) -> Callable[[Function], Step]:
        """Draws the cells of `target` directly, where running the whole simulation would be slow or vague.

        It is also handed `rng` and `size`, and returns what a recipe would, with a first axis of that size.
        `model` says in a sentence what is drawn. Each of `rivals` names another model, and gives the
        keywords that make the function draw from it.
        Unless a draw `reruns` the study, no claim is tried on it.
        """

        def declare(function: Function) -> Step:
            step, targets = Step(function, sources), (target,) if isinstance(target, str) else target
            self.samplers.append(Sampler(step, targets, model, draws, rivals or {}, reruns))
            return step

        return declare

    def bound(self, target: str, why: str, /, **sources: Source) -> Callable[[Function], Step]:
        """Returns the least and the most that the cells can be, whatever the data; NaN for no limit."""

        def declare(function: Function) -> Step:
            self.bounds.append(Recipe(Step(function, sources), (target, target), CONSISTENCY, why, "", True))
            return self.bounds[-1].step

        return declare

    def no_band(self, target: str, reason: str) -> None:
        """Says, in a sentence, why the simulation is no test of these cells."""
        _enter(self.without_bands, target, reason)


def _enter(register: dict[str, Any], name: str, item: Any) -> Any:
    if name in register:
        raise ValueError(f'"{name}" is declared twice')
    register[name] = item
    return item
