"""Bounds on matplotlib axes."""
from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

# Fewer centres than this are drawn as bars, since a band would claim something of the wide gaps between them.
_FEWEST_FOR_A_BAND = 10
_BAND_OPACITY = 0.3


def _draw_route(ax: Any, rows: Mapping[str, Any], style: dict[str, Any]) -> None:
    order = np.argsort(rows["at"], kind="stable")
    at, lower, upper, proved = (rows[name][order] for name in ("at", "lower", "upper", "proved"))
    at = np.nan_to_num(at)  # A target without x has one row, which stands at 0.
    finite = np.isfinite(lower) & np.isfinite(upper)
    colour = style.pop("color", None) or ax.plot([], [])[0].get_color()
    banded = finite & proved & (len(np.unique(at)) == len(at) >= _FEWEST_FOR_A_BAND)
    banded &= np.r_[banded[1:], False] | np.r_[False, banded[:-1]]
    bars = finite & ~banded
    if banded.any():
        ax.fill_between(at, np.where(banded, lower, np.nan), np.where(banded, upper, np.nan),
                        **{"alpha": _BAND_OPACITY, "color": colour, **style})
        style = {}
    # A row that is only sampled is dotted.
    ax.vlines(at[bars], lower[bars], upper[bars], colors=colour,
              **{"linestyles": ["solid" if flag else "dotted" for flag in proved[bars]] or "solid", **style})
    for end, edge, arrow in ((lower, 0, "v"), (upper, 1, "^")):
        marked, endless = np.isfinite(end) & ~banded, np.isinf(end)
        if marked.any():
            ax.plot(at[marked], end[marked], "_", color=colour)
        if endless.any():
            ax.plot(at[endless], np.full(endless.sum(), edge), arrow, color=colour, clip_on=False,
                    transform=ax.get_xaxis_transform())


def draw(columns: Mapping[str, Any], ax: Any, style: Mapping[str, Any]) -> Any:
    if ax is None:
        import matplotlib.pyplot

        ax = matplotlib.pyplot.gca()
    if "method" in columns:
        routes = np.array([method + ("" if np.isnan(width) else f", width {width:g}")
                           for method, width in zip(columns["method"], columns["input_width"])])
        for route in dict.fromkeys(routes):
            rows = {name: column[routes == route] for name, column in columns.items()}
            _draw_route(ax, rows, {**style, "label": f"{style.get('label', '')} {route}".strip()})
    else:
        _draw_route(ax, columns, dict(style))
    ax.set(xlabel=ax.get_xlabel() or "x", ylabel=ax.get_ylabel() or "ρ[κ]")
    return ax
