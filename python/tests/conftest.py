"""The tests run on the installed package. KERNELS_COMMAND names the native command, which is their reference."""
import csv
import io
import os
import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest

import spectral_kernels as sk

ROOT = Path(__file__).resolve().parents[2]
COMMAND = shutil.which(os.environ.get("KERNELS_COMMAND", ROOT / "artifacts/dist/kernels"))
EXAMPLES = ROOT / "examples"
PERIOD = 24
TARGET = "gaussian(x,0.3)"
AT = [0.35, 0.8, 1.5]
ENERGIES, WEIGHTS = np.array([0.35, 0.8, 1.5]), np.array([0.6, 0.8, 1.2])


def command(*words):
    return subprocess.run([COMMAND, *map(str, words)], capture_output=True, encoding="utf-8", check=True).stdout


def blocks(language, page):
    """All the code in this language on a page of the manual."""
    return "\n".join(re.findall(rf"(?s)```{language}\n(.*?)```", (ROOT / page).read_text("utf-8")))


def limits_from_command(*words):
    rows = list(csv.DictReader(io.StringIO(command("bound", *words, "--format", "csv"))))
    return [[float(row[end]) for row in rows] for end in ("lower", "upper")]


def limits(data, **options):
    scan = data.bound(TARGET, at=AT, **options)
    return [scan.lower.tolist(), scan.upper.tolist()]


def truth(at):
    return np.exp(-np.subtract.outer(at, ENERGIES) ** 2 / (2 * 0.3**2)) @ WEIGHTS / (0.3 * np.sqrt(2 * np.pi))


@pytest.fixture(autouse=True)
def in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def samples():
    t = np.arange(PERIOD)
    exact = (np.exp(-np.outer(t, ENERGIES)) + np.exp(-np.outer(PERIOD - t, ENERGIES))) @ WEIGHTS
    return exact * (1 + 0.05 * np.random.default_rng(3).normal(size=(120, PERIOD)))


@pytest.fixture
def data(samples):
    return sk.from_samples(samples, period=PERIOD, first_time=0)
