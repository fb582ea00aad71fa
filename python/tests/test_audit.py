"""The second checker beside `verify`, on true certificates and on ones that are false by a hair.

Run as a script, with a number of seconds and perhaps a first seed, this makes the long comparison.
"""
import contextlib
import copy
import gzip
import io
import itertools
import json
import math
import random
import subprocess
import sys
import tempfile
import time
from collections import Counter
from decimal import Decimal, localcontext
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from conftest import COMMAND, ROOT

from spectral_kernels import audit
from spectral_kernels._audit import claims, intervals, proof, series, sums
from spectral_kernels._audit.kernels import formula, value_at

SMEARINGS = ["gaussian(x,0.3)", "w*gaussian(x,0.15)", "erf_window(0.3,x,0.2)", "window(0.4,x)", "cauchy_like(x,0.5,2)",
             "logistic_window(-inf,x,0.2)"]
FORMULAS = ["w*cosh(w)/sinh(3*w)", "sin(2*w)*exp(-w^2/2)", "sqrt(max(0,x-w))", "1-tanh(w)^2", "abs(w-x)*exp(-2*w)",
            "1-1/(1+exp(-3*w))", "atan(w)*erfc(w-x)", "log(1+w)*exp(-2*w)", "(1-cos(w))/w^2*exp(-3*w)",
            "sqrt(x^2-w^2)*window(0,x)", "min(w,x)^1.5*exp(-2*w)", "sin(w-x)/(w-x)*laplace(2)"]
KINDS = ["correlator", "formula", "samples", "linear", "band", "vanishing", "union", "staggered", "fermion", "boson",
         "matsubara", "assumption", "conflict", "sum", "observable", "single"]


# ---- True certificates, from the command on mock data

def table(header, rows):
    return header + "\n" + "".join(",".join(map(str, row)) + "\n" for row in rows)


def problem(kind, rng):
    """The text of a data file, and the options of `bound`."""
    atoms = [(rng.uniform(0.4, 0.6), 1.0), (rng.uniform(0.9, 1.2), rng.uniform(0.5, 2)), (rng.uniform(1.3, 2), 1.0)]
    noise, count = 10 ** rng.uniform(-4, -1.5), rng.randint(5, 9)
    times, period = range(1, count + 1), 2 * count
    target = ["--target", rng.choice(FORMULAS if kind == "formula" else SMEARINGS), "--at", rng.uniform(0.6, 1.5)]

    def smeared(kernel):
        return sum(weight * kernel(w) for w, weight in atoms)

    def correlator(kernel=lambda t, w: math.exp(-t * w), times=times):
        values = [(t, smeared(lambda w: kernel(t, w))) for t in times]
        return table("t,value,error", [(t, c, noise * abs(c)) for t, c in values])

    def band(text, kernel, places):
        values = [(f'"{text.format(c)}"', smeared(lambda w: kernel(c, w))) for c in places]
        return table("kernel,lower,upper", [(name, y * (1 - noise), y * (1 + noise)) for name, y in values])

    def staggered():
        return correlator(lambda t, w: math.exp(-t * w) - 0.2 * (-1) ** t * math.exp(-t * (w + 0.3)))

    def samples():
        draws = np.random.default_rng(rng.getrandbits(32)).normal(size=(201, count))
        rows = [smeared(lambda w: math.exp(-t * w)) for t in times] * (1 + 0.1 * (draws[1:] + 0.7 * draws[:-1]))
        return "".join(" ".join(map(str, row)) + "\n" for row in rows.tolist())

    if kind in ("samples", "single"):
        return samples(), [*target, "--first-time", 1, "--confidence", rng.choice([0.99, 0.999]),
                           *["--interval", "single"] * (kind == "single")]
    if kind == "band":
        text = band("cauchy({},0.6)", lambda c, w: 0.6 / math.pi / ((w - c) ** 2 + 0.36), [0, 0.5, 1, 1.5, 2])
        return text, ["--target", rng.choice(["cauchy(x,0.3)", "pv(x,0.4)/(1+w)", *SMEARINGS]), *target[2:]]
    if kind == "vanishing":
        text = band("w^2*exp(-{}*w)", lambda t, w: w * w * math.exp(-t * w), times)
        return text, ["--target", "w^2*gaussian(x,0.3)", *target[2:]]
    if kind == "fermion":
        text = correlator(lambda t, w: math.exp(-t * (w - 1)) / (1 + math.exp(-4 * (w - 1))), range(5))
        return text, [*target, "--thermal", "fermion", "--period", 4]
    if kind == "boson":
        text = correlator(lambda t, w: w * math.cosh(w * (t - count)) / math.sinh(count * w))
        return text, [*target, "--thermal", "boson", "--period", period]
    if kind == "matsubara":
        values = [(f, smeared(lambda w: 1 / (1j * f - w))) for f in (0.5, 1.5, 2.5)]
        text = table("frequency,re,im,error", [(f, g.real, g.imag, noise) for f, g in values])
        return text, [*target, "--thermal", "fermion", "--assume", f"rho[1] = {smeared(lambda w: 1)}"]
    if kind == "staggered":
        return staggered(), [*target, "--oscillating", -1, "--oscillating-target", "gaussian(x,0.4)"]
    if kind == "observable":
        return staggered(), ["--oscillating", -1, "--support", "0.6:inf", "--inverse-spacing", rng.uniform(1.5, 1.7),
                             "--observable", rng.choice(list(sums.OBSERVABLES))]
    if kind == "correlator":
        text = correlator(lambda t, w: math.exp(-t * w) + math.exp((t - period) * w))
        return text, [*target, "--period", period]
    return correlator(), {
        "formula": target,
        "linear": [*target[2:], "--target", "gaussian(x,0.3)", "--method", rng.choice(["hlt", "tikhonov"])],
        "union": [*target, "--support", f"{atoms[0][0]}:{atoms[0][0]},0.8:inf"],
        "assumption": [*target[2:], "--target", "cauchy(x,0.3)", "--assume", "rho[window(3,inf)/w^2] <= 0.4"],
        "conflict": [*target, "--support", "0.8:inf"],
        "sum": ["--support", "0.39:inf", "--sum-from", count,
                "--weight", rng.choice(["t^2", "t^4", "t*cos(t)", "erf_window(6,12,1)"])],
    }[kind]


