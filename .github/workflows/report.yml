name: report

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  report:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
          cache: pip
          cache-dependency-path: requirements/default.txt
      - name: Regenerate the report
        id: regenerate
        run: ./run snakemake --cores 4
      - name: Show the summary
        run: cat report/summary.md >> "$GITHUB_STEP_SUMMARY"
      - name: Hold the results against the baseline
        run: ./run recred check --junit report/junit.xml
      - name: Check that the committed summary is current
        run: git diff --exit-code -- report/summary.md codecheck.yml
      - name: Upload the report, also when the gate failed
        if: ${{ !cancelled() && steps.regenerate.outcome == 'success' }}
        uses: actions/upload-artifact@v4
        with:
          name: report
          path: |
            report/
            results/

  checks:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
          cache: pip
          cache-dependency-path: requirements/default.txt
      - run: .ci/run
