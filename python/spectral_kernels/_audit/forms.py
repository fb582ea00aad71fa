"""Forms. A piece is traced by u in (0, 1], and v = 1/u. A scale (a, b, c, p, l) is the positive function

    exp(-a v^2/2 - b v - 2c sqrt(v)) * u^p * (1 + log(v)/16)^(-16 l).

Scales multiply by adding their tuples, and the lesser tuple is the larger function as u nears 0.
"""
from __future__ import annotations

import math
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from itertools import accumulate
from operator import add, mul, sub
from typing import Callable, Iterable

from .intervals import (DIGITS, DOWN, HALF, I0, I1, NEAR, ONE_OR_MORE, RECIPROCALS, TERMS, UNIT, Exact, Interval,
                        exp_of, number, require)

Scale = tuple[Exact, ...]
U: list[Scale] = [(0, 0, 0, k, 0) for k in range(3 * TERMS)]  # The whole powers of u
POWER = {s: k for k, s in enumerate(U)}
GROWTH: list[Scale] = [(0, 0, 0, -2, 0), (0, 0, 0, -1, 0), (0, 0, 0, -HALF, 0)]  # v^2, v and sqrt(v)
ONE, LOGARITHM = U[0], (0, 0, 0, 0, Fraction(-1, 16))


@lru_cache(maxsize=4096)
def ratio(s: Scale, t: Scale) -> Interval:
    """The range of s/t. Against log v, a scale's logarithm has the slope -(a v^2 + b v + c sqrt(v) + p + l/(1 + ...)).
    Each of those five functions is at least the next. So if no partial sum of the tuple is negative, then by summing
    in parts the scale falls as v grows, and is largest at v = 1."""
    q = tuple(map(sub, s, t))
    require(min(accumulate(q)) >= 0, "a term may be unbounded", ArithmeticError)
    return I1 if s == t else UNIT * number(-q[0] * HALF - q[1] - 2 * q[2]).to(NEAR.exp)