def run(*words):
    return subprocess.run([COMMAND, *map(str, words)], capture_output=True, encoding="utf-8")


def certificate(kind, rng, folder):
    text, options = problem(kind, rng)
    (folder / "data.txt").write_text(text)
    if kind == "conflict":
        options = options[-2:]
    done = run("check" if kind == "conflict" else "bound", folder / "data.txt", *options, "--format", "json")
    assert done.returncode == (3 if kind == "conflict" else 0), done.stderr
    return json.loads(done.stdout, parse_int=float)


# ---- False certificates. Each keeps one bare limit, so that nothing else can be the cause of its rejection.

class Claim:
    def __init__(self, file, end):
        self.file, self.side = copy.deepcopy(file), -1 if end == "lower" else 1
        self.row = self.file["rows"][0] if "rows" in file else {}
        self.limit = self.row.get(end) or self.file["conflict"]
        self.original = dict(self.limit)
        for key in set(self.limit) - {"value", "proved", "coefficients"}:
            del self.limit[key]
        for key in ("method", "tune", "estimate_covariance", "end_covariance"):
            self.file.pop(key, None)
        if self.row:
            other = {"value": "inf" if end == "lower" else "-inf", "proved": True, "reason": "not needed"}
            self.row["upper" if end == "lower" else "lower"] = other

    def margins(self, channel):
        """The support, and two functions of the energy: by how much the inequality holds, and each row's value."""
        result = claims.Result(self.file)
        measure, coefficients = result.data.measures[channel], self.limit["coefficients"]
        rows = [(result.data.kernels[i], sign) for i, sign, _ in measure.rows]
        terms = [(z, self.side * s * Fraction(k)) for (z, s), k in zip(rows, coefficients)]
        for summand in (s for term in result.summands(self.row) for s in term if s.measure is measure):
            terms += [(z, -self.side * k) for z, k in summand.terms] + [(z, -k) for z, k in summand.doubt]
        return (measure.support, lambda w: value_at(terms, Fraction(w)).hi,
                lambda j, w: value_at([rows[j]], Fraction(w)).lo)

    def at_a_touch(self, rng):
        """Lowers one coefficient until the inequality just fails where it was nearest to failing."""
        support, margin, row = self.margins(0)
        low, high = support[-1]
        starts = self.original.get("witness", {}).get("energies") or [max(low, 0) + k / 4 for k in range(12)]
        w = min((w for w in starts if abs(w) < 5 and row(0, w)), key=lambda w: margin(w) / abs(row(0, w)), default=1)
        for step in (0.1 / 2 ** k for k in range(20 * (w >= low))):
            w = min((y for y in (w, w - step, w + step) if low <= y <= high and row(0, y)), key=margin)
        old = self.limit["coefficients"][0]
        new = old - self.side * float(margin(w) / row(0, w)) * 1.001
        self.limit["coefficients"][0] = math.nextafter(new, -self.side * math.copysign(math.inf, row(0, w)))
        size = abs(self.limit["value"])  # Give way in the value, so that only the inequality fails.
        self.limit["value"] += self.side * (1000 * size + 1 if self.row else size / 2)
        return self.file

    def with_a_spike(self, channel, w, share):
        """Adds a narrow peak to a target. Its height is this share of the margin at its centre.

        It vanishes at 0, since the margin may vanish there too.
        """
        height = (self.margins(channel)[1](w) * Decimal(share)).ln()
        key, sign = ["target", "oscillating_target"][channel], "+" if self.side > 0 else "-"
        self.file[key] = f"{self.file.get(key, '0')}{sign}(w/({w}))^2*exp({float(height)}-((w-({w}))*4096)^2)"
        return self.file

    def in_its_value(self):
        """The nearest double that is short of S. For Student's limit, whose S is not rational, a little more."""
        file = self.file
        if "ensembles" in file["data"]:
            self.limit["value"] -= 1e-8 * (self.limit["value"] - self.original["mean"])
            return file
        ends = [*zip(file["data"].get("lower", []), file["data"].get("upper", [])),
                *((a["value"], a["value"]) for a in file.get("assumptions", []))]
        with localcontext() as context:
            context.prec = 400
            weights = [self.side * Decimal(k) for k in self.limit["coefficients"]]
            most = sum(k * Decimal(end[k > 0]) for k, end in zip(weights[::-1], ends[::-1]))
            if "chi2" in file:
                most += sum(k * Decimal(c) for k, c in zip(weights, file["data"]["values"]))
                most += Decimal(sum(k * Decimal(c) * m for k, row in zip(weights, file["data"]["covariance"])
                                    for c, m in zip(row, weights)) * Decimal(file["chi2"])).sqrt()
        self.limit["value"] = self.side * (float(most) if float(most) < most else math.nextafter(most, -math.inf))
        return file

    def in_its_remainder(self):
        """Shrinks the remainder until it just fails to cover the weight at one later time."""
        given, remainder = self.file["sum"], self.row["remainder"]
        u = given["inverse_spacing"]
        weight = formula(given.get("weight", f"2*({u}*t/137.035999074)^2"), t=formula("w"))
        later = [(given["from"] + len(self.row["weights"]) - 1 + k / 4) / u for k in range(40)]
        remainder["size"] = (1 - 1e-12) * max(
            abs(float(value_at([(weight, 1)], Fraction(t)).lo)) * math.exp(-remainder["rate"] * t) for t in later)
        return self.file

    def with_a_large_remainder(self):
        """Enlarges the remainder until it just outweighs the margin at the threshold."""
        support, margin, _ = self.margins(0)
        before, size = margin(support[0][0]), self.row["remainder"]["size"]
        self.row["remainder"]["size"] *= 2
        after = self.margins(0)[1](support[0][0])
        self.row["remainder"]["size"] = size * (1 + 1.001 * float(before / (before - after)))
        return self.file

    def in_a_weight(self):
        """Makes a stored weight wrong in its eighth digit, on the side where the limit still holds."""
        k = max(range(len(self.row["weights"])), key=lambda k: abs(self.row["weights"][k]))
        self.row["weights"][k] -= self.side * 1e-8 * abs(self.row["weights"][k])
        return self.file


