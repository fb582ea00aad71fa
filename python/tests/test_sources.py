import shutil
import sys
import types
import warnings

import numpy as np
import pytest
from conftest import AT, ENERGIES, EXAMPLES, PERIOD, TARGET, WEIGHTS, limits, limits_from_command, truth

import spectral_kernels as sk

READING = {"period": PERIOD, "first_time": 0}


def assert_same(found, expected):
    np.testing.assert_allclose(found, expected, rtol=1e-5)


def test_an_array_gives_the_digits_of_its_file_and_holds_the_truth(samples, data):
    np.save("samples.npy", samples)
    lower, upper = limits(data)
    expected = limits_from_command("samples.npy", "--period", 24, "--target", TARGET, "--at", "0.35,0.8,1.5")
    assert [lower, upper] == expected
    assert all(lower < truth(AT)) and all(truth(AT) < upper)


@pytest.mark.parametrize("change, options", [
    (np.asfortranarray, {}),
    (np.ndarray.tolist, {}),
    (lambda array: array.astype(">f8"), {}),
    (lambda array: array + 0j, {}),
    (lambda array: array.T, {"axes": ["time", "sample"]}),
    (lambda array: {"pion": array}, {}),
    (lambda array: {"kaon": 2 * array, "pion": list(array)}, {"tag": "pion"}),
])
def test_the_form_of_an_array_changes_nothing(samples, data, change, options):
    assert limits(sk.read(change(samples), **READING, **options)) == limits(data)


def test_several_arrays_are_replicas(samples, data):
    assert_same(limits(sk.read(samples[:50], samples[50:], **READING)), limits(data))


def test_data_are_read_once(tmp_path, monkeypatch):
    shutil.copy(EXAMPLES / "samples.txt", "mine.txt")
    data = sk.read("mine.txt", period=24)
    before = limits(data)
    (tmp_path / "mine.txt").write_text("gone")
    monkeypatch.chdir("/")
    assert limits(data) == before


def test_a_later_change_to_an_array_does_not_reach_the_data(samples, data):
    before = limits(data, times=(2, 10))
    samples *= 2
    assert limits(data, times=(2, 10)) == before


def test_a_mean_with_its_covariance():
    t, values = np.loadtxt(EXAMPLES / "mean.csv", delimiter=",", skiprows=1).T
    covariance = np.loadtxt(EXAMPLES / "mean.cov")
    with pytest.raises(ValueError, match="must be a matrix"):
        sk.from_mean(t, values, np.diag(covariance))
    data = sk.from_mean(t, values, covariance)
    assert limits(data) == limits(sk.read(EXAMPLES / "mean.csv", covariance=EXAMPLES / "mean.cov"))
    assert limits(data, covariance=4 * covariance) == limits(sk.from_mean(t, values, 4 * covariance)) != limits(data)


def test_a_band_from_columns():
    at = np.linspace(0, 2, 21)
    band = sk.from_columns({"kernel": TARGET, "center": at, "lower": 0.99 * truth(at), "upper": 1.01 * truth(at)})
    scan = band.bound(TARGET, at=at[8])
    assert 0.99 - 1e-6 <= scan.lower[0] / truth(at)[8] < 1 < scan.upper[0] / truth(at)[8] <= 1.01 + 1e-6


def test_coefficients_from_an_array(data):
    scan = data.bound("laplace(x,24)", coefficients=[[1, 1] + [0] * 11])
    assert scan.upper[0] == pytest.approx(data.bound("laplace(1,24)").upper[0], rel=0.01)


@pytest.mark.parametrize("read, cause", [
    (lambda samples: sk.read(), "data file"),
    (lambda samples: sk.read("absent.txt"), "no such file"),
    (lambda samples: sk.read(None), "array of numbers"),
    (lambda samples: sk.read([["a", "b"]]), "array of numbers"),
    (lambda samples: sk.read({"a": samples, "b": samples}), "'a', 'b'"),
    (lambda samples: sk.read({"a": samples}, tag="b"), "one of"),
    (lambda samples: sk.read(np.ma.masked_greater(samples, 1)), "sample"),
    (lambda samples: sk.read(np.zeros((0, 5))), "samples.npy"),
    (lambda samples: sk.from_mean([1, 2], [1, 2, 3], np.eye(2)), "one length"),
    (lambda samples: sk.from_mean([1, 2], [2, 1], np.eye(3)), "covariance"),
])
def test_bad_sources_are_value_errors(samples, read, cause):
    with pytest.raises(ValueError, match=cause):
        read(samples)


def stand_in(package, name, **members):
    return type(name, (), {"__module__": f"{package}.inner", **members})()


def test_gvars_by_their_interface(samples, monkeypatch):
    mean, covariance = samples.mean(0)[:12], np.cov(samples[:, :12].T) / len(samples)
    monkeypatch.setitem(sys.modules, "gvar", types.SimpleNamespace(evalcov=lambda entries: covariance))
    gvars = np.array([stand_in("gvar", "GVar", mean=value) for value in mean])
    assert limits(sk.read(gvars, **READING)) == limits(sk.from_mean(range(12), mean, covariance, period=PERIOD))


def test_pyerrors_by_its_interface(samples, data):
    def obs(column):
        parts = {"A|1": column[:50], "A|2": column[50:]}
        return stand_in(
            "pyerrors", "Obs", value=column.mean(), mc_names=["A"], cov_names=[], covobs={},
            e_content={"A": list(parts)}, idl={name: range(1, len(part) + 1) for name, part in parts.items()},
            r_values={name: part.mean() for name, part in parts.items()},
            deltas={name: part - part.mean() for name, part in parts.items()})

    read = sk.read([obs(column) for column in samples.T], **READING)
    assert_same(limits(read), limits(data))
    assert read.labels == {"A": {"A|1": [*range(1, 51)], "A|2": [*range(1, 71)]}} and data.labels == {}


