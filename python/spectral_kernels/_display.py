"""The command's text in a console or a notebook. Digits are the command's own, so limits stay rounded outward."""
from __future__ import annotations

import re
from collections.abc import Mapping
from html import escape
from typing import Any

# A longer table shows this many rows, half from each end.
_MOST_ROWS = 40
_LEFT_OUT = "…"


def aligned(columns: Mapping[str, Any]) -> str:
    """Columns of numbers that are no proved limits, as the command aligns them."""
    cells = [[name, *(f"{cell:.6g}" if isinstance(cell, float) else str(cell) for cell in column.tolist())]
             for name, column in columns.items()]
    widths = [max(map(len, column)) for column in cells]
    return "".join("  ".join(map(str.rjust, row, widths)) + "\n" for row in zip(*cells))


def _paragraphs(text: str) -> list[list[str]]:
    paragraphs = [paragraph.split("\n") for paragraph in re.split("\n\n+", text.strip("\n"))]
    half = _MOST_ROWS // 2
    return [
        [*lines[:half + 1], _LEFT_OUT, *lines[-half:]] if _is_table(lines) and len(lines) > _MOST_ROWS + 2 else lines
        for lines in paragraphs
    ]


def _cells(line: str) -> list[str]:
    return re.split("  +", line.strip())


def _is_table(lines: list[str]) -> bool:
    counts = {len(_cells(line)) for line in lines if line != _LEFT_OUT}
    return len(lines) > 1 and len(counts) == 1 and min(counts) > 2


def _row(tag: str, line: str) -> str:
    return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in _cells(line)) + "</tr>"


def _element(lines: list[str]) -> str:
    if not _is_table(lines):
        return "<pre>" + escape("\n".join(lines)) + "</pre>"
    body = "\n".join(_row("td", line) for line in lines[1:])
    return f"<table><thead>{_row('th', lines[0])}</thead><tbody>\n{body}\n</tbody></table>"


def plain(text: str) -> str:
    return "\n\n".join("\n".join(lines) for lines in _paragraphs(text))


def html(text: str) -> str:
    return "\n".join(_element(lines) for lines in _paragraphs(text))
