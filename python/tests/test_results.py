import json
import re
from pathlib import Path

import matplotlib.figure
import numpy as np
import pytest
from conftest import AT, EXAMPLES, TARGET, command

import spectral_kernels as sk


def test_a_saved_result_verifies_here_and_with_the_command(data):
    scan = data.bound(TARGET, at=AT)
    with pytest.raises(ValueError, match="picture"):
        scan.save("result.png")
    scan.save(Path("result.json"))
    assert "6 limits proved again" in sk.verify("result.json").text
    assert sk.verify("result.json", threads=1).text == command("verify", "result.json")
    result = json.loads(Path("result.json").read_text("utf-8"))
    assert [row["upper"]["value"] for row in result["rows"]] == scan.upper.tolist()
    assert scan.at.tolist() == AT and scan.proved.dtype == bool and scan.proved.all()

    result["rows"][1]["upper"]["value"] *= 0.999
    Path("result.json").write_text(json.dumps(result))
    with pytest.raises(sk.Rejected, match="upper"):
        sk.verify("result.json")


def test_output_and_plot_write_files_and_leave_the_arrays(data):
    scan = data.bound(TARGET, at=AT, output="first.json", plot="page.html")
    scan.save("second.json")
    scan.save("rows.csv")
    assert Path("first.json").read_bytes() == Path("second.json").read_bytes()
    assert np.loadtxt("rows.csv", delimiter=",", skiprows=1, usecols=1).tolist() == scan.lower.tolist()
    assert "Bounds on" in Path("page.html").read_text("utf-8")


def test_saving_spares_the_input():
    Path("band.csv").write_bytes((EXAMPLES / "band.csv").read_bytes())
    with pytest.raises(ValueError, match="is the input"):
        sk.read("band.csv").bound("gaussian(1,1)").save("band.csv")


def test_a_notebook_shows_a_table_rounded_outward_with_the_premises(data):
    scan = data.bound(TARGET, at=np.linspace(0, 2, 100))
    page = scan._repr_html_()
    rows = [re.findall("<td>(.*?)</td>", row) for row in re.findall("<tr><td>.*", page)]
    assert len(rows) == 41 and "<th>lower</th>" in page and "Hotelling" in page
    assert float(rows[1][1]) <= scan.lower[1] < scan.upper[1] <= float(rows[1][2])
    assert len(repr(scan)) < len(scan.text)


def test_names_cannot_become_markup():
    Path("<b>.csv").write_bytes((EXAMPLES / "band.csv").read_bytes())
    assert "&lt;b&gt;.csv" in sk.read("<b>.csv")._repr_html_()


def test_an_infinite_limit_has_its_reason_and_an_arrow(data):
    scan = data.bound("cauchy(x,0.3)", at=AT)
    assert np.isposinf(scan.upper).all() and scan.reason[0].startswith("upper")
    axes = scan.plot(matplotlib.figure.Figure().subplots())
    assert [line.get_xdata().tolist() for line in axes.lines if line.get_marker() == "^"] == [AT]


def test_few_centres_are_bars_and_many_a_band(data):
    axes = matplotlib.figure.Figure().subplots()
    few, many = data.bound(TARGET, at=AT), data.bound(TARGET, at="0:2:21")
    assert few.plot(axes, label="few") is many.plot(axes, label="many", color="red") is axes
    bars, band = axes.collections[:2]
    assert [bar[:, 1].tolist() for bar in bars.get_segments()] == np.c_[few.lower, few.upper].tolist()
    assert set(band.get_paths()[0].vertices[:, 1]) == {*many.lower, *many.upper}
    assert axes.get_legend_handles_labels()[1] == ["few", "many"]


def test_compare(data):
    found = data.compare(TARGET, at=AT, method=["sip", "hlt"])
    assert found.method[found.best].tolist() == ["sip"] * 3
    assert found.plot(matplotlib.figure.Figure().subplots()).get_legend_handles_labels()[1] == ["sip", "hlt"]
    with pytest.raises(ValueError, match="table, csv"):
        found.save("found.json")


def test_check_and_data_that_no_spectrum_fits(samples, data):
    fit = data.check()
    fit.save("fit.json")
    assert 0 < fit.best_chi2 < 30 and sk.verify("fit.json")
    samples[:, [5, 19]] *= 1.5
    spoilt = sk.read(samples, period=24, first_time=0)
    with pytest.raises(sk.NoSpectrumFits, match="No non-negative spectrum"):
        spoilt.bound(TARGET, at=AT)
    with pytest.raises(sk.NoSpectrumFits) as raised:
        spoilt.check()
    assert "t = 5" in raised.value.report


def test_the_commands_without_data():
    assert sk.explain("cauchy(2)", "gaussian(1)").text == command("explain", "cauchy(2)", "gaussian(1)")
    assert sk.demo().text == command("demo")
    # Between Gaussians the transition is a Gaussian, here of width 4.
    table = sk.map("gaussian(3)", "gaussian(5)", at=0, alpha=[-4, 0])
    assert table.transition == pytest.approx(np.exp([-0.5, 0]) / (4 * np.sqrt(2 * np.pi)))
    assert "<th>transition</th>" in table._repr_html_()
    assert sk.map("gaussian(3)", "gaussian(5)", at=0, alpha=[-4, 0], output="map.csv").text == table.text


def test_a_doubt_is_one_warning_at_the_callers_line(samples):
    with pytest.warns(sk.KernelsWarning) as caught:
        sk.read(samples[:, :8]).bound(TARGET, at=AT)
    assert [(warning.filename, "first_time=" in str(warning.message)) for warning in caught] == [(__file__, True)]


def test_a_figure_has_units_a_legend_and_estimates(data):
    axes = data.bound(TARGET, at=AT).plot(matplotlib.figure.Figure().subplots())
    linear = data.bound(TARGET, at=AT, method="hlt", tune="symmetric")
    linear.plot(axes, label="HLT")
    assert axes.get_xlabel() == r"$\omega$ [lattice units]" and "Gaussian" in axes.get_ylabel()
    assert [text.get_text() for text in axes.get_legend().get_texts()] == ["95%, joint intervals", "HLT"]
    points = [line.get_ydata().tolist() for line in axes.lines if line.get_marker() == "o"]
    assert points == [linear.upper_estimate.tolist()]
    axes.figure.set_dpi(300)
    first, second = (bars.get_transform().transform((0.8, 0))[0] for bars in axes.collections)
    assert first < axes.transData.transform((0.8, 0))[0] < second

    physical = data.bound(TARGET, at=AT, inverse_spacing=2).plot(matplotlib.figure.Figure().subplots(), unit="GeV")
    assert physical.get_xlabel() == r"$\omega$ [GeV]" and physical.get_ylabel().endswith("0.3 GeV")
