import re
import sys
from pathlib import Path

from recred.errors import RecredError
from recred.pipeline import sources
from recred.pipeline.settings import SCHEMA, checked_settings

ROOT = Path(workflow.current_basedir.get_path_or_uri(secret_free=True)).parents[1]
if ROOT.resolve() == Path.cwd().resolve():
    ROOT = Path()  # so that moving the project's folder reruns nothing

try:
    SETTINGS = checked_settings(config, ROOT / SCHEMA)
except RecredError as error:
    print(f"error: {error}", file=sys.stderr)
    sys.exit(2)

PAPERS = SETTINGS["papers"]
# Each kind of study adds its summaries, and the stamps of its jobs, for the report to take in.
STUDY_SUMMARIES = []
STUDY_STAMPS = []


wildcard_constraints:
    paper="|".join(map(re.escape, PAPERS)) or "none",


def code(rule, *more):
    """A rule's script, any more source files, and every module of recred that they import."""
    return sources.with_imports(ROOT / "scripts" / f"{rule}.py", *more)


def paper_code(rule):
    return lambda wildcards: code(rule, *sources.book_of(wildcards.paper))


def paper_data(wildcards):
    return sources.data_of(wildcards.paper)


def withheld(wildcards):
    return SETTINGS["withheld"].get(wildcards.paper, {})


def withheld_files(wildcards):
    return [Path(file) for file in withheld(wildcards).values()]


def contents(*lists):
    """A parameter that changes with the contents of these files; each list may be a function of wildcards."""
    return lambda wildcards: sources.fingerprint(
        file for files in lists for file in (files(wildcards) if callable(files) else files)
    )


def stamps(rule):
    return expand("results/{paper}/stamps/{rule}.json", paper=PAPERS, rule=rule)
