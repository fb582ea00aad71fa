"""The commands that need no data."""
from __future__ import annotations

from typing import Any

from ._options import Request, catalogue, whole_path
from ._results import Report, Scan, Table


def options(command: str) -> dict[str, str]:
    """The keywords of `read` or of a command, such as "bound", each with its help."""
    if command not in catalogue():
        raise ValueError(f"There is no command {command!r}. Choose one of {', '.join(catalogue())}.")
    return {key: f"{option.form or 'True|False'}  {option.description}" for key, option in catalogue()[command].items()}


def verify(*paths: Any, **options: Any) -> Report:
    """Proves every claim of these result files again, and raises Rejected unless all hold."""
    return Report(Request("verify", [whole_path(path) for path in paths]).add(options).run())


def explain(*smearings: str, **options: Any) -> Report:
    """Says whether each step of a chain of smearings has an exact map, as `kernels explain` does."""
    return Report(Request("explain", [str(text) for text in smearings]).add(options).run())


def map(*smearings: str, **options: Any) -> Table:
    """A map's transition kernel or its weights, or a band carried through it, as `kernels map` gives."""
    return Table(Request("map", [str(text) for text in smearings]).add(options).run())


def demo(**options: Any) -> Scan:
    """Bounds on a built-in example."""
    return Scan(Request("demo").add(options).run())
