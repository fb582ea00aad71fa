"""A second checker: `python3 audit.py RESULT.json...` proves the limits and conflicts of result files again.

It is written from docs/result-file.md and docs/kernels.md alone, and needs only Python's standard library.
It exits with 0 if every claim holds, 1 if one fails or cannot be decided, 2 if a file is not valid or not covered,
and 3 if limits hold and cross.

A limit rests on an inequality between numbers, which is decided in exact fractions, and on an inequality f(w) >= 0
at every energy w of a support. For the second, the support is cut into pieces. On each piece, be it finite or endless,
f is enclosed by a short sum of simple functions, and that sum is shown not to be negative. A piece on which this fails
is cut in two. Wherever an enclosure cannot be had, an ArithmeticError is raised, so nothing passes by default.
"""
from __future__ import annotations

import ast
import decimal
import gzip
import json
import math
import operator
import re
import sys
import zlib
from collections import defaultdict
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache, reduce
from itertools import accumulate, zip_longest
from pathlib import Path
from typing import Any, Callable, Iterable, Iterator, Sequence, Union

DIGITS, EXP_DIGITS = 120, 60  # The precision of arithmetic, and that of exp, log and sqrt.
TERMS = 18  # The length of an enclosure. Like the two limits below, it bears on what can be decided, never on validity.
MOST_HALVINGS, MOST_PIECES = 300, 20_000
Exact = Union[int, Fraction]


class Rejected(Exception):
    """A claim is false, or cannot be decided."""


def require(condition: object, complaint: str, error: type[Exception] = ValueError) -> None:
    if not condition:
        raise error(complaint)


# ---- 1. Intervals. Lower ends are rounded down and upper ends up. Overflow and 0 * inf raise an ArithmeticError.

DOWN, UP, NEAREST = (decimal.Context(digits, rounding, decimal.MIN_EMIN, decimal.MAX_EMAX) for digits, rounding in
                     [(DIGITS, "ROUND_FLOOR"), (DIGITS, "ROUND_CEILING"), (EXP_DIGITS, "ROUND_HALF_EVEN")])


