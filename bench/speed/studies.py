"""Each study prints one table of docs/performance.md."""
from __future__ import annotations

import csv
import filecmp
import importlib
import os
import subprocess
import sys
import time
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from statistics import median

from problems import Band, Correlator, Ensembles, Meson, Scan, matrix_scan

# A peer's grid is coarser than the continuum, so its limits may differ by this share of the interval's width.
AGREEMENT = 0.02

# The peers solve this many of a scan's centres, evenly spread.
PEER_CENTERS = 20


@dataclass(frozen=True)
class Cost:
    seconds: float
    processor_seconds: float


def heading(*names: str) -> None:
    print(f"\n| {' | '.join(names)} |\n{'|---' * len(names)}|")


def row(*cells: str) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def milliseconds(seconds: Iterable[float]) -> str:
    middle = 1e3 * median(seconds)
    return f"{middle:.3g} ms" if middle < 100 else f"{middle:,.0f} ms"


def cost_row(name: str, costs: list[Cost]) -> None:
    row(name, milliseconds(cost.seconds for cost in costs), milliseconds(cost.processor_seconds for cost in costs))


def spread(ratios: list[float], digits: int) -> str:
    return f"{median(ratios):.{digits}f} ({min(ratios):.{digits}f} to {max(ratios):.{digits}f})"


