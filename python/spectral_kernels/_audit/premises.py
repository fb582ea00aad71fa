"""The premises of a result file: its measures, its rows, and what the data allow a sum of rows."""
from __future__ import annotations

import math
from fractions import Fraction
from itertools import zip_longest
from operator import mul
from typing import Any, Iterable, Iterator, NamedTuple, Sequence

from .intervals import INF, Exact, require
from .kernels import Kernel, formula
from .proof import Outer, Support
from .series import gamma_method, student_covers

MODEL_KEYS = "support inputs oscillation band assumptions"
# A key that is not known might change the claim, so it is refused.
KEYS = """format support inputs data chi2 values covariance lower upper oscillation signs band assumptions kernel
    relation value target oscillating_target rows at conflict fit proved coefficients sum weight observable from sign
    inverse_spacing weights remainder size rate confidence ensembles replicas samples external_covariance sources name
    sha256 version method notes best_chi2 tune cutoff estimate_covariance end_covariance reason witness energies
    oscillating regulator input_width estimate propagated holder_width bias bias_input bias_factor bias_reason mean
    error tau_int blocks sets ensemble operators elements element probability quantity text terms denominator ansatz
    factor set projection sums continuum parts vectors""".split()


def known_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    for key, _ in pairs:
        require(key in KEYS and len(dict(pairs)) == len(pairs), f"'{key}' is unknown, or a key is repeated")
    return dict(pairs)


def only(keys: str, given: Any) -> Any:
    require(given.keys() <= set(keys.split()), f"only these keys belong together: {keys}")
    return given


def extended(x: Any) -> float:
    require(x in ("inf", "-inf") or type(x) is float and math.isfinite(x), f"{x!r} is not a number")
    return float(x)


def exact(xs: Sequence[Any], count: int | None = None) -> list[Fraction]:
    require(count in (None, len(xs)), f"a list has {len(xs)} numbers in place of {count}")
    return [Fraction(extended(x)) for x in xs]