class Interval:
    def __init__(self, lo: Decimal, hi: Decimal) -> None:
        self.lo, self.hi = lo, hi

    def __neg__(self) -> Interval:
        return Interval(self.hi.copy_negate(), self.lo.copy_negate())

    def __add__(self, other: Interval) -> Interval:
        return Interval(DOWN.add(self.lo, other.lo), UP.add(self.hi, other.hi))

    def __sub__(self, other: Interval) -> Interval:
        return Interval(DOWN.subtract(self.lo, other.hi), UP.subtract(self.hi, other.lo))

    def __mul__(self, other: Interval) -> Interval:
        a, b, c, d = self.lo, self.hi, other.lo, other.hi
        if c >= 0:
            return Interval(DOWN.multiply(a, c if a >= 0 else d), UP.multiply(b, d if b > 0 else c))
        if d <= 0:
            return Interval(DOWN.multiply(b, c if b > 0 else d), UP.multiply(a, d if a >= 0 else c))
        return Interval(min(DOWN.multiply(a, d), DOWN.multiply(b, c)), max(UP.multiply(a, c), UP.multiply(b, d)))

    def __truediv__(self, other: Interval) -> Interval:
        if other.hi < 0:
            return -self / -other
        require(other.lo > 0, "a divisor may be zero", ArithmeticError)
        a, b, c, d = self.lo, self.hi, other.lo, other.hi
        return Interval(DOWN.divide(a, d if a >= 0 else c), UP.divide(b, c if b >= 0 else d))

    def __abs__(self) -> Interval:
        return Interval(max(self.lo, self.hi.copy_negate(), Decimal(0)), max(self.hi, self.lo.copy_negate()))

    def __pow__(self, p: Exact) -> Interval:
        if p.denominator > 1:
            require(self.lo >= 0, "a root may be of a negative number", ArithmeticError)
            return self.through(NEAREST.sqrt) ** p.numerator if p.denominator == 2 else exp(log(self) * number(p))
        if p <= 0:
            return I1 / self ** -p if p else I1
        half = abs(self ** (p // 2))
        return half * half * self if p % 2 else half * half

    def through(self, rising: Callable[[Decimal], Decimal]) -> Interval:
        """Applies exp, ln or sqrt. Python rounds these correctly, so an inexact result is widened by one unit."""
        NEAREST.clear_flags()
        lo, hi = rising(self.lo), rising(self.hi)
        if NEAREST.flags[decimal.Inexact]:
            return Interval(NEAREST.next_minus(lo) if lo else lo, NEAREST.next_plus(hi))  # A zero is never too high.
        return Interval(lo, hi)


@lru_cache(maxsize=4096)
def number(x: Exact) -> Interval:
    return Interval(DOWN.divide(x.numerator, x.denominator), UP.divide(x.numerator, x.denominator))


I0, I1, I2 = number(0), number(1), number(2)
UNIT, SWING, ABOVE_ONE = Interval(I0.lo, I1.hi), Interval(Decimal(-1), I1.hi), Interval(I1.lo, Decimal("inf"))


def exp(x: Interval) -> Interval:
    return x.through(NEAREST.exp)


def log(x: Interval) -> Interval:
    require(x.lo >= 0 and x.hi > 0, "a logarithm may be of a negative number", ArithmeticError)
    return x.through(NEAREST.ln)


def alternating(term: Interval, square: Interval, ratio: Callable[[int], Fraction], most: int = 999) -> Interval:
    """Sums a series whose term k is -square * ratio(k) times the one before, and whose error is at most the first
    term left out. The series of sin, atan and erf are such, and so is the asymptotic one of erfc (DLMF 7.12)."""
    total, negligible = I0, UP.scaleb(abs(term).hi, -DIGITS)
    for k in range(1, most):
        total, term = total + term, -term * square * number(ratio(k))
        if abs(term).hi <= negligible:
            break
    return total + term * SWING


def atan(x: Interval) -> Interval:
    if abs(x).hi > 0.25:  # Halve the angle.
        return I2 * atan(x / (I1 + (I1 + x ** 2) ** Fraction(1, 2)))
    return alternating(x, x ** 2, lambda k: Fraction(2 * k - 1, 2 * k + 1))


PI = number(16) * atan(number(Fraction(1, 5))) - number(4) * atan(number(Fraction(1, 239)))  # Machin's formula
ROOT_PI = PI ** Fraction(1, 2)


def erfc(x: Interval) -> Interval:
    if x.hi < 0:
        return I2 - erfc(-x)
    if x.lo > 8:
        return alternating(exp(-x ** 2) / (x * ROOT_PI), x ** -2, lambda k: Fraction(2 * k - 1, 2), most=64)
    return I1 - I2 / ROOT_PI * alternating(x, x ** 2, lambda k: Fraction(2 * k - 1, k * (2 * k + 1)))


def sin(x: Interval) -> Interval:
    turns = DOWN.to_integral_value((x / (I2 * PI)).lo)
    y = x - I2 * PI * Interval(turns, turns) if abs(x).hi > 7 else x
    if abs(y).hi > 7 or (x - x).hi > 2:
        return SWING
    start = Interval(y.lo, y.lo)  # From there the sine moves no faster than its argument.
    near = alternating(start, start ** 2, lambda k: Fraction(1, 2 * k * (2 * k + 1))) + (y - start) * SWING
    return Interval(max(near.lo, SWING.lo), min(near.hi, SWING.hi))


def taylor(name: str, x: Interval, p: Exact) -> list[Interval]:
    """Encloses the first TERMS Taylor coefficients of a function, at every point of x. The function's differential
    equation gives derivative k + 2 from derivative k, called a, and derivative k + 1, called b."""
    low, high = Interval(x.lo, x.lo), Interval(x.hi, x.hi)
    start, step = {
        "exp": (lambda: [exp(x)] * 2, lambda k, a, b: b),
        "log": (lambda: [log(x), I1 / x], lambda k, a, b: b * number(-k - 1) / x),
        "^": (lambda: [x ** p, number(p) * x ** p / x], lambda k, a, b: b * number(p - k - 1) / x),
        "sin": (lambda: [sin(x), I1 - I2 * sin(x / I2) ** 2], lambda k, a, b: -a),
        "erfc": (lambda: [Interval(erfc(high).lo, erfc(low).hi), -I2 / ROOT_PI * exp(-x ** 2)],
                 lambda k, a, b: -I2 * (x * b + number(k) * a)),
        "atan": (lambda: [Interval(atan(low).lo, atan(high).hi), I1 / (I1 + x ** 2)],
                 lambda k, a, b: number(-k - 1) * (I2 * x * b + number(k) * a) / (I1 + x ** 2)),
    }[name]
    derivatives = start()
    for k in range(TERMS - 2):
        derivatives.append(step(k, *derivatives[-2:]))
    return [d / number(math.factorial(k)) for k, d in enumerate(derivatives)]


# ---- 2. Forms. A piece is traced by u in (0, 1], and v = 1/u. A scale (a, b, c, p, l) is the positive function
#
#     exp(-a v^2/2 - b v - 2c sqrt(v)) * u^p * (1 + log(v)/16)^(-16 l).
#
# Scales multiply by adding their tuples, and the lesser tuple is the larger function as u nears 0. A form maps scales
# to intervals. It encloses f if, at each u, f is the sum of the scales times some numbers from those intervals.
# On a finite piece most scales are powers of u, and the form is a Taylor polynomial whose last term holds the error.

Scale = tuple[Exact, ...]
Form = dict[Scale, Interval]
ONE: Scale = (0, 0, 0, 0, 0)
GROWTH = (2, 1, Fraction(1, 2))  # The powers of v in the exponent.


def u_to(p: Exact) -> Scale:
    return (0, 0, 0, p, 0)


def over(s: Scale, t: Scale) -> Scale:
    return tuple(map(operator.sub, s, t))


@lru_cache(maxsize=4096)
def values(s: Scale) -> Interval:
    """The range of a scale. Against log v its logarithm has the slope -(a v^2 + b v + c sqrt(v) + p + l/(1 + ...)).
    For v >= 1 each of these five functions is at least the next. So if no partial sum of the tuple is negative,
    the scale falls as v grows (sum by parts), and is largest at v = 1."""
    require(min(accumulate(s)) >= 0, "a term may be unbounded", ArithmeticError)
    return I1 if s == ONE else UNIT * exp(-number(sum(Fraction(k) / q for k, q in zip(s, GROWTH))))


def gather(terms: Iterable[tuple[Scale, Interval]], most: int = TERMS) -> Form:
    """Adds up terms, and keeps the leading ones. The last that is kept takes in all the others."""
    total: Form = {}
    for s, c in terms:
        total[s] = total[s] + c if s in total else c
    scales = sorted(s for s, c in total.items() if c.lo or c.hi)
    for s in scales[most:]:
        total[scales[most - 1]] += total[s] * values(over(s, scales[most - 1]))
    return {s: total[s] for s in scales[:most]}


def products(f: Form, g: Form) -> list[tuple[Scale, Interval]]:
    return [(tuple(map(operator.add, s, t)), c * d) for s, c in f.items() for t, d in g.items()]


def times(f: Form, g: Form) -> Form:
    return gather(products(f, g))


def plus(f: Form, factor: Interval, g: Form) -> Form:
    return gather([*f.items(), *((s, factor * c) for s, c in g.items())])


def floor(f: Form, lead: Scale) -> list[Decimal]:
    """The Bernstein coefficients of a polynomial in u that lies below f/lead. It is at least the least of them."""
    powers: dict[int, Interval] = defaultdict(lambda: I0)
    for s, c in f.items():
        ratio = over(s, lead)
        k = int(ratio[3]) if ratio in WHOLE_POWERS else 0
        powers[k] += c * values(over(ratio, u_to(k)))
    n = max(powers, default=0)
    b = [DOWN.divide(powers[k].lo, math.comb(n, k)) for k in range(n + 1)]
    for k in range(1, n + 1):
        b[k:] = map(DOWN.add, b[k:], b[k - 1:-1])
    return b


WHOLE_POWERS = {u_to(k) for k in range(3 * TERMS)}


def span(f: Form, lead: Scale = ONE) -> Interval:
    """Encloses f/lead over the whole piece."""
    return Interval(min(floor(f, lead)), min(floor({s: -c for s, c in f.items()}, lead)).copy_negate())


def never_negative(b: list[Decimal], halvings: int = 100) -> bool:
    """Decides a polynomial from its Bernstein coefficients. De Casteljau's averages give those of its two halves."""
    if min(b) >= 0 or b[0] < 0 or b[-1] < 0 or not halvings:
        return min(b) >= 0
    rows = [b]
    while len(rows[-1]) > 1:
        rows.append([DOWN.divide(DOWN.add(y, z), 2) for y, z in zip(rows[-1], rows[-1][1:])])
    return all(never_negative([row[end] for row in rows], halvings - 1) for end in (0, -1))


def divide(f: Form, g: Form) -> Form:
    """Long division. Throughout, the answer is quotient + f/g, and each step moves f's leading term across."""
    lead, quotient = min(g, default=ONE), []
    size, rest = span(g, lead), {s: -c for s, c in g.items() if s != lead}
    require(size.lo > 0 or size.hi < 0, "a divisor may be zero", ArithmeticError)
    rough = {over(min(f), lead): span(f, min(f)) / size} if f else {}
    for left in range(TERMS - 1, 0, -1):
        if f:
            s = min(f)
            quotient.append((over(s, lead), f[s] / g[lead]))
            f = gather([*((t, c) for t, c in f.items() if t != s), *products(dict(quotient[-1:]), rest)], left)
    error = [(over(s, lead), c / size) for s, c in f.items()]
    if error and abs(span(dict(error), min(rough))).hi > abs(rough[min(rough)]).hi:
        return rough  # The series does not converge on so long a piece.
    return gather(quotient + error)


def compose(name: str, z: Form, p: Exact = 0) -> Form:
    """A function of a bounded form, by Taylor's theorem about its constant term, with Lagrange's remainder."""
    centre, rest = z.get(ONE, I0), {s: c for s, c in z.items() if s != ONE}
    reach = span(rest)  # It holds 0, as each scale of the rest tends to 0.
    whole = taylor(name, centre + reach, p)
    if not rest or abs(whole[-1] * reach ** (TERMS - 1)).hi > (whole[0] - whole[0]).hi:
        return gather([(ONE, whole[0])])  # On so long a piece the plain range is narrower.
    terms, power = [], {ONE: I1}
    for c in taylor(name, centre, p)[:-1] + whole[-1:]:
        terms += [(s, c * d) for s, d in power.items()]
        power = times(power, rest)
    return gather(terms)


def exponential(z: Form, exact: Sequence[Exact]) -> Form:
    """The terms of z that grow become a scale. `exact` has the coefficients of v^2 and v, if z is a quadratic in v."""
    growing = {s: c for s, c in z.items() if s < ONE}
    rates, factor = [*exact, 0] if exact else [0, 0, 0], I1
    if growing and not exact:
        k = next((k for k, q in enumerate(GROWTH) if min(z) <= u_to(-q)), 2)
        c, ratio = span(growing, min(z)), values(over(u_to(-GROWTH[k]), min(z)))
        require(c.lo > 0 or c.hi < 0, "an exponent may have either sign", ArithmeticError)
        least = (abs(c) / Interval(ratio.hi, ratio.hi)).lo  # The growing terms are at least this times v^q in size.
        rate = Fraction(min(max(least, DOWN.scaleb(least, -DIGITS * 9)), Decimal(10) ** DIGITS))
        rates[k] = rate if c.lo > 0 else -rate
        if not (ratio.lo == 1 and abs(c).hi == rate):
            factor = ABOVE_ONE if c.lo > 0 else UNIT
    scale = (*(-q * rate or 0 for q, rate in zip(GROWTH, rates)), 0, 0)
    return times({scale: factor}, compose("exp", {s: c for s, c in z.items() if s >= ONE}))


# ---- 3. Kernels. Text becomes a graph of a few operations, whose leaves are polynomials in w with exact coefficients.

class Node:
    def __init__(self, op: str, *args: Any) -> None:
        self.op, self.args = op, args


node = lru_cache(maxsize=None)(Node)  # Equal formulas are one object, and are enclosed once.


def polynomial(*coefficients: Exact) -> Node:
    return node("w", *coefficients) if not coefficients or coefficients[-1] else polynomial(*coefficients[:-1])


def constant(z: Node) -> Exact | None:
    return sum(z.args) if z.op == "w" and len(z.args) < 2 else None


def make(op: str, *args: Node) -> Node:
    """Applies an operation. Polynomials are worked out, and zero times anything is zero, so a window hides a pole."""
    y, z = args[0], args[-1]
    k = constant(z)
    if op == "-":
        return make("+", y, make("*", polynomial(-1), z))
    if op == "+" and y.op == z.op == "w":
        return polynomial(*(a + b for a, b in zip_longest(y.args, z.args, fillvalue=0)))
    if op == "*" and y.op == z.op == "w":
        return polynomial(*(sum(a * z.args[n - i] for i, a in enumerate(y.args) if 0 <= n - i < len(z.args))
                            for n in range(len(y.args) + len(z.args))))
    if op == "*" and k is not None:
        y, z = z, y
    if op in "*/" and constant(y) == 0 and (op, k) != ("/", 0) or op == "*" and constant(y) == 1:
        return z if constant(y) else y
    if op == "/" and k:
        return make("*", polynomial(1 / Fraction(k)), y)
    if op == "^" and k is None:
        return make("exp", make("*", z, make("log", y)))
    if op == "^" and k is not None and k < 0:
        return make("/", polynomial(1), make("^", y, polynomial(-k)))
    if op == "^" and k is not None and k.denominator == 1 and y.op == "w" and k * len(y.args) <= TERMS:
        return reduce(lambda a, b: make("*", a, b), [y] * int(k), polynomial(1))
    return node(op, *(y, z)[:len(args)])


FUNCTIONS = {  # In y and z. The operations that remain are + * / ^ exp log sin erfc atan max, and step(y) = [y >= 0].
    "sqrt": "y^0.5", "erf": "1-erfc(y)", "cos": "1-2*sin(y/2)^2", "sinh": "(exp(y)-exp(-y))/2",
    "cosh": "(exp(y)+exp(-y))/2", "tanh": "1-2/(1+exp(2*y))", "abs": "max(max(y,0),max(-y,0))", "min": "-max(-y,-z)",
    **{name: "" for name in ("exp", "log", "sin", "erfc", "atan", "max")}}
NAMED = {  # By name and parameters. The period is p. The parameters s, e and p must be positive.
    ("gaussian", "cs"): "exp(-(w-c)^2/(2*s^2))/(sqrt(2*pi)*s)",
    ("cauchy", "ce"): "e/pi/((w-c)^2+e^2)",
    ("pv", "ce"): "(w-c)/((w-c)^2+e^2)",
    ("cauchy_like", "cet"): "t*exp(-t*w)*(e*t/pi)/((exp(-t*w)-exp(-t*c))^2+(e*t)^2)",
    ("laplace", "t"): "exp(-t*w)",
    ("laplace", "tp"): "exp(-t*w)+exp(-(p-t)*w)",
    ("fermion", "tp"): "exp(-t*w)/(1+exp(-p*w))",
    ("boson", "tp"): "w*(exp(-t*w)+exp(-(p-t)*w))/(1-exp(-p*w))",
    ("delta_alpha", "q"): "8*pi*(1e9/137035999074)*q^2/(w^3*(w^2+q^2))",
    # A window is the product of this at y = w - a and at y = b - w.
    ("window", "ab"): "step(y)", ("logistic_window", "abs"): "1/(1+exp(-y/s))", ("erf_window", "abs"): "erfc(-y/s)/2"}
OPERATORS: dict[type, str] = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "^",
                              ast.UAdd: "+", ast.USub: "-"}
DOUBLES: dict[str, Any] = {**vars(math), "+": operator.add, "-": operator.sub, "*": operator.mul,
                           "/": operator.truediv, "^": math.pow, "abs": abs, "min": min, "max": max}
W = polynomial(0, 1)


def parts(tree: ast.expr) -> tuple[str, list[ast.expr]]:
    """The operation at the top of a formula, and its operands."""
    if isinstance(tree, ast.BinOp) and type(tree.op) in OPERATORS:
        return OPERATORS[type(tree.op)], [tree.left, tree.right]
    if isinstance(tree, ast.UnaryOp):
        return OPERATORS[type(tree.op)], [ast.Constant(0), tree.operand]
    if isinstance(tree, ast.Call) and isinstance(tree.func, ast.Name):
        return tree.func.id, tree.args
    raise ValueError(f"'{ast.unparse(tree)}' is not understood")


def in_doubles(tree: ast.expr, names: dict[str, Node]) -> float:
    """Works out an argument of a named kernel."""
    if isinstance(tree, ast.Name) and tree.id in ("pi", "inf"):
        return float(DOUBLES[tree.id])
    if isinstance(tree, (ast.Name, ast.Constant)):
        return float(constant(build(tree, names)))  # type: ignore[arg-type]
    op, operands = parts(tree)
    require(op in FUNCTIONS or op in OPERATORS.values(), f"{op} is not covered in an argument")
    return float(DOUBLES[op](*(in_doubles(operand, names) for operand in operands)))


def build(tree: ast.expr, names: dict[str, Node]) -> Node:
    if isinstance(tree, ast.Constant) and type(tree.value) in (int, float):
        return polynomial(Fraction(float(tree.value)))
    if isinstance(tree, ast.Name) and tree.id in names:
        return names[tree.id]
    op, operands = parts(tree)
    if op in FUNCTIONS or op in OPERATORS.values() or op == "step" and "y" in names:
        args = [build(operand, names) for operand in operands]
        require(len(args) == 1 + (op in ("min", "max", *OPERATORS.values())), f"{op} has the wrong arguments")
        return kernel(FUNCTIONS[op], y=args[0], z=args[-1]) if FUNCTIONS.get(op) else make(op, *args)
    for (name, letters), text in NAMED.items():
        if (name, len(letters)) == (op, len(operands)):
            given = {letter: in_doubles(operand, names) for letter, operand in zip(letters, operands)}
            require(all(given.get(letter, 1) > 0 for letter in "sep"), f"{op} needs a positive width or period")
            exact = {k: polynomial(Fraction(x)) for k, x in given.items()
                     if (k, x) not in [("a", -math.inf), ("b", math.inf)]}
            if "a" not in given:
                return kernel(text, **exact)
            return make("*", *(kernel(text, y=kernel(y, **exact), **exact) if end in exact else polynomial(1)
                               for end, y in [("a", "w-a"), ("b", "b-w")]))
    raise ValueError(f"the kernel {op} with {len(operands)} argument(s) is not covered")


def kernel(text: str, **names: Node) -> Node:
    """Reads kernel text. With ** for ^ its grammar is Python's, whose parser is used. Nothing is run."""
    text = re.sub(r"\s", "", text.lower())
    require(re.fullmatch(r"[a-z_0-9.,+\-*/^()]+", text), f"'{text}' is not kernel text")
    return build(ast.parse(text.replace("^", "**"), mode="eval").body, {"w": W, "pi": node("pi"), **names})


@lru_cache(maxsize=None)
def cuts(z: Node) -> frozenset[Fraction]:
    """The zeros of linear leaves. All sharp edges are among them, and most places where a formula is 0/0."""
    if z.op == "w":
        return frozenset([-Fraction(z.args[0]) / z.args[1]] if len(z.args) == 2 else [])
    return frozenset().union(*map(cuts, z.args))


def settled(z: Node, energy: Fraction) -> Node:
    """Gives each sharp step the value that it has at this energy."""
    if z.op == "step":
        return polynomial(int(z.args[0].args[0] + z.args[0].args[1] * energy >= 0))
    return z if z.op in ("w", "pi") else make(z.op, *(settled(y, energy) for y in z.args))


def summands(z: Node, factor: Exact) -> list[tuple[Node, Exact]]:
    """Opens sums and constant factors, so that equal terms can cancel exactly."""
    if z.op == "+":
        return summands(z.args[0], factor) + summands(z.args[1], factor)
    k = constant(z.args[0]) if z.op == "*" else None
    return [(z, factor)] if k is None else summands(z.args[1], factor * k)


# ---- 4. The proof that a sum of kernels is nowhere negative.

# A piece (a, b) is w = a + (b - a) u. A piece (a, None) is the tail w = a/u, which runs from a away from zero.
Piece = tuple[Fraction, Union[Fraction, None]]


@lru_cache(maxsize=20_000)
def enclose(z: Node, piece: Piece) -> Form:
    """A form that encloses a kernel with no sharp steps on a piece."""
    a, b = piece
    if z.op == "pi":
        return {ONE: PI}
    if z.op == "w" and b is None:
        return gather((u_to(-k), number(c * a ** k)) for k, c in enumerate(z.args))
    if z.op == "w" and b is not None:
        shifted = [sum(c * math.comb(n, k) * a ** (n - k) for n, c in enumerate(z.args) if n >= k) * (b - a) ** k
                   for k in range(len(z.args))]
        return gather((u_to(k), number(c)) for k, c in enumerate(shifted))
    y = z.args[0]
    f, g = enclose(y, piece), enclose(z.args[-1], piece)
    if z.op in "+*/":
        return plus(f, I1, g) if z.op == "+" else times(f, g) if z.op == "*" else divide(f, g)
    if z.op == "exp":
        quadratic = b is None and y.op == "w" and len(y.args) <= 3
        return exponential(f, [(*y.args, 0, 0, 0)[k] * a ** k for k in (2, 1)] if quadratic else [])
    if z.op == "max":
        gap = plus(f, -I1, g)
        sign, lead = span(gap, min(gap, default=ONE)), min([*f, *g], default=ONE)
        if sign.lo >= 0 or sign.hi <= 0:
            return f if sign.lo >= 0 else g
        return {lead: Interval(max(span(f, lead).lo, span(g, lead).lo), max(span(f, lead).hi, span(g, lead).hi))}
    lead = min(f, default=ONE)
    size, unit = span(f, lead), {over(s, lead): c for s, c in f.items()}  # f is lead times unit.
    if z.op == "^":
        p = constant(z.args[1]) or 0
        if p.denominator == 1 and len(f) > 1:
            return reduce(times, [f] * int(p), {ONE: I1})
        size = abs(size) if is_positive(y, piece) else size
        power = compose("^", unit, p) if size.lo > 0 and span(unit).lo > 0 else {ONE: size ** p}
        return times({tuple(k and k * p for k in lead): I1}, power)
    if z.op == "log":  # The logarithm of a scale is a sum of scales, as log v = 16 (1 + log(v)/16) - 16.
        require(lead[4] == 0, "a logarithm of a logarithm", ArithmeticError)
        return gather([*((u_to(-q), number(-Fraction(k) / q)) for k, q in zip(lead, GROWTH)),
                       ((0, 0, 0, 0, Fraction(-1, 16)), number(-16 * lead[3])), (ONE, number(16 * lead[3])),
                       *compose("log", unit).items()])
    if lead >= ONE:
        return compose(z.op, f)
    if z.op == "sin":  # From here on the argument is unbounded.
        return {ONE: SWING}
    require(size.lo > 0 or size.hi < 0, "an argument may have either sign", ArithmeticError)
    if z.op == "atan":
        return plus({ONE: PI / (I2 if size.lo > 0 else -I2)}, -I1, compose("atan", divide({ONE: I1}, f)))
    # The first two terms of the asymptotic series enclose erfc(y) for y > 0, and erfc(y) - 2 for y < 0.
    first = enclose(kernel("exp(-y*y)/(y*sqrt(pi))", y=y), piece)
    return plus({} if size.lo > 0 else {ONE: I2}, I1,
                plus(first, -UNIT, times(first, enclose(kernel("1/(2*y*y)", y=y), piece))))


def is_positive(z: Node, piece: Piece) -> bool:
    """Whether a kernel is nowhere negative by its build. This settles squares and the like, which touch zero."""
    f = enclose(z, piece)
    return (z.op in ("exp", "erfc") or z.op == "^" and (constant(z.args[1]) or 0) % 2 != 1
            or z.op in "+*/^" and all(is_positive(y, piece) for y in z.args)
            or z.op == "max" and any(is_positive(y, piece) for y in z.args) or span(f, min(f, default=ONE)).lo >= 0)


def total(terms: dict[Node, Exact], piece: Piece) -> Form:
    f = gather(((s, number(k) * c) for z, k in terms.items() for s, c in enclose(z, piece).items()), sys.maxsize)
    require(piece[1] is None or min(f, default=ONE) >= ONE, "a kernel may have a pole", ArithmeticError)
    return f


def holds_on(terms: dict[Node, Exact], piece: Piece) -> bool:
    f = total(terms, piece)
    if f and f[min(f)].hi < 0:  # The leading term wins as u nears 0.
        raise Rejected(f"the inequality is false at {'the far end' if piece[1] is None else float(piece[0])}")
    below = {s: Interval(c.lo, c.lo) for s, c in f.items() if c.lo}
    return never_negative(floor(below, min(below, default=ONE))) or all(
        k > 0 and is_positive(z, piece) for z, k in terms.items())


def prove_on(terms: dict[Node, Exact], pieces: list[Piece]) -> None:
    """Covers the pieces, less the energies at u = 0, where a kernel has its limit."""
    stack = [(piece, 0) for piece in pieces]
    for _ in range(MOST_PIECES):
        if not stack:
            return
        (a, b), halvings = stack.pop()
        try:
            if holds_on(terms, (a, b)):
                continue
        except ArithmeticError:
            pass
        if halvings == MOST_HALVINGS:
            break
        if b is None:
            stack += [((a, 2 * a), halvings + 1), ((2 * a, None), halvings + 1)]
        else:  # Cut at a round number, and expand each half about its outer end, where an exact zero may lie.
            step = Fraction(2) ** ((b - a).numerator.bit_length() - (b - a).denominator.bit_length() - 1)
            stack += [((end, round((a + b) / 2 / step) * step), halvings + 1) for end in (b, a)]
    raise Rejected(f"the inequality cannot be decided {'in the tail' if b is None else f'near {float(a)}'}")


def combined(terms: list[tuple[Node, Exact]], energy: Fraction) -> dict[Node, Exact]:
    factors: dict[Node, Exact] = defaultdict(int)
    for z, k in terms:
        for y, factor in summands(settled(z, energy), k):
            factors[y] += factor
    return {y: k for y, k in factors.items() if k}


def value_at(terms: list[tuple[Node, Exact]], energy: Fraction) -> Interval:
    """The sum at one energy. Where that is 0/0, it is the limit."""
    for step in (0, Fraction(1, 2 ** 100), Fraction(-1, 2 ** 100)):
        try:
            return total(combined(terms, energy), (energy, energy + step)).get(ONE, I0)
        except ArithmeticError:
            pass
    raise Rejected(f"a kernel has no value at {float(energy)}")


def prove(terms: list[tuple[Node, Exact]], support: list[list[float]]) -> None:
    """Proves that the sum of these kernels times their factors is at least zero on a support, or raises Rejected."""
    terms = [(z, k) for z, k in terms if k]
    marks = {Fraction(0)}.union(*(cuts(z) for z, _ in terms))
    for low, high in support:
        points = sorted({Fraction(x) for x in (low, high, *marks) if low <= x <= high and abs(x) != math.inf})
        for x in points:
            require(value_at(terms, x).lo >= 0, f"the inequality fails at {float(x)}", Rejected)
        for a, b in zip(points, points[1:]):
            prove_on(combined(terms, (a + b) / 2), [(a, b)])
        for end, x, side in [(low, points[0], -1), (high, points[-1], 1)]:
            if math.isinf(end):
                far = Fraction(side * 2 ** int(abs(x)).bit_length())
                prove_on(combined(terms, far), [(x, far), (far, None)])


# ---- 5. The result file.

REMARKS = "sources version method notes best_chi2 tune cutoff estimate_covariance"
BUDGET = "regulator input_width weights estimate propagated holder_width bias bias_input bias_factor bias_reason"


def keys(entry: Any, needed: str, optional: str = "") -> Any:
    """A key that is not known might change the claim, so it is refused."""
    for key in sorted(set(needed.split()) ^ (entry.keys() - set(optional.split()))):
        raise ValueError(f"the key '{key}' is {'not known here' if key in entry else 'missing'}")
    return entry


def extended(x: Any) -> float:
    require(x in ("inf", "-inf") or type(x) is float and math.isfinite(x), f"{x!r} is not a number")
    return float(x)


def fractions(xs: Any, count: int) -> list[Fraction]:
    require(len(xs) == count, f"a list has {len(xs)} numbers in place of {count}")
    return [Fraction(extended(x)) for x in xs]


def union(given: Any) -> list[list[float]]:
    support = sorted([extended(low), extended(high)] for low, high in given)
    require(support and all(low <= high and low < math.inf and high > -math.inf for low, high in support)
            and all(p[1] < q[0] for p, q in zip(support, support[1:])), "a support is not valid")
    return support


class Premises:
    def __init__(self, file: Any) -> None:
        self.rows = [kernel(text) for text in file["inputs"]]
        n = len(self.rows)
        # A channel is a measure: its support, and the sign with which it enters each row.
        self.channels = [(union([file["support"]] if file["format"] == 1 else file["support"]), [Fraction(1)] * n)]
        self.values: list[Fraction] = []
        self.covariance: list[list[Fraction]] = []
        self.box: list[tuple[float, float]] = []  # The limits of the rows that follow those with a covariance.
        self.chi2 = fractions([file.get("chi2", 0.0)], 1)[0]
        if "chi2" in file:
            self.values = fractions(keys(file["data"], "values covariance")["values"], n)
            self.covariance = [fractions(row, n) for row in file["data"]["covariance"]]
            require(self.covariance == [list(row) for row in zip(*self.covariance)], "the covariance is not symmetric")
            self.chi2_of([I0] * n)
        else:
            self.add_band(keys(file["data"], "lower upper"), n)
        if "band" in file:
            self.rows += map(kernel, keys(file["band"], "inputs lower upper")["inputs"])
            self.add_band(file["band"], len(self.rows) - n)
        for entry in file.get("assumptions", []):
            self.rows.append(kernel(keys(entry, "kernel relation value")["kernel"]))
            x = float(fractions([entry["value"]], 1)[0])
            self.box.append({"<=": (-math.inf, x), ">=": (x, math.inf), "=": (x, x)}[entry["relation"]])
        self.channels[0][1].extend([Fraction(1)] * (len(self.rows) - n))
        if "oscillation" in file:
            signs = fractions(keys(file["oscillation"], "signs support")["signs"], n)
            require(set(signs) <= {1, -1}, "a sign is not 1 or -1")
            self.channels.append((union(file["oscillation"]["support"]), signs + [Fraction(0)] * (len(self.rows) - n)))
        require(n and self.chi2 >= 0 and all(lo <= hi and lo < math.inf and hi > -math.inf for lo, hi in self.box),
                "the data are not valid")

    def add_band(self, band: Any, count: int) -> None:
        require(len(band["lower"]) == len(band["upper"]) == count, "a band has the wrong length")
        self.box += zip(map(extended, band["lower"]), map(extended, band["upper"]))

    def chi2_of(self, residuals: list[Interval]) -> Interval:
        """By Gaussian elimination. The covariance is positive definite just if every pivot is positive."""
        rows, chi2 = [[*map(number, row), r] for row, r in zip(self.covariance, residuals)], I0
        while rows:
            top, *rows = rows
            require(top[0].lo > 0, "the covariance is not positive definite")
            chi2 += top[-1] ** 2 / top[0]
            rows = [[x - k * y for x, y in zip(row[1:], top[1:])] for row in rows for k in [row[0] / top[0]]]
        return chi2

    def check_limit(self, limit: Any, side: int, targets: list[Node]) -> None:
        """An upper limit has side 1. A lower limit, with side -1, is an upper limit on minus the targets."""
        value, = fractions([side * extended(limit["value"])], 1)
        weights = [side * k for k in fractions(limit["coefficients"], len(self.rows))]
        ends = [(k, hi if k > 0 else lo) for k, (lo, hi) in zip(weights[len(self.values):], self.box) if k]
        require(all(math.isfinite(end) for _, end in ends), "a coefficient meets an infinite limit", Rejected)
        room = value - sum(k * c for k, c in zip(weights, self.values)) - sum(k * Fraction(end) for k, end in ends)
        variance = sum(k * c * m for k, row in zip(weights, self.covariance) for c, m in zip(row, weights))
        require(room >= 0 and room ** 2 >= self.chi2 * variance, "the data allow more than the value", Rejected)
        for (support, signs), target in zip(self.channels, targets):
            prove([(target, -side), *((z, k * s) for z, k, s in zip(self.rows, weights, signs))], support)


def claims(file: Any, premises: Premises) -> Iterator[tuple[str, Any, int, list[Node] | None]]:
    """Each limit with its name, its side and its targets. A conflict is a negative upper limit on nothing."""
    if "conflict" in file:
        yield "conflict", keys(file["conflict"], "proved", "value coefficients inputs"), 1, [polynomial()] * 2
    for k, row in enumerate(file.get("rows", []), 1):
        at = keys(row, "at lower upper")["at"]
        x = {} if at is None else {"x": polynomial(*fractions([at], 1))}
        texts = [file["target"], file.get("oscillating_target", "0")]
        for end, side in [("lower", -1), ("upper", 1)]:
            limit = keys(row[end], "value proved", f"reason coefficients witness {BUDGET}")
            yield f"row {k}, {end} limit", limit, side, None if None in texts else [kernel(t, **x) for t in texts]


def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    require(len(dict(pairs)) == len(pairs), "a key is repeated")
    return dict(pairs)


def audit(content: bytes) -> tuple[int, list[str]]:
    """The exit code for one result file, and what there is to say."""
    content = gzip.decompress(content) if content.startswith(b"\x1f\x8b") else content
    file = json.loads(content, parse_int=float, object_pairs_hook=without_repeats)
    require(extended(file["format"]) in (1, 2), "the format is not covered")
    require("fit" not in file, "a fit is not covered")
    models = "oscillation band assumptions" if file["format"] == 2 else ""
    models += " oscillating_target" if "oscillation" in file and "rows" in file else ""
    keys(file, f"format sources support inputs data {'conflict' if 'conflict' in file else 'target rows'}",
         f"chi2 {models} {REMARKS.replace('sources', '')}")
    premises, failures, count = Premises(file), [], 0
    best: dict[tuple[object, int], float] = defaultdict(lambda: math.inf)
    listed = list(claims(file, premises))
    require(listed, "the file has no row")
    for name, limit, side, targets in listed:
        try:
            require(limit["proved"] is True, "the file marks it as not proved", Rejected)
            value = side * extended(limit["value"])
            require(name != "conflict" or value < 0, "its value is not negative", Rejected)
            if value < math.inf:
                if targets is None or value == -math.inf:
                    raise Rejected("no certificate can prove it")
                premises.check_limit(limit, side, targets)
                best[tuple(targets), side], count = min(best[tuple(targets), side], value), count + 1
        except Rejected as reason:
            failures.append(f"{name}: {reason}")
    if failures:
        return 1, failures
    lines = [f"{count} finite claim(s) proved, from the premises as the file states them",
             "not checked: witnesses, error budgets, remarks, and that chi2 matches a confidence"]
    if any(value + best.get((targets, -side), math.inf) < 0 for (targets, side), value in best.items()):
        return 3, [*lines, "the limits cross, so no spectrum fits"]
    return 0, lines


def main(paths: Sequence[str]) -> int:
    codes = []
    for path in paths:
        try:
            code, lines = audit(Path(path).read_bytes())
        except (ValueError, LookupError, TypeError, AttributeError, ArithmeticError, SyntaxError, RecursionError,
                OSError, EOFError, zlib.error) as error:
            code, lines = 2, [f"cannot be checked: {error}"]
        codes.append(code)
        for line in lines:
            print(f"{path}: {line}", file=sys.stderr if code in (1, 2) else sys.stdout)
    if not paths:
        print(__doc__, file=sys.stderr)
    return max(codes, key=[0, 3, 1, 2].index, default=2)


if __name__ == "__main__":
    sys.setrecursionlimit(10_000)
    sys.exit(main(sys.argv[1:]))