class Studies:
    def __init__(self, dist: Path, folder: Path) -> None:
        self.dist, self.folder, self.printed = dist, folder, folder / "printed"
        self.correlator, self.band, self.meson = Correlator(folder), Band(folder), Meson(folder)
        self.scans = [self.correlator.scan, self.band.scan]

    def run(self, *words: str, through: Iterable[str] = ()) -> Cost:
        """The cost of the whole process. What it prints is left in a file."""
        with self.printed.open("wb") as output:
            start = time.perf_counter()
            process = subprocess.Popen([*through, self.dist / "kernels", *words], stdout=output)
            _, status, usage = os.wait4(process.pid, 0)
            seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode:
            sys.exit(f"kernels {' '.join(words)} ended with {process.returncode}.")
        return Cost(seconds, usage.ru_utime + usage.ru_stime)

    def peers(self) -> None:
        from peers import ConeProgram, WarmSimplex

        heading("Data", "Centres", "Kernels", "Peer", "Ratio")
        peers: list[ConeProgram | WarmSimplex] = [ConeProgram(self.correlator), WarmSimplex(self.band)]
        for (scan, peer), count in product(zip(self.scans, peers), (21, 2001)):
            ours, theirs, step = [], [], count // PEER_CENTERS
            for _ in range(5):
                cost = self.run(*scan.words(count), "--format", "csv")
                limits = self._proved_limits()
                ours.append(cost.processor_seconds / (2 * count))
                calls = []
                for (previous, _, _), (center, lower, upper) in zip(limits[step - 1::step], limits[step::step]):
                    for sign, limit in ((-1, lower), (1, upper)):
                        value, seconds = peer.largest(sign, center, previous)
                        calls.append(seconds)
                        if not abs(sign * value - limit) <= AGREEMENT * (upper - lower):
                            sys.exit(f"At {center}, {peer.name} gives {sign * value} and Kernels {limit}.")
                theirs.append(sum(calls) / len(calls))
            ratios = spread([slow / fast for slow, fast in zip(theirs, ours)], 0)
            row(scan.name, f"{count:,}", milliseconds(ours), f"{peer.name}, {milliseconds(theirs)}", ratios)

    def commands(self) -> None:
        result, scan = str(self.folder / "result.json"), self.meson.scan
        heading("What is timed", "Time", "Processor time")
        for name, words in {
            "`--version`": ["--version"],
            "`bound`, one centre": scan.words(1),
            "The same with `--output`": [*scan.words(1), "--output", result],
            "`verify` of that": ["verify", result],
            "`bound --output`, 2,001 centres": [*scan.words(2001), "--output", result],
            "`verify` of those": ["verify", result],
        }.items():
            cost_row(name, [self.run(*words) for _ in range(11)])

        first, *further = self._bounds_in_python()
        cost_row("In Python, the first bound on data that have been read", [first])
        cost_row("In Python, a further bound at another centre", further)

    def scale(self) -> None:
        heading("Data", "Centres", "Processor time", "Peak memory")
        for usual, larger in [(self.correlator.scan, [Correlator(self.folder, 160).scan]),
                              (self.band.scan, [Band(self.folder, rows).scan for rows in (2210, 20_000)])]:
            for scan, count in [*((scan, 2001) for scan in [usual, *larger]), (usual, 1_000_000)]:
                row(scan.name, f"{count:,}", *self._time_and_memory(scan, count))

    def ensembles(self) -> None:
        """At 21 centres."""
        heading("Ensembles", "Intervals", "Processor time", "Peak memory")
        for count, interval in [(2, "single"), (4, "single"), (8, "single"), (8, "joint")]:
            cost = self._time_and_memory(Ensembles(self.folder, count).scan(interval), 21)
            self._proved_limits()
            row(str(count), interval, *cost)

    def matrices(self) -> None:
        heading("Matrix", "Intervals", "Centres", "Processor time", "Peak memory")
        for operators, times, interval, count in [(3, 10, "joint", 21), (4, 23, "single", 21), (8, 32, "single", 1)]:
            scan = matrix_scan(self.folder, operators, times, interval)
            cost = self._time_and_memory(scan, count)
            self._proved_limits()
            row(scan.name, interval, str(count), *cost)

    def cores(self) -> None:
        heading("Data", "One thread", "Two threads", "Ratio", "Ratio of two processes")
        for scan in self.scans:
            one, two, apart = zip(*(self._on_one_core_and_two(scan) for _ in range(5)))
            ratios = (spread([slow / fast for slow, fast in zip(one, both)], 2) for both in (two, apart))
            row(scan.name, f"{median(one):.2f} s", f"{median(two):.2f} s", *ratios)

    def _time_and_memory(self, scan: Scan, count: int) -> tuple[str, str]:
        # A child's peak would count this interpreter, from which it was forked. GNU time is small.
        peak = self.folder / "peak"
        cost = self.run(*scan.words(count), "--format", "csv", through=["time", "-f", "%M", "-o", str(peak)])
        return f"{cost.processor_seconds:.2f} s", f"{int(peak.read_text()) * 1024 / 1e6:.0f} MB"

    def _bounds_in_python(self) -> Iterator[Cost]:
        with zipfile.ZipFile(next(self.dist.glob("spectral_kernels-*.whl"))) as wheel:
            wheel.extractall(self.folder / "wheel")
        sys.path.insert(0, str(self.folder / "wheel"))
        sk, meson = importlib.import_module("spectral_kernels"), self.meson
        data = sk.read(meson.path, period=meson.period, first_time=0, times=meson.times)
        for step in range(101):
            start, processor_start = time.perf_counter(), time.process_time()
            data.bound(f"gaussian(x,{meson.scan.width})", at=meson.scan.first + 0.01 * step)
            yield Cost(time.perf_counter() - start, time.process_time() - processor_start)

    def _proved_limits(self) -> list[tuple[float, float, float]]:
        rows = list(csv.DictReader(self.printed.read_text().splitlines()))
        if any(cells["proved"] != "true" for cells in rows):
            sys.exit("A bound was not proved, so the time means nothing.")
        return [(float(cells["at"]), float(cells["lower"]), float(cells["upper"])) for cells in rows]

    def _on_one_core_and_two(self, scan: Scan) -> tuple[float, float, float]:
        """Seconds a scan: on one thread, on two, and in two processes that share nothing but the machine."""
        words = [*scan.words(100_001), "--format", "csv", "--threads"]
        one = self.run(*words, "1")
        alone = self.printed.replace(self.folder / "alone")
        two = self.run(*words, "2")
        if not filecmp.cmp(alone, self.printed, shallow=False):
            sys.exit("The digits depend on the number of threads.")
        start = time.perf_counter()
        with subprocess.Popen([self.dist / "kernels", *words, "1"], stdout=subprocess.DEVNULL):
            self.run(*words, "1")
        return one.seconds, two.seconds, (time.perf_counter() - start) / 2
