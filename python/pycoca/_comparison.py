"""The paper's comparison of methods."""

from dataclasses import dataclass, field
from os import PathLike
from typing import Any

import numpy as np

from . import _files, _options
from ._estimators import CoCA
from ._messages import Notice
from ._types import Array, Data, Record, Table, Values


@dataclass(frozen=True)
class Comparison:
    """How well each method's scores predict the classes. Each dict has the methods by name. Print it for a table."""

    auroc: dict[str, Array]
    """On the test samples of each split."""
    auprc: dict[str, Array]
    chosen: dict[str, list[Record]]
    """The setting that the tuning chose on each split."""
    classes: list[str]
    """Of two classes, the last is the positive one."""
    notices: list[Notice]
    _summary: str = field(repr=False)
    _report: str = field(repr=False)

    def __str__(self) -> str:
        return self._summary

    def report(self, path: str | PathLike[str]) -> None:
        """Writes the program's report, as one HTML file."""
        _files.write(path, self._report)


def compare(
    X: Data,
    y: Values,
    *,
    n_splits: int = 10,
    test_share: float = 0.2,
    cv: int = 5,
    covariates: Table = None,
    groups: Values = None,
    **parameters: Any,  # noqa: ANN401
) -> Comparison:
    """Compares CoCA, also supervised, with sparse PCA and sparse CCA at predicting the classes `y`.

    Each method is tuned by `cv` folds inside the training samples of each of `n_splits` splits, which test on
    `test_share` of each class. The other parameters are as for `CoCA` and its `fit`. With `keep`, a supervised fit of
    that many features is compared too.
    """
    if tuned := sorted({"rho", "lam", "bound", "formulation"}.intersection(parameters)):
        raise TypeError(f"compare tunes each method itself, so it takes no {', '.join(tuned)}")
    comparison = {
        "splits": _options.whole("n_splits", n_splits),
        "test_share": _options.number("test_share", test_share),
        "folds": _options.whole("cv", cv, least=2),
    }
    estimator = CoCA(**parameters)
    estimator.outcome_type = "classes"
    study = estimator._study(X, y, covariates, groups)
    given = ", ".join(f"{name}={value!r}" for name, value in parameters.items())
    command = f"pycoca.compare(X, y, n_splits={n_splits}, test_share={test_share}, cv={cv}{given and ', ' + given})"
    found = study.perform("compare", {"comparison": comparison}, command=command)
    methods = {method["name"]: method for method in found["methods"]}
    return Comparison(
        {name: np.array(own["auroc"]) for name, own in methods.items()},
        {name: np.array(own["auprc"]) for name, own in methods.items()},
        {name: list(map(_options.setting, own["chosen"])) for name, own in methods.items()},
        found["classes"],
        found["notices"],
        found["summary"],
        found["report"],
    )
