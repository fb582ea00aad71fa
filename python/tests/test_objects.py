"""Results as the user's own objects. Each test needs the real package, and is skipped without it."""
import pickle
from pathlib import Path

import numpy as np
import pytest
from conftest import AT, EXAMPLES, PERIOD, TARGET

import spectral_kernels as sk

READING = {"period": PERIOD, "first_time": 0}
SINGLE = {"at": AT, "interval": "single"}


@pytest.fixture
def pe():
    return pytest.importorskip("pyerrors")


@pytest.fixture
def gv():
    return pytest.importorskip("gvar")


@pytest.fixture
def observables(pe, samples):
    numbers = [range(2, 142, 2), [*range(1, 21), *range(31, 61)]]
    return [pe.Obs([column[:70], column[70:]], ["A|r1", "A|r2"], idl=numbers) for column in samples.T]


@pytest.fixture
def gvars(gv, samples):
    return gv.gvar(samples.mean(axis=0), np.cov(samples.T) / len(samples))


def errors(ends):
    """Without autocorrelation, which the samples lack."""
    for end in ends:
        end.gamma_method(S=0)
    return np.array([end.dvalue for end in ends])


def test_ends_are_obs_on_the_held_out_configurations(observables):
    scan = sk.read(observables, **READING).bound(TARGET, **SINGLE)
    lower, upper = scan.to_obs()
    assert [end.value for end in lower] == pytest.approx(scan.lower_mean, rel=1e-12)
    assert list(upper[0].idl["A|r1"]) == list(range(30, 142, 2))
    assert list(upper[0].idl["A|r2"]) == [*range(11, 21), *range(31, 61)]
    assert errors(upper) == pytest.approx(scan.upper_error, rel=0.3)


@pytest.mark.parametrize("options", [{}, {"scale": 3}, {"assume": "rho[1] <= 3"}, {"method": "hlt"}])
def test_a_joint_limit_lies_chi_errors_beyond_its_end(observables, options):
    scan = sk.read(observables, **READING).bound(TARGET, at=AT, chi2=25, **options)
    with pytest.warns(sk.KernelsWarning, match="chosen on these very data"):
        lower, upper = scan.to_obs()
    # pyerrors takes each replica about its own mean, which moves an error a little.
    assert scan.upper - [end.value for end in upper] == pytest.approx(5 * errors(upper), rel=0.03)
    assert [end.value for end in lower] - scan.lower == pytest.approx(5 * errors(lower), rel=0.03)


def test_an_element_of_a_matrix_follows_its_own_obs(pe, observables, samples):
    noise = np.random.default_rng(5).normal(size=(2, *samples.shape))
    diagonal, off = ([pe.Obs([column], ["A"]) for column in (size * samples * (1 + 0.05 * own)).T]
                     for size, own in zip((2, 0.5), noise))
    first = [pe.Obs([column], ["A"]) for column in samples.T]
    matrix = pe.Corr(np.array([[pe.Corr(first), pe.Corr(off)], [pe.Corr(off), pe.Corr(diagonal)]]))
    data = sk.read(matrix, matrix=True, period=PERIOD, times=(1, 5))
    scan = data.bound("laplace(3,24)", element=(0, 1), interval="single")
    upper, own = scan.to_obs()[1][0], (off[3] + off[21]) / 2
    errors([upper, own])
    assert pe.covariance([upper, own], correlation=True)[0, 1] > 0.5


@pytest.mark.parametrize("is_in_data", [True, False])
def test_an_external_error_cancels_again(pe, observables, is_in_data):
    factor = pe.cov_Obs(0.75, 0.05**2, "Z")
    source = [factor * one for one in observables] if is_in_data else observables
    _, upper = sk.read(source, scale=None if is_in_data else factor, **READING).bound(TARGET, **SINGLE).to_obs()
    assert upper[0].covobs["Z"].grad.item() == pytest.approx(upper[0].value / 0.75, rel=0.05 if is_in_data else 1e-9)


