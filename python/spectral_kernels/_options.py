"""Turns keywords into the command's words. The library says which options there are, and the form of their values."""
from __future__ import annotations

import functools
import numbers
import os
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ._files import npy, rows
from ._library import Job

# Times such as 0.1, 0.2, 0.3 are evenly spaced only to rounding.
_SAME_STEP = 1e-9


@dataclass(frozen=True)
class Option:
    name: str
    form: str
    """How the help writes the value, such as LO:HI. A flag has none."""
    repeats: bool
    description: str


@functools.lru_cache(maxsize=None)
def catalogue() -> dict[str, dict[str, Option]]:
    """Each command's options, by keyword."""
    commands: dict[str, dict[str, Option]] = {}
    for line in Job().run(["options"]).output.splitlines():
        command, name, form, repeats, description = line.split("\t")
        keyword = name.lstrip("-").replace("-", "_")
        commands.setdefault(command, {})[keyword] = Option(name, form, bool(repeats), description)
    return commands


def is_path(value: object) -> bool:
    return isinstance(value, (str, bytes, os.PathLike))


def whole_path(path: Any) -> str:
    """A path that means the same after a change of folder, and cannot pass for an option."""
    return os.path.join(os.getcwd(), os.path.expanduser(os.fsdecode(path)))


def _is_several(value: object) -> bool:
    return isinstance(value, Iterable) and not is_path(value) and getattr(value, "ndim", 1) > 0


def _word(option: Option, value: Any) -> str:
    value = value[()] if isinstance(value, np.ndarray) else value
    if is_path(value):
        return os.fsdecode(value)
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        return str(int(value)) if isinstance(value, numbers.Integral) else repr(float(value))
    raise ValueError(f"{option.name} {option.form}: give text or a number, not {value!r}.")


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
    raise ValueError(f"{option.name}: give a range such as range(2, 33), a pair (first, last), "
                     f"three or more evenly spaced values, or text of the form {option.form}.")


def _text(option: Option, value: Any) -> str:
    if not _is_several(value):
        return _word(option, value)
    if option.form.endswith("[:STEP]"):
        return _steps(option, value)
    items = list(value)
    if not re.match(r"\w+:", option.form):
        return ",".join(_word(option, item) for item in items)
    # The value is one interval, or a list of intervals and single points.
    parts = [item if _is_several(item) else [item] for item in items] if any(map(_is_several, items)) else [items]
    return ",".join(":".join(_word(option, end) for end in part) for part in parts)


@dataclass
class Request:
    """The words of a command line, and the files in memory that they name."""

    words: list[str]
    files: dict[str, bytes] = field(default_factory=dict)

    def add(self, keywords: Mapping[str, Any]) -> Request:
        known = catalogue()[self.words[0]]
        for keyword, value in keywords.items():
            if keyword not in known:
                self._refuse(keyword)
            if value is not None:
                self.words += self._words_of(known[keyword], value)
        return self

    def run(self, earlier: Job | None = None) -> Job:
        job = Job(earlier)
        for name, content in self.files.items():
            job.supply(name, content)
        return job.run(self.words)

    def _refuse(self, keyword: str) -> None:
        import difflib

        command = self.words[0]
        takers = [other for other, known in catalogue().items() if keyword in known]
        nearest = difflib.get_close_matches(keyword, catalogue()[command], n=1)
        hint = f"It goes with {', '.join(takers)}. " if takers else f"Did you mean {nearest[0]}? " if nearest else ""
        raise ValueError(f"{command} has no keyword {keyword}. {hint}options({command!r}) lists them.")

    def _words_of(self, option: Option, value: Any) -> list[str]:
        if not option.form:
            if not isinstance(value, (bool, np.bool_)):
                raise ValueError(f"{option.name} is a flag: give True or False, not {value!r}.")
            return [option.name] if value else []
        if isinstance(value, Mapping):
            value = [f"{_word(option, key)}={_word(option, item)}" for key, item in value.items()]
        texts = value if option.repeats and _is_several(value) else [value]
        write = self._file if option.form.startswith("FILE") else _text
        return [word for text in texts for word in (option.name, write(option, text))]

    def _file(self, option: Option, value: Any) -> str:
        if is_path(value):
            return whole_path(value)
        if option.name in ("--output", "--plot"):
            raise ValueError(f"{option.name} needs the name of a file, not {value!r}.")
        ending, write = (".txt", rows) if option.name == "--coefficients" else (".npy", npy)
        name = option.name.lstrip("-") + ending
        self.files[name] = write(value)
        return name
