"""Cooperative Component Analysis: components that explain variance and agree across tables."""

from importlib.metadata import version

from . import pl, tl
from ._comparison import Comparison, compare
from ._estimators import CoCA, CoCACV, load
from ._messages import CoCAWarning, Notice
from ._trust import Agreement, Stability

__all__ = [
    "Agreement",
    "CoCA",
    "CoCACV",
    "CoCAWarning",
    "Comparison",
    "Notice",
    "Stability",
    "compare",
    "load",
    "pl",
    "tl",
]
__version__ = version("pycoca")