def variants(file, rng):
    """A name, a file, and whether it is true."""
    yield "as written", file, True
    ends = [end for end in ("lower", "upper") if any(file["rows"][0][end].get("coefficients", []))
            ] if "rows" in file else ["conflict"]
    if not ends:
        return
    end = rng.choice(ends)
    yield "one bare limit", Claim(file, end).file, True
    yield "in the value", Claim(file, end).in_its_value(), False
    yield "near a touch point", Claim(file, end).at_a_touch(rng), False
    if "sum" in file:
        yield "in a remainder", Claim(file, end).in_its_remainder(), False
        yield "in a remainder", Claim(file, end).with_a_large_remainder(), False
    if "observable" in file.get("sum", {}):
        yield "in a weight", Claim(file, end).in_a_weight(), False
    if "target" in file:
        support = claims.Result(file).data.measures[0].support
        far = rng.uniform(20, 200) * (rng.choice([-1, 1]) if support[0][0] == -math.inf else 1)
        yield "far in a tail", Claim(file, end).with_a_spike(0, far, 1 + 1e-9), False
        yield "with a harmless spike", Claim(file, end).with_a_spike(0, far, 0.9), True
        if "oscillation" in file:
            yield "on one channel", Claim(file, end).with_a_spike(1, rng.uniform(0.5, 3), 1 + 1e-9), False
        if len(support) > 1:
            yield "on one channel", Claim(file, end).with_a_spike(0, support[0][0], 1 + 1e-9), False


