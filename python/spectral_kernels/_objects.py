"""A scan's ends as the user's own objects. Each is a linear estimator λ·C, whose parts the library gives."""
from __future__ import annotations

import importlib
import itertools
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _files
from ._library import Job

# What is left of a variance below this share is the rounding of a subtraction.
_ROUNDING = 1e-9

_Array = NDArray[np.float64]


@dataclass
class Source:
    """What the library is not told of one data set: the names in its Obs, or its gvars."""

    labels: _files.Labels = field(default_factory=dict)
    externals: dict[str, Any] = field(default_factory=dict)
    gvars: list[Any] = field(default_factory=list)

    def note(self, obs: Any) -> None:
        for ensemble, replicas in _files.labels(obs).items():
            self.labels.setdefault(ensemble, {}).update(replicas)
        self.externals.update({name: obs.covobs[name].cov for name in obs.cov_names})


@dataclass
class Origin:
    """The objects behind data: those of each set in the library's order, and each spacing or scale by its label."""

    sources: list[Source] = field(default_factory=list)
    numbers: dict[str, Any] = field(default_factory=dict)
    made: dict[object, Any] = field(default_factory=dict)
    """The gvars that were made for these data, so that all their scans share them."""
    has_lost_gvars: bool = False

    def has_correlated_numbers(self) -> bool:
        def are_correlated(one: Any, other: Any) -> bool:
            if all(_files.is_from("gvar", "GVar", number) for number in (one, other)):
                return bool(importlib.import_module("gvar").evalcov([one, other])[0, 1])
            return not {*getattr(one, "e_names", ())}.isdisjoint(getattr(other, "e_names", ()))

        return any(are_correlated(*pair) for pair in itertools.combinations(self.numbers.values(), 2))

    def __getstate__(self) -> dict[str, Any]:
        # A pickled gvar loses its correlations.
        numbers = {label: one for label, one in self.numbers.items() if not _files.is_from("gvar", "GVar", one)}
        has_lost = self.has_lost_gvars or len(numbers) < len(self.numbers) or any(one.gvars for one in self.sources)
        sources = [Source(one.labels, one.externals) for one in self.sources]
        return {"sources": sources, "numbers": numbers, "made": {}, "has_lost_gvars": has_lost}


@dataclass
class _Set:
    coefficients: _Array
    samples: _Array
    externals: _Array
    values: _Array


class Estimators:
    """The arrays that kernels.h describes. Row k has its lower end at 2k, and its upper end at 2k + 1."""

    def __init__(self, job: Job) -> None:
        self.means, self.sets = job.array("end_means"), list[_Set]()
        if not self.means.size:
            return
        self.coefficients = job.array("end_coefficients").reshape(len(self.means), -1)
        self.row_covariance = job.array("row_covariance").reshape(self.coefficients.shape[1], -1)
        self.errors = [line.split("\t") for line in job.fact("errors").splitlines()]
        self.slopes = job.array("error_slopes").reshape(-1, len(self.means))
        sizes = job.array("set_rows").astype(int)
        for k, own in enumerate(np.split(self.coefficients, np.cumsum(sizes)[:-1], axis=1)):
            parts = (job.array(f"set_{name}.{k}").reshape(-1, heads + sizes[k])
                     for name, heads in (("samples", 3), ("externals", 0), ("values", 1)))
            self.sets.append(_Set(own, *parts))

    def as_obs(self, origin: Origin, ensemble: str | None) -> tuple[Any, Any]:
        sources = self._sources(origin)
        if len(sources) > 1 and not all(source.labels for source in sources):
            raise ValueError("A study gives Obs only if each of its sets was read from Obs. Use to_gvar().")
        if ensemble is not None and sources[0].labels:
            raise ValueError("ensemble= names the plain samples of one data set. Obs keep their own names.")
        if not all(one.samples.size for one in self.sets):
            raise ValueError("An Obs needs raw or jackknife samples, and these data have none. Use to_gvar().")
        if ensemble is None and not all(source.labels for source in sources):
            raise ValueError('These data were not given as Obs. Give the objects to read, or for one set of plain '
                             'samples name their ensemble, as in to_obs(ensemble="H105").')
        pyerrors = importlib.import_module("pyerrors")
        parts = [part for pair in zip(self.sets, sources) for part in _obs_parts(pyerrors, *pair, ensemble)]
        for slopes, (option, label, value, error, moved) in zip(self.slopes, self.errors):
            number = origin.numbers.get(label)
            if not _files.is_from("pyerrors", "Obs", number):
                # pyerrors takes errors of one name as one. Without a label, that holds only on the same ensembles.
                owners = sorted({name for k in moved.split(",") for name in sources[int(k)].labels or [str(ensemble)]})
                name = f"@{label}" if label else f"{option}={value}+-{error}({','.join(owners)})"
                parts.append(_times(slopes, pyerrors.cov_Obs(0.0, 1.0, name.replace("|", "").replace(" ", ""))))
            else:
                parts.append(_times(slopes / float(error), number))
        ends = (sum(own[1:], own[0]) for own in zip(*parts))
        return self._pair([end - end.value for end in ends])

    def as_gvars(self, origin: Origin, end_covariance: _Array | None) -> tuple[Any, Any]:
        """The covariance of the ends is needed where autocorrelation keeps it from following from that of the rows."""
        sources = self._sources(origin)
        if origin.has_lost_gvars:
            raise ValueError("gvars lose their correlations in a pickle. Call to_gvar() where the data were read.")
        gvar = importlib.import_module("gvar")
        own = [entry for one, source in zip(self.sets, sources) for entry in _gvars_used(one, source)]
        weights, start = np.zeros((self.coefficients.shape[1], len(own))), (0, 0)
        for one, source in zip(self.sets, sources):
            stop = (start[0] + one.coefficients.shape[1], start[1] + (len(one.values) if source.gvars else 0))
            weights[start[0]:stop[0], start[1]:stop[1]] = one.values[:stop[1] - start[1], 1:].T
            start = stop
        ends = self.coefficients @ weights @ np.array(own, dtype=object) if own else np.zeros(len(self.means))
        explained = weights @ gvar.evalcov(own) @ weights.T if own else 0 * self.row_covariance

        # The rest is the noise that split a mean, an SVD cut, or the whole error of data that were no gvars.
        if end_covariance is not None:
            ends = ends + _noise(gvar, end_covariance, self.coefficients @ explained @ self.coefficients.T)
        else:
            key = self.row_covariance.tobytes()
            if key not in origin.made:
                origin.made[key] = _noise(gvar, self.row_covariance, explained)
            ends = ends + self.coefficients @ origin.made[key]
        for slopes, stated in zip(self.slopes, self.errors):
            number: Any = origin.numbers.get(stated[1])
            if _files.is_from("gvar", "GVar", number):
                ends = ends + slopes * (number / float(stated[3]))
            else:
                ends = ends + slopes * origin.made.setdefault(stated[1] or tuple(stated), gvar.gvar(0, 1))
        return self._pair(ends - gvar.mean(ends))

    def _sources(self, origin: Origin) -> list[Source]:
        if not self.means.size:
            raise ValueError("These ends are not linear estimators on measured data. A ratio has none: bound its "
                             "numerator and its denominator. Nor have hard limits, a comparison or the demo.")
        return origin.sources if len(origin.sources) == len(self.sets) else [Source() for _ in self.sets]

    def _pair(self, deviations: Any) -> tuple[Any, Any]:
        ends = np.empty(len(self.means), dtype=object)
        for k, (mean, deviation) in enumerate(zip(self.means.tolist(), deviations)):
            ends[k] = None if np.isnan(mean) else deviation + mean
        return ends[0::2], ends[1::2]


