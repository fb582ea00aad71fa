"""The claims of a result file: limits on a quantity, or a conflict."""
from __future__ import annotations

import math
import re
from fractions import Fraction
from functools import cache, partial
from itertools import product
from typing import Any, Callable, NamedTuple

from .intervals import I0, I1, INF, Exact, Rejected, number, require
from .kernels import Terms, formula, node, value_at
from .premises import MODEL_KEYS, Data, Measure, element, exact, extended, only
from .proof import Outer, prove_sum
from .sums import slice_sign, sum_over_time


def holds_x(texts: object) -> bool:
    return bool(re.search(r"\bx\b", str(texts).lower()))


class Summand(NamedTuple):
    """A measure's integral of `terms`, plus that of some function whose size is at most `doubt`, through one matrix."""
    measure: Measure
    outer: Outer
    terms: Terms
    doubt: Terms


def as_format_3(file: Any) -> tuple[Any, Any]:
    """The blocks and the quantity of a file of format 1 or 2, which hold one data set."""
    require(file["format"] == 2 or not {*file, *file["data"]} & {"oscillation", "band", "assumptions", "sum",
                                                                 "ensembles"}, "these keys need format 2")
    own = {key: file[key] for key in MODEL_KEYS.split() if key in file}
    own.update(name="rho", support=[file["support"]] if file["format"] == 1 else file["support"])
    terms = [{"kernel": file[key], "oscillating": key != "target"} for key in file if key.endswith("target")]
    if "sum" in file:
        own["inverse_spacing"] = file["sum"]["inverse_spacing"]
        terms = [{"sum": {key: value for key, value in file["sum"].items() if key not in ("inverse_spacing", "sign")}}]
    return [{"sets": [own], "data": file["data"]}], {"terms": [{"factor": "1", "set": "rho", **t} for t in terms]}


