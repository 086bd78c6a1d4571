"""What both estimators do with training data: fit, test and resample."""

from dataclasses import dataclass
from typing import TypeVar

import numpy as np
from sklearn.utils.validation import check_is_fitted

from . import _native, _options, _samples, _times, _views
from ._columns import column
from ._fitted import Fitted
from ._frames import is_lazy
from ._messages import warn
from ._tables import View, lend, precision
from ._trust import Agreement, Stability
from ._types import Array, Data, Record, Table, Values

Self = TypeVar("Self", bound="Fitting")

_FEW_CLASSES = 12
"""More different integers than this may well be a quantity, such as an age."""


@dataclass(frozen=True)
class Training:
    """Matched views, with what is known of their samples."""

    matrices: list[Table]
    index: Table
    known: Record
    classes: dict[str, object]

    @property
    def is_lazy(self) -> bool:
        return any(is_lazy(matrix) for matrix in self.matrices)

    def lend(self, dtype: type | None = None) -> list[Table]:
        if self.is_lazy:
            raise TypeError("this needs views in memory; compute() the Dask arrays, or a sample of their rows")
        return lend(self.matrices, dtype or precision(self.matrices))


def _agreement(tested: Record) -> Agreement:
    return Agreement(np.array(tested["p_values"]), tested["agreeing"], tested["observed"], np.array(tested["shuffled"]))


def _performance(found: Record, class_order: Array | None) -> Record:
    if "confusion" not in found:
        return {name: found[name] for name in ("rmse", "r_squared")}
    confusion = np.array(found["confusion"])[class_order][:, class_order]
    return {"accuracy": found["accuracy"], "auroc": found["auroc"], "confusion": confusion}


