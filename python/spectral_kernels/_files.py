"""Python's objects as the files that hold them, so that they pass the same readers and checks."""
from __future__ import annotations

import csv
import io
import json
import numbers
from collections.abc import Mapping
from typing import Any

import numpy as np

# np.asarray would drop a mask, and with it the word that a number is missing.
_with_mask: Any = np.ma.asanyarray

TIMES_AND_SAMPLES = "time=1,sample=2:"

Labels = dict[str, dict[str, list[int]]]
"""The configuration numbers of each replica of each ensemble."""


def as_numbers(values: Any) -> Any:
    array = _with_mask(values)
    if array.dtype.kind not in "iufc":
        raise ValueError(f"Expected an array of numbers, but this {type(values).__name__} holds {array.dtype}.")
    return array.astype(complex if array.dtype.kind == "c" else float).filled(np.nan)


def npy(values: Any) -> bytes:
    file = io.BytesIO()
    np.save(file, as_numbers(values))
    return file.getvalue()


def npz(sets: Mapping[Any, Any]) -> bytes:
    file = io.BytesIO()
    np.savez(file, **{str(key): as_numbers(values) for key, values in sets.items()})
    return file.getvalue()


def rows(values: Any) -> bytes:
    return "".join(" ".join(map(repr, row)) + "\n" for row in np.atleast_2d(as_numbers(values)).tolist()).encode()


def samples_at(times: Any, by_time: Any) -> bytes:
    """An array with a row for each time, whose columns are TIMES_AND_SAMPLES."""
    return npy(np.column_stack([times, as_numbers(by_time)]))


def mean_and_error(entry: Any) -> tuple[float, float] | None:
    """Every digit of a gvar or a pyerrors Obs, whose printed text is rounded."""
    if is_from("gvar", "GVar", entry):
        return entry.mean, entry.sdev
    return (entry.value, entry.dvalue) if is_from("pyerrors", "Obs", entry) else None


def _cell(name: str, entry: Any) -> object:
    if entry is None or isinstance(entry, (str, numbers.Integral)):
        return entry
    if isinstance(entry, numbers.Complex) and not isinstance(entry, numbers.Real):
        return complex(entry)
    if parts := mean_and_error(entry):
        return f"{float(parts[0])!r}+-{float(parts[1])!r}"
    if isinstance(entry, numbers.Number):
        return float(entry)  # type: ignore[arg-type]
    if is_from("pyerrors", "CObs", entry):
        raise ValueError(f"The column {name} holds complex Obs. Give their real part.")
    return str(entry)


def table(columns: Mapping[str, Any]) -> bytes:
    """A column that is one value holds it in every row. Numbers keep every digit."""
    names = list(columns.keys())
    arrays = [_with_mask(columns[name]) for name in names]
    shapes = {array.shape for array in arrays} - {()}
    if len(shapes) != 1 or len(shape := shapes.pop()) != 1:
        found = ", ".join(f"{name} has shape {array.shape}" for name, array in zip(names, arrays))
        raise ValueError(f"Columns must be lists of one length, but {found}.")
    entries = (array.tolist() if array.shape else [array.item()] * shape[0] for array in arrays)
    cells = ([_cell(name, entry) for entry in column] for name, column in zip(names, entries))
    file = io.StringIO()
    csv.writer(file).writerows([names, *zip(*cells)])
    return file.getvalue().encode()


def is_from(package: str, name: str, value: object) -> bool:
    """Tells another package's class without importing that package."""
    return any(kind.__name__ == name and kind.__module__.split(".")[0] == package for kind in type(value).__mro__)


def _premises(obs: Any) -> tuple[object, ...]:
    return {name: list(numbers) for name, numbers in obs.idl.items()}, sorted(obs.covobs)


def labels(obs: Any) -> Labels:
    return {name: {replica: list(obs.idl[replica]) for replica in obs.e_content[name]} for name in obs.mc_names}


def pyerrors_json(slices: list[Any], kind: str) -> bytes:
    """A correlator in the JSON of pyerrors. Each time slice is an Obs, a matrix of them, or None.

    The kind is "Corr" if the index of a slice is its time, and otherwise "Array".
    """
    present = [np.asarray(item, dtype=object) for item in slices if item is not None]
    if not present or any(item.shape != present[0].shape for item in present):
        raise ValueError("The time slices of the correlator must have one shape, and not all be None.")
    shape = present[0].shape
    entries = [obs for item in slices for obs in (np.full(shape, None) if item is None else np.asarray(item)).flat]
    known = [obs for obs in entries if obs is not None]
    if not all(is_from("pyerrors", "Obs", obs) for obs in known):
        raise ValueError("Every entry must be a real Obs. Of complex ones, give the real part.")
    first, premises = known[0], _premises(known[0])
    if any(_premises(obs) != premises for obs in known):
        raise ValueError("The Obs differ in their ensembles, replicas, configurations or external errors, "
                         "so they are not the times of one correlator.")

    def side_by_side(count: int, column: Any) -> list[list[float | None]]:
        columns = [np.full(count, np.nan) if obs is None else np.ravel(column(obs)) for obs in entries]
        return [[None if np.isnan(x) else x for x in row] for row in np.transpose(columns).tolist()]

    def replica(name: str) -> dict[str, object]:
        # An Obs keeps deviations from each replica's own mean, and the file from the mean of all.
        deltas = side_by_side(len(first.idl[name]), lambda obs: obs.deltas[name] + (obs.r_values[name] - obs.value))
        return {"name": name, "deltas": [[int(number), *row] for number, row in zip(first.idl[name], deltas)]}

    def external(name: str) -> dict[str, object]:
        covariance = np.atleast_2d(first.covobs[name].cov)
        gradients = side_by_side(len(covariance), lambda obs: obs.covobs[name].grad)
        return {"id": name, "cov": covariance.ravel().tolist(), "grad": gradients}

    correlator = {
        "type": kind,
        "layout": ",".join(str(length) for length in (len(slices), *shape)),
        "value": side_by_side(1, lambda obs: obs.value)[0],
        "data": [{"id": name, "replica": [replica(one) for one in first.e_content[name]]} for name in first.mc_names],
        "cdata": [external(name) for name in first.cov_names],
    }
    return json.dumps({"obsdata": [correlator]}).encode()
