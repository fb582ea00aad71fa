"""Whatever a result file states is either checked by the second checker, or listed as not checked."""
import json
import re
from pathlib import Path

import pytest
from conftest import ROOT

from spectral_kernels import audit

STORED = [path for path in sorted((ROOT / "tests/CSharp/Fixtures").iterdir()) if not path.stem.endswith("fit")]


def leaves(entry, path=()):
    """The path of each leaf, with the list or object that holds it. The two ends of a list stand for the rest."""
    for key in entry if isinstance(entry, dict) else sorted({0, len(entry) - 1}) if entry else []:
        if isinstance(entry[key], (dict, list)):
            yield from leaves(entry[key], (*path, key))
        elif entry[key] is not None:
            yield (*path, key), entry


def changes(leaf):
    """A limit that is moved outward is still true, so a number is moved both ways."""
    if isinstance(leaf, bool):
        return [not leaf]
    return [leaf + "+1", leaf + "-1"] if isinstance(leaf, str) else [leaf + k * (1 + abs(leaf)) for k in (10, -10)]


def verdict(file):
    Path("result.json").write_text(json.dumps(file))
    return audit.audit("result.json")


def listed(file, capsys):
    assert verdict(file) == 0
    return re.search("not checked: (.*)", capsys.readouterr().out)[1].split(", ")


@pytest.mark.parametrize("stored", STORED, ids=lambda path: path.stem)
def test_a_change_is_refused_unless_its_key_is_listed(stored, capsys):
    file = json.loads(stored.read_text("utf-8"))
    if "rows" in file:
        del file["rows"][1:]
    keys = listed(file, capsys)
    for path, holder in leaves(file):
        name = re.sub(r"^rows\.(lower|upper)\.", "", "".join(f"{key}." for key in path if isinstance(key, str)))
        if not any(name.startswith(key + ".") for key in keys):
            old = holder[path[-1]]
            for holder[path[-1]] in changes(old):
                if verdict(file) in (1, 2):
                    break
            else:
                pytest.fail(f"A change of {path} goes unnoticed.")
            holder[path[-1]] = old


def test_the_limits_are_not_listed(capsys):
    file = json.loads((ROOT / "tests/CSharp/Fixtures/single.json").read_text("utf-8"))
    assert listed(file, capsys) == ["data", "end_covariance", "error", "inputs", "mean", "method", "notes", "sources",
                                    "support", "tau_int", "version"]
