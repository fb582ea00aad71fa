"""Bounds on matplotlib axes."""
from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

import numpy as np

# Fewer centres than this are drawn as bars, since a band would claim something of the wide gaps between them.
_FEWEST_FOR_A_BAND = 10

# A band is faint and its edges are not, so that every band shows through the others.
_BAND_OPACITY = 0.18
_EDGE_WIDTH = 1.2
_EDGE_STYLES = ("-", "--", "-.", (0, (5, 1, 1, 1, 1, 1)))

# In inches: the bars of several scans at one centre stand this far apart.
_BAR_DISTANCE = 0.07
_MOST_POINTS = 25

_SMEARING = re.compile(r"(gaussian|cauchy)\(x,([-+.\de]+)\)")
_OBSERVABLE = re.compile(r"sum\(amu-?(\w*)")
_OBSERVABLES = {"": r"$a_\mu$", "sd": r"$a_\mu^{\rm SD}$", "window": r"$a_\mu^{\rm W}$", "ld": r"$a_\mu^{\rm LD}$"}


def _shift(ax: Any, has_bars: bool) -> Any:
    """How far a new set of bars stands from its centres. All sets on the axes are then centred again."""
    from matplotlib.transforms import IdentityTransform, ScaledTranslation, TransformWrapper

    shifts = vars(ax).setdefault("_kernels_shifts", [])
    if not any(bars.get_gid() == "bars" for bars in ax.collections):
        shifts.clear()
    if not has_bars:
        return IdentityTransform()
    shifts.append(TransformWrapper(IdentityTransform()))
    for k, shift in enumerate(shifts):
        shift.set(ScaledTranslation(_BAR_DISTANCE * (k - (len(shifts) - 1) / 2), 0, ax.figure.dpi_scale_trans))
    return shifts[-1]


def _draw_route(ax: Any, rows: Mapping[str, Any], style: dict[str, Any]) -> None:
    order = np.argsort(rows["at"], kind="stable")
    at, lower, upper, proved, estimate = (rows[name][order] for name in ("at", "lower", "upper", "proved", "estimate"))
    at = np.nan_to_num(at)  # A target without x has one row, which stands at 0.
    finite = np.isfinite(lower) & np.isfinite(upper)
    colour = style.pop("color", None) or ax.plot([], [])[0].get_color()
    banded = finite & proved & (len(np.unique(at)) == len(at) >= _FEWEST_FOR_A_BAND)
    banded &= np.r_[banded[1:], False] | np.r_[False, banded[:-1]]
    bars = finite & ~banded
    shift = _shift(ax, not banded.any())
    place = ax.transData + shift
    if banded.any():
        from matplotlib.colors import to_rgba

        earlier = sum(band.get_gid() == "band" for band in ax.collections)
        usual = {"facecolor": to_rgba(colour, style.pop("alpha", _BAND_OPACITY)), "edgecolor": "none", "gid": "band"}
        ends = [np.where(banded, end, np.nan) for end in (lower, upper)]
        ax.fill_between(at, *ends, **{**usual, **style})
        ax.plot(at, np.transpose(ends), color=colour, lw=_EDGE_WIDTH, ls=_EDGE_STYLES[earlier % len(_EDGE_STYLES)])
        style = {}
    # A row that is only sampled is dotted.
    usual = {"linestyles": ["solid" if flag else "dotted" for flag in proved[bars]] or "solid", "gid": "bars"}
    ax.vlines(at[bars], lower[bars], upper[bars], colors=colour, **{**usual, **style}).set_transform(place)
    for end, edge, arrow in ((lower, 0, "v"), (upper, 1, "^")):
        marked, endless = np.isfinite(end) & ~banded, np.isinf(end)
        if marked.any():
            ax.plot(at[marked], end[marked], "_", color=colour)[0].set_transform(place)
        if endless.any():
            ax.plot(at[endless], np.full(endless.sum(), edge), arrow, color=colour, clip_on=False,
                    transform=ax.get_xaxis_transform())[0].set_transform(ax.get_xaxis_transform() + shift)
    if np.isfinite(estimate).any():
        every = -(-len(at) // _MOST_POINTS)
        ax.plot(at, estimate, "o", color=colour, markersize=3.5, markevery=every)[0].set_transform(place)


def _labels(facts: Mapping[str, str], unit: str | None) -> tuple[str, str]:
    """Only the centre of a smearing is known to be an energy, and only the caller knows a physical unit."""
    text = facts["quantity"]
    if facts["kind"] == "kernel" and (smearing := _SMEARING.fullmatch(text)):
        name, width = ("Gaussian", r"\sigma") if smearing[1] == "gaussian" else ("Cauchy", r"\epsilon")
        size = f"{float(smearing[2]):g}" + (f" {unit}" if unit else "")
        unit = unit or facts["unit"] or r"unit of $1/t$"
        return rf"$\omega$ [{unit}]", rf"$\rho_{width}(\omega)$, {name} with ${width}$ = {size}"
    observable = _OBSERVABLE.search(text)
    names = {"kernel": f"ρ[{text}]", "sum": _OBSERVABLES[observable[1]] if observable else f"Σ w(t)C(t), w = {text}"}
    return "$x$" + (f" [{unit}]" if unit else ""), names.get(facts["kind"], text)


def draw(columns: Mapping[str, Any], facts: Mapping[str, str], ax: Any, units: tuple[str | None, str | None],
         style: Mapping[str, Any]) -> Any:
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
        _draw_route(ax, columns, {"label": facts["level"], **style})
    across, up = _labels(facts, units[0])
    ax.set(xlabel=ax.get_xlabel() or across, ylabel=ax.get_ylabel() or up + (f" [{units[1]}]" if units[1] else ""))
    if np.isnan(columns["at"]).all():
        ax.set(xticks=[], xlabel="")
    if ax.get_legend_handles_labels()[0]:
        ax.legend(frameon=False, title=facts["level"] if "method" in columns else None)
    return ax
