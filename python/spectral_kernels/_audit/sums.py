"""Sums over time, by the five steps of docs/result-file.md. The last, on which no limit rests, is in doubles."""
from __future__ import annotations

import math
import re
from decimal import Context
from fractions import Fraction
from typing import Any

from .intervals import DIGITS, INF, Rejected, number, require
from .kernels import Kernel, Terms, formula, node, value_at
from .premises import Measure, exact
from .proof import prove

OBSERVABLES = {"amu": (-INF, INF), "amu-sd": (-INF, 0.4), "amu-window": (0.4, 1), "amu-ld": (1, INF)}


def muon_weight(t: float, u: float, start: float, stop: float) -> float:
    """w(t) in doubles, for a window from start to stop in fm. With s = sinh(theta), 1 - (sin z/z)^2 is the real part
    of a function that does not oscillate on the ray arg s = pi/4. There the trapezoid rule in log s converges fast."""
    total = 0j
    for s in (math.exp(k / 8) * 1j ** 0.5 for k in range(-240, 80)):
        y, root = 2j * 0.1056583715 * t * s, (1 + s * s) ** 0.5
        rest = (math.e ** y - 1 - y) / y ** 2 - 0.5 if abs(y) > 0.1 else sum(
            y ** k / math.factorial(k + 2) for k in range(1, 9))
        total -= 2 * rest / (root + s) ** 4 / root * s / 8
    rise, fall = (1 + math.exp(min(709, d / 0.075)) for d in (start - 0.1973269804 * t, 0.1973269804 * t - stop))
    return 8 * (u * t / 137.035999074) ** 2 * total.real * -math.expm1((start - stop) / 0.075) / rise / fall


def slice_sign(measures: list[Measure]) -> int:
    """Checks step 1. Returns the S of a set's last measure, or 0 if it does not oscillate."""
    own, signs = measures[0].given, set()
    u = Fraction(own.get("inverse_spacing", 1))
    for text, (_, sign, _) in zip(own["inputs"], measures[-1].rows):
        t = float(re.sub(r"^laplace\(([^,()]*)(,[^,()]*)?\)$", r"\1", text))
        n = round(Fraction(t) * u)
        signs.add(int(sign * (-1) ** n) if len(measures) > 1 else 0)
        require(float(n / u) == t and len(signs) == 1, f"{text} is no slice of the sum")
    return signs.pop()


def sum_over_time(given: Any, stored: Any, measures: list[Measure], x: dict[str, Kernel]) -> list[tuple[Terms, Terms]]:
    """For each measure of a set, the terms of the stored slices, and terms above the size of what those leave out."""
    own, sign, lowest = measures[0].given, slice_sign(measures), min(measure.support[0][0] for measure in measures)
    require("weight" in given or "inverse_spacing" in own, "an observable needs the inverse spacing")
    first, u = exact([given["from"], own.get("inverse_spacing", 1.0)])
    size, rate, *weights = exact([stored["remainder"]["size"], stored["remainder"]["rate"], *stored["weights"]])
    require(first >= 0 and first % 1 == 0 and weights and lowest > 0 and size >= 0 and len(given) == 2,
            "the sum is not valid")
    require(rate < lowest, "its remainder does not converge", Rejected)
    slices = [(n, float(n / u), k) for n, k in enumerate(weights, int(first))]
    start = Fraction(float((first + len(weights)) / u))
    step = (first + len(weights) + 1) * (1 - Fraction(1, 2**53)) / u - start
    names = {k: node("w", c) for k, c in zip("burad", [size, u, rate, start, step])}
    weight = formula(given.get("weight", "2*(u*t/137.035999074)^2"), t=node("w", 0, 1), **x, u=names["u"])
    for factor in (1, -1):
        prove([[[(formula("b*exp(r*w)", **names), 1), (weight, factor)]]], [[slices[-1][1], INF]])
    for n, t, k in slices if "weight" not in given else []:
        named = muon_weight(t, float(u), *OBSERVABLES[given["observable"]])
        require(abs(k - named) <= 1e-300 + 1e-9 * abs(k), f"the weight of slice {n} should be {named}", Rejected)
    down, up = (Context(DIGITS, rounding, -400, 400).plus for rounding in ("ROUND_FLOOR", "ROUND_CEILING"))
    sizes = [value_at([(weight, 1)], Fraction(t)) if "weight" in given else number(k) for _, t, k in slices]
    known = [(n, node("w", 0, -Fraction(t)).then("exp"), Fraction(down(k.lo)), Fraction(up(k.hi)))
             for (n, t, _), k in zip(slices, sizes)]
    doubt: Terms = [(formula("b*exp((r-w)*a)/(1-exp((r-w)*d))", **names), 1)]
    doubt += [(z, (hi - lo) / 2) for _, z, lo, hi in known]
    return [([(z, s * parity ** n * (lo + hi) / 2) for n, z, lo, hi in known], doubt)
            for s, parity in [(1, 1), (sign, -1)][:len(measures)]]
