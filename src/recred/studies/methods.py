"""What a user can ask of each method: one declaration for the command line, config.yaml and Python."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

from recred.errors import InputError
from recred.studies.declaration import about, flag, numbers_in
from recred.studies.options import Options, named

_BY = about("the rating factors", "A,B…")
_RESPONSE = about("a rate per unit of weight, such as the average claim; with --total, an amount")
_WEIGHT = about("the exposure or other volume behind each row; without it every row counts one")
_TOTAL = about("the response is an amount, such as the total cost, to be divided by the weight")
_CLAIMS = about("the number of claims")
_EXPOSURE = about("the exposure, such as policy-years; without it every row counts one")


@dataclass(frozen=True, kw_only=True)
class TariffOptions(Options):
    NAME = "tariff"
    PURPOSE = "a base rate and relativities for any rating factors (Sant 1979)"
    EXAMPLE = "sample:motor --by territory,class --response cost --total --weight exposure"

    by: Sequence[str] = field(metadata=_BY)
    response: str = field(metadata=_RESPONSE)
    weight: str | None = field(default=None, metadata=_WEIGHT)
    total: bool = field(default=False, metadata=_TOTAL)
    method: Literal["balance", "least-squares", "additive", "one-pass"] = field(
        default="balance",
        metadata=about(
            "balance makes each level's fitted total its actual one; least-squares multiplies too; "
            "additive adds; one-pass balances the first factor once against the others' one-way relativities"
        ),
    )

    @property
    def keys(self) -> tuple[str, ...]:
        return tuple(self.by)

    @property
    def volume(self) -> str | None:
        return self.weight

    @property
    def numbers(self) -> tuple[str, ...]:
        return named(self.response, self.weight)


@dataclass(frozen=True, kw_only=True)
class FrequencyOptions(Options):
    NAME = "frequency"
    PURPOSE = "claim frequencies with credibility for cells and individuals (Tomberlin 1985)"
    EXAMPLE = (
        "sample:drivers --by territory,class --claims claims --exposure exposure --model III --id driver "
        "--period year --holdout 2024"
    )

    by: Sequence[str] = field(metadata=_BY)
    claims: str = field(metadata=_CLAIMS)
    exposure: str | None = field(default=None, metadata=_EXPOSURE)
    model: Literal["0", "I", "II", "III"] = field(
        default="II",
        metadata=about(
            "0 is each cell's own rate; I multiplies relativities; II adds credibility for each cell, "
            "and III for each individual too"
        ),
    )
    id: str | None = field(
        default=None, metadata=about("the driver or policy; without it Model III takes each row for one")
    )
    quadrature: bool = field(
        default=False,
        metadata=about("Model III by adaptive quadrature: slower than the paper's approximation, but exact"),
    )
    nodes: int | None = field(default=None, metadata=about("how many nodes the quadrature has", "N"))
    cell_variance: float | None = field(
        default=None, metadata=about("hold the cells' variance at this value", "X")
    )
    individual_variance: float | None = field(
        default=None, metadata=about("hold the individuals' variance at this value", "X")
    )

    @property
    def keys(self) -> tuple[str, ...]:
        return named(self.id, *self.by)

    @property
    def volume(self) -> str | None:
        return self.exposure

    @property
    def numbers(self) -> tuple[str, ...]:
        return named(self.claims, self.exposure)

    def _check(self) -> None:
        for name in ("quadrature", "nodes", "individual_variance"):
            if name in self.chosen() and self.model != "III":
                raise InputError(f"{flag(name)} needs --model III")
        if self.cell_variance is not None and self.model in ("0", "I"):
            raise InputError("--cell-variance needs --model II or III")
        if self.model == "III" and self.holdout and self.id is None:
            raise InputError("--holdout with --model III needs --id, to find each individual's later rows")


@dataclass(frozen=True, kw_only=True)
class RegressionOptions(Options):
    NAME = "regression"
    PURPOSE = "credibility regression, flat or by group; with no regressors, Bühlmann-Straub (Sundt 1987)"
    EXAMPLE = (
        "sample:cars --unit model --response cost --total --weight exposure --regressors power,price "
        "--group make --model norberg"
    )

    unit: str = field(metadata=about("what is rated, such as a car model; it needs several rows"))
    response: str = field(metadata=_RESPONSE)
    weight: str | None = field(default=None, metadata=_WEIGHT)
    total: bool = field(default=False, metadata=_TOTAL)
    regressors: Sequence[str] = field(
        default=(), metadata=about("numbers that describe a unit, and so set its prior mean", "A,B…")
    )
    ratios: Sequence[str] = field(
        default=(), metadata=about("more regressors, each one column over another", "A/B…")
    )
    group: str | None = field(default=None, metadata=about("the tier above the unit, such as the make"))
    model: Literal["flat", "hierarchy", "norberg"] | None = field(
        default=None,
        metadata=about(
            "flat has one regression; hierarchy, the default with --group, has one for each group; "
            "norberg shares the slopes and shifts each group"
        ),
    )
    within: Literal["pooled", "equal"] = field(
        default="pooled",
        metadata=about("weight the units' own variances by their degrees of freedom, or equally"),
    )
    within_variance: float | None = field(
        default=None, metadata=about("take this within variance, so that one row a unit is enough", "X")
    )
    averaging: Literal["volume", "pooled"] = field(
        default="volume",
        metadata=about("average the groups' between variances as Sundt does, or as Ohlsson and actuar do"),
    )
    scale: str | None = field(
        default=None, metadata=about("a number with which a unit's variance grows, such as engine power")
    )
    assessment: str | None = field(
        default=None, metadata=about("an expert's rate for each unit, to count as experience in a flat model")
    )
    increasing: Sequence[str] = field(
        default=(), metadata=about("warn if the prior mean falls as one of these columns rises", "A,B…")
    )
    choose: int | None = field(
        default=None, metadata=about("also rank every set of up to N of the regressors and ratios", "N")
    )
    premium: str | None = field(
        default=None, metadata=about("the present premium: adds factors that keep its total, and classes")
    )
    classes: Sequence[str | float] = field(
        default=("30", "94", "1.04"),
        metadata=about("the lowest class, the highest, and the step in the factor", "LOW,HIGH,STEP"),
    )

    @property
    def variables(self) -> tuple[str, ...]:
        """The columns that the regressors are made of."""
        parts = (part for name in self.ratios for part in name.split("/"))
        return tuple(dict.fromkeys([*self.regressors, *parts]))

    @property
    def keys(self) -> tuple[str, ...]:
        return named(self.group, self.unit)

    @property
    def volume(self) -> str | None:
        return self.weight

    @property
    def numbers(self) -> tuple[str, ...]:
        shared = dict.fromkeys(named(self.weight, *self.variables, self.scale, self.assessment, self.premium))
        return (self.response, *shared)

    def _check(self) -> None:
        if self.group is None and self.model not in (None, "flat"):
            raise InputError(f"--model {self.model} needs --group")
        model = self.model or ("hierarchy" if self.group else "flat")
        if self.assessment and model != "flat":
            raise InputError("--assessment needs --model flat")
        if self.averaging != "volume" and model != "hierarchy":
            raise InputError("--averaging needs --group and --model hierarchy")
        for name in self.ratios:
            if name.count("/") != 1:
                raise InputError(f'--ratios: "{name}" is not one column over another, such as price/weight')
        for name in self.increasing:
            if name not in self.variables:
                raise InputError(f'--increasing: "{name}" is in neither --regressors nor --ratios')
        if self.choose is not None and (self.choose < 1 or not self.variables):
            raise InputError("--choose needs a number from 1 up, and --regressors or --ratios to choose from")
        self._needs("premium", "classes")
        if len(steps := numbers_in(self.classes, "--classes")) != 3 or steps[0] % 1 or steps[1] % 1:
            raise InputError("--classes needs two whole numbers and a step, such as 30,94,1.04")


@dataclass(frozen=True, kw_only=True)
class MultidimOptions(Options):
    NAME = "multidim"
    PURPOSE = "ratios of claim types, each informed by the others (Couret and Venter 2008)"
    EXAMPLE = (
        "sample:injuries --unit class --period year --base temporary --types fatal,permanent,partial "
        "--group hazard --holdout odd"
    )

    unit: str = field(metadata=about("what is rated, such as an occupational class"))
    period: str = field(metadata=about("each row's year or other period; a unit needs two or more"))
    base: str = field(metadata=about("the count of the common type of claim, to which the others relate"))
    types: Sequence[str] = field(metadata=about("the counts of the other types", "A,B…"))
    group: str | None = field(
        default=None, metadata=about("a group of like units, such as a hazard group; each is fitted apart")
    )
    severities: Sequence[str | float] = field(
        default=(),
        metadata=about("each type's mean cost over the base type's: adds its share of the loss", "X,Y…"),
    )
    parts: int = field(
        default=5, metadata=about("how many parts the hold-out's quintiles test cuts each group into", "N")
    )

    @property
    def keys(self) -> tuple[str, ...]:
        return named(self.group, self.unit)

    @property
    def numbers(self) -> tuple[str, ...]:
        return (self.base, *self.types)

    def _check(self) -> None:
        if "type" in self.keys:
            raise InputError('a column of labels cannot be called "type", as one of the result is; rename it')
        if len(numbers_in(self.severities, "--severities")) not in (0, len(self.types)):
            raise InputError(f"--severities needs {len(self.types)} numbers, one for each of --types")
        if not 2 <= self.parts <= 100:
            raise InputError(f"--parts must be from 2 to 100, not {self.parts}")
        self._needs("holdout", "parts")


@dataclass(frozen=True, kw_only=True)
class MeritOptions(Options):
    NAME = "merit"
    PURPOSE = "a merit rating plan: surcharges by points, and percentage credits (DuMouchel 1984)"
    EXAMPLE = (
        "sample:points --by class,territory --points points --claims claims --exposure exposure "
        "--claim-cost 4000 --cap 100"
    )

    by: Sequence[str] = field(metadata=_BY)
    points: str = field(metadata=about("the driver's points: zero or more, or -1 for one with a credit"))
    claims: str = field(metadata=_CLAIMS)
    exposure: str | None = field(default=None, metadata=_EXPOSURE)
    zero_point: Literal["indicated", "average"] = field(
        default="indicated",
        metadata=about(
            "what a driver with zero points pays; at the average rate, surcharges alone fund credits"
        ),
    )
    hidden_surcharge: float | None = field(
        default=None, metadata=about("or fix that at this much above the average, in the unit of --cap", "X")
    )
    no_lack_of_fit: bool = field(
        default=False, metadata=about("weight by Poisson variance alone, with none for the formula's misses")
    )
    claim_cost: float | None = field(
        default=None, metadata=about("the mean cost of a claim, to show the plan in money too", "X")
    )
    cap: float | None = field(
        default=None,
        metadata=about("the largest credit: in money with --claim-cost, and otherwise as a claim rate", "X"),
    )
    no_credit: Sequence[str] = field(
        default=(), metadata=about("levels that earn no credit, such as new drivers", "FACTOR=LEVEL,…")
    )
    manual_rate: str | None = field(
        default=None, metadata=about("the claim rate that each cell must collect, in place of its own")
    )

    @property
    def keys(self) -> tuple[str, ...]:
        return (*self.by, self.points)

    @property
    def volume(self) -> str | None:
        return self.exposure

    @property
    def numbers(self) -> tuple[str, ...]:
        return named(self.claims, self.exposure, self.manual_rate)

    def _check(self) -> None:
        if self.claim_cost is not None and self.claim_cost <= 0:
            raise InputError(f"--claim-cost must be above zero, not {self.claim_cost:g}")
        if self.hidden_surcharge is not None and self.zero_point != "indicated":
            raise InputError("--zero-point and --hidden-surcharge both fix the zero-point rate; give one")
        if self.cap is not None and self.cap < 0:
            raise InputError(f"--cap must be zero or more, not {self.cap:g}")
        for entry in self.no_credit:
            if "=" not in entry or entry.partition("=")[0] not in self.by:
                raise InputError(
                    f'--no-credit: "{entry}" is not a factor of --by, "=", and one of its levels'
                )


METHODS: dict[str, type[Options]] = {
    kind.NAME: kind
    for kind in (TariffOptions, FrequencyOptions, RegressionOptions, MultidimOptions, MeritOptions)
}