class Form(dict[Scale, Interval]):
    """Intervals by scale. A form encloses f if, at each u, f is the sum of the scales times numbers from the intervals.
    On a finite piece it is mostly a Taylor polynomial in u, whose last coefficient holds the remainder."""

    def __init__(self, terms: Iterable[tuple[Scale, Interval]], most: int = TERMS) -> None:
        """Adds up terms, and keeps the leading ones. The last that is kept takes in all the others."""
        sums: dict[Scale, Interval] = {}
        for s, c in terms:
            sums[s] = sums[s] + c if s in sums else c
        scales = sorted(s for s, c in sums.items() if c.lo or c.hi)
        for s in scales[most:]:
            sums[scales[most - 1]] += sums[s] * ratio(s, scales[most - 1])
        super().__init__((s, sums[s]) for s in scales[:most])
        self.lead = scales[0] if scales else ONE

    def __add__(self, other: Form) -> Form:
        return Form([*self.items(), *other.items()])

    def __mul__(self, other: Form) -> Form:
        return Form((tuple(map(add, s, t)), c * d) for s, c in self.items() for t, d in other.items())

    def times(self, factor: Interval, over: Scale = ONE) -> Form:
        return Form((tuple(map(sub, s, over)), c * factor) for s, c in self.items())

    def part(self, keep: Callable[[Scale], bool]) -> Form:
        return Form(term for term in self.items() if keep(term[0]))

    def powers(self, scale: Scale) -> dict[int, Interval]:
        """Encloses self/scale by whole powers of u alone."""
        powers: dict[int, Interval] = {}
        for s, c in self.items():
            q = tuple(map(sub, s, scale))
            k, term = (POWER[q], c) if q in POWER else (0, c * ratio(q, ONE))
            powers[k] = powers[k] + term if k in powers else term
        return powers

    def floor(self, scale: Scale) -> list[Decimal]:
        """The Bernstein coefficients of a polynomial in u below self/scale. It is at least the least of them."""
        powers = self.powers(scale)
        n = max(powers, default=0)
        b = [DOWN.divide(powers.get(k, I0).lo, math.comb(n, k)) for k in range(n + 1)]
        for k in range(1, n + 1):
            b[k:] = map(DOWN.add, b[k:], b[k - 1:-1])
        return b

    def span(self, scale: Scale) -> Interval:
        """Encloses self/scale over the whole piece."""
        return Interval(min(self.floor(scale)), min(self.times(-I1).floor(scale)).copy_negate())

    def __truediv__(self, g: Form) -> Form:
        """Long division. Throughout, the answer is quotient + left/g, and each step moves a leading term across."""
        quotient: list[tuple[Scale, Interval]] = []
        left, inverse, rest = dict(self), I1 / g.span(g.lead), [(t, -d) for t, d in g.items() if t != g.lead]
        while left and len(quotient) < TERMS - 1:
            lead = min(left)
            s, c = tuple(map(sub, lead, g.lead)), left.pop(lead) / g[g.lead]
            quotient.append((s, c))
            for t, d in ((tuple(map(add, s, t)), c * d) for t, d in rest):
                left[t] = left[t] + d if t in left else d
        f = Form(left.items(), TERMS - len(quotient))
        if abs(f.span(self.lead)).hi > abs(self.span(self.lead)).hi:  # On so long a piece the series diverges.
            return self.times(inverse, over=g.lead)
        return Form(quotient) + f.times(inverse, over=g.lead)

    def apply(self, name: str, p: Exact = 0) -> Form:
        """A function of a bounded form, by Taylor's theorem about its constant term, with Lagrange's remainder."""
        centre, rest = self.get(ONE, I0), self.part(lambda s: s != ONE)
        reach = rest.span(ONE)  # It holds 0, as every scale in it tends to 0.
        whole = (centre + reach).taylor(name, p)
        if not rest or abs(whole[-1] * reach ** (TERMS - 1)).hi > (whole[0] - whole[0]).hi:
            return Form([(ONE, whole[0])])  # On so long a piece the plain range is narrower.
        powers = accumulate([Form([(ONE, I1)])] + [rest] * (TERMS - 1), mul)
        return Form((s, c * d) for c, power in zip(centre.taylor(name, p)[:-1] + whole[-1:], powers)
                    for s, d in power.items())

    def exp(self, rates: list[Exact]) -> Form:
        """The terms that grow become a scale. `rates` has their exact coefficients by GROWTH, if those are known."""
        factor = I1
        if self.lead < ONE and not rates:  # Their sum is at least rate * v^q in size, and perhaps just that.
            power = next((s for s in GROWTH if self.lead <= s), GROWTH[-1])
            c, excess = self.part(lambda s: s < ONE).span(self.lead), ratio(power, self.lead)
            rate = DOWN.divide(abs(c).lo, excess.hi)
            require(abs(rate.adjusted()) < 9 * DIGITS, "a rate is out of range", ArithmeticError)
            rates = [c.sign() * Fraction(rate) if s == power else 0 for s in GROWTH]
            factor = I1 if self.lead == power and rate == abs(c).hi else ONE_OR_MORE if c.lo > 0 else UNIT
        scale = (*(s[3] * rate or 0 for s, rate in zip(GROWTH, rates or [0, 0, 0])), 0, 0)
        return Form([(scale, factor)]) * self.part(lambda s: s >= ONE).apply("exp")


def exp_of_quadratic(p: Exact, q: Exact, r: Exact) -> Form:
    """exp(p + q u + r u^2), as most inputs are. About any point, f' = (slope + 2r t) f gives each Taylor coefficient
    from the two before it. The last is enclosed at every point of the piece, which is Lagrange's remainder."""
    def hull(*parts: Interval) -> Interval:
        return Interval(min(x.lo for x in parts), max(x.hi for x in parts))

    def series(value: Interval, slope: Interval) -> list[Interval]:
        c, bend = [I0, value], number(2 * r)
        for share in RECIPROCALS:
            c.append((slope * c[-1] + bend * c[-2] if r else slope * c[-1]) * share)
        return c[1:]

    vertex = [p - Fraction(q * q) / (4 * r)] if q * (q + 2 * r) < 0 else []
    whole = hull(*map(exp_of, [p, p + q + r, *vertex]))
    last = series(whole, hull(number(q), number(q + 2 * r)))[-1] if q or r else None
    if last is None or abs(last).hi > (whole - whole).hi:  # On so long a piece the plain range is narrower.
        return Form([(ONE, whole)])
    return Form(zip(U, [*series(exp_of(p), number(q))[:-1], last]))


def never_negative(b: list[Decimal], halvings: int = 100) -> bool:
    """Decides a polynomial from its Bernstein coefficients. De Casteljau's averages give those of its two halves."""
    if min(b) >= 0 or b[0] < 0 or b[-1] < 0 or not halvings:
        return min(b) >= 0
    rows = [b]
    while len(rows[-1]) > 1:
        rows.append([DOWN.divide(DOWN.add(y, z), 2) for y, z in zip(rows[-1], rows[-1][1:])])
    return all(never_negative([row[end] for row in rows], halvings - 1) for end in (0, -1))
