"""Proved bounds on smeared spectral functions.

    data = spectral_kernels.read("pion.txt", period=64, times=range(2, 33))
    scan = data.bound("gaussian(x,0.1)", at=[0.4, 1.0])
    scan.at, scan.lower, scan.upper

Keywords are the options of the command `kernels`, with _ for -. `options("bound")` lists them.
"""
from ._commands import demo, explain, map, options, verify
from ._data import Data, from_columns, from_mean, from_samples, read
from ._errors import KernelsWarning, NoSpectrumFits, Rejected
from ._results import Fit, Report, Scan, Table
from ._study import study

__all__ = [
    "Data", "Fit", "KernelsWarning", "NoSpectrumFits", "Rejected", "Report", "Scan", "Table",
    "demo", "explain", "from_columns", "from_mean", "from_samples", "map", "options", "read", "study", "verify",
]
