"""Decides whether a symmetric matrix of forms is positive semidefinite, by the signs of its leading minors."""
from __future__ import annotations

import math
from decimal import Decimal
from itertools import accumulate
from operator import mul
from typing import Iterator

from .forms import Form, never_negative
from .intervals import DOWN, HALF, I0, NEAR, Interval, Rejected, require

MATRIX_DIGITS = 24  # It bears on what can be decided, and never on validity.


def leading_minors(matrix: list[list[list[int]]]) -> Iterator[list[Decimal]]:
    """Lower limits on the Bernstein coefficients of each leading minor of a symmetric matrix of polynomials in u.

    With u = y/(1 + y), a polynomial of degree d times (1 + y)^d has as its coefficients in y those of Bernstein, times
    binomials. Here y is a power of two, above twice any coefficient of a minor. So a polynomial is one whole number,
    whose digits are its coefficients. Bareiss's elimination divides exactly, and its pivots are the minors."""
    degree = len(matrix[0][0]) - 1
    bits = 1 + sum(degree + sum(abs(c) for p in row for c in p).bit_length() for row in matrix)
    y, before = 1 << bits, 1
    basis = [(1 + y) ** (degree - k) << bits * k for k in range(degree + 1)]
    rest = [[sum(map(mul, p, basis)) for p in row[a:]] for a, row in enumerate(matrix)]
    for n in accumulate([degree] * len(matrix)):
        top, *rest = rest
        raised = top[0] + sum(y // 2 << bits * k for k in range(n + 1))  # Now no digit is negative.
        yield [DOWN.divide((raised >> bits * k & y - 1) - y // 2, math.comb(n, k)) for k in range(n + 1)]
        rest = [[(top[0] * x - top[a] * t) // before for x, t in zip(row, top[a:])] for a, row in enumerate(rest, 1)]
        before = top[0]


def is_semidefinite(triangle: list[list[Form]], place: str) -> bool:
    """Multiplying a row and its column by one positive function keeps the signs of the eigenvalues. That brings each
    entry to a polynomial in u, with coefficients between whole numbers. Take their middles, and move each diagonal
    entry by the radii of its row: by Gershgorin's theorem that gives a matrix below the true one, or one above it.

    If no leading minor of the lower matrix is ever negative, and none is always zero, then all are positive but at a
    few points. So by Sylvester's criterion it is positive definite there, and by continuity semidefinite everywhere."""
    full = [[triangle[max(a, b)][min(a, b)] for b in range(len(triangle))] for a in range(len(triangle))]
    used = [a for a, row in enumerate(full) if any(row)]
    leads = {a: full[a][a].lead for a in used}
    powers = {(a, b): full[a][b].powers(leads[a] if leads[a] == leads[b] else tuple(
        (s + t) * HALF for s, t in zip(leads[a], leads[b]))) for a in used for b in used}
    sizes = {a: max((abs(c).hi for c in powers[a, a].values()), default=I0.hi) for a in used}
    units = {a: Interval(*[NEAR.sqrt(NEAR.divide(10 ** MATRIX_DIGITS, sizes[a]))] * 2) for a in used}
    degree = max((k for p in powers.values() for k in p), default=0)
    ends: dict[tuple[int, int], list[tuple[int, int]]] = {}
    for a, b in ((a, b) for a in used for b in used if a <= b):
        scaled = [powers[a, b].get(k, I0) * (units[a] * units[b]) for k in range(degree + 1)]
        require(all(abs(c).hi < 100 ** MATRIX_DIGITS for c in scaled), "an entry is out of range", ArithmeticError)
        ends[a, b] = ends[b, a] = [(math.floor(c.lo), math.ceil(c.hi)) for c in scaled]

    def moved(side: int, terms: int) -> list[list[list[int]]]:
        return [[[sum(ends[a, b][k]) + (side * sum(ends[a, c][k][1] - ends[a, c][k][0] for c in used) if a == b else 0)
                  for k in range(terms)] for b in used] for a in used]

    require(not used or all(b[0] >= 0 for b in leading_minors(moved(1, 1))), f"it is false {place}", Rejected)
    return not used or all(any(b) and never_negative(b) for b in leading_minors(moved(-1, degree + 1)))
