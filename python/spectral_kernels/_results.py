"""What the commands give: text, and columns as arrays."""
from __future__ import annotations

import contextlib
import functools
import hashlib
import importlib
import json
import os
import uuid
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _display
from ._library import Job, warn
from ._objects import Estimators, Origin
from ._options import whole_path

_MOST_COVARIANCE_ROWS = 2000

# The covariance of so many rows' ends adds 8 MB to a pickle.
_MOST_PICKLED_ROWS = 500
_FORMATS_BY_ENDING = {"csv": "csv", "json": "json", "band": "band", "tex": "latex"}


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
    """A result that the library keeps, with its certificates, and writes in any format. A pickle holds the texts."""

    _saved_as = "json"
    _pickled: dict[str, str | ValueError] | None = None

    @functools.cached_property
    def text(self) -> str:
        return self._written("table")

    def save(self, path: Any, format: str | None = None) -> None:
        """Writes the result file, or what the ending .csv or .tex says. Only a whole file replaces an old one."""
        ending = os.path.splitext(os.fsdecode(path))[1].lower().lstrip(".")
        if ending in ("png", "pdf", "svg", "html"):
            raise ValueError("save writes numbers. For a picture use plot(), or the keyword plot= of bound.")
        chosen: str = format or _FORMATS_BY_ENDING.get(ending) or self._saved_as
        if self._pickled is None:
            self._again().write(chosen, whole_path(path))
        else:
            _replace(Path(whole_path(path)).resolve(), self._written(chosen), str(self._pickled["json"]))

    def _written(self, format: str) -> str:
        if self._pickled is None:
            return self._again().write(format).output
        text = self._pickled.get(format.lower(), ValueError(f"There is no format {format}."))
        if isinstance(text, ValueError):
            raise text
        return text

    def _again(self) -> Job:
        if not self._job.is_here:
            raise RuntimeError("This needs the process that proved the result. Pass it to a fork as an argument. "
                               f"A pickle holds the covariances of at most {_MOST_PICKLED_ROWS} rows.")
        return Job(self._job)

    def __getstate__(self) -> dict[str, Any]:
        def attempt(format: str) -> str | ValueError:
            try:
                return self._written(format)
            except ValueError as refusal:
                return refusal

        if not self._job.is_here:
            return self.__dict__
        return {**self.__dict__, "_pickled": {name: attempt(name) for name in ("table", *_FORMATS_BY_ENDING.values())}}


def _replace(path: Path, text: str, result_file: str) -> None:
    """Writes as the library does. The result file holds the SHA-256 of each input."""
    if path.is_file() and hashlib.sha256(path.read_bytes()).hexdigest() in result_file:
        raise ValueError(f"{path} is the input. Save under another name.")
    draft = path.with_name(f".kernels-{uuid.uuid4().hex}") if path.is_file() or not path.exists() else path
    try:
        draft.write_bytes(text.encode())
        draft.replace(path)
    finally:
        if draft != path:
            draft.unlink(missing_ok=True)


class Fit(_Kept):
    """The evidence that a non-negative spectrum fits. `evidence` holds the parts of its result file."""

    def __init__(self, job: Job) -> None:
        super().__init__(job)
        self.evidence: dict[str, Any] = json.loads(self._written("json"))

    @property
    def best_chi2(self) -> float | None:
        """None for hard limits."""
        return self.evidence.get("best_chi2")

    @property
    def spectra(self) -> list[tuple[NDArray[np.float64], NDArray[np.float64]]]:
        """Each measure's best fit, as energies and weights. It is one of many spectra that fit, and no estimate of ρ.

        A matrix's atoms have vectors too, which are in `evidence`.
        """
        fit = self.evidence.get("fit") or {}
        parts = fit.get("parts") or [part for part in (fit, fit.get("oscillating")) if part]
        return [(np.array(part["energies"], dtype=float), np.array(part["weights"], dtype=float)) for part in parts]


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

    def to_pandas(self) -> Any:
        """The columns as a DataFrame, with every digit."""
        return importlib.import_module("pandas").DataFrame(self.columns)

    def __len__(self) -> int:
        return len(next(iter(self.columns.values())))


class Scan(_Kept, Table):
    """Bounds at each centre: `at`, `lower`, `upper`, `proved` and further columns. It prints rounded outward."""

    def __init__(self, job: Job, saved_as: str = "json", origin: Origin | None = None) -> None:
        super().__init__(job)
        self._saved_as, self._origin = saved_as, origin or Origin()
        self._facts = {name: job.fact(name) for name in ("quantity", "kind", "level", "unit")}
        self._estimates = job.array("estimates")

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

    def to_obs(self, ensemble: str | None = None) -> tuple[Any, Any]:
        """The lower and the upper ends as arrays of pyerrors Obs, on the data's own replicas and configurations.

        Each is the estimator λ·C, whose expectation lies on its side of the quantity. An infinite end is None.
        For data that were plain samples, `ensemble` names their ensemble.
        """
        return self._checked(self._estimators.as_obs(self._origin, ensemble))

    def to_gvar(self) -> tuple[Any, Any]:
        """The same as gvars. They are correlated with the data, the spacing and the scale, where those were gvars."""
        are_chains = self._is_single and any(one.samples.size for one in self._estimators.sets)
        return self._checked(self._estimators.as_gvars(self._origin, self.end_covariance if are_chains else None))

    def to_latex(self) -> str:
        """A tabular for a paper, rounded outward."""
        return self._written("latex")

    def plot(self, ax: Any = None, *, unit: str | None = None, y_unit: str | None = None, **style: Any) -> Any:
        """Draws the bounds on matplotlib axes, the current ones by default, and returns the axes.

        The units, such as "GeV", go into the labels of the axes. The style holds `label`, `color`, `alpha` and the
        like. A linear method's estimates are points, and an infinite end is an arrow at the edge.
        """
        from ._drawing import draw

        return draw({**self.columns, "estimate": self._estimates}, self._facts, ax, (unit, y_unit), style)

    @property
    def _is_single(self) -> bool:
        return "upper_mean" in self.columns

    @functools.cached_property
    def _estimators(self) -> Estimators:
        return Estimators(self._again())

    def _checked(self, ends: tuple[Any, Any]) -> tuple[Any, Any]:
        if not self._is_single:
            warn("The coefficients of joint intervals were chosen on these very data, so these ends lie too far inward "
                 'for their errors. For ends that can be analysed further, try interval="single".')
        if not self.proved.all():
            warn("Some of these ends are sampled, not proved.")
        return ends

    def _matrix(self, name: str, size: int, needs: str) -> NDArray[np.float64]:
        matrix = self._again().numbers(name, size, size) if size <= 2 * _MOST_COVARIANCE_ROWS else None
        if matrix is None:
            raise ValueError(f"This result has no {name}, which needs {needs}, "
                             f"and at most {_MOST_COVARIANCE_ROWS} rows.")
        return matrix

    def __getstate__(self) -> dict[str, Any]:
        covariances = ("end_covariance", "estimate_covariance") if len(self) <= _MOST_PICKLED_ROWS else ()
        for name in ("_estimators", *covariances) if self._job.is_here else ():
            with contextlib.suppress(ValueError):
                getattr(self, name)
        return super().__getstate__()
