rule check_tables:
    """Read a paper's folder, and refuse any table that is malformed."""
    input:
        data=paper_data,
    output:
        ledger="results/{paper}/ledger.json",
        stamp="results/{paper}/stamps/check_tables.json",
    log:
        "logs/check_tables/{paper}.log",
    conda:
        "../../environment.yml"
    threads: 1
    resources:
        mem_mb=250,
        runtime=5,
    params:
        contents=contents(paper_data, code("check_tables")),
    script:
        "../../scripts/check_tables.py"


rule fit_models:
    """Run the paper's recipes in both readings, with rounding intervals."""
    input:
        ledger=rules.check_tables.output.ledger,
        withheld=withheld_files,
        book=paper_book,
    output:
        computed="results/{paper}/computed.json",
        charts="results/{paper}/charts.json",
        models=directory("results/{paper}/models"),
        stamp="results/{paper}/stamps/fit_models.json",
    log:
        "logs/fit_models/{paper}.log",
    priority: 1
    conda:
        "../../environment.yml"
    threads: 1
    resources:
        mem_mb=1000,
        runtime=15,
    params:
        seed=SETTINGS["seed"],
        withheld=withheld,
        contents=contents(withheld_files, paper_code("fit_models")),
    script:
        "../../scripts/fit_models.py"


rule regenerate_exhibits:
    """Write the paper's tables and draw its figures."""
    input:
        ledger=rules.check_tables.output.ledger,
        computed=rules.fit_models.output.computed,
        charts=rules.fit_models.output.charts,
    output:
        tables=report(
            directory("results/{paper}/tables"),
            patterns=["{name}.csv"],
            category="{paper}",
        ),
        figures=directory("results/{paper}/figures"),
        stamp="results/{paper}/stamps/regenerate_exhibits.json",
    log:
        "logs/regenerate_exhibits/{paper}.log",
    conda:
        "../../environment.yml"
    threads: 1
    resources:
        mem_mb=500,
        runtime=5,
    params:
        contents=contents(code("regenerate_exhibits")),
    script:
        "../../scripts/regenerate_exhibits.py"


rule compare_numbers:
    """Judge every printed number and claim, and diagnose what differs."""
    input:
        ledger=rules.check_tables.output.ledger,
        computed=rules.fit_models.output.computed,
        withheld=withheld_files,
        book=paper_book,
    output:
        audit="results/{paper}/audit.json",
        stamp="results/{paper}/stamps/compare_numbers.json",
    log:
        "logs/compare_numbers/{paper}.log",
    priority: 1
    conda:
        "../../environment.yml"
    threads: 1
    resources:
        mem_mb=1000,
        runtime=15,
    params:
        seed=SETTINGS["seed"],
        withheld=withheld,
        contents=contents(paper_code("compare_numbers")),
    script:
        "../../scripts/compare_numbers.py"
