"""Figures of a fitted model, on matplotlib. Each draws into `ax`, or into a new figure, and returns its axes.

Components are counted from 0, as the columns of `loadings_` are. Their titles count from 1.
"""

from ._features import circle, heatmap, loadings
from ._fit import path, prediction, tuning, variance
from ._samples import components, scores

__all__ = ["circle", "components", "heatmap", "loadings", "path", "prediction", "scores", "tuning", "variance"]
