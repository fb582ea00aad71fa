"""A second checker: `python3 audit.py RESULT.json...` proves the limits and conflicts of result files again.

It is written from docs/result-file.md and docs/kernels.md alone. It exits with 0 if every claim holds, 1 if one fails
or cannot be decided, 2 if a file is not valid or not covered, and 3 if limits hold and cross.

A limit rests on an inequality between numbers, which is decided in exact fractions, and on an inequality f(w) >= 0 at
every energy w of a support. For that, the support is cut into pieces, finite or endless. On each, f is enclosed by a
short sum of simple functions, which is shown not to be negative. Where this fails, the piece is cut in two.
"""
from __future__ import annotations

import ast
import gzip
import json
import math
import re
import sys
from contextlib import suppress
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal, Inexact
from fractions import Fraction
from functools import cache, lru_cache, reduce
from itertools import accumulate, zip_longest
from operator import add, mul, sub
from typing import Any, Callable, Iterable, Sequence, Union

# These bear on what can be decided, and never on validity.
DIGITS, EXP_DIGITS, TERMS, MOST_HALVINGS, MOST_PIECES = 120, 60, 18, 300, 20_000
Exact = Union[int, Fraction]
HALF, INF = Fraction(1, 2), float("inf")


class Rejected(Exception):
    """A claim is false, or cannot be decided. An ArithmeticError says less: that an enclosure cannot be had."""


def require(condition: object, complaint: str, error: type[Exception] = ValueError) -> None:
    if not condition:
        raise error(complaint)


# ---- 1. Intervals. Lower ends are rounded down and upper ends up. Overflow and 0 * inf raise an ArithmeticError.

DOWN, UP = (Context(DIGITS, rounding, MIN_EMIN, MAX_EMAX) for rounding in ("ROUND_FLOOR", "ROUND_CEILING"))
NEAR = Context(EXP_DIGITS, "ROUND_HALF_EVEN", MIN_EMIN, MAX_EMAX)


