import csv
import io

import numpy as np
import pytest

import spectral_kernels as sk
from conftest import EXAMPLES, PERIOD, command

SAMPLES = EXAMPLES / "samples.txt"


def test_a_plan_is_that_of_the_command_and_says_what_it_is():
    plan = sk.read(SAMPLES, period=PERIOD).plan("gaussian", at=[0.8], factor=4)
    words = ["--period", PERIOD, "--target", "gaussian", "--at", 0.8, "--factor", 4, "--format", "csv"]
    [row] = csv.DictReader(io.StringIO(command("plan", SAMPLES, *words)))
    assert plan.width.tolist() == pytest.approx([float(row["width"])])
    assert "forecast, not a bound" in repr(plan)


def test_the_best_fit_has_the_best_chi2():
    times = np.arange(1, 9)
    values = np.exp(-0.5 * times) * (1 + 1e-3 * (-1.0) ** times)
    fit = sk.from_mean(times, values, np.diag((1e-3 * values) ** 2)).check()
    [(energies, weights)] = fit.spectra
    pulls = (np.exp(-np.outer(times, energies)) @ weights - values) / (1e-3 * values)
    assert pulls @ pulls == pytest.approx(fit.best_chi2, rel=1e-3)
