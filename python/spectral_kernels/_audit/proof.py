"""The proof that a sum of kernels is nowhere negative, or a matrix of such sums positive semidefinite."""
from __future__ import annotations

import math
from contextlib import suppress
from fractions import Fraction

from .forms import ONE, Form, never_negative
from .intervals import HALF, I0, INF, Exact, Interval, Rejected, require
from .kernels import Piece, Terms, enclose, settle, value_at
from .minors import is_semidefinite

MOST_HALVINGS, MOST_PIECES = 300, 20_000
Matrix = list[list[Terms]]  # The lower triangle, by rows
Support = list[list[float]]
Outer = tuple[tuple[Exact, ...], tuple[Exact, ...]]  # Vectors l and r, which stand for the matrix (l r^T + r l^T)/2


def holds_on(matrix: Matrix, piece: Piece) -> bool:
    place = "in the tail" if piece[1] is None else f"at {float(piece[0])}"
    with suppress(ArithmeticError):
        forms = [[enclose(terms, piece) for terms in row] for row in matrix]
        if len(matrix) > 1:
            return is_semidefinite(forms, place)
        f = forms[0][0]
        require(f.get(f.lead, I0).hi >= 0, f"it is false {place}", Rejected)  # The leading term wins as u nears 0.
        below = Form(((s, Interval(c.lo, c.lo)) for s, c in f.items()), len(f))
        return never_negative(below.floor(below.lead)) or all(k > 0 and z.is_plus(piece) for z, k in matrix[0][0])
    return False


def holds_at(matrix: Matrix, energy: Fraction) -> bool:
    values = [[value_at(terms, energy) for terms in row] for row in matrix]
    with suppress(ArithmeticError):
        return values[0][0].lo >= 0 if len(matrix) == 1 else is_semidefinite(
            [[Form([(ONE, value)]) for value in row] for row in values], f"at {float(energy)}")
    return False


def cover(unsettled: Matrix, energy: Fraction, piece: Piece) -> None:
    """Proves the inequality on a piece, less the ends of its parts, where settled kernels are continuous."""
    matrix, stack, count = [[settle(terms, energy) for terms in row] for row in unsettled], [(piece, 0)], 0
    while stack:
        ((a, b), halvings), count = stack.pop(), count + 1
        require(halvings < MOST_HALVINGS and count < MOST_PIECES, f"it cannot be decided near {float(a)}", Rejected)
        if holds_on(matrix, (a, b)):
            continue
        if b is None:
            stack += [((a, 2 * a), halvings + 1), ((2 * a, None), halvings + 1)]
        else:  # Cut at a round number, and expand each half about its outer end, where an exact zero may lie.
            step = Fraction(2) ** ((b - a).numerator.bit_length() - (b - a).denominator.bit_length() - 1)
            stack += [((end, round((a + b) / 2 / step) * step), halvings + 1) for end in (b, a)]


def prove(entries: Matrix, support: Support) -> None:
    """Proves that the matrix is at least zero on a support, or raises Rejected. Steps are constant between marks."""
    matrix = [[[(z, k) for z, k in terms if k] for terms in row] for row in entries]
    marks = {Fraction(0)}.union(*(z.marks for row in matrix for terms in row for z, _ in terms))
    for low, high in support:
        points = sorted({x for x in marks if low < x < high} | {Fraction(x) for x in (low, high) if math.isfinite(x)})
        for x in points:
            require(holds_at(matrix, x), f"it is false or undecided at {float(x)}", Rejected)
        for a, b in zip(points, points[1:]):
            cover(matrix, (a + b) / 2, (a, b))
        for x, side in [(points[0], -1)] * (low == -INF) + [(points[-1], 1)] * (high == INF):
            far = Fraction(side * 2 ** int(abs(x)).bit_length())
            cover(matrix, far, (far, None))
            cover(matrix, far, (x, far))


def prove_sum(parts: list[tuple[Outer, Terms]], support: Support) -> None:
    """Proves that a sum of constant matrices, each times a sum of kernels, is positive semidefinite."""
    sums: dict[Outer, Terms] = {}
    for outer, term in ((outer, term) for outer, terms in parts for term in terms if term[1]):
        sums.setdefault(outer, []).append(term)
    if all(left == right for left, right in sums):  # Each v v^T is semidefinite, and their sum may well be singular.
        with suppress(*[Rejected] * (len(sums) > 1)):
            for terms in sums.values():
                prove([[terms]], support)
            return
    prove([[[(z, k * (v[a] * w[b] + v[b] * w[a]) * HALF) for (v, w), terms in sums.items() for z, k in terms]
            for b in range(a + 1)] for a in range(len(parts[0][0][0]))], support)
