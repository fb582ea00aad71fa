import csv
import re

import numpy as np
import pytest
from conftest import AT, ENERGIES, EXAMPLES, TARGET, WEIGHTS, command, limits, limits_from_command

import spectral_kernels as sk

COMMANDS = re.findall(r"(?m)^  (\w+) ", command("--help").split("Commands:")[1].split("Examples:")[0])


def function_of(name, data):
    return getattr(data, name, None) or getattr(sk, name)


def test_the_help_lists_commands():
    assert {"bound", "verify", "map"} <= set(COMMANDS)


@pytest.mark.parametrize("name", COMMANDS)
def test_the_keywords_of_each_command_are_its_options(name, data, monkeypatch):
    listed = command(name, "--help").split("Options:")[1].split("Examples:")[0]
    names = set(re.findall(r"(?m)^  (?:-\w, )?(--[\w-]+)", listed))
    assert {"--" + keyword.replace("_", "-") for keyword in sk.options(name)} == names - {"--help"}

    class Sent(Exception):
        pass

    def send(request, earlier=None):
        raise Sent(request)

    monkeypatch.setattr("spectral_kernels._options.Request.run", send)
    for keyword, help in sk.options(name).items():
        is_flag = help.startswith("True|False")
        with pytest.raises(Sent) as sent:
            function_of(name, data)(**{keyword: True if is_flag else "/typed"})
        request, = sent.value.args
        assert (request.command, request.values[keyword]) == (name, ["" if is_flag else "/typed"])
        assert "--" not in help


@pytest.mark.parametrize("keywords, words", [
    ({"times": range(2, 11)}, "--times 2:10"),
    ({"times": range(2, 12, 2)}, "--times 2:10:2"),
    ({"times": (2, 10)}, "--times 2:10"),
    ({"times": [2, 4, 6]}, "--times 2:6:2"),
    ({"times": np.arange(3.0, 9)}, "--times 3:8"),
    ({"times": "2:10"}, "--times 2:10"),
    ({"support": (0.2, np.inf)}, "--support 0.2:inf"),
    ({"support": [(0.2, 9)]}, "--support 0.2:9"),
    ({"support": (-0.1, 9)}, "--support -0.1:9"),
    ({"confidence": np.float32(0.75), "bin": np.int64(2)}, "--confidence 0.75 --bin 2"),
    ({"scale": np.array(1 / 3), "svd_cut": None}, "--scale 0.3333333333333333"),
    ({"axes": ("sample", "time")}, "--axes sample,time"),
])
def test_values_mean_what_the_commands_words_do(keywords, words):
    path = EXAMPLES / "samples.txt"
    expected = limits_from_command(path, "--period", 24, "--target", TARGET, "--at", "0.35,0.8,1.5", *words.split())
    assert limits(sk.read(path, period=24, first_time=0, **keywords)) == expected
    assert limits(sk.read(path, period=24, first_time=0), **keywords) == expected


def test_no_option_of_reading_is_answered_from_data_that_were_read_without_it(samples, tmp_path):
    np.save("samples.npy", samples)
    data = sk.read("samples.npy", period=24, first_time=0)
    (tmp_path / "samples.npy").unlink()
    data.check()
    for keyword, help in sk.options("read").items():
        with pytest.raises(ValueError):
            data.check(**{keyword: True if help.startswith("True|False") else "1"})


def test_dictionaries_are_pairs_with_commas_or_repeated():
    table = {"mu": [1, 1, 2], "nu": [1, 2, 1], "slice": [1, 1, 1], "lo": [0.5, 3, 7], "hi": [1, 4, 8]}
    table = {name: column * 2 for name, column in table.items()} | {"slice": [1] * 3 + [2] * 3}
    columns = {"time": "slice", "value": "lo", "error": "hi"}
    data = sk.from_columns(table, columns=columns, where={"mu": 1, "nu": 2}, errors="hard")
    assert data.bound("laplace(1)").upper[0] == pytest.approx(7, rel=1e-4)


def test_a_flag_is_true_or_false(data):
    assert len(data.bound(TARGET, at=0.8, method="hlt", regulator=[0.1, 0.01], trials=True)) == 2
    assert len(data.bound(TARGET, at=0.8, method="hlt", regulator=[0.1, 0.01], trials=False)) == 1


@pytest.mark.parametrize("keywords, cause", [
    ({"perod": 24}, "Did you mean period"),
    ({"tmin": 2}, "Did you mean times="),
    ({"first_time": 0.5}, "^first_time=0.5: "),
    ({"mass": 1}, "goes with explain"),
    ({"times": [2, 10]}, "a pair"),
    ({"times": (2, 10, 2)}, "evenly spaced"),
    ({"times": range(0)}, "a pair"),
    ({"period": True}, "text or a number"),
    ({"period": 1j}, "text or a number"),
    ({"period": -1}, "positive"),
    ({"trials": "no"}, "True or False"),
    ({"tag": "a\0b"}, "null"),
    ({"at": [np.nan]}, "not a number"),
    ({"at": []}, "missing"),
    ({"at": [[0, 2, 21]]}, "text or a number"),
    ({"output": [1.0]}, "name of a file"),
    ({"target": "gaussian(x,"}, "target="),
    ({"target": "--help"}, "target="),
])
def test_bad_keywords_are_value_errors_that_name_the_cause(data, keywords, cause):
    with pytest.raises(ValueError, match=cause):
        data.bound(**{"target": TARGET, "at": AT, **keywords})


def test_a_sum_over_time_takes_the_options_of_the_command(data):
    slices = np.arange(3, 400)
    exact = slices**2 @ np.exp(-np.outer(slices, ENERGIES)) @ WEIGHTS
    tail = data.bound(weight="t^x", at=[2], sum_from=3, support=(0.3, np.inf))
    assert tail.lower[0] < exact < tail.upper[0] < 1.2 * exact
    with pytest.raises(ValueError, match="inverse_spacing="):
        data.bound(observable="amu", support=(0.3, np.inf))


def test_advice_is_spelt_as_keywords_that_work(samples):
    data = sk.from_samples(-samples, first_time=0)
    with pytest.raises(sk.NoSpectrumFits, match=r"try scale=-1, period=24\.") as raised:
        data.check()
    assert "--" not in str(raised.value)
    assert data.check(scale=-1, period=24).best_chi2 < 30


@pytest.mark.parametrize("keywords", [{}, {"method": "hlt"}, {"interval": "single"}, {"target": "exp(x*w)"}])
def test_the_arrays_are_the_columns_of_the_csv(data, keywords):
    scan = data.bound(**{"target": TARGET, "at": np.array(AT), **keywords})
    scan.save("scan.csv")
    with open("scan.csv", encoding="utf-8") as file:
        header, *rows = csv.reader(file)
    assert header == list(scan.columns)
    for name, cells in zip(header, zip(*rows)):
        read = {"reason": str, "proved": "true".__eq__}.get(name, lambda cell: float(cell or "nan"))
        np.testing.assert_array_equal(scan.columns[name], np.array([*map(read, cells)], scan.columns[name].dtype))
