"""The schemas of paper.yaml and claims.yaml, checked on load."""

from pathlib import Path
from typing import Annotated, Literal, TypeVar

import msgspec
import yaml
from msgspec import Meta, Struct

from recred.errors import InputError
from recred.ledger.text import read_text

FORMAT = 1
LABEL = r"[A-Za-z0-9][A-Za-z0-9_.+-]*"
Label = Annotated[str, Meta(pattern=f"^{LABEL}$")]
T = TypeVar("T")


class Strict(Struct, frozen=True, forbid_unknown_fields=True):
    pass


class ExhibitEntry(Strict, frozen=True):
    """A table, a figure, or the numbers of the prose. Selections here are `rows/columns`."""

    title: str
    layout: Literal["grid", "list", "figure"] = "grid"
    inputs: list[str] = []  # data that nothing printed can check
    exact: list[str] = []  # counts and the like, which were never rounded
    unpublished: dict[str, str] = {}  # selection -> the withheld data that it needs
    labels: dict[str, str] = {}  # row or column -> its heading
    note: str = ""
    reconstructed: bool = False  # for a figure that is drawn from reconstructed data


class WithheldEntry(Strict, frozen=True):
    """A data set that the paper used and did not publish, and the columns that a file of it must have."""

    about: str
    labels: dict[str, str]  # column of text -> what it holds
    numbers: dict[str, str]


class PaperEntry(Strict, frozen=True):
    format: int
    short: str
    title: str
    authors: list[str]
    year: int
    venue: str
    summary: str
    availability: str
    exhibits: dict[Label, ExhibitEntry]
    withheld: dict[Label, WithheldEntry] = {}
    topic: str = ""  # a few plain words, for the report's first screen


class ClaimEntry(Strict, frozen=True):
    id: Label
    section: str
    claim: str
    headline: bool = False
    not_checkable: str = ""  # why, for a claim that can have no check


class ClaimsEntry(Strict, frozen=True):
    format: int
    claims: list[ClaimEntry]


def read_yaml(path: Path, schema: type[T]) -> T:
    """Every scalar is read as text and typed by the schema, so `010`, `NO` and `1e-6` stay as typed."""
    loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
    try:
        content = yaml.load(read_text(path), Loader=loader)
    except yaml.MarkedYAMLError as error:
        line = f", line {error.problem_mark.line + 1}" if error.problem_mark else ""
        raise InputError(f"{path}{line}: not valid YAML: {error.problem}") from error
    except yaml.YAMLError as error:
        raise InputError(f"{path}: not valid YAML: {error}") from error
    if isinstance(content, dict) and content.get("format", str(FORMAT)) != str(FORMAT):
        raise InputError(f"{path}: format {content['format']} is unknown; this recred reads format {FORMAT}")
    try:
        return msgspec.convert(content, schema, strict=False)
    except msgspec.ValidationError as error:
        raise InputError(f"{path}: {error}") from error
