"""The native library, through kernels.h."""
from __future__ import annotations

import ctypes
import os
import shutil
import sys
import tempfile
import threading
import warnings
from collections.abc import Callable, Sequence
from ctypes import POINTER, c_char_p, c_int, c_size_t, c_void_p
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import KernelsWarning, NoSpectrumFits, Rejected

_FILE = Path(__file__).with_name("libkernels.so")
_FUNCTIONS: dict[str, tuple[Any, list[Any]]] = {
    "obstacle": (c_char_p, []),
    "new": (c_void_p, [c_void_p]),
    "supply": (c_int, [c_void_p, c_char_p, c_char_p, c_size_t]),
    "add": (c_int, [c_void_p, c_char_p, c_char_p]),
    "add_numbers": (c_int, [c_void_p, c_char_p, c_size_t, c_void_p]),
    "ask": (c_int, [c_void_p, c_char_p]),
    "rows": (c_size_t, [c_void_p]),
    "column": (c_char_p, [c_void_p, c_int, POINTER(c_int)]),
    "cell": (c_char_p, [c_void_p, c_int, c_size_t]),
    "numbers": (c_size_t, [c_void_p, c_char_p, c_size_t, c_void_p]),
    "fact": (c_char_p, [c_void_p, c_char_p]),
    "write": (c_int, [c_void_p, c_char_p, c_char_p]),
    "text": (c_char_p, [c_void_p, c_int]),
    "cancel": (None, [c_void_p]),
    "free": (None, [c_void_p]),
    "main": (c_int, [c_int, POINTER(c_char_p)]),
}
_OUTPUT, _MESSAGES, _WARNINGS = range(3)
_NUMBER, _TRUTH, _TEXT = range(3)
_ERRORS: dict[int, type[Exception]] = {1: Rejected, 2: ValueError, 3: NoSpectrumFits}

# After Ctrl-C a scan ends within a bound's time. Work that cannot be cancelled is left to end unseen.
_SECONDS_TO_STOP = 0.5

_by_process: dict[int, ctypes.CDLL] = {}


def _open() -> ctypes.CDLL:
    if not _by_process:
        return ctypes.CDLL(str(_FILE))
    # A fork, as multiprocessing makes, has lost the threads of its parent's library. A copy of the file starts afresh.
    with tempfile.TemporaryDirectory() as folder:
        return ctypes.CDLL(shutil.copy(_FILE, folder))


def _library() -> ctypes.CDLL:
    if os.getpid() not in _by_process:
        if not _FILE.exists():
            raise ImportError(f"{_FILE} is missing. Install the wheel that scripts/package.sh builds.")
        library = _open()
        for name, (result, arguments) in _FUNCTIONS.items():
            function = library["kernels_" + name]
            function.restype, function.argtypes = result, arguments
            setattr(library, name, function)
        if obstacle := library.obstacle():
            raise RuntimeError(obstacle.decode())
        _by_process.setdefault(os.getpid(), library)
    return _by_process[os.getpid()]


def _c_text(text: str) -> bytes:
    if "\0" in text:
        raise ValueError(f"{text!r} holds a null character.")
    return text.encode()


def warn(message: str) -> None:
    """Points at the user's line, however deep in the package the call is."""
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, KernelsWarning, stacklevel=level)


def run_as_program(argv: Sequence[str]) -> int:
    return int(_library().main(len(argv), (c_char_p * len(argv))(*map(_c_text, argv))))


class Job:
    """One call into the library. It shares the data and the result of an earlier one."""

    def __init__(self, earlier: Job | None = None) -> None:
        self._process = 0
        self._library = _library()
        self._handle: int | None = self._library.new(earlier._handle if earlier else None)
        if not self._handle:
            raise MemoryError("The library could not start a job.")
        self._process = os.getpid()
        self.output = self.messages = ""

    @property
    def is_here(self) -> bool:
        """A job does not outlive a fork or a pickle."""
        return self._process == os.getpid()

    def supply(self, name: str, content: bytes) -> None:
        self._conclude(self._library.supply(self._handle, _c_text(name), content, len(content)))

    def add(self, keyword: str | None, value: str | NDArray[np.float64]) -> None:
        """Adds an option to the request, or without a keyword a file or a smearing."""
        name = None if keyword is None else _c_text(keyword)
        if isinstance(value, str):
            self._conclude(self._library.add(self._handle, name, _c_text(value)))
        else:
            self._conclude(self._library.add_numbers(self._handle, name, value.size, value.tobytes()))

    def ask(self, command: str) -> Job:
        self._conclude(self._interruptibly(self._library.ask, _c_text(command)))
        return self

    def numbers(self, name: str, *shape: int) -> NDArray[np.float64] | None:
        values = np.empty(shape)
        count = self._library.numbers(self._handle, _c_text(name), values.size, values.ctypes.data)
        return values if count == values.size else None

    def array(self, name: str) -> NDArray[np.float64]:
        """The numbers of this name in one dimension. It is empty where there are none."""
        found = self.numbers(name, self._library.numbers(self._handle, _c_text(name), 0, None))
        if found is None:
            raise MemoryError("There is no room for the result as arrays.")
        return found

    def fact(self, name: str) -> str:
        return (self._library.fact(self._handle, _c_text(name)) or b"").decode()

    def columns(self) -> dict[str, NDArray[Any]]:
        rows, kind = range(self._library.rows(self._handle)), c_int()
        found: dict[str, NDArray[Any]] = {}
        while name := self._library.column(self._handle, len(found), ctypes.byref(kind)):
            if kind.value == _TEXT:
                cells = [self._library.cell(self._handle, len(found), row).decode() for row in rows]
                found[name.decode()] = np.array(cells, dtype=object)
            elif (values := self.numbers(name.decode(), len(rows))) is not None:
                found[name.decode()] = values.astype(bool) if kind.value == _TRUTH else values
            else:
                raise MemoryError("There is no room for the result as arrays.")
        return found

    def write(self, format: str, path: str | None = None) -> Job:
        place = None if path is None else _c_text(path)
        self._conclude(self._interruptibly(self._library.write, _c_text(format), place))
        return self

    def _interruptibly(self, function: Callable[..., int], *arguments: object) -> int:
        """Python sees Ctrl-C only between its own steps, so another thread makes the call while this one waits."""
        status: list[int] = []
        worker = threading.Thread(target=lambda: status.append(function(self._handle, *arguments)), daemon=True)
        try:
            worker.start()
            worker.join()
        except BaseException:
            self._library.cancel(self._handle)
            if worker.is_alive():
                worker.join(_SECONDS_TO_STOP)
            raise
        return status[0]

    def _text(self, part: int) -> str:
        text: bytes | None = self._library.text(self._handle, part)
        if text is None:
            raise MemoryError("There is no room for the result as text.")
        return text.decode()

    def _conclude(self, status: int) -> None:
        self.output, self.messages = self._text(_OUTPUT), self._text(_MESSAGES).strip()
        for warning in self._text(_WARNINGS).split("\n")[:-1]:
            warn(warning)
        if status:
            error = _ERRORS.get(status, RuntimeError)(self.messages or self.output.strip().rpartition("\n\n")[2])
            if isinstance(error, NoSpectrumFits):
                error.report = self.output
            raise error

    def __getstate__(self) -> dict[str, object]:
        return {"_process": 0, "output": self.output, "messages": self.messages}

    def __del__(self, this_process: Callable[[], int] = os.getpid) -> None:
        # The default keeps getpid within reach while the interpreter shuts down.
        if self._process == this_process():
            self._library.free(self._handle)
