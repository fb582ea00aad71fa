"""A second checker: `python3 audit.py RESULT.json...` proves the limits and conflicts of result files again.

It is written from docs/result-file.md and docs/kernels.md alone. It exits with 0 if every claim holds, 1 if one fails
or cannot be decided, 2 if a file is not valid or not covered, and 3 if limits hold and cross.

A limit rests on an inequality between numbers, which is decided in exact fractions, and on an inequality f(w) >= 0 at
every energy w of a support. For that, the support is cut into pieces, finite or endless. On each, f is enclosed by a
short sum of simple functions, which is shown not to be negative. Where this fails, the piece is cut in two.
For a correlator matrix f is a symmetric matrix, and must be positive semidefinite. The parts lie in _audit.
"""
from __future__ import annotations

import gzip
import json
import os
import sys
from typing import TYPE_CHECKING

if TYPE_CHECKING or __package__:
    from ._audit.claims import Result
    from ._audit.premises import known_keys
    from ._audit_names import *  # noqa: F401, F403
else:  # A lone script leaves the package around it alone, since that needs numpy and the native library.
    sys.path.append(os.path.dirname(os.path.realpath(__file__)))
    from _audit.claims import Result
    from _audit.premises import known_keys


def audit(path: str) -> int:
    """Checks one result file, says what it found, and returns the exit code."""
    try:
        with open(path, "rb") as stream:
            content = stream.read()
        content = gzip.decompress(content) if content.startswith(b"\x1f\x8b") else content
        code, lines = Result(json.loads(content, parse_int=float, object_pairs_hook=known_keys)).check()
    except Exception as error:  # Whatever is wrong with the file, it does not pass.
        code, lines = 2, [f"cannot be checked: {'no ' * isinstance(error, KeyError)}{error}"]
    print(*(f"{path}: {line}" for line in lines), sep="\n", file=sys.stderr if code in (1, 2) else sys.stdout)
    return code


if __name__ == "__main__":
    sys.setrecursionlimit(10_000)
    paths = [word for word in sys.argv[1:] if word not in ("-h", "--help")]
    sys.exit(max(map(audit, paths), key=[0, 3, 1, 2].index) if paths else print(__doc__) or 2)