def _times(factors: _Array, obs: Any) -> list[Any]:
    return [obs * factor for factor in factors.tolist()]


def _obs_parts(pyerrors: Any, own: _Set, source: Source, ensemble: str | None) -> list[list[Any]]:
    """What each ensemble and each external error of a data set gives each end, up to a constant."""
    places = np.unique(own.samples[:, :2], axis=0)
    replicas = [own.samples[(own.samples[:, :2] == place).all(axis=1)] for place in places]
    numbers = [rows[:, 2].astype(int).tolist() for rows in replicas]
    if ensemble is None:
        known = {name: labels for named in source.labels.values() for name, labels in named.items()}
        if len(known) != len(replicas) or not all({*used} <= {*all_} for used, all_ in zip(numbers, known.values())):
            raise ValueError("The replicas that were read do not match those of the Obs. Give them as one correlator.")
        names = list(known)
    elif own.externals.size or places[:, 0].any():
        raise ValueError("This file names its own ensembles or external errors. Load it with pyerrors, and read that.")
    else:
        names = [ensemble] if len(replicas) == 1 else [f"{ensemble}|r{k + 1}" for k in range(len(replicas))]

    parts = []
    for index in np.unique(places[:, 0]):
        chosen = np.flatnonzero(places[:, 0] == index)
        series = [own.coefficients @ replicas[k][:, 3:].T for k in chosen]
        parts.append([pyerrors.Obs(list(chains), [names[k] for k in chosen], idl=[numbers[k] for k in chosen])
                      for chains in zip(*series)])
    gradients = iter(own.externals @ own.coefficients.T)
    for name, covariance in source.externals.items():
        inputs = pyerrors.cov_Obs([0.0] * len(covariance), covariance, name)
        parts += [_times(next(gradients), one) for one in (inputs if isinstance(inputs, list) else [inputs])]
    return parts


def _gvars_used(own: _Set, source: Source) -> list[Any]:
    """The reader may choose and reorder the values, so each is found again by its mean."""
    used = []
    for value in own.values[:, 0].tolist() if source.gvars else []:
        found = [entry for entry in source.gvars if entry.mean == value]
        if not found or any((entry - found[0]).sdev > _ROUNDING * entry.sdev for entry in found):
            raise ValueError(f"The value {value:g} is not the mean of just one of the gvars, so it cannot be traced.")
        used.append(found[0])
    return used


def _noise(gvar: Any, whole: _Array, explained: _Array) -> Any:
    """New gvars of mean zero, with the part of a covariance that is not explained."""
    rest = whole - explained
    is_left = np.diag(rest) > _ROUNDING * np.diag(whole)
    rest = np.where(np.outer(is_left, is_left), (rest + rest.T) / 2, 0.0)
    return gvar.gvar(np.zeros(len(rest)), rest, verify=False)
