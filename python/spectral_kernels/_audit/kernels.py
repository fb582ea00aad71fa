"""Kernels. A piece (a, b) is w = a + (b - a) u. A piece (a, None) is the tail w = a/u, from a away from zero."""
from __future__ import annotations

import ast
import math
import re
from contextlib import suppress
from fractions import Fraction
from functools import cache, lru_cache, reduce
from itertools import zip_longest
from operator import mul
from typing import Any, Union

from .forms import GROWTH, LOGARITHM, ONE, Form, exp_of_quadratic
from .intervals import HALF, I0, I1, PI, SWING, TERMS, UNIT, Exact, Interval, Rejected, number, require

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
        if op == "exp" and y.op == "w" and len(y.args) <= 3 and b is not None:
            c0, c1, c2 = (*y.args, 0, 0, 0)[:3]
            return exp_of_quadratic(c0 + (c1 + c2 * a) * a, (c1 + 2 * c2 * a) * (b - a), c2 * (b - a) ** 2)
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


def settle(terms: Terms, energy: Fraction) -> Terms:
    factors: dict[Kernel, Exact] = {}
    for y, k in (term for z, factor in terms for term in z.settled(energy).summands(factor)):
        factors[y] = factors.get(y, 0) + k
    return [(y, k) for y, k in factors.items() if k]


def enclose(terms: Terms, piece: Piece) -> Form:
    forms = [(z.on(piece), number(k)) for z, k in terms]
    require(piece[1] is None or all(f.lead >= ONE for f, _ in forms), "there may be a pole", ArithmeticError)
    return Form(((s, c * factor) for f, factor in forms for s, c in f.items()), 10 ** 9)


def value_at(terms: Terms, energy: Fraction) -> Interval:
    """The sum at one energy. Where that is 0/0, it is the limit from either side."""
    for step in (Fraction(0), HALF ** 100, -HALF ** 100):
        with suppress(ArithmeticError):
            return enclose(settle(terms, energy), (energy, energy + step)).get(ONE, I0)
    raise Rejected(f"a kernel has no value at {float(energy)}")
