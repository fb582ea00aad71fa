"""What the commands give: text, and columns as arrays."""
from __future__ import annotations

import functools
import json
import os
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _display
from ._library import Job
from ._options import whole_path

_MOST_COVARIANCE_ROWS = 2000


class Report:
    """What a command says, in `text`. Its remarks on the side are in `notes`."""

    def __init__(self, job: Job) -> None:
        self._job = job
        self.notes = job.messages

    @property
    def text(self) -> str:
        return self._job.output

    def __repr__(self) -> str:
        return _display.plain(self._shown())

    def _repr_html_(self) -> str:
        return _display.html(self._shown())

    def _shown(self) -> str:
        # Beside CSV the premises come as notes, which the table has in its heading.
        said = " ".join(self.text.split())
        notes = [line for line in self.notes.split("\n") if line.replace("Assumed:", "Assumed").rstrip(".") not in said]
        return "\n".join([self.text, *notes])


class _Kept(Report):
    """A result that the library keeps, with its certificates, and can write in any format."""

    _saved_as = "json"

    @functools.cached_property
    def text(self) -> str:
        return self._written("table")

    def save(self, path: Any, format: str | None = None) -> None:
        """Writes the result file, or CSV to a name that ends so. An old file is replaced only once the new is whole."""
        ending = os.path.splitext(os.fsdecode(path))[1].lower().lstrip(".")
        if ending in ("png", "pdf", "svg", "html"):
            raise ValueError("save writes numbers. For a picture use plot(), or the keyword plot= of bound.")
        self._written(format or (ending if ending in ("csv", "json", "band") else self._saved_as), whole_path(path))

    def _written(self, format: str, path: str | None = None) -> str:
        return self._again().write(format, path).output

    def _again(self) -> Job:
        if not self._job.is_here:
            raise RuntimeError("The certificates stay in the process that proved them. Save the result there.")
        return Job(self._job)

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "text": self.text}


class Fit(_Kept):
    """The evidence that a non-negative spectrum fits. `evidence` holds the parts of its result file."""

    def __init__(self, job: Job) -> None:
        super().__init__(job)
        self.evidence: dict[str, Any] = json.loads(self._written("json"))

    @property
    def best_chi2(self) -> float | None:
        """None for hard limits."""
        return self.evidence.get("best_chi2")


class Table(Report):
    """The columns of the command's CSV as arrays: each an attribute, and all in `columns`. An empty cell is NaN."""

    def __init__(self, job: Job) -> None:
        super().__init__(job)
        self.columns = job.columns()

    @property
    def text(self) -> str:
        return _display.aligned(self.columns)

    def __getattr__(self, name: str) -> NDArray[Any]:
        columns: dict[str, NDArray[Any]] = self.__dict__.get("columns", {})
        if name not in columns:
            raise AttributeError(f"There is no column {name}. The columns are {', '.join(columns)}.")
        return columns[name]

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self.columns]

    def __len__(self) -> int:
        return len(next(iter(self.columns.values())))


class Scan(_Kept, Table):
    """Bounds at each centre: `at`, `lower`, `upper`, `proved` and further columns. It prints rounded outward."""

    def __init__(self, job: Job, saved_as: str = "json") -> None:
        super().__init__(job)
        self._saved_as = saved_as

    @functools.cached_property
    def end_covariance(self) -> NDArray[np.float64]:
        """The covariance of the ends' means. Row k has its lower end at 2k, and its upper end at 2k + 1."""
        return self._matrix("end_covariance", 2 * len(self), 'interval="single"')

    @functools.cached_property
    def estimate_covariance(self) -> NDArray[np.float64]:
        """The covariance of a linear method's estimates, between rows."""
        return self._matrix("estimate_covariance", len(self), 'a correlator and a linear method with tune="symmetric"')

    @property
    def ensembles(self) -> list[str]:
        """The labels of a continuum limit's ensembles. Other results have none."""
        return [name.removeprefix("weight_") for name in self.columns if name.startswith("weight_")]

    @property
    def weights(self) -> NDArray[np.float64]:
        """The weights of a continuum limit, with a row for each centre and a column for each ensemble."""
        return self._by_ensemble("weight")

    @property
    def ensemble_lower(self) -> NDArray[np.float64]:
        """The lower end of each ensemble's own interval, laid out as the weights are."""
        return self._by_ensemble("lower")

    @property
    def ensemble_upper(self) -> NDArray[np.float64]:
        """The upper end of the same."""
        return self._by_ensemble("upper")

    def _by_ensemble(self, name: str) -> NDArray[np.float64]:
        if not self.ensembles:
            raise ValueError("This result is no continuum limit, which needs a study and continuum=.")
        return np.column_stack([self.columns[f"{name}_{label}"] for label in self.ensembles])

    def _matrix(self, name: str, size: int, needs: str) -> NDArray[np.float64]:
        matrix = self._again().numbers(name, size, size) if size <= 2 * _MOST_COVARIANCE_ROWS else None
        if matrix is None:
            raise ValueError(f"This result has no {name}, which needs {needs}, "
                             f"and at most {_MOST_COVARIANCE_ROWS} rows.")
        return matrix

    def plot(self, ax: Any = None, **style: Any) -> Any:
        """Draws the bounds on matplotlib axes, the current ones by default, and returns the axes.

        The style holds `label`, `color`, `alpha` and the like. An infinite end is an arrow at the edge.
        """
        from ._drawing import draw

        return draw(self.columns, ax, style)
