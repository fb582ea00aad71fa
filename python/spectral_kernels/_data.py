"""Data that are read once, and the questions that can be asked of them."""
from __future__ import annotations

import dataclasses
import sys
from collections.abc import Mapping
from typing import Any

import numpy as np

from . import _files, _frames
from ._library import Job, warn
from ._objects import Origin, Source
from ._options import Request, is_path, whole_path, with_errors
from ._results import Fit, Report, Scan, Table


class Data(Report):
    """A correlator or a band, from `read`. It prints as what was understood.

    For pyerrors objects, `labels` holds the configuration numbers of each replica of each ensemble.
    """

    def __init__(self, names: list[str], files: dict[str, bytes], keywords: Mapping[str, Any],
                 source: Source | None = None) -> None:
        self._reading = Request("read", names, files=dict(files)).add(keywords)
        self._origin = Origin([source or Source()], with_errors(keywords))
        self.labels = self._origin.sources[0].labels
        super().__init__(self._reading.run())

    def bound(self, target: str | None = None, **options: Any) -> Scan:
        """Proved bounds on the target at each value of `at`, as `kernels bound` gives."""
        origin = dataclasses.replace(self._origin, numbers={**self._origin.numbers, **with_errors(options)})
        if origin.has_correlated_numbers():
            warn("Some spacings or scales are correlated, but the error budget takes different objects as independent. "
                 "to_obs() and to_gvar() keep the correlation.")
        return Scan(self._ask("bound", {"target": target, **options}), origin=origin)

    def compare(self, target: str | None = None, **options: Any) -> Scan:
        """The bounds from several methods or input widths, with the narrowest marked, as `kernels compare` gives."""
        return Scan(self._ask("compare", {"target": target, **options}), saved_as="csv")

    def check(self, **options: Any) -> Fit:
        """Raises NoSpectrumFits unless a non-negative spectrum fits the data, as `kernels check` decides."""
        return Fit(self._ask("check", options))

    def plan(self, target: str | None = None, **options: Any) -> Table:
        """Forecasts the width that "gaussian" resolves, or the statistics that a kernel needs, as `kernels plan`."""
        return Table(self._ask("plan", {"target": target, **options}))

    def _ask(self, command: str, keywords: Mapping[str, Any]) -> Job:
        """A keyword that was given to `read` too replaces it. The library then reads the data again."""
        if not self._job.is_here:
            self._job = self._reading.run()
        return Request(command, self._reading.arguments, dict(self._reading.values)).add(keywords).run(self._job)


def _first_entry(source: Any) -> Any:
    """The first thing inside nested lists and arrays of objects."""
    items: Any = source.flat if isinstance(source, np.ndarray) and source.dtype == object else source
    if items is source and not isinstance(source, (list, tuple)):
        return source
    return next((_first_entry(item) for item in items if item is not None), None)


def _choose(sets: Mapping[Any, Any], tag: Any) -> Any:
    if tag is None and len(sets) == 1:
        return next(iter(sets.values()))
    if tag is None or tag not in sets:
        raise ValueError(f"Choose a data set with tag=, one of {list(sets)}.")
    return sets[tag]


def _mean_and_covariance(values: Any, options: dict[str, Any], kept: Source) -> Any:
    """The means of gvars. Their covariance goes into the options."""
    entries = np.asarray(values, dtype=object)
    dimensions = 3 if options.get("matrix") else 1
    if entries.ndim != dimensions or not all(_files.is_from("gvar", "GVar", entry) for entry in entries.flat):
        raise ValueError("Give one gvar for each time, in one dimension, or with matrix=True a matrix for each time.")
    if options.get("covariance") is not None:
        raise ValueError("gvars hold their own covariance. Leave out covariance=.")
    kept.gvars += entries.flat
    options["covariance"] = sys.modules["gvar"].evalcov(entries.ravel())
    return np.reshape([entry.mean for entry in entries.flat], entries.shape)


