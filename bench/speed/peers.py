"""The same bounds from general solvers, on a grid of energies and with no proof.

Each peer gives the largest ρ[sign·κ] at a centre, and the processor seconds of the solver's own call.
"""
from __future__ import annotations

import time

import cvxopt
import numpy as np
import swiglpk as glpk

from problems import Band, Correlator, cauchy, gaussian


class ConeProgram:
    """CVXOPT's interior-point method, which has no use for a warm start.

    It solves the dual, whose unknowns are few: with the data whitened, the least λ·mean + χ₀s such that |λ| ≤ s and
    λ·φ ≥ κ on the grid.
    """

    name = "CVXOPT"

    def __init__(self, data: Correlator) -> None:
        self.width, self.energies = data.scan.width, np.linspace(data.threshold, 6, 1200)
        whiten = np.linalg.inv(np.linalg.cholesky(data.covariance))
        inputs = np.exp(-np.outer(self.energies, data.times)) @ whiten.T
        self.lengths = np.linalg.norm(inputs, axis=1)
        self.cone = 1 + len(data.times)
        above = np.insert(inputs / self.lengths[:, None], 0, 0, axis=1)
        self.constraints = cvxopt.matrix(-np.vstack([above, np.eye(self.cone)]))
        self.cost = cvxopt.matrix(np.insert(whiten @ data.mean, 0, np.sqrt(data.chi2)))

    def largest(self, sign: int, center: float, previous: float) -> tuple[float, float]:
        target = sign * gaussian(center, self.width, self.energies) / self.lengths
        sides = cvxopt.matrix(np.append(-target, np.zeros(self.cone)))
        cones = {"l": len(target), "q": [self.cone], "s": []}
        start = time.process_time()
        answer = cvxopt.solvers.conelp(self.cost, self.constraints, sides, cones, options={"show_progress": False})
        return answer["primal objective"], time.process_time() - start


class WarmSimplex:
    """GLPK's simplex method over the grid's weights. Like Kernels, it starts from the previous centre's optimum."""

    name = "GLPK, warm"

    def __init__(self, data: Band) -> None:
        self.width = data.scan.width
        self.energies = np.append(np.linspace(0, 20, 1200), np.geomspace(21, 1e4, 100))
        inputs = cauchy(data.centers, data.width, self.energies) / data.upper[:, None]
        self.peaks = inputs.max(axis=0)
        self.settings = glpk.glp_smcp()
        glpk.glp_init_smcp(self.settings)
        self.settings.msg_lev = glpk.GLP_MSG_OFF

        first = glpk.glp_create_prob()
        glpk.glp_set_obj_dir(first, glpk.GLP_MAX)
        glpk.glp_add_rows(first, len(inputs))
        rows = list(range(1, len(inputs) + 1))
        for row, least in zip(rows, data.lower / data.upper):
            glpk.glp_set_row_bnds(first, row, glpk.GLP_DB, least, 1)
        for values in (inputs / self.peaks).T.tolist():
            column = glpk.glp_add_cols(first, 1)
            glpk.glp_set_col_bnds(first, column, glpk.GLP_LO, 0, 0)
            glpk.glp_set_mat_col(first, column, len(rows), glpk.as_intArray(rows), glpk.as_doubleArray(values))
        self.programs = {1: first, -1: glpk.glp_create_prob()}
        glpk.glp_copy_prob(self.programs[-1], first, glpk.GLP_OFF)

    def largest(self, sign: int, center: float, previous: float) -> tuple[float, float]:
        self._solve(sign, previous)
        return self._solve(sign, center)

    def _solve(self, sign: int, center: float) -> tuple[float, float]:
        program = self.programs[sign]
        for column, gain in enumerate(sign * gaussian(center, self.width, self.energies) / self.peaks, start=1):
            glpk.glp_set_obj_coef(program, column, gain)
        start = time.process_time()
        glpk.glp_simplex(program, self.settings)
        return glpk.glp_get_obj_val(program), time.process_time() - start
