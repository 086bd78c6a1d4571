"""Figures of the features."""

import numpy as np

from .._options import whole
from .._trust import Stability
from .._types import Data, Record, Table
from ._style import Axes, Model, axes, check, colour, legend

_MOST_LABELS = 24

_LETTER = (0.05, 0.08)
"""About the width and the height of a letter of a label, in units of correlation."""


def loadings(
    model: Model, *, component: int = 0, top: int = 10, stability: Stability | None = None, ax: Axes = None
) -> Axes:
    """Each view's `top` loadings, as entries of v/‖v‖, with the intervals of a bootstrap if there is one."""
    check(model, component)
    if stability is not None and not np.array_equal(np.vstack(stability._loadings), np.vstack(model.loadings_)):
        raise ValueError("stability is the bootstrap of another model")
    length = np.linalg.norm(np.vstack(model.loadings_)[:, component])
    chosen = [model._selected_columns(view, component)[:top] for view in range(len(model.view_names_))]
    ax = axes(ax, (5.5, 1.2 + 0.22 * sum(map(len, chosen))))
    titles: list[str] = []
    for view, features in enumerate(chosen):
        rows = np.arange(len(features)) + len(titles)
        values = model.loadings_[view][features, component] / length
        ax.barh(rows, values, color=colour(view), label=model.view_names_[view] if features else None)
        if stability is not None:
            ax.hlines(rows, stability.lower[view][features, component], stability.upper[view][features, component], "k")
        names = model._layout.feature_names(view)
        titles += [names[j] for j in features]
    ax.set_yticks(range(len(titles)), titles, parse_math=False)
    ax.set(ylim=(len(titles) - 0.4, -0.6), xlabel="Loading", title=f"Component {component + 1}")
    ax.axvline(0, color="k", linewidth=0.6)
    legend(ax)
    return ax


def _names(model: Model, features: Record) -> list[str]:
    names = [model._layout.feature_names(view) for view in range(len(model.view_names_))]
    return [names[view][column] for view, column in zip(features["views"], features["columns"], strict=True)]


def circle(
    model: Model, X: Data, *, pair: tuple[int, int] = (0, 1), top: int = 60, covariates: Table = None, ax: Axes = None
) -> Axes:
    """The correlations of the `top` features with two components. `X` is the training data."""
    check(model, *pair)
    study = model._again(X, None, covariates, None)
    found = study.perform("circle", components=[int(k) for k in pair], top=whole("top", top))
    xs, ys = np.array(found["correlations"])
    views = np.array(found["features"]["views"])
    ax = axes(ax, (6.2, 5.2))
    turn = np.linspace(0, 2 * np.pi, 200)
    for radius in (0.5, 1.0):
        ax.plot(radius * np.cos(turn), radius * np.sin(turn), color="#BBBBBB", linewidth=0.8)
    for view, name in enumerate(model.view_names_):
        ax.scatter(xs[views == view], ys[views == view], s=16, color=colour(view), label=name)
    labelled: list[tuple[float, float, float]] = []
    for name, x, y in list(zip(_names(model, found["features"]), xs, ys, strict=True))[:_MOST_LABELS]:
        end = x + _LETTER[0] * len(name)
        if all(end < left or x > right or abs(y - height) > _LETTER[1] for left, right, height in labelled):
            labelled.append((x, end, y))
            ax.annotate(name, (x, y), (3, 2), textcoords="offset points", fontsize=7, parse_math=False)
    ax.set(aspect="equal", xlim=(-1.15, 1.15), ylim=(-1.1, 1.1))
    ax.set(xlabel=f"Correlation with component {pair[0] + 1}", ylabel=f"Correlation with component {pair[1] + 1}")
    legend(ax)
    return ax


def heatmap(model: Model, X: Data, *, top: int = 40, covariates: Table = None, ax: Axes = None) -> Axes:
    """The `top` features' standardised values in up to 250 samples, both clustered. `X` is the training data."""
    study = model._again(X, None, covariates, None)
    found = study.perform("heatmap", components=list(range(model.n_components_)), top=whole("top", top))
    names = _names(model, found["features"])
    ax = axes(ax, (7.5, 2.0 + 0.14 * len(names)))
    image = ax.imshow(found["values"], aspect="auto", cmap="RdBu_r", vmin=-3, vmax=3, interpolation="nearest")
    ax.figure.colorbar(image, ax=ax, label="Standard deviations from the mean", location="bottom", shrink=0.5, pad=0.02)
    ax.yaxis.tick_right()
    ax.set_yticks(range(len(names)), names, fontsize=7, parse_math=False)
    for label, view in zip(ax.get_yticklabels(), found["features"]["views"], strict=True):
        label.set_color(colour(view))
    ax.set(xticks=[], xlabel="Samples")
    above, beside = ax.inset_axes((0, 1, 1, 0.12)), ax.inset_axes((-0.12, 0, 0.12, 1))
    for join in found["sample_joins"]:
        above.plot(join["places"], join["heights"], color="k", linewidth=0.6)
    for join in found["feature_joins"]:
        beside.plot(join["heights"], join["places"], color="k", linewidth=0.6)
    above.set(xlim=ax.get_xlim(), ylim=(0, None))
    beside.set(xlim=(beside.get_xlim()[1], 0), ylim=ax.get_ylim())
    above.set_axis_off()
    beside.set_axis_off()
    return ax
