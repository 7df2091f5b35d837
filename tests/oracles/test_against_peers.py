"""recred's estimates against those of glum, glmmTMB and actuar, which regenerate.py stores in answers.json.

Each tolerance is relative. It allows for where the peer's optimiser stops, and for nothing else.
"""

import json
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from oracles import tables
from projects import PUBLIC_DATA

import recred

ANSWERS = json.loads((Path(__file__).parent / "answers.json").read_text())
GLUM, GLMMTMB, ACTUAR = 1e-6, 1e-4, 1e-10
FACTORS = {
    "sant": ["territory", "use"],
    "tomberlin": ["territory", "use"],
    "british": ["Age", "Vehicle_Use"],
    "swedish": tables.SWEDISH_FACTORS,
    "french": tables.FRENCH_FACTORS,
    "panel": tables.PANEL_FACTORS,
}

pytestmark = pytest.mark.filterwarnings("ignore::recred.FitWarning")


def load(name):
    if name in ("sant", "tomberlin"):
        return getattr(tables, name)()
    try:
        return getattr(tables.Public(PUBLIC_DATA), name)()
    except FileNotFoundError as error:
        pytest.skip(f"the public data is not distributed, and {error.filename} is absent")


def assert_same(ours, theirs, tolerance):
    assert_allclose(tables.thinned(np.asarray(ours)), theirs, rtol=tolerance)


@pytest.mark.parametrize("method", ["balance", "additive", "least-squares"])
@pytest.mark.parametrize(
    ("name", "amount", "weight"),
    [("sant", "loss", "exposure"), ("british", "cost", "Claim_Count"), ("swedish", "Payment", "Insured")],
)
def test_a_tariff_is_the_generalised_linear_model_of_glum(name, amount, weight, method):
    """Balance is Poisson with a log link; the other two are normal, with the identity and the log link."""
    table = load(name)
    fit = recred.fit_tariff(
        table, by=FACTORS[name], response=amount, weight=weight, total=True, method=method
    )
    assert_same(fit.predict(table)["fitted"], ANSWERS[f"{name}/{method}"]["rates"], GLUM)


def test_model_one_is_glums_except_that_a_level_with_no_claims_gets_exactly_zero():
    """The likelihood is greatest at a rate of zero. glum works on its logarithm, and stops on the way."""
    table, peer = load("french"), ANSWERS["french/I"]
    fit = recred.fit_frequency(table, by=FACTORS["french"], claims="ClaimNb", exposure="Exposure", model="I")
    rates = fit.predict(table)["fitted"]
    assert_same(rates, peer["rates"], GLUM)
    claim_free = table.groupby("DrivAge")["ClaimNb"].transform("sum") == 0
    assert claim_free.any() and (rates[claim_free] == 0).all()
    assert 0 < max(peer["claim_free_rates"]) < 1e-4


@pytest.mark.parametrize(
    ("name", "claims", "exposure", "model"),
    [
        ("tomberlin", "accidents", "drivers", "II"),
        ("swedish", "Claims", "Insured", "II"),
        ("panel", "NbClaim", "Expo", "III"),
    ],
)
def test_empirical_bayes_is_glmmtmbs_restricted_likelihood(name, claims, exposure, model):
    peer = ANSWERS[f"{name}/{model}"]
    fit = recred.fit_frequency(load(name), by=FACTORS[name], claims=claims, exposure=exposure, model=model)
    assert_allclose(fit.cell_variance, peer["variances"]["cell"], rtol=GLMMTMB)
    assert_allclose(fit.individual_variance, peer["variances"].get("individual", 0), rtol=GLMMTMB)
    assert_allclose(fit.parameters.log_likelihood, peer["log_likelihood"], rtol=1e-9)
    assert_same(fit.to_frame()["fitted"], peer["rates"], GLMMTMB)


def test_glmmtmbs_default_has_a_smaller_variance_and_at_that_variance_nearly_our_rates():
    """Without REML it maximises over the main effects, and so makes no allowance for having fitted them."""
    table, peer = load("swedish"), ANSWERS["swedish/II/ML"]
    columns = {"by": FACTORS["swedish"], "claims": "Claims", "exposure": "Insured"}
    assert peer["variances"]["cell"] < 0.99 * recred.fit_frequency(table, **columns).cell_variance
    held = recred.fit_frequency(table, **columns, cell_variance=peer["variances"]["cell"])
    assert_same(held.to_frame()["fitted"], peer["rates"], 1e-2)


@pytest.mark.parametrize(
    ("name", "unit", "response", "weight"),
    [
        ("sant", "use", "rate", "exposure"),
        ("hachemeister", "state", "avg_claim", "claims"),
        ("workers", "CL", "rate", "PR"),
    ],
)
def test_regression_with_no_regressors_is_actuars_buhlmann_straub(name, unit, response, weight):
    peer = ANSWERS[f"{name}/flat"]
    fit = recred.fit_regression(load(name), unit=unit, response=response, weight=weight)
    assert_same([fit.between_variance, fit.within_variance], peer["variances"], ACTUAR)
    assert_allclose(fit.coefficients["coefficient"], peer["collective"], rtol=ACTUAR)
    assert_same(fit.to_frame()["fitted"], peer["premiums"], ACTUAR)


def fit_injuries(table, **options):
    return recred.fit_regression(table, unit="industry", response="rate", weight="employees", **options)


@pytest.mark.parametrize("options", [{"averaging": "pooled"}, {"model": "norberg"}], ids=["sundt", "norberg"])
def test_a_hierarchy_with_no_regressors_is_actuars_with_ohlssons_estimators(options):
    peer, fit = ANSWERS["injuries/Ohlsson"], fit_injuries(load("injuries"), group="main_ctn", **options)
    variances = [fit.parameters.group_variance, fit.between_variance, fit.within_variance]
    assert_same(variances, peer["variances"], ACTUAR)
    assert_allclose(fit.coefficients["coefficient"], peer["collective"], rtol=ACTUAR)
    assert_same(fit.to_frame()["fitted"], peer["premiums"], ACTUAR)


def test_the_two_defaults_differ_only_in_how_they_average_the_groups_variances():
    """Sundt weights each group's estimate by its volume. actuar cuts each at zero and takes a plain mean."""
    table = load("injuries")
    fit = fit_injuries(table, group="main_ctn")
    groups = [rows for _, rows in table.groupby("main_ctn")]
    own = [fit_injuries(rows, within_variance=fit.within_variance).parameters for rows in groups]
    _, between, within = ANSWERS["injuries/Buhlmann-Gisler"]["variances"]
    assert_allclose(fit.within_variance, within, rtol=ACTUAR)
    assert_allclose(np.mean([each.between_variance for each in own]), between, rtol=ACTUAR)
    volumes = [rows["employees"].sum() for rows in groups]
    by_volume = np.average([each.raw_between_variance for each in own], weights=volumes)
    assert_allclose(fit.between_variance, by_volume, rtol=ACTUAR)
    assert fit.between_variance != pytest.approx(between, rel=0.01)