def _as_file(source: Any, options: dict[str, Any], kept: Source) -> tuple[str, bytes]:
    if isinstance(source, Mapping) and "{}" in str(options.get("tag")):
        return "elements.npz", _files.npz(source)
    if isinstance(source, Mapping):
        return _as_file(_choose(source, options.pop("tag", None)), options, kept)
    if _files.is_from("pandas", "DataFrame", source) and _frames.is_table(source, options):
        return "table.csv", _files.table(_frames.columns(source, options))
    is_corr = _files.is_from("pyerrors", "Corr", source)
    first = _first_entry(source.content if is_corr else source)
    if _files.is_from("pyerrors", "Obs", first):
        kept.note(first)
    if is_corr:
        return "Corr.json", _files.pyerrors_json(source.content, "Corr")
    if _files.is_from("pyerrors", "Obs", first) or _files.is_from("pyerrors", "CObs", first):
        return "Obs.json", _files.pyerrors_json([source] if first is source else list(source), "Array")
    if _files.is_from("gvar", "GVar", first):
        return "gvars.npy", _files.npy(_mean_and_covariance(source, options, kept))
    return "samples.npy", _frames.samples(source, options)


def read(*sources: Any, **options: Any) -> Data:
    """Reads one data set, or a study file. The keywords are those of `options("read")`.

    A source is a path or a list of paths; an array of samples by times; a gvar array; a pyerrors Corr or list of Obs;
    a pandas DataFrame; or a dictionary of those objects, such as a gvar Dataset, from which `tag` chooses.
    Several sources are read as several files are: as the rows of one band, as replicas, or as a configuration each.
    """
    names, files = [], {}
    kept = Source()
    given, labelled = options, 0
    for source in sources:
        if is_path(source):
            names.append(whole_path(source))
        elif isinstance(source, (list, tuple)) and source and all(is_path(item) for item in source):
            names += [whole_path(item) for item in source]
        else:
            options = dict(given)
            name, content = _as_file(source, options, kept)
            labelled += options.get("columns") is not given.get("columns")
            names.append(name if len(sources) == 1 else name.replace(".", f".{len(names)}."))
            files[names[-1]] = content
    if 0 < labelled < len(names):
        raise ValueError("Some of the sources have their times as labels, and others do not. Give all in one form.")
    return Data(names, files, options, kept)


def from_samples(samples: Any, /, **options: Any) -> Data:
    """Takes an array with a row for each sample and a column for each time, or another that `axes` describes.

    Numbers that label the time axis of a pandas object are its times.
    """
    return Data(["samples.npy"], {"samples.npy": _frames.samples(samples, options)}, options)


def from_columns(table: Mapping[str, Any], /, **options: Any) -> Data:
    """Takes the columns that a file would have, such as kernel, center, width, lower and upper for a band."""
    if _files.is_from("pandas", "DataFrame", table):
        return read(table, **options)
    if options.get("columns") is None and (times := _frames.as_times(table)) is not None:
        return Data(["samples.npy"], {"samples.npy": _frames.at(times, [*table.values()], options)}, options)
    return Data(["table.csv"], {"table.csv": _files.table(table)}, options)


def from_mean(t: Any, values: Any, covariance: Any = None, **options: Any) -> Data:
    """Takes a mean correlator at the times t, with the covariance of that mean. gvars bring their own."""
    if covariance is not None and not is_path(covariance) and np.ndim(covariance) == 1:
        raise ValueError("The covariance must be a matrix. For errors alone, give from_columns t, value and error.")
    options["covariance"] = covariance
    kept = Source()
    values = list(values) if _files.is_from("pandas", "Series", values) else values
    if _files.is_from("gvar", "GVar", _first_entry(values)):
        values = _mean_and_covariance(values, options, kept)
    elif covariance is not None and _files.is_from("pyerrors", "Obs", _first_entry(values)):
        values = [None if obs is None else obs.value for obs in values]
    data = from_columns({"t": t, "value": values}, **options)
    data._origin.sources = [kept]
    return data
