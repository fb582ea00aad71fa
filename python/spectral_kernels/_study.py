"""Several data sets as the study file that names them, so that they pass the same reader and checks."""
from __future__ import annotations

import itertools
import json
from collections.abc import Mapping
from typing import Any, NamedTuple

from ._data import Data
from ._objects import Origin
from ._options import Request, catalogue, with_errors

_FILE = "study.toml"

# One region holds all the data sets.
_OF_REGION = ("confidence", "interval", "chi2")

_Keys = dict[str, list[str]]


class _Set(NamedTuple):
    name: str
    ensemble: str
    data: Data

    def __str__(self) -> str:
        return f"{self.name} on {self.ensemble}"


def study(sets: Mapping[str, Any], /, ensembles: Mapping[str, str] | str | None = None, **options: Any) -> Data:
    """Joins data sets, each from `read`, so that `bound(quantity=...)` can combine them.

        study({"V": vector, "A": axial}, ensembles={"V": "a09", "A": "a09"})
        study({"a09": {"V": coarse}, "a06": {"V": fine}}, continuum=["a^2"])

    Sets with one label of an ensemble share their configurations, and others are independent. One label may stand for
    all. In the second form the outer keys are the labels. The keywords are those at the top of a study file.
    """
    members = _members(sets, ensembles)
    _check_replicas(members)
    top = Request("bound").add(options)
    files, tables = dict(top.files), []
    for number, (name, ensemble, data) in enumerate(members):
        reading = data._reading
        renamed = {file: f"{name}.{number}.{file}" for file in reading.files}
        files.update({renamed[file]: content for file, content in reading.files.items()})
        own = {keyword: [renamed.get(text, text) for text in texts]
               for keyword, texts in _keys(reading).items() if keyword not in _OF_REGION}
        head = {"name": name, "ensemble": ensemble, "file": [renamed.get(path, path) for path in reading.arguments]}
        tables += ["[[data]]", *(_line(key, value) for key, value in head.items()), *_lines(own)]
    shared = _keys(top)
    region = {keyword: _agreed(keyword, members) for keyword in _OF_REGION if keyword not in shared}
    files[_FILE] = "\n".join([*_lines({**region, **shared}), *tables]).encode()
    joined = Data([_FILE], files, {})
    joined._origin = _origin(members, options)
    return joined


def _origin(members: list[_Set], options: Mapping[str, Any]) -> Origin:
    """The library takes one ensemble after another."""
    labels = [member.ensemble for member in members]
    own = [member.data._origin for member in sorted(members, key=lambda member: labels.index(member.ensemble))]
    numbers = {label: number for origin in own for label, number in origin.numbers.items()}
    return Origin([origin.sources[0] for origin in own], {**numbers, **with_errors(options)},
                  has_lost_gvars=any(origin.has_lost_gvars for origin in own))


def _members(sets: Mapping[str, Any], ensembles: Mapping[str, str] | str | None) -> list[_Set]:
    if not isinstance(sets, Mapping) or not sets:
        raise ValueError('Give the data sets by name, as in study({"V": vector, "A": axial}, ensembles="a09").')
    if ensembles is None and all(isinstance(own, Mapping) for own in sets.values()):
        members = [_Set(name, label, data) for label, own in sets.items() for name, data in own.items()]
    else:
        labels = dict.fromkeys(sets, ensembles) if isinstance(ensembles, str) else ensembles
        if not isinstance(labels, Mapping) or set(labels) != set(sets):
            raise ValueError(f"Give ensembles= a label for each of {list(sets)}. Sets with one label share their "
                             "configurations, and others are taken to be independent.")
        members = [_Set(name, labels[name], data) for name, data in sets.items()]
    for member in members:
        if not isinstance(member.data, Data):
            raise ValueError(f"{member} is a {type(member.data).__name__}. Make data of it first, with read.")
        if not isinstance(member.name, str) or not isinstance(member.ensemble, str):
            raise ValueError(f"{member}: names and the labels of ensembles are text.")
    return members


def _check_replicas(members: list[_Set]) -> None:
    """pyerrors objects name their own chains, which the labels must not contradict."""
    def replicas(member: _Set) -> set[str]:
        return {replica for own in member.data.labels.values() for replica in own}

    for first, second in itertools.combinations(filter(replicas, members), 2):
        if first.ensemble == second.ensemble and replicas(first) != replicas(second):
            raise ValueError(f"{first} and {second} have one label, but their Obs are on the different chains "
                             f"{sorted(replicas(first))} and {sorted(replicas(second))}.")
        if first.ensemble != second.ensemble and (common := replicas(first) & replicas(second)):
            raise ValueError(f"{first} and {second} are not independent: the Obs of both are on {sorted(common)}.")


def _keys(request: Request) -> _Keys:
    return {keyword: [one if isinstance(one, str) else ",".join(map(repr, one.tolist())) for one in values]
            for keyword, values in request.values.items() if values}


def _agreed(keyword: str, members: list[_Set]) -> list[str]:
    first, *others = (_keys(member.data._reading).get(keyword, []) for member in members)
    if any(other != first for other in others):
        raise ValueError(f"The data sets were read with different {keyword}=, and a study has one. Give it to study.")
    return first


def _line(key: str, value: object) -> str:
    # These values are written alike in JSON and in TOML.
    return f"{key} = {json.dumps(value, ensure_ascii=False)}"


def _lines(keys: _Keys) -> list[str]:
    def value(keyword: str, texts: list[str]) -> object:
        kind = getattr(catalogue()["bound"].get(keyword), "kind", None)
        return True if kind == "switch" else texts if kind == "repeated" else texts[0]

    return [_line(keyword.replace("_", "-"), value(keyword, texts)) for keyword, texts in keys.items() if texts]