def verdicts(kind, seed, folder):
    """For each variant its name, its truth, and the exit codes of `verify` and of the second checker."""
    rng = random.Random(f"{kind} {seed}")
    for k, (name, file, is_true) in enumerate(variants(certificate(kind, rng, folder), rng)):
        path = folder / f"{kind}-{seed}-{k}.json"
        path.write_text(json.dumps(whole_numbers(file)))
        yield name, is_true, run("verify", path).returncode, audit.audit(str(path)), path


def whole_numbers(entry):
    if isinstance(entry, dict):
        return {key: whole_numbers(value) for key, value in entry.items()}
    if isinstance(entry, list):
        return [whole_numbers(value) for value in entry]
    return int(entry) if isinstance(entry, float) and entry.is_integer() and abs(entry) < 1e9 else entry


@pytest.mark.parametrize("kind", KINDS)
def test_the_checkers_agree(kind, tmp_path, capsys):
    found = list(verdicts(kind, 0, tmp_path))
    assert len(found) >= 4
    for name, is_true, first, second, _ in found:
        assert (name, first, second) == (name, *[0 if is_true else 1] * 2)
    assert "cannot be decided" not in capsys.readouterr().err


# ---- The second checker by itself

def holds(text, low, high):
    try:
        proof.prove([[[(formula(text), 1)]]], [[low, high]])
    except intervals.Rejected:
        return False
    return True


FUNCTIONS = {name: getattr(math, name) for name in "exp log sqrt erf erfc sin cos atan sinh cosh tanh".split()}


@pytest.mark.parametrize("text", [*(f"{name}(w)" for name in FUNCTIONS), "erfc(3-w)", "atan(2-w^2)", "w^-1.25", "2^-w",
                                  "log(1+exp(w))/w", "sin(1/w)", "exp(-sqrt(1+w^2))", "max(sin(w),0.5)/(3+w^2)",
                                  "exp(-w^3)", "exp(-3*(w-4)^2)", "exp(w^2/9-w)",
                                  "1/(1+exp(pi*w))", "abs(w-2)^3*log(w)"])
