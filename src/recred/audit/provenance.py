"""The record of what made the results."""

from msgspec import Struct


class Stamp(Struct, frozen=True):
    """One job, and the SHA-256 of each file that it read and wrote, taken as it ran."""

    rule: str
    subject: str
    inputs: dict[str, str]
    outputs: dict[str, str]


class Provenance(Struct, frozen=True):
    versions: dict[str, str]
    seed: int
    papers: list[str]
    left_out: list[str]  # papers in data/raw that config.yaml did not select
    jobs: list[Stamp]
    format: int = 1
