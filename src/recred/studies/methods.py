"""The methods by name. The command line and the Snakefile import this, so it loads only their options."""

from recred.studies.fits.frequency_options import FrequencyOptions
from recred.studies.fits.merit_options import MeritOptions
from recred.studies.fits.multidim_options import MultidimOptions
from recred.studies.fits.regression_options import RegressionOptions
from recred.studies.fits.tariff_options import TariffOptions
from recred.studies.options import Options

METHODS: dict[str, type[Options]] = {
    kind.NAME: kind
    for kind in (TariffOptions, FrequencyOptions, RegressionOptions, MultidimOptions, MeritOptions)
}
