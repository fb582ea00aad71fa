"""HLT against its closed forms in high precision, with W = A[g]/A[0] + λB[g] as in arXiv:2212.08467."""
import csv
import io
import json

import mpmath as mp
import numpy as np
import pytest

from conftest import ENERGIES, WEIGHTS, command

TIMES = range(1, 25)
LOW, CENTER, WIDTH = 0.25, 0.8, 0.3
VALUES = np.exp(-np.outer(TIMES, ENERGIES)) @ WEIGHTS
ERRORS = 1e-3 * VALUES * np.exp(0.1 * np.array(TIMES))
COVARIANCE = np.outer(ERRORS, ERRORS) * 0.5 ** np.abs(np.subtract.outer(TIMES, TIMES))


@pytest.fixture(autouse=True)
def sixty_digits():
    with mp.workdps(60):
        yield


def tilted(rate, width):
    """The integral from LOW of exp(rate ω) times the normalised Gaussian."""
    width = mp.mpf(width)
    peak = CENTER + rate * width**2
    return mp.exp(rate * CENTER + (rate * width) ** 2 / 2) * mp.erfc((LOW - peak) / (mp.sqrt(2) * width)) / 2


class Functional:
    def __init__(self, alpha):
        alpha = mp.mpf(alpha)
        self.gram = mp.matrix([[mp.exp((alpha - s - t) * LOW) / (s + t - alpha) for s in TIMES] for t in TIMES])
        self.overlaps = mp.matrix([tilted(alpha - t, WIDTH) for t in TIMES])
        self.square = tilted(alpha, WIDTH / mp.sqrt(2)) / (2 * mp.sqrt(mp.pi) * WIDTH)
        self.noise = mp.matrix(COVARIANCE.tolist()) / mp.mpf(VALUES[0]) ** 2

    def weights(self, xi):
        return mp.lu_solve(self.gram + xi * self.noise, self.overlaps)

    def misfit(self, g):
        return 1 + (g.T * (self.gram * g - 2 * self.overlaps))[0] / self.square

    def variance(self, g):
        return (g.T * self.noise * g)[0]

    def balanced(self, balance):
        def excess(log_xi):
            g = self.weights(mp.exp(log_xi))
            return mp.log(self.misfit(g) / self.variance(g) / balance)

        return self.weights(mp.exp(mp.findroot(excess, (-8, 12), solver="anderson", tol=1e-20)))


def hlt(*options):
    np.savetxt("mean.csv", np.column_stack([TIMES, VALUES]), delimiter=",", header="t,value", comments="")
    np.savetxt("mean.cov", COVARIANCE)
    return command("bound", "mean.csv", "--covariance", "mean.cov", "--support", f"{LOW}:inf", "--method", "hlt",
                   "--target", f"gaussian({CENTER},{WIDTH})", *options)


@pytest.mark.parametrize("alpha", [-1, 0, 0.5, 1.99])
@pytest.mark.parametrize("xi", [1e-3, 10])
def test_the_coefficients_solve_the_closed_form(alpha, xi):
    found = json.loads(hlt("--alpha", alpha, "--regulator", xi, "--format", "json"))["rows"][0]["upper"]["weights"]
    exact = np.array(Functional(alpha).weights(xi).tolist(), dtype=float).ravel()
    assert found == pytest.approx(exact, abs=1e-7 * np.abs(exact).max())


@pytest.mark.parametrize("alpha", [0, 1.99])
def test_the_stability_analysis_follows_the_papers(alpha):
    [row] = csv.DictReader(io.StringIO(hlt("--alpha", alpha, "--tune", "stability", "--format", "csv")))
    functional = Functional(alpha)
    quoted, compared = functional.balanced(10), functional.balanced(1)
    shift = abs(mp.fdot(quoted - compared, VALUES.tolist()))
    pull = shift / (VALUES[0] * mp.sqrt(functional.variance(compared)))
    exact = {
        "upper_estimate": mp.fdot(quoted, VALUES.tolist()),
        "statistical": VALUES[0] * mp.sqrt(functional.variance(quoted)),
        "systematic": shift * mp.erf(pull / mp.sqrt(2)),
        "distance": mp.sqrt(Functional(0).misfit(quoted)),
        "balance": 10,
    }
    assert [float(row[name]) for name in exact] == pytest.approx([float(value) for value in exact.values()], rel=1e-5)


def test_the_second_checker_accepts_the_result():
    from spectral_kernels import audit

    hlt("--alpha", 1.99, "--tune", "stability", "--output", "result.json")
    assert audit.audit("result.json") == 0
