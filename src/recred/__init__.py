"""Five papers on insurance credibility, replicated number by number, and their methods for your own data.

The names below load on first use, so that importing the package costs nothing.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .errors import ConvergenceError, InputError, OutputError, RecredError
    from .intake.options import ReadOptions
    from .studies.api import fit_frequency, fit_merit, fit_multidim, fit_regression, fit_tariff, load, sample
    from .studies.fit import Fit
    from .studies.fits.frequency import FrequencyFit
    from .studies.fits.merit import MeritFit
    from .studies.fits.multidim import MultidimFit
    from .studies.fits.regression import RegressionFit
    from .studies.fits.tariff import TariffFit
    from .studies.parameters import FitWarning, Parameters
else:

    def __getattr__(name):
        if name not in __all__:
            raise AttributeError(f"module 'recred' has no attribute '{name}'")
        homes = {"ReadOptions": "intake.options", "FitWarning": "studies.parameters"}
        home = "errors" if name.endswith("Error") else homes.get(name, "studies.api")
        return getattr(import_module(f"recred.{home}"), name)

    def __dir__():
        return __all__


__all__ = [
    "ConvergenceError",
    "Fit",
    "FitWarning",
    "FrequencyFit",
    "InputError",
    "MeritFit",
    "MultidimFit",
    "OutputError",
    "Parameters",
    "ReadOptions",
    "RecredError",
    "RegressionFit",
    "TariffFit",
    "fit_frequency",
    "fit_merit",
    "fit_multidim",
    "fit_regression",
    "fit_tariff",
    "load",
    "sample",
]
