"""What all figures share."""

from typing import Any, TypeAlias

from .._estimators import CoCA, CoCACV

Axes: TypeAlias = Any
Model: TypeAlias = CoCA | CoCACV

COLOURS = ["#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#999999", "#000000"]
"""After Okabe and Ito, for readers with any kind of colour vision."""


def axes(ax: Axes, size: tuple[float, float] = (5.5, 4.2)) -> Axes:
    if ax is None:
        try:
            import matplotlib.pyplot as plt
        except ImportError as error:
            raise ImportError("pycoca.pl needs matplotlib") from error
        _, ax = plt.subplots(figsize=size, layout="constrained")
    ax.spines[["top", "right"]].set_visible(False)
    return ax


def colour(index: int) -> str:
    return COLOURS[index % len(COLOURS)]


def check(model: Model, *wanted: int) -> None:
    if not isinstance(model, CoCA | CoCACV):
        raise TypeError(f"a figure takes a fitted model first, but got a {type(model).__name__}")
    model._check_components(*wanted)


def legend(ax: Axes, title: str | None = None) -> None:
    key = ax.legend(title=title, frameon=False, loc="upper left", bbox_to_anchor=(1, 1), alignment="left")
    for handle in key.legend_handles:
        if hasattr(handle, "set_sizes"):
            handle.set_sizes([30])