def test_a_factor_from_another_ensemble_keeps_its_chain(pe, observables):
    factor = pe.Obs([1 + 0.1 * np.random.default_rng(6).normal(size=200)], ["B"])
    scan = sk.read([factor * one for one in observables], **READING).bound(TARGET, **SINGLE)
    upper = scan.to_obs()[1]
    assert upper[0].mc_names == ["A", "B"] and errors(upper) == pytest.approx(scan.upper_error, rel=0.3)


def test_a_spacing_moves_the_ends_as_it_moves_the_limits(pe, observables):
    data = sk.read(observables, **READING)
    scan = data.bound("laplace(3)", inverse_spacing=pe.cov_Obs(1.0, 0.01**2, "a"), interval="single", support=(0.3, 9))
    moved = data.bound("laplace(3)", inverse_spacing=1.01, interval="single", support=(0.3, 9))
    shift = (moved.upper - scan.upper).item()
    assert 0.01 * scan.to_obs()[1][0].covobs["a"].grad.item() == pytest.approx(shift, rel=0.1)
    assert scan.upper_spacing_error.item() == pytest.approx(abs(shift), rel=0.1)


def test_the_sets_of_a_study_share_their_noise_and_their_factor(pe, observables, samples):
    factor = pe.cov_Obs(2.0, 0.1**2, "Z")
    noise = 1 + 0.005 * np.random.default_rng(7).normal(size=samples.shape)
    other = [one * pe.Obs([own[:70], own[70:]], one.names, idl=list(one.idl.values()))
             for one, own in zip(observables, noise.T)]
    sets = {name: sk.read(own, scale=factor, times=(1, 4), **READING)
            for name, own in (("V", observables), ("A", other))}
    scan = sk.study(sets, ensembles="A").bound("laplace(3,24)", quantity="V - A", interval="single")
    assert errors(scan.to_obs()[1]) == pytest.approx(scan.upper_error, rel=0.3)
    assert scan.upper_scale_error == pytest.approx(0.05 * abs(scan.upper), rel=0.01)


@pytest.mark.parametrize("scale, is_shared", [("1.00(5)", False), ("1.00(5)@A", True)])
def test_equal_errors_on_two_ensembles_cancel_only_under_a_label(pe, samples, scale, is_shared):
    def upper(ensemble):
        data = sk.read([pe.Obs([column], [ensemble]) for column in samples.T], scale=scale, **READING)
        return data.bound("laplace(3,24)", interval="single").to_obs()[1][0]

    first, second = upper("A"), upper("B")
    difference = first - second
    difference.gamma_method()
    stated = np.linalg.norm([difference.e_dvalue[name] for name in difference.cov_names])
    assert stated / first.value == pytest.approx(0 if is_shared else 0.05 * np.sqrt(2), abs=1e-3)


def test_correlated_factors_are_doubted(pe, observables):
    factor = pe.cov_Obs(1.0, 0.01**2, "w0")
    with pytest.warns(sk.KernelsWarning, match="takes different objects as independent"):
        sk.read(observables, scale=factor**3, inverse_spacing=factor, **READING).bound("laplace(3,24)")


def test_plain_samples_need_the_name_of_their_ensemble(pe, samples):
    jackknife = (samples.sum(axis=0) - samples) / (len(samples) - 1)
    raw, resampled = (sk.from_samples(own, samples=kind, **READING).bound(TARGET, **SINGLE)
                      for own, kind in ((samples, "raw"), (jackknife, "jackknife")))
    with pytest.raises(ValueError, match="ensemble="):
        raw.to_obs()
    assert errors(resampled.to_obs("H105")[0]) == pytest.approx(errors(raw.to_obs("H105")[0]), rel=1e-3)


def test_an_infinite_end_is_none(observables):
    lower, upper = sk.read(observables, **READING).bound("cauchy(x,0.3)", **SINGLE).to_obs()
    assert upper.tolist() == [None] * 3 and lower[0].value > 0


