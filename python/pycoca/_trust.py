"""The results of the test and of the bootstrap."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from ._messages import Notice
from ._types import Array


@dataclass(frozen=True)
class Agreement:
    """Whether the views agree more than chance would have them."""

    p_values: Array
    """For each component, the p-value for the hypothesis that nothing agrees beyond the earlier ones."""
    n_components: int
    """How many components agree at the level 0.05."""
    observed: float
    """The first component's statistic."""
    shuffled: Array
    """That of each shuffle."""
    notices: Sequence[Notice] = ()
    """Every warning and hint of the test. Those of a fit's test are among the fit's."""

    @property
    def p_value(self) -> float:
        """For the hypothesis that the views are independent."""
        return float(self.p_values[0])


@dataclass(frozen=True)
class Stability:
    """How a fit varies over resamples. Each list has a features × components array for each view."""

    frequency: list[Array]
    """The share of resamples that select the feature."""
    lower: list[Array]
    """The lower end of a 95% interval for its entry of v/‖v‖."""
    upper: list[Array]
    cosines: Array
    """Components × resamples: how like the fit's own each refitted component is."""
    _loadings: list[Array] = field(repr=False)
    """Those of the model that was resampled."""
