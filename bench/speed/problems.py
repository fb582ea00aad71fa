"""Generated data, as arrays for the peers and as files for the command."""
from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


def gaussian(center: float, width: float, energies: Array) -> Any:
    return np.exp(-0.5 * ((energies - center) / width) ** 2) / (width * np.sqrt(2 * np.pi))


def cauchy(centers: Array, width: float, energies: Array) -> Any:
    """A row for each centre."""
    return width / np.pi / (np.subtract.outer(centers, energies) ** 2 + width**2)


@dataclass(frozen=True)
class Scan:
    """The words that name the data, and a Gaussian target whose centre runs from first to last."""

    name: str
    data: list[str]
    width: float
    first: float
    last: float

    def words(self, count: int) -> list[str]:
        at = f"{self.first}:{self.last}:{count}" if count > 1 else str(self.first)
        return ["bound", *self.data, "--target", "gaussian", "--width", str(self.width), "--at", at]


class Correlator:
    """A resonance seen at times up to 16, with correlated errors that grow from 0.5%."""

    threshold, chi2 = 0.27, 12.58

    def __init__(self, folder: Path, count: int = 16) -> None:
        self.times = 16 * np.arange(1.0, count + 1) / count
        energies = np.linspace(0.29, 2.27, 100)
        self.mean = np.exp(-np.outer(self.times, energies)) @ cauchy(np.array([0.77]), 0.075, energies)[0]
        errors = 5e-3 * self.mean * np.exp(self.threshold * self.times)
        apart = np.abs(np.subtract.outer(self.times, self.times))
        self.covariance = np.where(apart == 0, 1, 0.5 * np.exp(-apart / 1.3)) * np.outer(errors, errors)

        mean, covariance = (str(folder / f"mean-{count}.{ending}") for ending in ("csv", "cov"))
        np.savetxt(mean, np.c_[self.times, self.mean], delimiter=",", header="t,value", comments="")
        np.savetxt(covariance, self.covariance)
        words = [mean, "--covariance", covariance, "--chi2", str(self.chi2), "--support", f"{self.threshold}:inf"]
        self.scan = Scan(f"A correlator of {count} times", words, 0.3, 0.3, 1.8)


class Band:
    """Cauchy smearings of two atoms, known to a factor of 1.25."""

    width = 1.5

    def __init__(self, folder: Path, count: int = 221) -> None:
        self.centers = np.linspace(-8, 14, count).round(6)
        values = cauchy(self.centers, self.width, np.array([0.5, 4])) @ [1, 2]
        self.lower, self.upper = values / 1.25, values * 1.25

        rows = [f"cauchy,{center},{self.width},{low},{high}\n"
                for center, low, high in zip(self.centers, self.lower, self.upper)]
        path = folder / f"band-{count}.csv"
        path.write_text("kernel,center,width,lower,upper\n" + "".join(rows))
        self.scan = Scan(f"A table of {count:,} limits", [str(path)], 1, 0, 5)


class Ensembles:
    """A continuum limit. Each ensemble has three correlators of 48 times and 1,000 samples that share noise."""

    names, times, samples = ("u", "s", "c"), np.arange(1, 49), 1000

    def __init__(self, folder: Path, count: int) -> None:
        random = np.random.default_rng(1)
        mixing = np.linalg.cholesky(0.8 ** np.abs(np.subtract.outer(self.times, self.times))).T
        lines = ['quantity = "u + s - c"', 'continuum = ["a^2"]', "first-time = 1", 'support = "0.25:inf"']
        for ensemble, inverse in enumerate(np.linspace(1.5, 3.5, count)):
            shared, *own = random.normal(size=(4, self.samples, len(self.times))) @ mixing
            for k, name in enumerate(self.names):
                energies = np.array([0.4, 0.8, 1.3, 2.2]) + 0.1 * k
                exact = (1 + 0.2 / inverse**2) * np.exp(-np.outer(self.times / inverse, energies)) @ [0.2, 0.5, 0.7, 1]
                file = f"{name}-{ensemble}-of-{count}.npy"
                np.save(folder / file, exact * (1 + 0.04 * shared + 0.03 * own[k]))
                lines += ["[[data]]", f'name = "{name}"', f'ensemble = "e{ensemble}"', f'file = "{file}"',
                          f"inverse-spacing = {inverse}"]
        self.path = folder / f"study-{count}.toml"
        self.path.write_text("\n".join(lines))

    def scan(self, interval: str) -> Scan:
        return Scan(interval, [str(self.path), "--interval", interval], 0.3, 0.4, 1.4)


def matrix_scan(folder: Path, operators: int, times: int, interval: str) -> Scan:
    """400 samples of a matrix with 14 states, whose noise is 2% of the diagonal."""
    random = np.random.default_rng(1)
    overlaps = random.normal(size=(14, operators))
    decays = np.exp(-np.outer(np.linspace(0.3, 2.4, 14), np.arange(1, times + 1)))
    exact = np.einsum("kt,ki,kj->tij", decays, overlaps, overlaps)
    sizes, noise = np.sqrt(np.einsum("tii->ti", exact)), random.normal(size=(400, *exact.shape))
    path = folder / f"matrix-{operators}.npy"
    np.save(path, exact + 0.01 * (noise + noise.swapaxes(2, 3)) * sizes[:, :, None] * sizes[:, None, :])
    words = [str(path), "--matrix", "--element", "0,0", "--first-time", "1", "--support", "0.25:inf"]
    return Scan(f"{operators} × {operators} at {times} times", [*words, "--interval", interval], 0.2, 0.4, 1.4)


class Meson:
    """225 samples of a periodic correlator of 64 times, as a light pseudoscalar meson gives them."""

    period, times = 64, range(2, 33)

    def __init__(self, folder: Path) -> None:
        t, energies = np.arange(self.period), np.array([0.416, 1.0, 1.4, 2.2])
        exact = (np.exp(-np.outer(t, energies)) + np.exp(-np.outer(self.period - t, energies))) @ [0.05, 0.03, 0.1, 0.2]
        apart = np.abs(np.subtract.outer(t, t))
        correlation = 0.9 ** np.minimum(apart, self.period - apart)
        noise = np.random.default_rng(1).normal(size=(225, self.period)) @ np.linalg.cholesky(correlation).T

        self.path = folder / "meson.txt"
        np.savetxt(self.path, exact * (1 + 0.02 * noise), fmt="%.6e")
        words = [str(self.path), "--period", str(self.period), "--first-time", "0",
                 "--times", f"{self.times[0]}:{self.times[-1]}"]
        self.scan = Scan("A meson", words, 0.1, 0.416, 1.5)
