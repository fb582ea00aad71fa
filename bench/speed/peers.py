"""The same bounds from general solvers, on a coarse grid of energies and with no proof.

Each peer gives the largest ρ[sign·κ] at a centre, and the processor seconds of the solver's own call.
"""
from __future__ import annotations

import time

import ecos
import highspy
import numpy as np
from scipy import sparse

from problems import Band, Correlator, cauchy, gaussian

ENERGIES = 300


class ConeProgram:
    """ECOS's interior-point method, which has no use for a warm start.

    It solves the dual, whose unknowns are few: with the data whitened, the least λ·mean + χ₀s such that |λ| ≤ s and
    λ·φ ≥ κ on the grid.
    """

    name = "ECOS"

    def __init__(self, data: Correlator) -> None:
        self.width, self.energies = data.scan.width, np.linspace(data.threshold, 6, ENERGIES)
        whiten = np.linalg.inv(np.linalg.cholesky(data.covariance))
        inputs = np.exp(-np.outer(self.energies, data.times)) @ whiten.T
        self.lengths = np.linalg.norm(inputs, axis=1)
        self.cone = 1 + len(data.times)
        above = np.insert(inputs / self.lengths[:, None], 0, 0, axis=1)
        self.constraints = sparse.csc_matrix(-np.vstack([above, np.eye(self.cone)]))
        self.cost = np.insert(whiten @ data.mean, 0, np.sqrt(data.chi2))

    def largest(self, sign: int, center: float, previous: float) -> tuple[float, float]:
        target = sign * gaussian(center, self.width, self.energies) / self.lengths
        sides = np.append(-target, np.zeros(self.cone))
        start = time.process_time()
        answer = ecos.solve(self.cost, self.constraints, sides, {"l": ENERGIES, "q": [self.cone]}, verbose=False)
        return answer["info"]["pcost"], time.process_time() - start


class WarmSimplex:
    """HiGHS's primal simplex method over the grid's weights. Like Kernels, it starts from the last centre's optimum."""

    name = "HiGHS, warm"
    primal_simplex = 4

    def __init__(self, data: Band) -> None:
        far = ENERGIES // 10
        self.width = data.scan.width
        self.energies = np.append(np.linspace(0, 20, ENERGIES - far), np.geomspace(21, 1e4, far))
        inputs = cauchy(data.centers, data.width, self.energies) / data.upper[:, None]
        self.peaks = inputs.max(axis=0)
        rows = sparse.csr_matrix(inputs / self.peaks)
        self.programs = {1: highspy.Highs(), -1: highspy.Highs()}
        for program in self.programs.values():
            for option in [("output_flag", False), ("threads", 1), ("simplex_strategy", self.primal_simplex)]:
                program.setOptionValue(*option)
            program.changeObjectiveSense(highspy.ObjSense.kMaximize)
            program.addVars(ENERGIES, np.zeros(ENERGIES), np.full(ENERGIES, np.inf))
            program.addRows(len(inputs), data.lower / data.upper, np.ones(len(inputs)),
                            rows.nnz, rows.indptr, rows.indices, rows.data)

    def largest(self, sign: int, center: float, previous: float) -> tuple[float, float]:
        self._solve(sign, previous)
        return self._solve(sign, center)

    def _solve(self, sign: int, center: float) -> tuple[float, float]:
        program = self.programs[sign]
        gains = sign * gaussian(center, self.width, self.energies) / self.peaks
        program.changeColsCost(ENERGIES, np.arange(ENERGIES), gains)
        start = time.process_time()
        program.run()
        return program.getObjectiveValue(), time.process_time() - start