def test_gvar_itself(samples, data):
    gvar = pytest.importorskip("gvar")
    dataset = gvar.dataset.Dataset()
    for row in samples:
        dataset.append(pion=row, kaon=2 * row)
    assert limits(sk.read(dataset, tag="pion", **READING)) == limits(data)

    mean, covariance = samples.mean(0)[:12], np.cov(samples[:, :12].T) / len(samples)
    gvars = gvar.gvar(mean, covariance)
    expected = limits(sk.from_mean(range(12), mean, covariance, period=PERIOD))
    assert_same(limits(sk.read(gvars, **READING)), expected)
    assert_same(limits(sk.read(gvar.BufferDict(pion=gvars), **READING)), expected)
    assert_same(limits(sk.from_mean(range(1, 12), list(gvars[1:]), period=PERIOD)), expected)

    scaled = covariance * 4 + 0.01**2 * np.outer(mean, mean)
    assert_same(limits(sk.read(gvars * gvar.gvar(2, 0.01), **READING)),
                limits(sk.from_mean(range(12), 2 * mean, scaled, period=PERIOD)))
    with pytest.raises(ValueError, match="one dimension"):
        sk.read(gvars.reshape(3, 4))


def test_pyerrors_itself(samples, data):
    pyerrors = pytest.importorskip("pyerrors")
    plain = [pyerrors.Obs([column[:50], column[50:]], ["A|1", "A|2"]) for column in samples.T]
    assert_same(limits(sk.read(plain, **READING)), limits(data))

    other_ensemble = pyerrors.Obs([1 + samples[:60, 0] / 100], ["B"], idl=[range(2, 122, 2)])
    factor = pyerrors.cov_Obs(1.1, 0.01**2, "Z") * other_ensemble
    corr = pyerrors.Corr(plain)
    matrix = pyerrors.Corr(np.array([[2 * corr, corr], [corr, 3 * corr]]))
    padded = pyerrors.Corr(plain[1:-1], padding=[1, 1])
    for source, options in [(corr, {}), (corr * factor, {}), (matrix, {"element": (1, 1)}),
                            (matrix, {"project": [1, 2]}), (padded, {"times": (2, 12)})]:
        pyerrors.input.json.dump_to_json(source, "own")
        assert limits(sk.read(source, **READING, **options)) == limits(sk.read("own.json.gz", **READING, **options))

    complex_ones = [pyerrors.CObs(obs, obs) for obs in plain]
    for source, cause in [([*plain[:-1], plain[-1] * factor], "differ"), (complex_ones, "real part")]:
        with pytest.raises(ValueError, match=cause):
            sk.read(source)


def test_a_corr_states_its_times(samples, data):
    pyerrors = pytest.importorskip("pyerrors")
    corr = pyerrors.Corr([pyerrors.Obs([column], ["A"]) for column in samples.T])
    with warnings.catch_warnings():
        warnings.simplefilter("error", sk.KernelsWarning)
        assert_same(limits(sk.read(corr, period=PERIOD)), limits(data))


def test_obs_as_a_mean_keep_every_digit(samples):
    t, mean, covariance = np.arange(12), samples.mean(0)[:12], np.cov(samples[:, :12].T) / len(samples)
    errors = np.sqrt(np.diag(covariance))
    obs = [stand_in("pyerrors", "Obs", value=value, dvalue=error) for value, error in zip(mean, errors)]
    assert limits(sk.from_mean(t, obs, covariance, period=PERIOD)) == \
        limits(sk.from_mean(t, mean, covariance, period=PERIOD))
    options = {"period": PERIOD, "errors": "sigma"}
    assert limits(sk.from_columns({"t": t, "value": obs}, **options)) == \
        limits(sk.from_columns({"t": t, "value": mean, "error": errors}, **options))


@pytest.mark.parametrize("times", [np.array([1, 2, 3, 4, 6, 8, 12]), np.float32(np.arange(3, 12) / 3), np.arange(3, 9)])
def test_the_labels_of_a_frame_are_its_times(times):
    pandas = pytest.importorskip("pandas")
    exact = np.exp(-np.outer(times.astype(float), ENERGIES)) @ WEIGHTS
    values = exact * (1 + 0.05 * np.random.default_rng(3).normal(size=(60, len(times))))
    long = {"config": np.repeat(np.arange(60), len(times)), "t": np.tile(times, 60), "value": values.ravel()}
    expected = limits(sk.from_columns(long))
    frame = pandas.DataFrame(values, columns=times)
    for data in [sk.read(frame), sk.from_samples(frame), sk.from_samples(frame.T, axes="time,sample"),
                 sk.read(frame.T.rename_axis("t")), sk.from_columns(dict(zip(times, values.T))),
                 sk.read(frame.set_axis([repr(float(time)) for time in times], axis=1)),
                 sk.read(frame[:30], frame[30:]), sk.read(pandas.DataFrame(long).set_index(["config", "t"]))]:
        assert_same(limits(data), expected)
    covariance = np.cov(values.T) / 60
    assert_same(limits(sk.read(frame.mean(), covariance=covariance)),
                limits(sk.from_mean(times, values.mean(0), covariance)))
    with pytest.raises(ValueError, match="labels give the times"):
        sk.read(frame, first_time=0)
    with pytest.raises(ValueError, match="one form"):
        sk.read(frame, values)


def test_a_frame_without_labels_is_an_array(samples, data):
    pandas = pytest.importorskip("pandas")
    assert limits(sk.read(pandas.DataFrame(samples), **READING)) == limits(data)
    assert limits(sk.read(pandas.DataFrame(samples, columns=np.arange(PERIOD)), **READING)) == limits(data)