def test_a_form_encloses_what_doubles_give(text):
    rng, kernel, enclosed = random.Random(text), formula(text), 0
    for _ in range(12):
        a = Fraction(rng.uniform(0.1, 9))
        b = rng.choice([None, a * Fraction(1 + rng.uniform(-0.5, 0.5) ** 3)])
        try:
            form = kernel.on((a, b))
        except ArithmeticError:
            continue
        enclosed += 1
        for u in (1, 0.7, 0.4):
            w, v = float(a / u if b is None else a + (b - a) * u), 1 / u
            value = eval(text.replace("^", "**"), {**FUNCTIONS, "pi": math.pi, "w": w})
            scales = [math.exp(-s[0] * v * v / 2 - s[1] * v - 2 * s[2] * v ** 0.5) * u ** s[3]
                      * (1 + math.log(v) / 16) ** (-16 * s[4]) for s in form]
            low, high = ([float(getattr(c, end)) * s for c, s in zip(form.values(), scales)] for end in ("lo", "hi"))
            rounding = 1e-11 * (abs(value) + sum(map(abs, low))) + 1e-300
            assert sum(low) - rounding <= value <= sum(high) + rounding
    assert enclosed >= 4


@pytest.mark.parametrize("true, false, low, high", [
    ("(w^2-2)^2+1e-40", "(w^2-2)^2-1e-40", 0, math.inf),
    ("exp(w)-1-w", "exp(w)-1-w-0.6*w^3", -math.inf, math.inf),
    ("1-sin(w)/w", "1-sin(w)/w-w^2/6", -1, 1),
    ("1/3-w*cosh(w)/sinh(3*w)+1e-30", "1/3-w*cosh(w)/sinh(3*w)-1e-30", 0, math.inf),
    ("4*exp(-2*w)-(1-tanh(w)^2)", "3.999999999*exp(-2*w)-(1-tanh(w)^2)", 0, math.inf),
    ("1/(1+w^2)-0.999/(2+w^2)", "1/(1+w^2)-1.000000000001/(2+w^2)", -math.inf, math.inf),
    ("sqrt(w)*(1-exp(-w))", "sqrt(w)*(1-1e-20-exp(-w))", 0, math.inf),
    ("2-window(0,1)-window(1,2)", "1-window(0,1)-window(1,2)", 0, 3),
    ("sqrt(w^2-0.3^2)", "sqrt(w^2-0.0900001)", 0.3, 1),
    ("sin(w)^2*exp(-w)", "sin(w)^3*exp(-w)", 0, math.inf),
    ("sqrt(w)-log(w)", "w^0.01-log(w)/30", 1, math.inf),
    ("1/(w+1)", "1/w", 0, 1),
])
def test_it_tells_true_from_nearly_true(true, false, low, high):
    assert holds(true, low, high)
    assert not holds(false, low, high)


@pytest.mark.parametrize("freedom, confidence, quantile", [
    (1, 0.5, 1), (2, 0.9, math.sqrt(162 / 19)), (3, 0.95, 3.182446305284), (30, 0.99, 2.749995653567)])
def test_students_quantile(freedom, confidence, quantile):
    assert [series.student_covers(Fraction(quantile * k) ** 2, Fraction(freedom), Fraction(confidence))
            for k in (1 - 1e-11, 1 + 1e-11)] == [False, True]


EXAMPLE = json.dumps({
    "format": 1, "sources": [], "support": [1, 2], "inputs": ["laplace(1)"], "data": {"lower": [3], "upper": [5]},
    "target": "laplace(2)", "rows": [{"at": None, "lower": {"value": 0.38, "proved": True, "coefficients": [0.13]},
                                      "upper": {"value": 1.86, "proved": True, "coefficients": [0.37]}}]})


def alone(content):
    """Runs the file as a lone script, with no package in reach."""
    Path("result.json").write_bytes(content)
    script = ROOT / "python/spectral_kernels/audit.py"
    return subprocess.run([sys.executable, "-I", "-S", script, "result.json"], capture_output=True, encoding="utf-8")


@pytest.mark.parametrize("content", [gzip.compress(EXAMPLE.encode()), EXAMPLE.encode("utf-16")], ids=["gz", "utf-16"])
def test_it_runs_alone_and_says_what_it_left(content):
    done = alone(content)
    assert done.returncode == 0 and "2 finite claim" in done.stdout
    assert "not checked: data, inputs, sources, support\n" in done.stdout


