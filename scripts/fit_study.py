from pathlib import Path
from typing import Any

from recred.pipeline.job import run_job
from recred.pipeline.study_fitting import fit_study


def main(job: Any) -> None:
    folder, summary = Path(job.output.fit), Path(job.output.summary)
    run_job(job, lambda: fit_study(job.wildcards.study, job.params.entry, folder, summary))


if __name__ == "__main__":
    main(globals()["snakemake"])
