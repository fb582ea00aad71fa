"""Single intervals: the error of a series, and Student's limit on its mean."""
from __future__ import annotations

import math
from fractions import Fraction
from operator import mul

from .intervals import DOWN, HALF, I0, I1, I2, number


def gamma_method(replicas: list[list[int]]) -> tuple[Fraction, Fraction, Fraction]:
    """The mean of a series, the variance of that mean, and its degrees of freedom. Doubles only choose the window."""
    n, total = sum(map(len, replicas)), sum(y for replica in replicas for y in replica)
    mean, chains = Fraction(total, n), [[n * y - total for y in replica] for replica in replicas]

    def gamma(k: int) -> Fraction:
        return Fraction(sum(sum(map(mul, y, y[k:])) for y in chains), n * n * sum(len(y[k:]) for y in chains))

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
