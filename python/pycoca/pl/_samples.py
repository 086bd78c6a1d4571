"""Figures of the samples."""

import numpy as np

from .. import _samples
from .._columns import column
from .._types import Array, Data, Record, Table, Values
from ._style import COLOURS, Axes, Model, axes, check, colour, legend

_MARKERS = "os^Dv"


def _points(ax: Axes, x: Array, y: Array, X: Data, scored: Record, color: Values) -> None:
    style = {"s": float(np.clip(6000 / len(x), 1, 30)), "linewidths": 0, "rasterized": len(x) > 5000}
    if color is None:
        ax.scatter(x, y, color=colour(0), **style)
        return
    title = color if isinstance(color, str) else getattr(color, "name", None)
    values = _samples.annotation(X, color) if isinstance(color, str) else color
    colours = column("color", scored["samples"].of("color", values), "iuf")
    if colours.record["numbers"] is not None and len(colours.originals) > len(COLOURS):
        ax.figure.colorbar(ax.scatter(x, y, c=colours.record["numbers"], **style), ax=ax, label=title)
        return
    cells = np.array(colours.record["cells"])
    for level, text in enumerate(colours.originals):
        marker = _MARKERS[level // len(COLOURS) % len(_MARKERS)]
        ax.scatter(x[cells == text], y[cells == text], color=colour(level), marker=marker, label=text or "?", **style)
    legend(ax, title)


def _place(model: Model, view: int | str) -> int:
    for place, name in enumerate(model.view_names_):
        if view in (place, name):
            return place
    raise ValueError(f"the model has the views {', '.join(model.view_names_)}, counted from 0, so none is {view}")


def scores(
    model: Model,
    X: Data,
    *,
    component: int = 0,
    views: tuple[int | str, int | str] = (0, 1),
    color: Values = None,
    covariates: Table = None,
    ax: Axes = None,
) -> Axes:
    """One view's scores against another's. `color` has a value for each sample, or names a column of `obs`."""
    check(model, component)
    first, second = (_place(model, view) for view in views)
    scored = model._score(X, covariates, whole=True)
    x, y = (np.asarray(scored["scores"][view][:, component]) for view in (first, second))
    ax = axes(ax)
    _points(ax, x, y, X, scored, color)
    ax.set(xlabel=f"{model.view_names_[first]} score", ylabel=f"{model.view_names_[second]} score")
    ax.set_title(f"Component {component + 1}")
    return ax


def _component_title(model: Model, k: int) -> str:
    return f"Component {k + 1} ({model.explained_variance_ratio_[k]:.1%} of the variance)"


def components(
    model: Model,
    X: Data,
    *,
    pair: tuple[int, int] = (0, 1),
    color: Values = None,
    covariates: Table = None,
    ax: Axes = None,
) -> Axes:
    """The samples on two components, by the views' summed scores."""
    check(model, *pair)
    scored = model._score(X, covariates)
    joint = np.asarray(scored["joint"])
    ax = axes(ax)
    _points(ax, joint[:, pair[0]], joint[:, pair[1]], X, scored, color)
    ax.set(xlabel=_component_title(model, pair[0]), ylabel=_component_title(model, pair[1]))
    return ax
