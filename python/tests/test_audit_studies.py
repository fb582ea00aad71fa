"""Both checkers on format 3: matrices that are wrong by a hair, ratios, continuum weights and independent blocks."""
import json
import math
import random
import subprocess
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from conftest import COMMAND, ROOT

from spectral_kernels import audit
from spectral_kernels._audit import minors, premises

NO_CLAIM = {"value": "-inf", "proved": True}


def verdicts(file):
    Path("result.json").write_text(json.dumps(file))
    first = subprocess.run([COMMAND, "verify", "result.json"], capture_output=True)
    return first.returncode, audit.audit("result.json")


def stored(name):
    return json.loads((ROOT / f"tests/CSharp/Fixtures/{name}.json").read_text("utf-8"))


def one_limit(blocks, terms, value, coefficients, **more):
    upper = {"value": value, "proved": True, "coefficients": coefficients}
    return {"format": 3, "sources": [], "blocks": blocks, "quantity": {"terms": terms},
            "rows": [{"at": None, "lower": NO_CLAIM, "upper": upper}], **more}


def semidefinite(entries, support):
    """A file that holds just if the matrix with these entries, by row and column, is positive semidefinite."""
    own = {"name": "rho", "ensemble": "", "support": [support], "inputs": list(entries.values()),
           "operators": 1 + max(map(max, entries)), "elements": list(entries)}
    block = {"sets": [own], "data": {"lower": [-1] * len(entries), "upper": [1] * len(entries)}}
    return one_limit([block], [{"factor": "1", "set": "rho", "element": [0, 0], "kernel": "0"}], 100,
                     [1 if row == column else 2 for row, column in entries])


# With h = 0 each is singular somewhere, and with h > 0 indefinite there. No diagonal entry depends on h.
@pytest.mark.parametrize("entries, support", [
    ({(0, 0): "exp(-w)", (1, 1): "exp(-w)*(1+(w-1.3)^2)", (0, 1): "(1+{h})*exp(-w)"}, [0, 9]),
    ({(0, 0): "1e12*exp(-w)", (1, 1): "1e-12*exp(-3*w)", (0, 1): "(1+{h})*exp(-2*w)*(1-exp(-w))"}, [0, "inf"]),
    ({(0, 0): "1", (1, 1): "exp(-2*w)", (0, 1): "-(1+{h})*exp(-w-((w-70)*1024)^2)"}, [0, "inf"]),
    ({(0, 0): "1", (1, 1): "1", (0, 1): "(1+{h})*window(2,2.000001)"}, ["-inf", "inf"]),
    ({(0, 0): "2", (1, 1): "0.5", (0, 1): "(1+{h})*exp(-w)"}, [0, 0]),
    ({(0, 0): "1", (1, 1): "1", (2, 2): "1", (0, 1): "-0.5", (0, 2): "-0.5",
      (1, 2): "-(0.5+{h})/(1+(w-0.7)^2)"}, [0, 5]),
], ids=["at a touch", "in the tail", "far out", "in a window", "at one energy", "in no 2 by 2 minor"])
@pytest.mark.parametrize("hair, code", [("-1e-10", 0), ("1e-15", 1)])
def test_a_matrix_that_is_wrong_off_its_diagonal(entries, support, hair, code):
    file = semidefinite({place: text.format(h=f"({hair})") for place, text in entries.items()}, support)
    assert verdicts(file) == (code, code)


@pytest.mark.parametrize("share, code", [(0.9, 0), (1.001, 1)])
def test_a_solved_matrix_certificate_that_is_moved_off_its_diagonal(share, code):
    """Plain linear algebra finds how far the first off-diagonal coefficient can move."""
    file = stored("matrix")
    own, upper = file["blocks"][0]["sets"][0], file["rows"][0]["upper"]
    w = np.concatenate([np.linspace(0.4, 30, 3000), *(np.linspace(-0.02, 0.02, 4001) + atom
                                                      for atom in upper.pop("witness")["parts"][0]["energies"])])
    w = w[(w >= 0.4) & (w < 300)]
    margin = np.zeros((2, 2, len(w)))
    rows = zip(own["inputs"] + [own["assumptions"][0]["kernel"]], own["elements"] + [[1, 1]], upper["coefficients"])
    for text, (a, b), k in rows:
        margin[a, b] += k * np.exp(-float(text[len("laplace("):-1]) * w) / (1 if a == b else 2)
    margin[0, 1] -= np.exp(-(w - 0.8) ** 2 / (2 * 0.3**2)) / (0.3 * math.sqrt(2 * math.pi)) / 2
    room = np.min((np.sqrt(margin[0, 0] * margin[1, 1]) - margin[0, 1]) * 2 * np.exp(w))
    assert own["elements"][1] == [0, 1] and 0 < room < 1e-3
    upper["coefficients"][1] += share * room
    upper["value"] += 1
    assert verdicts(file) == (code, code)


