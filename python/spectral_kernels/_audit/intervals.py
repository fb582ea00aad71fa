"""Intervals. Lower ends are rounded down and upper ends up. Overflow and 0 * inf raise an ArithmeticError."""
from __future__ import annotations

import math
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal, Inexact
from fractions import Fraction
from functools import lru_cache
from operator import mul
from typing import Callable, Union

# These bear on what can be decided, and never on validity.
DIGITS, EXP_DIGITS, TERMS = 120, 60, 18
Exact = Union[int, Fraction]
HALF, INF = Fraction(1, 2), float("inf")


class Rejected(Exception):
    """A claim is false, or cannot be decided. An ArithmeticError says less: that an enclosure cannot be had."""


def require(condition: object, complaint: str, error: type[Exception] = ValueError) -> None:
    if not condition:
        raise error(complaint)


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
        lo = rising(self.lo)  # A zero is exact, or an exp that underflowed.
        hi = lo if self.lo == self.hi else rising(self.hi)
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
        return list(map(mul, derivatives, OVER_FACTORIAL))


@lru_cache(maxsize=4096)
def number(x: Exact) -> Interval:
    return Interval(DOWN.divide(x.numerator, x.denominator), UP.divide(x.numerator, x.denominator))


@lru_cache(maxsize=30_000)
def exp_of(x: Exact) -> Interval:
    """Neighbouring pieces share an end, and so this."""
    return number(x).to(NEAR.exp)


I0, I1, I2 = number(0), number(1), number(2)
UNIT, SWING, ONE_OR_MORE = Interval(I0.lo, I1.hi), Interval(Decimal(-1), I1.hi), Interval(I1.lo, Decimal("inf"))
RECIPROCALS = [number(Fraction(1, k)) for k in range(1, TERMS)]
OVER_FACTORIAL = [number(Fraction(1, math.factorial(k))) for k in range(TERMS)]
PI = number(16) * number(Fraction(1, 5)).atan() - number(4) * number(Fraction(1, 239)).atan()  # Machin's formula
