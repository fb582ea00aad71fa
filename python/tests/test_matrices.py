import sys
import types

import numpy as np

import spectral_kernels as sk

ENERGIES, OVERLAPS = np.array([0.4, 0.9]), np.array([[1.0, 0.8], [0.5, -0.7]])
EXACT = np.einsum("tk,ik,jk->tij", np.exp(-np.outer(range(1, 5), ENERGIES)), OVERLAPS, OVERLAPS)
SAMPLES = EXACT + 0.05 * np.random.default_rng(1).normal(size=(200, *EXACT.shape)) * EXACT[:, :1, :1]
READING = {"matrix": True, "first_time": 1, "support": "0.2:inf"}


def ends(data, **part):
    scan = data.bound("laplace(2.5)", **part)
    return [scan.lower[0], scan.upper[0]]


def test_an_element_and_a_projection_hold_the_truth():
    data = sk.from_samples(SAMPLES, axes="sample,time,row,column", **READING)
    truth = OVERLAPS * np.exp(-2.5 * ENERGIES) @ OVERLAPS.T
    for part, value in [({"element": (0, 1)}, truth[0, 1]), ({"project": [1, -2]}, np.dot([1, -2], truth) @ [1, -2])]:
        lower, upper = ends(data, **part)
        assert value - 0.05 < lower < value < upper < value + 0.05


def test_a_dictionary_of_elements_and_gvars_give_the_bounds_of_the_array(monkeypatch):
    expected = ends(sk.read(SAMPLES, chi2=30, **READING), element=(0, 1))
    elements = {f"C.{'lg'[i]}{'lg'[j]}": SAMPLES[:, :, i, j] for i in range(2) for j in range(2)}
    assert ends(sk.read(elements, tag="C.{}{}", operators=["l", "g"], chi2=30, **READING), element=(0, 1)) == expected

    covariance = np.cov(SAMPLES.reshape(len(SAMPLES), -1).T) / len(SAMPLES)
    monkeypatch.setitem(sys.modules, "gvar", types.SimpleNamespace(evalcov=lambda entries: covariance))
    gvar = type("GVar", (types.SimpleNamespace,), {"__module__": "gvar"})
    gvars = np.vectorize(lambda mean: gvar(mean=mean), otypes=[object])(SAMPLES.mean(axis=0))
    np.testing.assert_allclose(ends(sk.read(gvars, chi2=30, **READING), element=(0, 1)), expected, rtol=1e-4)
