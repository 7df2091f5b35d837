"""Tomberlin's normal approximation by brute force: a column for every effect, and nothing eliminated."""

from typing import NamedTuple

import numpy as np
from models.portfolios import model_matrix
from scipy import stats


class Dense(NamedTuple):
    matrix: np.ndarray
    mode: np.ndarray
    covariance: np.ndarray
    log_likelihood: float
    main: slice
    cells: slice
    individuals: slice

    @property
    def rates(self):
        return np.exp(self.matrix @ self.mode)

    @property
    def log_rate_variances(self):
        return np.diag(self.matrix @ self.covariance @ self.matrix.T)


def dense_laplace(portfolio, cell_variance, individual_variance=0):
    design, claims, exposure = portfolio
    _, cell = np.unique(np.ravel_multi_index(design.codes, design.sizes), return_inverse=True)
    blocks = [model_matrix(design), np.eye(cell.max() + 1)[cell], np.eye(design.rows)]
    if not individual_variance:
        blocks[2] = blocks[2][:, :0]
    matrix, widths = np.hstack(blocks), [block.shape[1] for block in blocks]
    prior = np.repeat([np.inf, cell_variance, individual_variance], widths)

    mode = np.zeros(len(prior))
    for _ in range(100):
        expected = exposure * np.exp(matrix @ mode)
        precision = matrix.T @ (expected[:, None] * matrix) + np.diag(1 / prior)
        step = np.linalg.solve(precision, matrix.T @ (claims - expected) - mode / prior)
        if np.abs(step).max() < 1e-12:
            break
        mode += step / max(1, np.abs(step).max())
    else:
        raise AssertionError("the brute-force fit did not converge")

    main, cells = widths[0], widths[0] + widths[1]
    joint = stats.poisson.logpmf(claims, expected).sum()
    joint += stats.norm.logpdf(mode[main:], scale=prior[main:] ** 0.5).sum()
    likelihood = joint - np.linalg.slogdet(precision / (2 * np.pi))[1] / 2
    parts = slice(main), slice(main, cells), slice(cells, None)
    return Dense(matrix, mode, np.linalg.inv(precision), likelihood, *parts)