class Result:
    def __init__(self, file: Any) -> None:
        require(extended(file["format"]) in (1, 2, 3) and "fit" not in file, "a fit, or a later format, is not covered")
        self.file, is_old = file, file["format"] < 3
        claim = file.keys() & {"target", "oscillating_target", "sum", "quantity", "conflict", "rows"}
        kinds = [{"target"}, {"sum"}, {"target", "oscillating_target"}] if is_old else [{"quantity"}]
        require(claim in [{"conflict"}, *(kind | {"rows"} for kind in kinds)] and file.get("rows") != []
                and not file.keys() & ({"blocks"} if is_old else {"data", *MODEL_KEYS.split()}),
                "the file must hold one claim, in its own format")
        blocks, quantity = as_format_3(file) if is_old else (file["blocks"], file.get("quantity", {"terms": []}))
        self.data, self.quantity = Data(blocks, file.get("chi2")), only("text terms denominator ansatz", quantity)
        require(not {"denominator", "ansatz"} <= quantity.keys() and quantity.get("denominator", True)
                and (quantity["terms"] or "conflict" in file), "the quantity is not valid")
        require("sum" not in file or file["sum"].get("sign", 0) == slice_sign(self.data.measures), "the sign is wrong")
        self.sets = [self.sets_of(term) for term in quantity["terms"] + quantity.get("denominator", [])]
        self.unchecked = file.keys() - claim - {"format"} | {"quantity.text" for key in quantity if key == "text"}
        self.failures: list[str] = []

    def sets_of(self, term: Any) -> list[list[Measure]]:
        """The measures of each data set that a term is about: one set, or in a continuum limit one in each block."""
        is_sum = "sum" in term
        only(f"factor set {'projection' if 'projection' in term else 'element'} "
             + ("sum" if is_sum else "kernel oscillating"), term)
        named = [m for m in self.data.measures if m.given["name"] == term["set"]
                 and (is_sum or m.is_oscillating is term.get("oscillating", False))]
        sets = [[m for m in named if m.block == k] for k in sorted({m.block for m in named})]
        require(len(sets) == (len(self.data.blocks) if "ansatz" in self.quantity else 1), f"{term} fits no data set")
        return sets

    def summands(self, row: Any) -> list[list[Summand]]:
        """Those of each term, the denominator's last."""
        x = {} if row.get("at") is None else {"x": node("w", *exact([row["at"]]))}
        stored, found = [row] if "sum" in self.file else list(row.get("sums", [])), list[list[Summand]]()
        for term, sets in zip(self.quantity["terms"] + self.quantity.get("denominator", []), self.sets):
            texts = [term["factor"], term["sum"].get("weight", "") if "sum" in term else term["kernel"]]
            require(None not in texts, "its target is a plain function", Rejected)
            require(x or not holds_x(texts), "its row gives no value of x", Rejected)
            factor = formula(term["factor"], **x)
            bulk = formula("abs(y)", y=factor) if factor.constant is None else node("w", abs(factor.constant))
            found.append([])
            for measures in sets:
                size = measures[0].size
                vector = tuple(exact(term["projection"], size)) if "projection" in term else None
                outer = (vector, vector) if vector else element(term.get("element", [0.0] * (2 * (size == 1))), size)
                require(stored or "sum" not in term, "its row lacks the slices of a sum", Rejected)
                integrands: list[tuple[Terms, Terms]] = (
                    sum_over_time(term["sum"], stored.pop(0), measures, x) if "sum" in term
                    else [([(formula(term["kernel"], **x), 1)], [])])
                found[-1] += [Summand(measure, outer, [(factor.then("*", z), k) for z, k in terms],
                                      [(bulk.then("*", z), k) for z, k in doubt])
                              for measure, (terms, doubt) in zip(measures, integrands)]
        require(not stored, "its row has slices of no sum", Rejected)
        return found

    def ensemble_weights(self, row: Any) -> list[Fraction]:
        """The weight of each block. Those of a continuum limit must add up to 1, and cancel each term of the ansatz."""
        if "ansatz" not in self.quantity:
            return [Fraction(1)] * len(self.data.blocks)
        weights = exact(row["continuum"]["weights"])
        units = sorted({(m.block, m.given["inverse_spacing"]) for m in self.data.measures})
        require(len(units) == len(self.data.blocks) > len(self.quantity["ansatz"]), "the spacings give no limit")
        require(len(weights) == len(units), "it needs one weight for each block", Rejected)
        for k, text in enumerate(["1", *self.quantity["ansatz"]]):
            f = formula(text, a=node("w", 0, 1))
            terms = [value_at([(f, c)], Fraction(1 / u)) for c, (_, u) in zip(weights, units)]
            room = number(Fraction(1, 10**12)) * sum((abs(term) for term in terms), I0)
            require(abs(sum(terms, -I1 if k == 0 else I0)).hi <= room.lo, f"its weights miss the term {text}", Rejected)
        return weights

    def prove_at_most(self, value: float, coefficients: list[float], target: list[tuple[Exact, Summand]]) -> None:
        """Proves that a sum of multiples of summands is at most the value."""
        kernels = self.data.kernels
        require(len(coefficients) == len(kernels), "it needs one coefficient for each row", Rejected)
        require(self.data.allow_at_most(Fraction(value), coefficients), "the data reach past its value", Rejected)
        for measure in self.data.measures:
            own = [(factor, s) for factor, s in target if s.measure is measure]
            parts: list[tuple[Outer, Terms]] = [
                (outer, [(kernels[i], sign * Fraction(coefficients[i]))]) for i, sign, outer in measure.rows]
            parts += [(s.outer, [(z, -factor * k) for z, k in s.terms]) for factor, s in own]
            # What holds at both ends of a doubt holds between them. Times v v^T, the upper end is the worse one.
            doubts = [[(s.outer, [(z, -end * abs(Fraction(factor)) * k) for z, k in s.doubt])
                       for end in ([1] if s.outer[0] == s.outer[1] else [1, -1])] for factor, s in own if s.doubt]
            for ends in product(*doubts):
                prove_sum([*parts, *ends], measure.support)

    def limit(self, name: str, path: str, given: Any, side: int, proof: Callable[[float, list[float]], None]) -> float:
        """Side times the value, if it is proved, and otherwise infinity. So a lower limit becomes an upper one."""
        try:
            require(given["proved"] is True, "the file marks it so", Rejected)
            value = side * extended(given["value"])
            require(value > -INF and (path != "conflict." or value < 0), "its value is impossible", Rejected)
            checked = {"value", "proved", "coefficients"} if value < INF else {"value", "proved"}
            self.unchecked |= {path + key for key in given.keys() - checked}
            if value < INF:
                proof(value, [side * extended(k) for k in given["coefficients"]])
            return value
        except Rejected as reason:
            self.failures.append(f"{name} is not proved: {reason}")
            return INF

    def check_row(self, name: str, row: Any) -> tuple[Any, float, float]:
        """What the row is about, and its limits as far as they are proved."""
        denominator, is_limit = self.quantity.get("denominator"), "ansatz" in self.quantity
        slices = "weights remainder" if "sum" in self.file else "sums"
        only(f"at lower upper {slices}" + " denominator" * bool(denominator) + " continuum" * is_limit, row)
        summands, weights = cache(lambda: self.summands(row)), cache(lambda: self.ensemble_weights(row))

        def target(above: Exact, below: Exact) -> list[tuple[Exact, Summand]]:
            return [((above if k < len(self.quantity["terms"]) else below) * weights()[s.measure.block], s)
                    for k, term in enumerate(summands()) for s in term]

        def ends(what: str, path: str, owner: Any, proof: Callable[[int, float, list[float]], None]) -> list[float]:
            return [side * self.limit(f"{name}, the {what}{end} limit", path and f"{path}{end}.", owner[end], side,
                                      partial(proof, side)) for end, side in [("lower", -1), ("upper", 1)]]

        def of_ratio(side: int, value: float, coefficients: list[float]) -> None:
            """Where D has the sign s, N/D <= r follows from s (N - r D) <= 0."""
            s = (low > 0) - (high < 0)
            require(s, "its denominator may vanish", Rejected)
            self.prove_at_most(0, [s * k for k in coefficients], target(s * side, -s * Fraction(value)))

        if denominator:
            low, high = ends("denominator's ", "rows.denominator.", only("lower upper", row["denominator"]),
                             lambda side, value, coefficients: self.prove_at_most(value, coefficients, target(0, side)))
        lower, upper = ends("", "", row, of_ratio if denominator else
                            lambda side, value, coefficients: self.prove_at_most(value, coefficients, target(side, 0)))
        is_used = (lower, upper) != (-INF, INF)
        left = {"weights"} if is_used else {"at", "weights", "remainder", "sums", "continuum"}
        left |= {"at"} if row.get("at") is not None and not holds_x([self.quantity["terms"], denominator]) else set()
        self.unchecked |= {f"rows.{key}" for key in row.keys() & left}
        self.unchecked |= {f"rows.continuum.{key}" for key in row.get("continuum", {}) if key != "weights"}
        self.unchecked |= {"rows.sums.weights" for _ in row.get("sums", [])}
        return is_used and [weights(), *(s.terms for term in summands() for s in term)], lower, upper

    def check(self) -> tuple[int, list[str]]:
        """The exit code, and what there is to say."""
        rows = [self.check_row(f"row {k}", row) for k, row in enumerate(self.file.get("rows", []), 1)]
        values = [value for _, *limits in rows for value in limits] or [self.limit(
            "the conflict", "conflict.", self.file["conflict"], 1, partial(self.prove_at_most, target=[]))]
        if self.failures:
            return 1, self.failures
        listed = "not checked: " + ", ".join(sorted(self.unchecked))
        if self.data.confidence is None and any(p[1] > q[2] and p[0] == q[0] for p in rows for q in rows):
            return 3, ["the limits hold and cross, so no spectrum fits", listed]
        return 0, [f"{sum(map(math.isfinite, values))} finite claim(s) proved", listed]
