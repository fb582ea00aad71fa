"""Models, sums over time and single intervals, through their keywords."""
import numpy as np
import pytest
from conftest import AT, ENERGIES, EXAMPLES, PERIOD, TARGET, WEIGHTS, limits, limits_from_command, truth

import spectral_kernels as sk


@pytest.mark.parametrize("keywords, words", [
    ({"support": [(0.3, 0.4), (0.7, np.inf)]}, ["--support", "0.3:0.4,0.7:inf"]),
    ({"support": [0.35, (0.5, np.inf)]}, ["--support", "0.35,0.5:inf"]),
    ({"oscillating": -1, "oscillating_support": (1, 3)}, ["--oscillating", "-1", "--oscillating-support", "1:3"]),
    ({"thermal": "boson"}, ["--thermal", "boson"]),
    ({"assume": "rho[1] <= 3"}, ["--assume", "rho[1] <= 3"]),
    ({"assume": ["rho[1] <= 3", "rho[w] >= 1"]}, ["--assume", "rho[1] <= 3", "--assume", "rho[w] >= 1"]),
    ({"interval": "single"}, ["--interval", "single"]),
])
def test_a_model_is_that_of_the_commands_words(keywords, words):
    path = EXAMPLES / "samples.txt"
    expected = limits_from_command(path, "--period", 24, "--target", TARGET, "--at", "0.35,0.8,1.5", *words)
    data = sk.read(path, period=24, first_time=0, **keywords)
    assert limits(data) == expected != limits(sk.read(path, period=24, first_time=0))
    data.bound(TARGET, at=AT).save("result.json")
    assert "proved again" in sk.verify("result.json").text


def test_errors_may_be_an_array_or_one_number():
    _, frequency, real, imaginary, *errors = np.loadtxt(EXAMPLES / "matsubara.dat").T
    model = {"thermal": "fermion", "assume": "rho[1] = 1", "frequencies": 12, "errors": "sigma"}
    values = {"frequency": frequency, "re": real, "im": imaginary}
    columns = {"frequency": 2, "re": 3, "im": 4, "re_error": 5, "im_error": 6}
    expected = limits(sk.read(EXAMPLES / "matsubara.dat", columns=columns, **model))
    assert limits(sk.from_columns(values, error_file=np.transpose(errors), **model)) == expected
    constant = sk.from_columns({**values, "error": np.full(len(real), 1e-3)}, **model)
    assert limits(sk.from_columns(values, error=1e-3, **model)) == limits(constant) != expected


def test_a_sum_over_time_holds_its_closed_form(data):
    scan = data.bound(weight="t", support=(0.3, np.inf))
    decay = np.exp(-ENERGIES)
    assert scan.lower[0] < WEIGHTS @ (decay / (1 - decay) ** 2) < scan.upper[0] < 1.2 * scan.lower[0]


def test_an_observable_is_that_of_the_commands_words():
    path, words = EXAMPLES / "vector.txt", "--period 48 --inverse-spacing 1.5 --support 0.28:inf --observable amu-ld"
    data = sk.read(path, period=48, inverse_spacing=1.5, support=(0.28, np.inf))
    scan = data.bound(observable="amu-ld")
    assert [scan.lower.tolist(), scan.upper.tolist()] == limits_from_command(path, *words.split())
    assert 0 < scan.lower[0] < scan.upper[0] < np.inf


def test_single_intervals_give_their_statistics_as_arrays(samples):
    scan = sk.read(samples, period=PERIOD, first_time=0, interval="single").bound(TARGET, at=AT)
    assert all(scan.lower < scan.lower_mean) and all(scan.upper_mean < scan.upper) and all(scan.upper_tau_int >= 0.5)
    assert all(scan.lower < truth(AT)) and all(truth(AT) < scan.upper)
    errors = np.c_[scan.lower_error, scan.upper_error].ravel()
    assert np.sqrt(np.diag(scan.end_covariance)) == pytest.approx(errors, rel=1e-6)


def test_a_covariance_is_there_only_where_it_has_a_meaning(data):
    scan = data.bound(TARGET, at=AT, method="hlt", tune="symmetric")
    ratios = scan.upper_propagated / np.sqrt(np.diag(scan.estimate_covariance))
    assert ratios == pytest.approx(ratios[0])
    with pytest.raises(ValueError, match='interval="single"'):
        scan.end_covariance


def test_single_intervals_have_a_covariance_of_estimates_too(data):
    scan = data.bound(TARGET, at=AT, method="hlt", tune="symmetric", interval="single")
    assert scan.upper_propagated / np.sqrt(np.diag(scan.estimate_covariance)) == pytest.approx([2.1] * 3, abs=0.14)


def test_a_premise_is_shown_once(data):
    assert repr(data.bound(TARGET, at=AT, assume="rho[1] <= 9")).count("rho[1] <= 9") == 1
