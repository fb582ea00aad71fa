import csv
import io

import numpy as np
import pytest
from conftest import AT, EXAMPLES, PERIOD, TARGET, command, limits_from_command, truth

import spectral_kernels as sk

READING = {"period": PERIOD, "first_time": 0}


@pytest.fixture
def pair(samples):
    other = 0.5 * samples * (1 + 0.02 * np.random.default_rng(4).normal(size=samples.shape))
    return {"V": sk.from_samples(samples, **READING), "A": sk.from_samples(other, support=(0.3, np.inf), **READING)}


def test_a_difference_holds_the_truth_and_its_result_verifies(pair):
    both = sk.study(pair, ensembles={"V": "a09", "A": "a09"})
    scan = both.bound(quantity=f"V[{TARGET}] - A[{TARGET}]", at=AT, interval="single")
    assert np.all((scan.lower < truth(AT) / 2) & (truth(AT) / 2 < scan.upper))
    assert "V and A share the configurations of a09" in scan.text and "unless ω ≥ 0.3" in scan.text
    scan.save("result.json")
    sk.verify("result.json")


def test_a_ratio_has_its_denominator(pair):
    scan = sk.study(pair, ensembles="a09", quantity="A / V").bound("laplace(3,24)")
    assert 0.49 < scan.lower[0] < 0.5 < scan.upper[0] < 0.51
    assert 0 < scan.denominator_lower[0] < scan.denominator_upper[0]


def test_a_study_file_gives_the_commands_limits():
    scan = sk.read(EXAMPLES / "v-a.toml").bound(at=[0.6])
    assert [scan.lower.tolist(), scan.upper.tolist()] == limits_from_command(EXAMPLES / "v-a.toml", "--at", 0.6)


def test_a_continuum_limit_from_arrays_is_that_of_the_file():
    sets = {name: {"rho": sk.from_samples(np.loadtxt(EXAMPLES / f"{name}.txt"), first_time=1, interval="single",
                                          inverse_spacing=inverse, support=(0.28, np.inf))}
            for name, inverse in [("coarse", 1.3), ("medium", 1.8), ("fine", 2.4)]}
    scan = sk.study(sets, continuum=["a^2"]).bound(observable="amu-window")
    row = next(csv.DictReader(io.StringIO(command("bound", EXAMPLES / "window.toml", "--format", "csv"))))
    assert [scan.lower[0], scan.upper[0]] == [float(row["lower"]), float(row["upper"])]
    assert scan.ensembles == list(sets)
    assert scan.ensemble_upper.tolist() == [[float(row[f"upper_{name}"]) for name in sets]]
    assert np.all(scan.ensemble_lower < scan.ensemble_upper)
    assert np.allclose(scan.weights @ np.c_[np.ones(3), np.array([1.3, 1.8, 2.4]) ** -2], [[1, 0]])


@pytest.mark.parametrize("ensembles", [None, {"V": "a09"}, ["a09", "a09"]])
def test_ensembles_are_never_guessed(pair, ensembles):
    with pytest.raises(ValueError, match="a label for each"):
        sk.study(pair, ensembles=ensembles)


def test_sets_that_do_not_go_together_are_refused(pair, samples):
    with pytest.raises(ValueError, match="V has 120 samples where A has 100"):
        sk.study({**pair, "A": sk.from_samples(samples[:100], **READING)}, ensembles="a09")
    with pytest.raises(ValueError, match="different confidence"):
        sk.study({**pair, "A": sk.from_samples(samples, confidence=0.9, **READING)}, ensembles="a09")
    with pytest.raises(ValueError, match="Make data of it first"):
        sk.study({**pair, "A": samples}, ensembles="a09")
    with pytest.raises(ValueError, match="no continuum limit"):
        pair["V"].bound(TARGET, at=AT).weights


@pytest.mark.parametrize("chain, label, cause", [("e", "two", "not independent"), ("f", "one", "different chains")])
def test_labels_cannot_contradict_the_chains_of_obs(samples, chain, label, cause):
    pe = pytest.importorskip("pyerrors")
    vector, axial = (sk.read([pe.Obs([factor * column], [name]) for column in samples.T], **READING)
                     for factor, name in [(1, "e"), (2, chain)])
    with pytest.raises(ValueError, match=cause):
        sk.study({"V": vector, "A": axial}, ensembles={"V": "one", "A": label})


def test_an_element_in_a_quantity_needs_the_whole_matrix():
    noise = np.random.default_rng(1).normal(scale=0.01, size=(50, 1, 2, 2))
    matrix = np.array([[2, 0.5], [0.5, 1]]) + noise + noise.swapaxes(2, 3)
    reading, quantity = {"first_time": 1, "element": (1, 1)}, "rho(0,0)[laplace(1)]"
    with pytest.raises(ValueError, match="Add matrix=True"):
        sk.read(matrix, **reading).bound(quantity=quantity)
    scan = sk.read(matrix, matrix=True, **reading).bound(quantity=quantity)
    assert scan.lower < 2 < scan.upper
