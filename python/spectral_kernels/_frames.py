"""The labels of pandas objects. They are decided here, where their types are known, and not guessed from a header."""
from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np

from . import _files

_TIME_NAMES = ("t", "time", "tau", "τ")


def as_times(labels: Iterable[Any]) -> list[float] | None:
    """None unless every label is a number, or the text of one, as read_csv leaves a header."""
    try:
        return [float(label) for label in labels] or None
    except (TypeError, ValueError):
        return None


def _is_default(labels: Any) -> bool:
    """pandas counts from 0 where it is given no labels, which states nothing."""
    is_count = _files.is_from("pandas", "RangeIndex", labels) and (labels.start, labels.step) == (0, 1)
    return is_count and labels.name is None


def is_table(frame: Any, options: dict[str, Any]) -> bool:
    """Whether the columns have names and roles. Otherwise the frame is an array of samples."""
    has_roles = options.get("columns") is not None or options.get("where") is not None
    return has_roles or (options.get("axes") is None and as_times(frame.columns) is None)


def columns(frame: Any, options: dict[str, Any]) -> Any:
    """A named index is a column like any other. Where `columns` gives the roles, it must name the index too."""
    roles = options.get("columns")
    named = [name for name in frame.index.names if name is not None and name not in frame.columns]
    wanted = [name for name in named if roles is None or f"={name}" in str(roles) or repr(name) in str(roles)]
    return frame.reset_index(wanted) if wanted else frame


def at(times: list[float], by_time: Any, options: dict[str, Any]) -> bytes:
    """The samples of each time in turn, with the options that say so."""
    first = options.pop("first_time", None)
    if first is not None and not np.array_equal(times, float(first) + np.arange(len(times))):
        raise ValueError(f"The labels give the times {times[0]:g} to {times[-1]:g}, and first_time={first} gives "
                         "others. Leave out first_time, or give the numbers alone, with to_numpy().")
    options.update(axes=None, columns=_files.TIMES_AND_SAMPLES)
    return _files.samples_at(times, by_time)


def samples(source: Any, options: dict[str, Any]) -> bytes:
    """An array of samples, with the labels of its time axis if it has any."""
    if not _files.is_from("pandas", "NDFrame", source) or options.get("columns") is not None:
        return _files.npy(source)
    axes = options.get("axes")
    if axes is not None:
        roles = [str(role).strip() for role in (axes.split(",") if isinstance(axes, str) else axes)]
    elif source.ndim == 1 or str(source.index.name).lower() in _TIME_NAMES:
        roles = ["time", "sample"][:source.ndim]
    else:
        roles = ["sample", "time"]
    if "time" not in roles or len(roles) != source.ndim:
        return _files.npy(source)
    labels = source.axes[roles.index("time")]
    times = None if _is_default(labels) else as_times(labels)
    if times is None:
        return _files.npy(source)
    if sorted(roles) not in (["time"], ["sample", "time"]):
        raise ValueError("Choose the row or the column with pandas, so that it keeps its times, and leave out axes.")
    return at(times, source if roles[0] == "time" else source.T, options)