@pytest.mark.parametrize("name", ["matrix", "ratio", "sums", "continuum"])
@pytest.mark.parametrize("end, other", [("lower", "upper"), ("upper", "lower")])
def test_a_limit_that_is_moved_inward(name, end, other):
    file = stored(name)
    row = file["rows"][0]
    row[end]["value"] += 1e-4 * (row[other]["value"] - row[end]["value"])
    assert verdicts(file) == (1, 1)


def scalar_block(name, label, data, **more):
    own = {"name": name, "ensemble": label, "support": [[0, 1]], "inputs": ["1"], **more}
    return {"sets": [own], "data": data, **({"chi2": 1} if "values" in data else {})}


def total(name, factor="1"):
    return {"factor": factor, "set": name, "kernel": "1"}


@pytest.mark.parametrize("value, code", [(13, 0), (math.nextafter(13, 0), 1)])
def test_errors_of_independent_blocks_add_in_quadrature(value, code):
    blocks = [scalar_block("V", "a", {"values": [10], "covariance": [[9]]}),
              scalar_block("A", "b", {"values": [7], "covariance": [[16]]})]
    assert verdicts(one_limit(blocks, [total("V"), total("A", "-1")], value, [1, -1], chi2=4)) == (code, code)


@pytest.mark.parametrize("share, code", [(1 + 1e-8, 0), (1 - 1e-8, 1)])
def test_single_intervals_combine_by_welchs_rule(share, code):
    """Each block has the variance 1 with one degree of freedom. So there are two, whose quantile has a closed form."""
    blocks = [scalar_block(name, name, {"confidence": 0.9, "ensembles": [{"replicas": [{"samples": samples}]}]})
              for name, samples in [("V", [[9], [11]]), ("A", [[6], [8]])]]
    value = 3 + share * math.sqrt(2 * 162 / 19)
    assert verdicts(one_limit(blocks, [total("V"), total("A", "-1")], value, [1, -1])) == (code, code)


@pytest.mark.parametrize("factor, near, value, coefficients, code", [
    ("1", 1, 4, [1, -4], 0), ("1", 1, 3.999, [1, -3.999], 1), ("1", 0, 4, [1, -4], 1), ("1", 1.001, 4, [1, -4], 1),
    ("-1", -1, -1.5, [1, -1.5], 0), ("-1", -1, -1.501, [1, -1.501], 1), ("-1", -1, -4, [1, -4], 1)])
def test_a_ratio_rests_on_the_sign_of_its_denominator(factor, near, value, coefficients, code):
    """V lies from 3 to 4, and A from 1 to 2."""
    blocks = [scalar_block("V", "a", {"lower": [3], "upper": [4]}),
              scalar_block("A", "b", {"lower": [1], "upper": [2]})]
    file = one_limit(blocks, [total("V")], value, coefficients)
    file["quantity"]["denominator"] = [total("A", factor)]
    file["rows"][0]["denominator"] = {
        "lower": NO_CLAIM, "upper": {"value": "inf", "proved": True},
        "lower" if factor == "1" else "upper": {"value": near, "proved": True, "coefficients": [0, int(factor)]}}
    assert verdicts(file) == (code, code)


@pytest.mark.parametrize("weights, code", [([-1, 2], 0), ([-1 + 1e-10, 2 - 1e-10], 1), ([-0.5, 1], 1), ([-1, 2, 0], 1)])
def test_the_weights_of_a_continuum_limit_must_suit_the_ansatz(weights, code):
    blocks = [scalar_block("rho", f"e{u}", {"lower": [1], "upper": [2]}, inverse_spacing=u) for u in (1, 2)]
    file = one_limit(blocks, [total("rho")], 4, weights[:2])
    file["quantity"]["ansatz"], file["rows"][0]["continuum"] = ["a"], {"weights": weights}
    assert verdicts(file) == (code, code)


def test_minors_are_the_determinants_of_the_polynomials():
    rng = random.Random(1)
    upper = {(a, b): [rng.randint(-9, 9) for _ in range(4)] for a in range(4) for b in range(a, 4)}
    matrix = [[upper[min(a, b), max(a, b)] for b in range(4)] for a in range(4)]
    for size, bernstein in enumerate(minors.leading_minors(matrix), 1):
        for u in (0, 0.3, 1):
            n = len(bernstein) - 1
            value = sum(float(b) * math.comb(n, k) * u**k * (1 - u) ** (n - k) for k, b in enumerate(bernstein))
            assert value == pytest.approx(np.linalg.det((np.array(matrix) @ u ** np.arange(4))[:size, :size]))
    assert size == 4


def test_a_singular_covariance_is_refused():
    hilbert = [[int(Fraction(math.factorial(24), a + b + 1)) for b in range(12)] for a in range(12)]
    premises.require_definite(hilbert)
    with pytest.raises(ValueError, match="not positive definite"):
        premises.require_definite([[2, 1, 3], [1, 2, 3], [3, 3, 6]])
