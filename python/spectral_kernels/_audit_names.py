"""Names that programs may import from audit, with the arguments that they expect. The checker uses none of this."""
from __future__ import annotations

import math
from fractions import Fraction

from ._audit import proof, series
from ._audit.forms import Form, never_negative, ratio
from ._audit.intervals import Interval, Rejected, number, require
from ._audit.kernels import Kernel, Piece, Terms, build, enclose, formula, node, settle, value_at
from ._audit.premises import exact, extended, ranges
from ._audit.series import student_covers
from ._audit.sums import OBSERVABLES, muon_weight

__all__ = ["Form", "Interval", "Kernel", "OBSERVABLES", "Rejected", "build", "cover", "enclose", "exact", "extended",
           "formula", "gamma_method", "holds_on", "muon_weight", "never_negative", "node", "number", "prove", "ranges",
           "ratio", "require", "settle", "student_covers", "value_at"]


def holds_on(terms: Terms, piece: Piece) -> bool:
    return proof.holds_on([[terms]], piece)


def cover(terms: Terms, piece: Piece) -> None:
    proof.cover([[terms]], piece[0] if piece[1] is None else (piece[0] + piece[1]) / 2, piece)


def prove(terms: Terms, support: proof.Support) -> None:
    proof.prove([[terms]], support)


def gamma_method(replicas: list[list[Fraction]]) -> tuple[Fraction, Fraction, Fraction]:
    unit = math.lcm(*(y.denominator for replica in replicas for y in replica))
    mean, variance, freedom = series.gamma_method([[int(y * unit) for y in replica] for replica in replicas])
    return mean / unit, variance / unit**2, freedom