class Fitting(Fitted):
    """The part of the estimators that works on training data."""

    views: _views.Cut

    def _setting_options(self) -> Record:
        """The options that say at which ρ and sparsity to fit."""
        raise NotImplementedError

    def _adopt_search(self, surface: Record | None) -> None:
        """Keeps what a tuning tried."""

    def _all_options(self, views: list[str]) -> Record:
        return _options.shared(self.get_params(deep=False), views) | self._setting_options()

    def _training(self, X: Data, views: list[View], y: Values, covariates: Table, groups: Values) -> Training:
        views, samples = _samples.match(views)
        if samples.count < 2:
            raise ValueError(f"a fit needs 2 samples or more, but X has {samples.count} sample")
        outcome = None
        if y is not None:
            y = _samples.annotation(X, y) if isinstance(y, str) else y
            y = samples.of("y", y, may_be_by_position=_views.separate(X) is None)
            # As in scikit-learn, whole numbers are classes.
            outcome = column("y", y, "iuf" if self.outcome_type == "numeric" else "f")
            count = len(outcome.originals)
            if self.outcome_type is None and count > _FEW_CLASSES and outcome.are_integers:
                warn(f'y has {count} different integers, read as classes; for a quantity, set outcome_type="numeric"')
        known = {
            "outcome": outcome and outcome.record,
            "covariates": _samples.covariates(X, covariates, self._adjusted(), samples),
            "groups": _samples.groups(X, groups, samples),
        }
        return Training([view.matrix for view in views], samples.index, known, outcome.originals if outcome else {})

    def _outcome(self, y: Values) -> Values:
        """`y`, if it is used. A pipeline passes it to every step."""
        if y is None and self._uses_outcome():
            raise ValueError(f"this {type(self).__name__} requires y to be passed, but the target y is None")
        return y if self._uses_outcome() else None

    def _again(self, X: Data, y: Values, covariates: Table, groups: Values) -> Training:
        """The training data of the model, once more."""
        check_is_fitted(self)
        given = _views.for_model(X, self._layout, self._covariates, type(self).__name__)
        views = [view for view in given if view is not None]
        training = self._training(X, views, y, covariates, groups)
        if len(views) < len(given) or training.matrices[0].shape[0] != self.n_samples_:
            raise ValueError(f"X must be the training data, with every view and {self.n_samples_} samples")
        training.known["covariates"] = [_times.as_fitted(own, self._units) for own in training.known["covariates"]]
        return training

    def _perform(self, task: str, training: Training, **arguments: object) -> Record:
        """One of the extension's tasks on the model and its training data."""
        arguments |= {"model": self._model, "known": training.known, "options": self._all_options(self.view_names_)}
        arrays = training.lend(self.loadings_[0].dtype.type)
        names = self._layout.with_samples(training.index)
        with names.in_errors():
            result: Record = _native.perform(task, arguments, arrays, _options.runner(self.n_jobs, self.verbose))
        names.pass_on(result.get("warnings", []))
        return result

    def fit(self: Self, X: Data, y: Values = None, *, covariates: Table = None, groups: Values = None) -> Self:
        """Fits the model.

        Parameters
        ----------
        X
            A list or dict of views, a MuData, or one table that `views` cuts. NaN is a gap.
        y
            The outcome, or the name of its column in `obs`. Only a supervised fit or criterion uses it.
        covariates
            A data frame or dict of what to regress out of every feature. New samples need the same.
        groups
            Each sample's subject, or the name of that column. A group stays together in folds, shuffles and resamples.
        """
        views, layout = _views.for_fit(X, self.views, self._adjusted())
        options = self._all_options(layout.names)
        runner = _options.runner(self.n_jobs, self.verbose)
        training = self._training(X, views, self._outcome(y), covariates, groups)
        names = layout.with_samples(training.index)
        with names.in_errors():
            if training.is_lazy:
                fitted = _fit_lazily(training, options, runner)
            else:
                fitted = _native.perform("fit", {"known": training.known, "options": options}, training.lend(), runner)
        self._adopt(fitted["model"], layout, training.classes)
        self._units = {own["name"]: own["unit"] for own in training.known["covariates"]}
        self._adopt_search(fitted["surface"])
        self.agreement_ = fitted["test"] and _agreement(fitted["test"])
        self._held_out: Record | None = fitted["held_out"]
        self.held_out_ = self._held_out and _performance(
            self._held_out["performance"], getattr(self, "_class_order", None)
        )
        self._has_groups = groups is not None
        names.pass_on(fitted["warnings"])
        return self

    def test(
        self,
        X: Data,
        y: Values = None,
        *,
        n_permutations: int = 999,
        statistic: str = "agreement",
        covariates: Table = None,
        groups: Values = None,
    ) -> Agreement:
        """Tests whether the views agree, in `n_components` components. It takes only the preprocessing, and no fit.

        With statistic="held-out" each shuffle is cross-validated at this estimator's settings, which is slower and has
        far less power. Only that needs `y`, and only if `fit` does.
        """
        views, layout = _views.for_fit(X, self.views, self._adjusted())
        training = self._training(X, views, self._outcome(y) if statistic == "held-out" else None, covariates, groups)
        arguments = {
            "known": training.known,
            "options": self._all_options(layout.names),
            "permutations": _options.whole("n_permutations", n_permutations),
            "statistic": str(statistic),
        }
        names = layout.with_samples(training.index)
        with names.in_errors():
            tested = _native.perform("test", arguments, training.lend(), _options.runner(self.n_jobs, self.verbose))
        names.pass_on(tested["warnings"])
        return _agreement(tested)

    def bootstrap(
        self, X: Data, y: Values = None, *, n_resamples: int = 100, covariates: Table = None, groups: Values = None
    ) -> Stability:
        """Refits to resamples of the training data, at the fitted setting."""
        if groups is None and getattr(self, "_has_groups", False):
            raise ValueError("the model was fitted with groups, so the bootstrap needs them too")
        training = self._again(X, self._outcome(y) if self.supervise else None, covariates, groups)
        found = self._perform("bootstrap", training, resamples=_options.whole("n_resamples", n_resamples))
        return Stability(found["frequency"], found["lower"], found["upper"], np.array(found["cosines"]), self.loadings_)


def _fit_lazily(training: Training, options: Record, runner: Record) -> Record:
    from . import _dask

    if training.known["outcome"] or training.known["covariates"]:
        raise ValueError("a fit to Dask arrays takes no outcome or covariates")
    blocks = _dask.Blocks(training.matrices, precision(training.matrices))
    return _dask.fit(blocks, training.known, options, runner)