@pytest.mark.parametrize("old, new, code", [
    ("0.37", "0.36", 1), ("true", "false", 1), ('"laplace(2)"', "null", 1), ("1.86", '"-inf"', 1),
    ('"format": 1', '"format": 3', 2), ('"format": 1', '"format": 4', 2),
    ('"sources"', '"scale": 2, "sources"', 2), ("}}]}", "}}", 2),
    ('"sources"', '"target": "0", "sources"', 2), ("[1, 2]", "[2, 1]", 2), ("[0.37]", "[0.37, 0]", 1),
    ("laplace(2)", "laplace(w)", 2), ("laplace(2)", "laplace(x)", 1), ("1.86", "NaN", 2),
    ('"sources"', '"assumptions": [], "sources"', 2)])
def test_it_refuses_what_verify_refuses(old, new, code):
    Path("result.json").write_text(EXAMPLE.replace(old, new))
    assert (audit.audit("result.json"), run("verify", "result.json").returncode) == (code, code)


def test_limits_that_cross_give_exit_3():
    file = json.loads(EXAMPLE)
    file.update(inputs=["laplace(2)"] * 2, data={"lower": [3, 1], "upper": [5, 2]})
    file["rows"][0]["lower"].update(value=2.9, coefficients=[0.99, 0])
    file["rows"][0]["upper"].update(value=2.1, coefficients=[0, 1.01])
    assert (alone(json.dumps(file).encode()).returncode, run("verify", "result.json").returncode) == (3, 3)


@pytest.mark.parametrize("value, code", [(0.99999, 1), (1.001, 0)])
def test_a_remainder_holds_a_time_that_was_rounded_down(value, code):
    """The sum is C(2) = 1. With 2/3 in place of its double, the remainder would be 4e-5 too small at this energy."""
    file = json.loads(EXAMPLE)
    file.update(format=2, support=[[1e12, 1e12]], inputs=[f"laplace({2 / 3})"], data={"lower": [1], "upper": [1]},
                sum={"weight": "window(0.5,inf)", "from": 1, "inverse_spacing": 3})
    del file["target"]
    file["rows"][0].update(weights=[0], remainder={"size": 1, "rate": 0}, lower={"value": "-inf", "proved": True})
    file["rows"][0]["upper"].update(value=value, coefficients=[value])
    assert (alone(json.dumps(file).encode()).returncode, run("verify", "result.json").returncode) == (code, code)


def test_it_names_a_kernel_that_it_does_not_cover():
    done = alone(EXAMPLE.replace("laplace(2)", "smear_gaussian(window(0,1),0.1)").encode())
    assert done.returncode == 2 and "smear_gaussian" in done.stderr


def test_it_stays_short():
    parts = [Path(audit.__file__), *Path(claims.__file__).parent.glob("*.py")]
    lengths = [len(path.read_text("utf-8").splitlines()) for path in parts]
    assert max(lengths) <= 200 and sum(lengths) <= 1150


def compare(seconds, first_seed=0):
    """Counts verdicts by variant, and keeps each file on which a checker's verdict is not the truth."""
    folder, counts, stop = Path(tempfile.mkdtemp(prefix="audit-")), Counter(), time.monotonic() + seconds
    for seed, kind in ((seed, kind) for seed in itertools.count(first_seed) for kind in KINDS):
        if time.monotonic() > stop:
            break
        with contextlib.redirect_stdout(None), contextlib.redirect_stderr(io.StringIO()):
            found = list(verdicts(kind, seed, folder))
        for name, is_true, first, second, path in found:
            counts[is_true, name, first, second] += 1
            if first == second == (0 if is_true else 1):
                path.unlink()
    for (is_true, name, first, second), count in sorted(counts.items()):
        print(f"{count:6} {str(is_true).lower():5} {name:22} verify exits with {first}, audit.py with {second}")
    print(f"Any file with a wrong verdict is in {folder}.")


if __name__ == "__main__":
    compare(*map(int, sys.argv[1:]))


def test_the_names_of_the_lone_file_still_import():
    audit.prove([(audit.formula("exp(w) - w"), 1)], [[0, 5]])
    with pytest.raises(audit.Rejected):
        audit.prove([(audit.formula("1 - w"), 1)], [[0, 2]])
    assert audit.gamma_method([[Fraction(1, 3), Fraction(2, 3)]]) == (Fraction(1, 2), Fraction(1, 36), 1)