class Interval:
    __slots__ = ("lo", "hi")

    def __init__(self, lo: Decimal, hi: Decimal) -> None:
        self.lo, self.hi = lo, hi

    def __neg__(self) -> Interval:
        return Interval(self.hi.copy_negate(), self.lo.copy_negate())

    def __abs__(self) -> Interval:
        return Interval(max(self.lo, self.hi.copy_negate(), Decimal(0)), max(self.hi, self.lo.copy_negate()))

    def __add__(self, other: Interval) -> Interval:
        return Interval(DOWN.add(self.lo, other.lo), UP.add(self.hi, other.hi))

    def __sub__(self, other: Interval) -> Interval:
        return self + -other

    def __mul__(self, other: Interval) -> Interval:
        a, b, c, d = self.lo, self.hi, other.lo, other.hi
        if c >= 0:
            return Interval(DOWN.multiply(a, c if a >= 0 else d), UP.multiply(b, d if b > 0 else c))
        if d <= 0:
            return Interval(DOWN.multiply(b, c if b > 0 else d), UP.multiply(a, d if a >= 0 else c))
        return Interval(min(DOWN.multiply(a, d), DOWN.multiply(b, c)), max(UP.multiply(a, c), UP.multiply(b, d)))

    def __truediv__(self, other: Interval) -> Interval:
        x, y = (self, other) if other.sign() > 0 else (-self, -other)
        return Interval(DOWN.divide(x.lo, y.hi if x.lo >= 0 else y.lo), UP.divide(x.hi, y.lo if x.hi >= 0 else y.hi))

    def __pow__(self, p: Exact) -> Interval:
        """For p >= 0."""
        if p.denominator > 1:
            return self.to(NEAR.sqrt) if p == HALF else (self.to(NEAR.ln) * number(p)).to(NEAR.exp)
        half = abs(self ** (p // 2)) if p > 1 else I1
        return half * half * (self if p % 2 else I1)

    def sign(self) -> int:
        require(self.lo > 0 or self.hi < 0, "a number may have either sign", ArithmeticError)
        return 1 if self.lo > 0 else -1

    def to(self, rising: Callable[[Decimal], Decimal]) -> Interval:
        """Applies exp, ln or sqrt. Python rounds these correctly, and raises an error outside their domains."""
        NEAR.clear_flags()
        lo, hi = rising(self.lo), rising(self.hi)  # A zero is exact, or an exp that underflowed.
        return Interval(lo and NEAR.next_minus(lo), NEAR.next_plus(hi)) if NEAR.flags[Inexact] else Interval(lo, hi)

    def alternating(self, x: Interval, ratio: Callable[[int], Fraction], most: int = 999) -> Interval:
        """Sums a series that starts with self, in which term k is -x^2 ratio(k) times the one before. Its error must
        be at most the first term left out, as for sin, atan, erf, and the asymptotic series of erfc (DLMF 7.12)."""
        total, term, square, negligible, k = I0, self, x ** 2, UP.scaleb(abs(self).hi, -DIGITS), 1
        while k < most and abs(term).hi > negligible:
            total, term, k = total + term, -term * square * number(ratio(k)), k + 1
        return total + term * SWING

    def atan(self) -> Interval:
        if abs(self).hi > 0.25:  # Halve the angle.
            return I2 * (self / (I1 + (I1 + self ** 2) ** HALF)).atan()
        return self.alternating(self, lambda k: (k - HALF) / (k + HALF))

    def erfc(self) -> Interval:
        if abs(self).lo > 8:  # For a negative argument this series gives erfc - 2.
            first = (-self ** 2).to(NEAR.exp) / (self * PI ** HALF)
            return number(1 - self.sign()) + first.alternating(I1 / self, lambda k: k - HALF, most=64)
        return I1 - I2 / PI ** HALF * self.alternating(self, lambda k: (k - HALF) / (k + HALF) / k)

    def sin(self) -> Interval:
        turns = DOWN.to_integral_value((self / (I2 * PI)).lo) if abs(self).hi > 7 else Decimal(0)
        x = self - I2 * PI * Interval(turns, turns)
        start = Interval(x.lo, x.lo)  # From there the sine moves no faster than its argument.
        y = SWING if abs(x).hi > 9 else start.alternating(start, lambda k: HALF / k / (2 * k + 1)) + (x - start) * SWING
        return Interval(max(y.lo, SWING.lo), min(y.hi, SWING.hi))

    def taylor(self, name: str, p: Exact) -> list[Interval]:
        """Encloses the first Taylor coefficients of a function at every point x of self. Each rule gives its value,
        its slope, and from its differential equation the derivative k + 2 by a and b, the two before it."""
        x, low, high = self, Interval(self.lo, self.lo), Interval(self.hi, self.hi)
        rules: dict[str, Callable[[], tuple[Interval, Interval, Callable[[int, Interval, Interval], Interval]]]] = {
            "exp": lambda: (y := x.to(NEAR.exp), y, lambda k, a, b: b),
            "log": lambda: (x.to(NEAR.ln), I1 / x, lambda k, a, b: b * number(-k - 1) / x),
            "^": lambda: (x ** p, number(p) * x ** p / x, lambda k, a, b: b * number(p - k - 1) / x),
            "sin": lambda: (x.sin(), I1 - I2 * (x / I2).sin() ** 2, lambda k, a, b: -a),
            "erfc": lambda: (Interval(high.erfc().lo, low.erfc().hi), -I2 / PI ** HALF * (-x ** 2).to(NEAR.exp),
                             lambda k, a, b: -I2 * (x * b + number(k) * a)),
            "atan": lambda: (Interval(low.atan().lo, high.atan().hi), I1 / (I1 + x ** 2),
                             lambda k, a, b: number(-k - 1) * (I2 * x * b + number(k) * a) / (I1 + x ** 2))}
        *derivatives, following = rules[name]()
        for k in range(TERMS - 2):
            derivatives.append(following(k, *derivatives[-2:]))
        return [d / number(math.factorial(k)) for k, d in enumerate(derivatives)]


@lru_cache(maxsize=4096)
def number(x: Exact) -> Interval:
    return Interval(DOWN.divide(x.numerator, x.denominator), UP.divide(x.numerator, x.denominator))


I0, I1, I2 = number(0), number(1), number(2)
UNIT, SWING, ONE_OR_MORE = Interval(I0.lo, I1.hi), Interval(Decimal(-1), I1.hi), Interval(I1.lo, Decimal("inf"))
PI = number(16) * number(Fraction(1, 5)).atan() - number(4) * number(Fraction(1, 239)).atan()  # Machin's formula

# ---- 2. Forms. A piece is traced by u in (0, 1], and v = 1/u. A scale (a, b, c, p, l) is the positive function
#     exp(-a v^2/2 - b v - 2c sqrt(v)) * u^p * (1 + log(v)/16)^(-16 l).
# Scales multiply by adding their tuples, and the lesser tuple is the larger function as u nears 0.

Scale = tuple[Exact, ...]
U: list[Scale] = [(0, 0, 0, k, 0) for k in range(3 * TERMS)]  # The whole powers of u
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

    def floor(self, scale: Scale) -> list[Decimal]:
        """The Bernstein coefficients of a polynomial in u below self/scale. It is at least the least of them."""
        powers: dict[int, Interval] = {}
        for s, c in self.items():
            k = U.index(q) if (q := tuple(map(sub, s, scale))) in U else 0
            powers[k] = powers.get(k, I0) + c * ratio(q, U[k])
        n = max(powers, default=0)
        b = [DOWN.divide(powers.get(k, I0).lo, math.comb(n, k)) for k in range(n + 1)]
        for k in range(1, n + 1):
            b[k:] = map(DOWN.add, b[k:], b[k - 1:-1])
        return b

    def span(self, scale: Scale) -> Interval:
        """Encloses self/scale over the whole piece."""
        return Interval(min(self.floor(scale)), min(self.times(-I1).floor(scale)).copy_negate())

    def __truediv__(self, g: Form) -> Form:
        """Long division. Throughout, the answer is quotient + f/g, and each step moves f's leading term across."""
        quotient: list[tuple[Scale, Interval]] = []
        f, inverse, rest = self, I1 / g.span(g.lead), g.part(lambda s: s != g.lead).times(-I1)
        while f and len(quotient) < TERMS - 1:
            quotient.append((tuple(map(sub, f.lead, g.lead)), f[f.lead] / g[g.lead]))
            f = Form([*list(f.items())[1:], *(Form(quotient[-1:]) * rest).items()], TERMS - len(quotient))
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


def never_negative(b: list[Decimal], halvings: int = 100) -> bool:
    """Decides a polynomial from its Bernstein coefficients. De Casteljau's averages give those of its two halves."""
    if min(b) >= 0 or b[0] < 0 or b[-1] < 0 or not halvings:
        return min(b) >= 0
    rows = [b]
    while len(rows[-1]) > 1:
        rows.append([DOWN.divide(DOWN.add(y, z), 2) for y, z in zip(rows[-1], rows[-1][1:])])
    return all(never_negative([row[end] for row in rows], halvings - 1) for end in (0, -1))


# ---- 3. Kernels. A piece (a, b) is w = a + (b - a) u. A piece (a, None) is the tail w = a/u, from a away from zero.

Piece = tuple[Fraction, Union[Fraction, None]]
Terms = list[tuple["Kernel", Exact]]  # A sum of kernels times factors


@cache  # So equal formulas are one object, and are enclosed once.
def node(op: str, *args: Any) -> Kernel:
    return node(op, *args[:-1]) if op == "w" and args and not args[-1] else Kernel(op, args)


class Kernel:
    """One of + * / ^ exp log sin erfc atan max step, on kernels. Or pi. Or "w": a polynomial, by its coefficients."""

    def __init__(self, op: str, args: tuple[Any, ...]) -> None:
        self.op, self.args = op, args
        self.constant: Exact | None = sum(args) if op == "w" and len(args) < 2 else None
        # The zeros of linear polynomials. All sharp edges are among them, and most places where a formula is 0/0.
        self.marks: set[Fraction] = set().union(*(z.marks for z in args)) if op != "w" else (
            {-Fraction(args[0]) / args[1]} if len(args) == 2 else set())

    def then(self, op: str, *more: Kernel) -> Kernel:
        """Applies an operation. Polynomials are worked out. Zero times anything is zero, so a window hides a pole."""
        y, z = self, more[0] if more else self
        k = z.constant
        if op == "-":
            return y.then("+", node("w", -1).then("*", z))
        if op == "+" and y.op == z.op == "w":
            return node("w", *(a + b for a, b in zip_longest(y.args, z.args, fillvalue=0)))
        if op == "*" and y.op == z.op == "w":
            return node("w", *(sum(a * z.args[n - i] for i, a in enumerate(y.args) if 0 <= n - i < len(z.args))
                               for n in range(len(y.args) + len(z.args))))
        if op == "*" and k is not None or op == "/" and k is not None:
            return node("w", k if op == "*" else 1 / Fraction(k)).then("*", y)
        if op in "*/" and y.constant == 0 or op == "*" and y.constant == 1:
            return z if y.constant else y
        if op == "^" and (k is None or k < 0):
            return formula("exp(z*log(y))" if k is None else "1/y^-z", y=y, z=z)
        if op == "^" and k in range(TERMS) and y.op == "w" and len(y.args) < TERMS:
            return reduce(lambda a, b: a.then("*", b), [y] * int(k or 0), node("w", 1))
        return node(op, y, *more)

    def settled(self, energy: Fraction) -> Kernel:
        """Gives each step, which is 1 where its linear argument is not negative, the value it has at this energy."""
        if self.op == "step":
            return node("w", int(self.args[0].args[0] + self.args[0].args[1] * energy >= 0))
        args: list[Kernel] = [] if self.op == "w" else [z.settled(energy) for z in self.args]
        return args[0].then(self.op, *args[1:]) if args else self

    def summands(self, factor: Exact) -> Terms:
        """Opens sums and constant factors, so that equal terms can cancel exactly."""
        if self.op == "*" and self.args[0].constant is not None:
            return Kernel.summands(self.args[1], factor * self.args[0].constant)
        return [term for z in self.args for term in z.summands(factor)] if self.op == "+" else [(self, factor)]

    @lru_cache(maxsize=30_000)
    def on(self, piece: Piece) -> Form:
        """A form that encloses a settled kernel on a piece."""
        (a, b), op, args = piece, self.op, self.args
        if op == "pi":
            return Form([(ONE, PI)])
        if op == "w":
            return Form(((0, 0, 0, -k, 0), number(args[k] * a ** k)) if b is None else ((0, 0, 0, k, 0), number(
                sum(args[n] * math.comb(n, k) * a ** (n - k) for n in range(k, len(args))) * (b - a) ** k))
                for k in range(len(args)))
        y: Kernel = args[0]
        f, g = y.on(piece), Kernel.on(args[-1], piece)
        if op in "+*/":
            return f + g if op == "+" else f * g if op == "*" else f / g
        if op == "exp":
            is_quadratic = b is None and y.op == "w" and len(y.args) <= 3
            return f.exp([(*y.args, 0, 0, 0)[k] * a ** k for k in (2, 1)] + [0] if is_quadratic else [])
        if op == "max":
            gap, lead = f + g.times(-I1), min([*f, *g], default=ONE)
            order, c, d = gap.span(gap.lead), f.span(lead), g.span(lead)
            kink = Form([(lead, Interval(max(c.lo, d.lo), max(c.hi, d.hi)))])
            return f if order.lo >= 0 else g if order.hi <= 0 else kink
        if op in ("sin", "atan", "erfc") and f.lead >= ONE:
            return f.apply(op)
        size, unit, p = f.span(f.lead), f.times(I1, over=f.lead), args[-1].constant  # f is its lead times unit.
        if op == "^" and p.denominator == 1 and len(f) > 1:
            return reduce(mul, [f] * int(p), Form([(ONE, I1)]))
        if op == "^":
            power = unit.apply(op, p) if size.lo > 0 else Form([(ONE, (abs(size) if y.is_plus(piece) else size) ** p)])
            return power.times(I1, over=tuple(k and -k * p for k in f.lead))
        if op == "log":  # The logarithm of a scale is a sum of scales, as log v = 16 (1 + log(v)/16) - 16.
            require(f.lead[4] == 0, "a logarithm of a logarithm", ArithmeticError)
            factors = [-f.lead[0] * HALF, -f.lead[1], -2 * f.lead[2], -16 * f.lead[3], 16 * f.lead[3]]
            return Form(zip([*GROWTH, LOGARITHM, ONE], map(number, factors))) + unit.apply(op)
        if op == "sin":  # From here on the argument is unbounded.
            return Form([(ONE, SWING)])
        if op == "atan":
            return formula("z*pi/2-atan(1/y)", y=y, z=node("w", size.sign())).on(piece)
        first = formula("exp(-y*y)/(y*sqrt(pi))", y=y).on(piece)  # erfc, by two terms of its asymptotic series
        return Form([(ONE, number(1 - size.sign()))]) + first + first * formula("-0.5/(y*y)", y=y).on(piece).times(UNIT)

    def is_plus(self, piece: Piece) -> bool:
        """Whether the kernel is nowhere negative by its build. This settles squares and the like, which touch zero."""
        f = self.on(piece)
        return (self.op in ("exp", "erfc") or self.op == "^" and self.args[1].constant % 2 != 1
                or self.op in "+*/^" and all(z.is_plus(piece) for z in self.args)
                or self.op == "max" and any(z.is_plus(piece) for z in self.args) or f.span(f.lead).lo >= 0)


OPERATORS = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "^", ast.UAdd: "+", ast.USub: "-"}
FUNCTIONS = {  # In y and z. Those with no text are operations of a Kernel.
    ("sqrt", 1): "y^0.5", ("erf", 1): "1-erfc(y)", ("cos", 1): "1-2*sin(y/2)^2", ("tanh", 1): "1-2/(1+exp(2*y))",
    ("sinh", 1): "(exp(y)-exp(-y))/2", ("cosh", 1): "(exp(y)+exp(-y))/2", ("abs", 1): "max(max(y,0),max(-y,0))",
    ("min", 2): "-max(-y,-z)", **{(op, 2): "" for op in ("max", *"+-*/^")},
    **{(op, 1): "" for op in ("exp", "log", "sin", "erfc", "atan")}}
NAMED = {  # By name and parameters. The period is p. A window is its edge at y = w - a times its edge at y = b - w.
    ("gaussian", "cs"): "exp(-(w-c)^2/(2*s^2))/(sqrt(2*pi)*s)", ("cauchy", "ce"): "e/pi/((w-c)^2+e^2)",
    ("cauchy_like", "cet"): "t*exp(-t*w)*(e*t/pi)/((exp(-t*w)-exp(-t*c))^2+(e*t)^2)",
    ("pv", "ce"): "(w-c)/((w-c)^2+e^2)", ("laplace", "t"): "exp(-t*w)", ("laplace", "tp"): "exp(-t*w)+exp(-(p-t)*w)",
    ("fermion", "tp"): "exp(-t*w)*(1/(1+exp(-p*w)))", ("boson", "tp"): "(exp(-t*w)+exp(-(p-t)*w))*(w/(1-exp(-p*w)))",
    ("delta_alpha", "q"): "8*pi*(1e9/137035999074)*q^2/(w^3*(w^2+q^2))",
    ("window", "ab"): "", ("logistic_window", "abs"): "1/(1+exp(-y/s))", ("erf_window", "abs"): "erfc(-y/s)/2"}


def formula(text: str, **names: Kernel) -> Kernel:
    """Reads kernel text. With ** for ^ its grammar is Python's, whose parser is used. Nothing is run."""
    text = re.sub(r"\s", "", text.lower())
    require(re.fullmatch(r"[a-z_0-9.,+\-*/^()]+", text), f"'{text}' is not kernel text")
    return build(ast.parse(text.replace("^", "**"), mode="eval").body, {"w": node("w", 0, 1), **names}, False)


def build(tree: Any, names: dict[str, Kernel], in_doubles: bool) -> Kernel:
    """The arguments of a named kernel are built in doubles: each step is rounded to the nearest."""
    if isinstance(tree, ast.Constant):
        return node("w", Fraction(float(repr(tree.value))))
    if isinstance(tree, ast.Name):
        known = {**names, "pi": node("w", Fraction(math.pi)) if in_doubles else node("pi")}.get(tree.id)
        if not known or in_doubles and known.constant is None:
            raise ValueError(f"'{tree.id}' has no value here")
        return known
    op, operands = (ast.unparse(tree.func), tree.args) if isinstance(tree, ast.Call) else (OPERATORS[type(tree.op)], (
        [tree.left, tree.right] if isinstance(tree, ast.BinOp) else [ast.Constant(0), tree.operand]))
    if (op, len(operands)) in FUNCTIONS:
        args, text = [build(operand, names, in_doubles) for operand in operands], FUNCTIONS[op, len(operands)]
        z = formula(text, y=args[0], z=args[-1]) if text else args[0].then(op, *args[1:])
        return node("w", Fraction(float(z.constant or value_at([(z, 1)], Fraction(0)).lo))) if in_doubles else z
    letters = next((letters for name, letters in NAMED if (name, len(letters)) == (op, len(operands))), "")
    require(letters and not in_doubles, f"the kernel '{op}' with {len(operands)} argument(s) is not covered")
    text, given = NAMED[op, letters], {k: build(operand, names, True) for k, operand in zip(letters, operands)
                                       if (k, ast.unparse(operand)) not in [("a", "-inf"), ("b", "inf")]}
    require(all(sum(z.args) > 0 for k, z in given.items() if k in "sep"), f"{op} needs a positive width or period")
    edges = [formula(y, **given) for end, y in [("a", "w-a"), ("b", "b-w")] if end in given]
    factors = [formula(text, y=y, **given) if text else node("step", y) for y in edges]
    return reduce(lambda y, z: y.then("*", z), factors, node("w", 1)) if "a" in letters else formula(text, **given)


# ---- 4. The proof that a sum of kernels is nowhere negative.

def settle(terms: Terms, energy: Fraction) -> Terms:
    factors: dict[Kernel, Exact] = {}
    for y, k in (term for z, factor in terms for term in z.settled(energy).summands(factor)):
        factors[y] = factors.get(y, 0) + k
    return [(y, k) for y, k in factors.items() if k]


def enclose(terms: Terms, piece: Piece) -> Form:
    require(piece[1] is None or all(z.on(piece).lead >= ONE for z, _ in terms), "there may be a pole", ArithmeticError)
    return Form(((s, c * factor) for z, k in terms for factor in [number(k)] for s, c in z.on(piece).items()), 10 ** 9)


def value_at(terms: Terms, energy: Fraction) -> Interval:
    """The sum at one energy. Where that is 0/0, it is the limit from either side."""
    for step in (Fraction(0), HALF ** 100, -HALF ** 100):
        with suppress(ArithmeticError):
            return enclose(settle(terms, energy), (energy, energy + step)).get(ONE, I0)
    raise Rejected(f"a kernel has no value at {float(energy)}")


def holds_on(terms: Terms, piece: Piece) -> bool:
    with suppress(ArithmeticError):
        f, (a, b) = enclose(terms, piece), piece
        # The leading term wins as u nears 0.
        require(f.get(f.lead, I0).hi >= 0, f"it is false {'in the tail' if b is None else f'at {float(a)}'}", Rejected)
        below = Form(((s, Interval(c.lo, c.lo)) for s, c in f.items()), len(f))
        return never_negative(below.floor(below.lead)) or all(k > 0 and z.is_plus(piece) for z, k in terms)
    return False


def cover(terms: Terms, piece: Piece) -> None:
    """Proves the inequality on a piece, less the ends of its parts, where settled kernels are continuous."""
    stack, count = [(piece, 0)], 0
    while stack:
        ((a, b), halvings), count = stack.pop(), count + 1
        require(halvings < MOST_HALVINGS and count < MOST_PIECES, f"it cannot be decided near {float(a)}", Rejected)
        if holds_on(terms, (a, b)):
            continue
        if b is None:
            stack += [((a, 2 * a), halvings + 1), ((2 * a, None), halvings + 1)]
        else:  # Cut at a round number, and expand each half about its outer end, where an exact zero may lie.
            step = Fraction(2) ** ((b - a).numerator.bit_length() - (b - a).denominator.bit_length() - 1)
            stack += [((end, round((a + b) / 2 / step) * step), halvings + 1) for end in (b, a)]


def prove(terms: Terms, support: list[list[float]]) -> None:
    """Proves that the sum is at least zero on a support, or raises Rejected. Steps are constant between marks."""
    terms = [(z, k) for z, k in terms if k]
    marks = {Fraction(0)}.union(*(z.marks for z, _ in terms))
    for low, high in support:
        points = sorted({x for x in marks if low < x < high} | {Fraction(x) for x in (low, high) if math.isfinite(x)})
        for x in points:
            require(value_at(terms, x).lo >= 0, f"it is false or undecided at {float(x)}", Rejected)
        for a, b in zip(points, points[1:]):
            cover(settle(terms, (a + b) / 2), (a, b))
        for x, side in [(points[0], -1)] * (low == -INF) + [(points[-1], 1)] * (high == INF):
            far = Fraction(side * 2 ** int(abs(x)).bit_length())
            cover(settle(terms, far), (far, None))
            cover(settle(terms, far), (x, far))


# ---- 5. Single intervals, and the weights of the muon's g - 2.

def gamma_method(replicas: list[list[Fraction]]) -> tuple[Fraction, Fraction, Fraction]:
    """The mean of a series, the variance of that mean, and its degrees of freedom. Doubles only choose the window."""
    n = sum(map(len, replicas))
    mean = Fraction(sum(y for replica in replicas for y in replica), n)
    chains = [[y - mean for y in replica] for replica in replicas]

    def gamma(k: int) -> Fraction:
        return Fraction(sum(sum(map(mul, y, y[k:])) for y in chains), sum(len(y[k:]) for y in chains))

    tau, window, spread = HALF, 0, gamma(0)
    for window in range(1, max(map(len, chains)) // 2 + 1 if spread else 0):
        tau += gamma(window) / spread
        if tau <= HALF or math.exp(-window / (s := 1.5 / math.log1p(1 / (tau - HALF)))) < s / math.sqrt(window * n):
            break
    if tau <= HALF:
        return mean, spread / (n - 1), Fraction(n - 1)
    share = Fraction(2 * window + 1, n)
    return mean, 2 * tau * (1 + share) * spread / n, max(Fraction(1), 1 / share)


def student_covers(square: Fraction, freedom: Fraction, confidence: Fraction) -> bool:
    """Whether Student's T^2 is at most `square` with this confidence. With x = square/(freedom + square) and b half the
    freedom, the odds are 2 F(b + 1/2, 1; 3/2; x) to F(b + 1/2, 1; b + 1; 1 - x)/b (DLMF 8.17.8). All terms of both
    series are positive. Each of the second is below 1 - x times the one before, which bounds what is left of it."""
    x, b, odds = number(square / (freedom + square)), number(freedom / 2), number(confidence / (1 - confidence))
    inside, outside, next_in, next_out = I0, I0, I2, I1 / b
    for k in range(1_000_000):
        if (inside * x).lo > (odds * (outside * x + next_out)).hi:
            return True
        if next_in.hi < DOWN.scaleb(inside.lo, -30) and inside.hi < (odds * outside).lo:
            break
        inside, outside, rise = inside + next_in, outside + next_out, b + number(k + HALF)
        next_in, next_out = next_in * x * rise / number(k + 1 + HALF), next_out * (I1 - x) * rise / (b + number(k + 1))
    return False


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


# ---- 6. The result file. A key that is not known might change the claim, so it is refused.

KEYS = """format support inputs data chi2 values covariance lower upper oscillation signs band assumptions kernel
    relation value target oscillating_target rows at conflict fit proved coefficients sum weight observable from sign
    inverse_spacing weights remainder size rate confidence ensembles replicas samples external_covariance sources name
    sha256 version method notes best_chi2 tune cutoff estimate_covariance end_covariance reason witness energies
    oscillating regulator input_width estimate propagated holder_width bias bias_input bias_factor bias_reason mean
    error tau_int""".split()
OBSERVABLES = {"amu": (-INF, INF), "amu-sd": (-INF, 0.4), "amu-window": (0.4, 1), "amu-ld": (1, INF)}


def known_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    for key, _ in pairs:
        require(key in KEYS and len(dict(pairs)) == len(pairs), f"'{key}' is unknown, or a key is repeated")
    return dict(pairs)


def extended(x: Any) -> float:
    require(x in ("inf", "-inf") or type(x) is float and math.isfinite(x), f"{x!r} is not a number")
    return float(x)


def exact(xs: Sequence[Any], count: int | None = None) -> list[Fraction]:
    require(count in (None, len(xs)), f"a list has {len(xs)} numbers in place of {count}")
    return [Fraction(extended(x)) for x in xs]


def ranges(pairs: Iterable[Any], as_support: bool = False) -> list[list[float]]:
    found = [[extended(low), extended(high)] for low, high in pairs]
    require(all(low <= high and low < INF and high > -INF for low, high in found), "a range is empty")
    if as_support:
        found.sort()
        require(found and all(p[1] < q[0] for p, q in zip(found, found[1:])), "a support is empty, or overlaps itself")
    return found


class Result:
    def __init__(self, file: Any) -> None:
        """Reads the premises. The rows of the data are those with statistical errors, then those with hard limits."""
        require(extended(file["format"]) in (1, 2) and "fit" not in file, "a fit, or a later format, is not covered")
        require(file["format"] == 2 or not {*file, *file["data"]} & {"oscillation", "band", "assumptions", "sum",
                                                                     "ensembles"}, "these keys need format 2")
        self.claim = claim = file.keys() & {"target", "oscillating_target", "sum", "conflict", "rows"}
        require(claim in [{"conflict"}, {"target", "rows"}, {"sum", "rows"}] or "oscillation" in file
                and claim == {"target", "oscillating_target", "rows"}, "the file must hold one claim")
        self.file, data, assumptions, n = file, file["data"], file.get("assumptions", []), len(file["inputs"])
        require(data.keys() - {"external_covariance"} in ([{"values", "covariance"}] if "chi2" in file else [
            {"lower", "upper"}, {"confidence", "ensembles"}]) and n and file.get("rows") != [], "no data, or no row")
        band = file.get("band", {"inputs": [], "lower": [], "upper": []})
        self.rows = [formula(text) for text in file["inputs"] + band["inputs"] + [a["kernel"] for a in assumptions]]
        self.values = exact(data["values"], n) if "values" in data else []
        self.covariance = [exact(row, n) for row in data.get("covariance", data.get("external_covariance", []))]
        self.ensembles = [[[exact(sample, n) for sample in replica["samples"]] for replica in ensemble["replicas"]]
                          for ensemble in data.get("ensembles", [])]
        self.box = ranges([*zip_longest(data.get("lower", []), data.get("upper", [])),
                           *zip_longest(band["lower"], band["upper"]),
                           *({"<=": ("-inf", a["value"]), ">=": (a["value"], "inf"), "=": [a["value"]] * 2}
                             [a["relation"]] for a in assumptions)])
        # Each measure has a support, and a sign in each row.
        self.supports = [ranges([file["support"]] if file["format"] == 1 else file["support"], as_support=True)]
        self.signs: list[Sequence[Exact]] = [[1] * len(self.rows)]
        if "oscillation" in file:
            self.supports.append(ranges(file["oscillation"]["support"], as_support=True))
            self.signs.append([*exact(file["oscillation"]["signs"], n), *[0] * (len(self.rows) - n)])
        require(len(self.box) == len(self.rows) - (n if self.values or self.ensembles else 0)
                and len(band["lower"]) == len(band["inputs"]) and set(self.signs[-1][:n]) <= {1, -1}
                and file.get("chi2", 0) >= 0 and 0 < data.get("confidence", 0.5) < 1, "the premises are not valid")
        require(self.covariance == [list(row) for row in zip(*self.covariance)]
                and len(self.covariance) >= len(self.values), "the covariance is not symmetric")
        rest = [list(map(number, row)) for row in self.covariance] if self.values else []
        while rest:  # Gaussian elimination
            top, *rest = rest
            require(top[0].lo > 0, "the covariance is not positive definite")
            rest = [[x - k * y for x, y in zip(row[1:], top[1:])] for row in rest for k in [row[0] / top[0]]]

    def data_allow_at_most(self, value: Fraction, weights: list[Fraction]) -> bool:
        """Whether value >= S(weights)."""
        ends = [(k, high if k > 0 else low) for k, (low, high) in zip(weights[::-1], self.box[::-1]) if k]
        if any(math.isinf(end) for _, end in ends):
            return False
        room = value - sum(k * Fraction(end) for k, end in ends) - sum(map(mul, weights, self.values))
        variance = max(0, sum(k * sum(map(mul, row, weights)) for k, row in zip(weights, self.covariance)))
        if not self.ensembles:
            return bool(room >= 0 and room ** 2 >= Fraction(self.file.get("chi2", 0)) * variance)
        means, variances, freedoms = zip(*(gamma_method([
            [sum(map(mul, weights, sample)) for sample in replica] for replica in e]) for e in self.ensembles))
        room, variance = room - sum(means), variance + sum(variances)
        if room <= 0 or variance == 0:
            return bool(room >= 0 and variance == 0)
        freedom = 1 / max(Fraction(1, 10_000), sum(v * v / nu for v, nu in zip(variances, freedoms)) / variance ** 2)
        return student_covers(room ** 2 / variance, freedom, Fraction(self.file["data"]["confidence"]))

    def targets(self, row: Any, side: int) -> list[Terms]:
        """What side times a limit's sum of rows must lie above, on each measure. For a conflict that is zero."""
        x = {} if row.get("at") is None else {"x": node("w", *exact([row["at"]]))}
        if "sum" in self.file:
            return self.sum_over_time(self.file["sum"], row, side, x)
        texts = [self.file.get(key, "0") for key in ("target", "oscillating_target")]
        require(None not in texts, "its target is a plain function", Rejected)
        require(x or not re.search(r"\bx\b", " ".join(texts).lower()), "its row gives no value of x", Rejected)
        return [[(formula(text, **x), side)] for text in texts]

    def sum_over_time(self, given: Any, row: Any, side: int, x: dict[str, Kernel]) -> list[Terms]:
        """The five steps of "Sums over time". The last, on which no limit rests, is in doubles."""
        first, u = exact([given["from"], given["inverse_spacing"]])
        size, rate, *weights = exact([row["remainder"]["size"], row["remainder"]["rate"], *row["weights"]])
        sign, lowest = given.get("sign", 0), min(support[0][0] for support in self.supports)
        require(first >= 0 and first % 1 == 0 and u > 0 and weights and lowest > 0 and size >= 0
                and abs(sign) == len(self.supports) - 1, "the sum is not valid")
        for text, actual in zip(self.file["inputs"], self.signs[-1]):
            t = float(re.sub(r"^laplace\(([^,()]*)(,[^,()]*)?\)$", r"\1", text))
            n = round(Fraction(t) * u)
            require(float(n / u) == t and (not sign or actual == sign * (-1) ** n), f"{text} is no slice of the sum")
        require(rate < lowest, "its remainder does not converge", Rejected)
        slices = [(n, float(n / u), k) for n, k in enumerate(weights, int(first))]
        start = Fraction(float((first + len(weights)) / u))
        step = (first + len(weights) + 1) * (1 - Fraction(1, 2**53)) / u - start
        names = {k: node("w", c) for k, c in zip("burad", [size, u, rate, start, step])}
        weight = formula(given.get("weight", "2*(u*t/137.035999074)^2"), t=node("w", 0, 1), **x, u=names["u"])
        for factor in (1, -1):
            prove([(formula("b*exp(r*w)", **names), 1), (weight, factor)], [[slices[-1][1], INF]])
        sizes = [value_at([(weight, 1)], Fraction(t)) if "weight" in given else number(k) for _, t, k in slices]
        for n, t, k in slices if "observable" in given else []:
            named = muon_weight(t, float(u), *OBSERVABLES[given["observable"]])
            require(abs(k - named) <= 1e-300 + 1e-9 * abs(k), f"the weight of slice {n} should be {named}", Rejected)
        upward = Context(DIGITS, "ROUND_CEILING", -400, 400).plus  # A larger weight only raises the target.
        remainder = formula("b*exp((r-w)*a)/(1-exp((r-w)*d))", **names)
        return [[(remainder, 1), *((formula(f"exp(-{t}*w)"), Fraction(upward((k * number(side * s * parity ** n)).hi)))
                                   for (n, t, _), k in zip(slices, sizes))] for s, parity in [(1, 1), (int(sign), -1)]]

    def check(self) -> tuple[int, list[str]]:
        """The exit code, and what there is to say. A lower limit, times its side -1, is checked as an upper limit."""
        claims = [("the conflict", {}, self.file["conflict"], 1)] if "conflict" in self.file else [
            (f"row {k}, the {end} limit", row, row[end], side) for k, row in enumerate(self.file["rows"], 1)
            for end, side in [("lower", -1), ("upper", 1)]]
        failures, proved, unchecked = [], [], self.file.keys() - self.claim - {"format"}
        for name, row, limit, side in claims:
            try:
                require(limit["proved"] is True, "the file marks it so", Rejected)
                value = side * extended(limit["value"])
                require(value > -INF and (row or value < 0), "its value is impossible", Rejected)
                checked = {"at", "lower", "upper", "value", "proved", *["coefficients", "remainder"] * (value < INF)}
                unchecked |= {key if row else f"conflict.{key}" for key in limit.keys() - checked}
                unchecked |= {f"rows.{key}" for key in row.keys() - checked}
                if value == INF:
                    continue
                weights = [side * k for k in exact(limit["coefficients"])]
                require(len(weights) == len(self.rows), "it needs one coefficient for each row of the data", Rejected)
                require(self.data_allow_at_most(Fraction(value), weights), "the data reach past its value", Rejected)
                for support, signs, target in zip(self.supports, self.signs, targets := self.targets(row, side)):
                    prove([*zip(self.rows, map(mul, weights, signs)), *((z, -k) for z, k in target)], support)
                proved.append(([row.get("weights"), *(z for target in targets for z, _ in target)], side, value))
            except Rejected as reason:
                failures.append(f"{name} is not proved: {reason}")
        if failures:
            return 1, failures
        listed = "not checked: " + ", ".join(sorted(unchecked))
        if not self.ensembles and any(p[0] == q[0] and p[1] < q[1] and p[2] < -q[2] for p in proved for q in proved):
            return 3, ["the limits hold and cross, so no spectrum fits", listed]
        return 0, [f"{len(proved)} finite claim(s) proved", listed]


def audit(path: str) -> int:
    """Checks one result file, says what it found, and returns the exit code."""
    try:
        with open(path, "rb") as stream:
            content = stream.read()
        content = gzip.decompress(content) if content.startswith(b"\x1f\x8b") else content
        code, lines = Result(json.loads(content, parse_int=float, object_pairs_hook=known_keys)).check()
    except Exception as error:  # Whatever is wrong with the file, it does not pass.
        code, lines = 2, [f"cannot be checked: {'no ' * isinstance(error, KeyError)}{error}"]
    print(*(f"{path}: {line}" for line in lines), sep="\n", file=sys.stderr if code in (1, 2) else sys.stdout)
    return code


if __name__ == "__main__":
    sys.setrecursionlimit(10_000)
    paths = [word for word in sys.argv[1:] if word not in ("-h", "--help")]
    sys.exit(max(map(audit, paths), key=[0, 3, 1, 2].index) if paths else print(__doc__) or 2)