def test_ends_that_are_no_estimators_are_refused(data):
    ratio = data.bound(quantity="rho[laplace(3,24)] / rho[laplace(2,24)]")
    band = sk.read(EXAMPLES / "band.csv").bound("gaussian(1,1)")
    for scan in (ratio, band, data.compare(TARGET, at=1, method="sip")):
        for convert in (scan.to_obs, scan.to_gvar):
            with pytest.raises(ValueError, match="not linear estimators"):
                convert()


def test_joint_ends_are_combinations_of_the_gvars(gv, gvars):
    order = np.random.default_rng(8).permutation(PERIOD)
    scan = sk.from_mean(order, gvars[order], period=PERIOD).bound(TARGET, at=AT, chi2=25)
    with pytest.warns(sk.KernelsWarning):
        _, upper = scan.to_gvar()
    assert gv.mean(upper) + 5 * gv.sdev(upper) == pytest.approx(scan.upper, rel=1e-6)
    assert upper[0].partialsdev(gvars) == pytest.approx(upper[0].sdev)
    assert upper[0].deriv(gvars[3]) == pytest.approx(upper[0].deriv(gvars[21]))


def test_a_split_mean_adds_the_same_noise_to_every_scan(gv, gvars):
    data = sk.read(gvars, interval="single", **READING)
    scan = data.bound(TARGET, at=AT)
    upper, again = scan.to_gvar()[1], data.bound(TARGET, at=AT).to_gvar()[1]
    assert [gv.mean(upper), gv.sdev(upper)] == [pytest.approx(scan.upper_mean), pytest.approx(scan.upper_error)]
    assert upper[0].partialsdev(gvars) == pytest.approx(np.sqrt(0.8) * upper[0].sdev)
    assert (upper[0] - again[0]).sdev < 1e-6 * upper[0].sdev


def test_samples_give_new_gvars_and_a_gvar_scale_cancels(gv, data):
    factor = gv.gvar("0.75(5)")
    scan = data.bound(TARGET, scale=factor, **SINGLE)
    lower, upper = scan.to_gvar()
    assert gv.sdev(upper / factor) == pytest.approx(scan.upper_error / 0.75)
    assert gv.evalcov([lower[0] / factor, upper[0] / factor]) == pytest.approx(scan.end_covariance[:2, :2] / 0.75**2)
    with pytest.raises(ValueError, match="lose their correlations"):
        pickle.loads(pickle.dumps(scan)).to_gvar()


def test_a_pickle_keeps_the_obs(observables):
    scan = sk.read(observables, **READING).bound(TARGET, **SINGLE)
    assert pickle.loads(pickle.dumps(scan)).to_obs()[1][0] == scan.to_obs()[1][0]


def test_a_pickle_keeps_every_format_and_spares_the_input(samples):
    np.save("samples.npy", samples)
    scan = sk.read("samples.npy", **READING).bound(TARGET, **SINGLE)
    copy = pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(scan))))
    for ending in ("json", "csv", "tex"):
        scan.save(f"first.{ending}")
        copy.save(f"second.{ending}")
        assert Path(f"first.{ending}").read_bytes() == Path(f"second.{ending}").read_bytes()
    assert "6 limits proved again" in sk.verify("second.json").text
    assert np.array_equal(copy.end_covariance, scan.end_covariance) and copy.text == scan.text
    for name, cause in (("samples.npy", "is the input"), ("rows.band", "single intervals do not")):
        with pytest.raises(ValueError, match=cause):
            copy.save(name)


def test_a_frame_has_the_columns(data):
    pytest.importorskip("pandas")
    scan = data.bound(TARGET, at=AT, scale="1.00(2)")
    frame = scan.to_pandas()
    assert list(frame) == list(scan.columns) and frame["upper_total"].tolist() == scan.upper_total.tolist()
