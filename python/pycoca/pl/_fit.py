"""Figures of the fit as a whole."""

import numpy as np

from .._estimators import CoCACV
from .._types import Data, Record, Table, Values
from ._style import Axes, Model, axes, check, colour, legend


def variance(model: Model, *, ax: Axes = None) -> Axes:
    """The share of each view's variance that each component explains."""
    check(model)
    ax = axes(ax)
    places = np.arange(1, model.n_components_ + 1)
    width = 0.8 / len(model.view_names_)
    for view, name in enumerate(model.view_names_):
        shares = 100 * model.view_variance_ratio_[view]
        ax.bar(places - 0.4 + (view + 0.5) * width, shares, width, color=colour(view), label=name)
    ax.set(xticks=places, xlabel="Component", ylabel="Variance explained (%)")
    legend(ax)
    return ax


def path(model: Model, X: Data, y: Values = None, *, covariates: Table = None, ax: Axes = None) -> Axes:
    """The variance that the first component gives up for agreement as ρ grows. `X` and `y` are the training data."""
    found = model._again(X, model._outcome(y) if model.supervise else None, covariates, None).perform("path")
    correlations, shares = found["correlations"], 100 * np.array(found["variance"])
    ax = axes(ax)
    ax.plot(correlations, shares, color=colour(0))
    for index, k in enumerate((0, -1)):
        ax.scatter(correlations[k], shares[k], color=colour(index + 1), label=f"ρ = {found['rhos'][k]:g}", zorder=3)
    own = model.correlations_[0], 100 * model.explained_variance_ratio_[0]
    ax.scatter(*own, color=colour(3), marker="*", s=120, label=f"The fit, ρ = {model.rho_:g}", zorder=3)
    ax.set(xlabel="Correlation between the views", ylabel="Variance explained (%)", title="On the training samples")
    legend(ax)
    return ax


def prediction(model: Model, X: Data = None, y: Values = None, *, covariates: Table = None, ax: Axes = None) -> Axes:
    """ROC curves, or predicted against true numbers: of the held-out training samples, or of new ones."""
    check(model)
    if (X is None) != (y is None):
        raise ValueError("new samples need both X and y")
    found: Record | None = getattr(model, "_held_out", None)
    if X is not None:
        found = model._score(X, covariates, predict=True, truth=y)["prediction"]
    if found is None:
        raise ValueError("the model has no held-out predictions; fit it with an outcome, or give X and y")
    performance = found["performance"]
    ax = axes(ax)
    ax.set_title("Held-out samples" if X is None else "New samples")
    if "curves" not in performance:
        ax.scatter(performance["truth"], found["numbers"], s=16, color=colour(0))
        ax.axline((float(np.nanmean(found["numbers"])),) * 2, slope=1, color="#BBBBBB", linewidth=0.8)
        ax.set(xlabel="True", ylabel="Predicted")
        return ax
    for index, curve in enumerate(performance["curves"]):
        ax.plot(curve["x"], curve["y"], color=colour(index), label=f"{curve['class']}: {curve['area']:.3f}")
    ax.plot([0, 1], [0, 1], color="#BBBBBB", linewidth=0.8)
    ax.set(xlabel="False positive rate", ylabel="True positive rate", aspect="equal")
    legend(ax, "AUROC")
    return ax


def tuning(model: CoCACV, *, ax: Axes = None) -> Axes:
    """The held-out criterion at each ρ and level of sparsity, with the choice marked."""
    if not hasattr(model, "cv_results_"):
        raise ValueError("the figure of the tuning needs a fitted CoCACV")
    settings = model.cv_results_["params"]
    rhos = list(dict.fromkeys(setting["rho"] for setting in settings))
    means = model.cv_results_["mean_test_score"].reshape(len(rhos), -1).T
    levels = [
        ", ".join(f"{k} = {v}" for k, v in own.items() if k != "rho") or "dense" for own in settings[: len(means)]
    ]
    ax = axes(ax, (7.0, 2.4 + 0.25 * len(levels)))
    image = ax.imshow(means, aspect="auto", cmap="viridis" if model.higher_is_better_ else "viridis_r")
    ax.figure.colorbar(image, ax=ax, label=model.criterion_)
    ax.scatter(*divmod(model.best_index_, len(levels)), marker="*", s=160, color="w", edgecolors="k")
    ax.set_xticks(range(len(rhos)), [f"{rho:g}" for rho in rhos], rotation=45, ha="right")
    ax.set_yticks(range(len(levels)), levels)
    ax.set_xlabel("ρ")
    return ax
