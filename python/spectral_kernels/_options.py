"""Turns keywords into a request. The library says which options there are, and the kind of their values."""
from __future__ import annotations

import copy
import functools
import numbers
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Union

import numpy as np
from numpy.typing import NDArray

from ._files import as_numbers, is_from, mean_and_error, npy, rows
from ._library import Job

# Times such as 0.1, 0.2, 0.3 are evenly spaced only to rounding.
_SAME_STEP = 1e-9

_WITH_ERRORS = ("scale", "inverse_spacing")

_Value = Union[str, NDArray[np.float64]]


@dataclass(frozen=True)
class Option:
    name: str
    kind: str
    form: str
    """How the help writes the value, such as LO:HI. A flag has none."""
    description: str


@functools.lru_cache(maxsize=None)
def catalogue() -> dict[str, dict[str, Option]]:
    """Each command's options, by keyword."""
    table = Job().ask("options").columns()
    commands: dict[str, dict[str, Option]] = {}
    for command, name, *rest in zip(*(table[key] for key in ("command", "name", "kind", "form", "description"))):
        commands.setdefault(command, {})[name] = Option(name, *rest)
    return commands


def is_path(value: object) -> bool:
    return isinstance(value, (str, bytes, os.PathLike))


def whole_path(path: Any) -> str:
    """A path that means the same after a change of folder."""
    return os.path.join(os.getcwd(), os.path.expanduser(os.fsdecode(path)))


def _is_several(value: object) -> bool:
    return isinstance(value, Iterable) and not is_path(value) and getattr(value, "ndim", 1) > 0


def _word(option: Option, value: Any) -> str:
    value = value[()] if isinstance(value, np.ndarray) else value
    if is_path(value):
        return os.fsdecode(value)
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        return str(int(value)) if isinstance(value, numbers.Integral) else repr(float(value))
    raise ValueError(f"{option.name}={option.form}: give text or a number, not {value!r}.")


def label_of(number: object) -> str:
    """Data sets that are given the very same gvar or Obs share its error."""
    return f"object{id(number):x}"


def with_errors(keywords: Mapping[str, Any]) -> dict[str, Any]:
    """The gvars and Obs among the spacing and the scale, by label."""
    return {label_of(keywords[name]): keywords[name] for name in _WITH_ERRORS if mean_and_error(keywords.get(name))}


def _with_error(number: Any) -> str:
    label = label_of(number)
    if is_from("pyerrors", "Obs", number) and not number.dvalue:
        number = copy.deepcopy(number)
        number.gamma_method()
    return "{!r}+-{!r}@{}".format(*map(float, mean_and_error(number) or ()), label)


def _steps(option: Option, values: Any) -> str:
    """A pair gives the two ends. Anything else lists the very values, and is never mistaken for ends and a step."""
    words = [_word(option, value) for value in values]
    if isinstance(values, tuple) and len(words) == 2:
        return ":".join(words)
    if isinstance(values, range) and values:
        return f"{values[0]}:{values[-1]}:{values.step}"
    steps = np.diff([float(word) for word in words])
    if len(words) > 2 and np.allclose(steps, steps[0], rtol=_SAME_STEP, atol=0):
        return f"{words[0]}:{words[-1]}:{float(np.mean(steps))!r}"
    raise ValueError(f"{option.name}=: give a range such as range(2, 33), a pair (first, last), "
                     f"three or more evenly spaced values, or text of the form {option.form}.")


def _value(option: Option, value: Any) -> Any:
    if option.name in _WITH_ERRORS and mean_and_error(value):
        return _with_error(value)
    if option.kind == "numbers" and isinstance(value, np.ndarray) and value.ndim == 1 and value.dtype.kind in "iuf":
        return as_numbers(value)
    if not _is_several(value):
        return _word(option, value)
    if option.kind == "steps":
        return _steps(option, value)
    items = list(value)
    if option.kind == "numbers" and all(type(item) in (int, float) for item in items):
        return np.array(items, dtype=float)
    if option.kind != "intervals":
        return ",".join(_word(option, item) for item in items)
    # The value is one interval, or a list of intervals and single points.
    parts = [item if _is_several(item) else [item] for item in items] if any(map(_is_several, items)) else [items]
    return ",".join(":".join(_word(option, end) for end in part) for part in parts)


@dataclass
class Request:
    """A command with its files or smearings, its options, and the files in memory that those name."""

    command: str
    arguments: list[str] = field(default_factory=list)
    values: dict[str, list[_Value]] = field(default_factory=dict)
    files: dict[str, bytes] = field(default_factory=dict)

    def add(self, keywords: Mapping[str, Any]) -> Request:
        """A keyword replaces an earlier one. The library refuses one that it does not know, with a suggestion."""
        known = catalogue()[self.command]
        for keyword, value in keywords.items():
            if "-" in keyword:
                raise ValueError(f"{self.command} has no keyword {keyword}. Write _ for -.")
            self.values[keyword] = self._values_of(known[keyword], value) if keyword in known else [""]
        return self

    def run(self, earlier: Job | None = None) -> Job:
        job = Job(earlier)
        for name, content in self.files.items():
            job.supply(name, content)
        for argument in self.arguments:
            job.add(None, argument)
        for keyword, values in self.values.items():
            for value in values:
                job.add(keyword, value)
        return job.ask(self.command)

    def _values_of(self, option: Option, value: Any) -> list[_Value]:
        if value is None:
            return []
        if option.kind == "switch":
            if not isinstance(value, (bool, np.bool_)):
                raise ValueError(f"{option.name}= is a flag: give True or False, not {value!r}.")
            return [""] if value else []
        if option.kind in ("array", "rows", "destination"):
            return [self._file(option, value)]
        if isinstance(value, Mapping):
            value = [f"{_word(option, key)}={_word(option, item)}" for key, item in value.items()]
        return [_value(option, one) for one in (value if option.kind == "repeated" and _is_several(value) else [value])]

    def _file(self, option: Option, value: Any) -> str:
        if is_path(value):
            return whole_path(value)
        if option.kind == "destination":
            raise ValueError(f"{option.name}= needs the name of a file, not {value!r}.")
        ending, write = (".txt", rows) if option.kind == "rows" else (".npy", npy)
        name = option.name.replace("_", "-") + ending
        self.files[name] = write(value)
        return name