def whole(rows: list[Any], count: int) -> tuple[list[list[int]], int]:
    """Rows of doubles as whole numbers over one power of two, whose sums are quick."""
    require(all(len(row) == count for row in rows), f"a list does not have {count} numbers")
    ratios = [[extended(x).as_integer_ratio() for x in row] for row in rows]
    unit = max((q for row in ratios for _, q in row), default=1)
    return [[p * (unit // q) for p, q in row] for row in ratios], unit


def ranges(pairs: Iterable[Any], as_support: bool = False) -> list[list[float]]:
    found = [[extended(low), extended(high)] for low, high in pairs]
    require(all(low <= high and low < INF and high > -INF for low, high in found), "a range is empty")
    if as_support:
        found.sort()
        require(found and all(p[1] < q[0] for p, q in zip(found, found[1:])), "a support is empty, or overlaps itself")
    return found


def element(indices: Any, size: int) -> Outer:
    require(all(index in range(size) for index in exact(indices, 2)), f"there is no element {indices}")
    left, right = (tuple(int(a == index) for a in range(size)) for index in sorted(indices))
    return left, right


def require_definite(matrix: list[list[int]]) -> None:
    """Cholesky's factorisation in whole numbers, once every diagonal entry has been scaled to near 4^bits. It leaves
    less than 2^bits of any entry over, so that much is first taken off the diagonal for each entry of its row."""
    bits, factor = 64 + max(row[a].bit_length() for a, row in enumerate(matrix)) // 2, list[list[int]]()
    shifts = [bits - (row[a].bit_length() + 1) // 2 for a, row in enumerate(matrix)]
    for a, row in enumerate(matrix):
        own: list[int] = []
        for b, other in enumerate(factor):
            own.append(((row[b] << shifts[a] + shifts[b]) - sum(map(mul, own, other))) // other[b])
        pivot = (row[a] << 2 * shifts[a]) - (len(matrix) << bits) - sum(map(mul, own, own))
        require(pivot > 0, "the covariance is not positive definite")
        factor.append([*own, math.isqrt(pivot)])


class Block:
    """What is known of a run of measured rows, independently of all others."""

    def __init__(self, given: Any, start: int, has_chi2: bool) -> None:
        data, n = only("sets data chi2", given)["data"], sum(len(own["inputs"]) for own in given["sets"])
        require(data.keys() - ({"external_covariance"} if "ensembles" in data else set()) in (
            [{"values", "covariance"}] if has_chi2 else [{"lower", "upper"}, {"confidence", "ensembles"}]), "no data")
        self.rows, self.confidence = range(start, start + n), data.get("confidence")
        self.box = ranges(zip_longest(data.get("lower", []), data.get("upper", [])))
        self.values = exact(data["values"], n) if has_chi2 else []
        self.covariance, self.unit = whole(data.get("covariance", data.get("external_covariance", [])), n)
        self.ensembles = [[whole(replica["samples"], n) for replica in ensemble["replicas"]]
                          for ensemble in data.get("ensembles", [])]
        require(n and (self.values or self.ensembles or len(self.box) == n), "the data do not match the inputs")
        require(self.covariance == [list(row) for row in zip(*self.covariance)]
                and len(self.covariance) >= len(self.values), "the covariance is not symmetric")
        if has_chi2:
            require_definite(self.covariance)

    def parts(self, coefficients: list[float]) -> Iterator[tuple[Fraction, Fraction, Fraction | None]]:
        """The mean of the weighted rows in independent parts, with each one's variance and any degrees of freedom."""
        (weights,), scale = whole([coefficients[self.rows.start:self.rows.stop]], len(self.rows))
        square = sum(k * sum(map(mul, row, weights)) for k, row in zip(weights, self.covariance))
        mean = Fraction(sum(map(mul, weights, self.values)), scale)
        yield mean, Fraction(max(0, square), self.unit * scale ** 2), None
        for replicas in self.ensembles:
            most = max(unit for _, unit in replicas)
            mean, variance, freedom = gamma_method([
                [sum(map(mul, weights, sample)) * (most // unit) for sample in samples] for samples, unit in replicas])
            yield mean / (most * scale), variance / (most * scale) ** 2, freedom


class Measure(NamedTuple):
    """It adds sign * (its integral of a row's kernel) to each of some rows, through one element."""
    block: int
    given: Any  # Its data set
    is_oscillating: bool
    size: int
    support: Support
    rows: list[tuple[int, Exact, Outer]]


class Data:
    """The rows of the data are the measured rows of all sets, then their bands, and then their assumptions."""

    def __init__(self, blocks: list[Any], chi2: Any) -> None:
        sets = [(k, only(f"name ensemble inverse_spacing operators elements {MODEL_KEYS}", own))
                for k, block in enumerate(blocks) for own in block["sets"]]
        self.blocks: list[Block] = []
        for block in blocks:
            self.blocks.append(Block(block, self.blocks[-1].rows.stop if self.blocks else 0, chi2 is not None))
        self.chi2, confidences = exact([chi2 or 0.0])[0], {block.confidence for block in self.blocks}
        self.confidence = confidences.pop()
        require(not confidences and self.chi2 >= 0 and (self.confidence is None or 0 < self.confidence < 1)
                and len({(k, own["name"]) for k, own in sets}) == len(sets), "the premises are not valid")
        self.kernels: list[Kernel] = []
        self.box = {row: ends for block in self.blocks for row, ends in zip(block.rows, block.box)}
        self.measures = [measure for k, own in sets for measure in self.measures_of(k, own)]
        firsts = [measure for measure in self.measures if not measure.is_oscillating]
        for measure, band in ((measure, measure.given["band"]) for measure in firsts if "band" in measure.given):
            for text, *ends in zip_longest(band["inputs"], band["lower"], band["upper"]):
                self.limit(measure, text, None, ends)
        for measure, stated in ((measure, a) for measure in firsts for a in measure.given.get("assumptions", [])):
            value = only("kernel relation value" + " element" * (measure.size > 1), stated)["value"]
            ends = {"<=": ["-inf", value], ">=": [value, "inf"], "=": [value, value]}[stated["relation"]]
            self.limit(measure, stated["kernel"], stated.get("element"), ends)

    def measures_of(self, block: int, own: Any) -> Iterator[Measure]:
        start, n, size = len(self.kernels), len(own["inputs"]), own.get("operators", 1)
        self.kernels += map(formula, own["inputs"])
        indices = own["elements"] if size > 1 or "elements" in own else [[0.0, 0.0]] * n
        require(size in range(1, 17) and len(indices) == n and own.get("inverse_spacing", 1) > 0, "a set is not valid")
        for part in [own] + [own["oscillation"]] if "oscillation" in own else [own]:
            signs = exact([1.0] * n if part is own else part["signs"], n)
            require(set(signs) <= {1, -1}, "a sign must be 1 or -1")
            rows = zip(range(start, start + n), map(int, signs), (element(pair, int(size)) for pair in indices))
            yield Measure(block, own, part is not own, int(size), ranges(part["support"], as_support=True), list(rows))

    def limit(self, measure: Measure, text: str, indices: Any, ends: list[Any]) -> None:
        """Adds a row with hard limits."""
        measure.rows.append((len(self.kernels), 1, element(indices if measure.size > 1 else [0.0, 0.0], measure.size)))
        self.box[len(self.kernels)] = ranges([ends])[0]
        self.kernels.append(formula(text))

    def allow_at_most(self, value: Fraction, coefficients: list[float]) -> bool:
        """Whether value >= S(coefficients)."""
        ends = [(Fraction(k), limits[k > 0]) for row, limits in self.box.items() if (k := coefficients[row])]
        if any(math.isinf(end) for _, end in ends):
            return False
        parts = [part for block in self.blocks for part in block.parts(coefficients)]
        room = value - sum(k * Fraction(end) for k, end in ends) - sum(mean for mean, _, _ in parts)
        variance = Fraction(sum(v for _, v, _ in parts))
        if self.confidence is None:
            return room >= 0 and room ** 2 >= self.chi2 * variance
        if room <= 0 or variance == 0:
            return room >= 0 and variance == 0
        freedom = 1 / max(Fraction(1, 10_000), sum(v * v / nu for _, v, nu in parts if nu) / variance ** 2)
        return student_covers(room ** 2 / variance, freedom, Fraction(self.confidence))
