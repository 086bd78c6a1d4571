"""What both estimators do with training data: fit, test and resample."""

from dataclasses import replace
from os import PathLike
from typing import TypeVar

import numpy as np
from sklearn.utils.validation import check_is_fitted

from . import _files, _native, _options, _samples, _times, _views
from ._columns import column
from ._fitted import Fitted
from ._messages import recording, warn
from ._study import Study
from ._tables import View, precision
from ._trust import Agreement, Stability
from ._types import Array, Data, Record, Table, Values

Self = TypeVar("Self", bound="Fitting")

_FEW_CLASSES = 12
"""More different integers than this may well be a quantity, such as an age."""


def _agreement(found: Record) -> Agreement:
    test = found["test"]
    p_values, shuffled = np.array(test["p_values"]), np.array(test["shuffled"])
    return Agreement(p_values, test["agreeing"], test["observed"], shuffled, found["notices"])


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

    def _adopt_search(self, fitted: Record) -> None:
        """Keeps what a tuning tried."""

    def _study(self, X: Data, y: Values, covariates: Table, groups: Values) -> Study:
        """New training data."""
        with recording() as warnings:
            views, layout = _views.for_fit(X, self.views, self._adjusted())
            study = self._matched(X, views, layout, y, covariates, groups)
        study.arguments["warnings"] = warnings
        return study

    def _matched(
        self, X: Data, views: list[View], layout: _views.Layout, y: Values, covariates: Table, groups: Values
    ) -> Study:
        options = _options.shared(self.get_params(deep=False), layout.names) | self._setting_options()
        runner = _options.runner(self.n_jobs, self.verbose)
        views, samples = _samples.match(views, _options.flag("union", self.union))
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
        matrices = [view.matrix for view in views]
        arguments = layout.with_samples(samples.index) | {"options": options, "known": known}
        return Study(
            matrices, precision(matrices), layout, samples, outcome.originals if outcome else {}, arguments, runner
        )

    def _outcome(self, y: Values) -> Values:
        """`y`, if it is used. A pipeline passes it to every step."""
        if y is None and self._uses_outcome():
            raise ValueError(f"this {type(self).__name__} requires y to be passed, but the target y is None")
        return y if self._uses_outcome() else None

    def _again(self, X: Data, y: Values, covariates: Table, groups: Values) -> Study:
        """The training data of the model, once more."""
        check_is_fitted(self)
        given = _views.for_model(X, self._layout, self._covariates, type(self).__name__)
        views = [view for view in given if view is not None]
        study = self._matched(X, views, self._layout, y, covariates, groups)
        if len(views) < len(given) or study.matrices[0].shape[0] != self.n_samples_:
            raise ValueError(f"X must be the training data, with every view and {self.n_samples_} samples")
        known = study.arguments["known"]
        known["covariates"] = [_times.as_fitted(own, self._units) for own in known["covariates"]]
        study.arguments["model"] = self._model
        return replace(study, dtype=self.loadings_[0].dtype.type)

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
        study = self._study(X, self._outcome(y), covariates, groups)
        fitted = study.perform("fit")
        self._adopt(fitted["model"], study.layout, study.classes)
        self._units = {own["name"]: own["unit"] for own in study.arguments["known"]["covariates"]}
        self._adopt_search(fitted)
        self._findings = fitted["findings"]
        self.notices_ = fitted["notices"]
        self.agreement_ = fitted["test"] and _agreement(fitted | {"notices": []})
        self._held_out: Record | None = fitted["held_out"]
        self.held_out_ = self._held_out and _performance(
            self._held_out["performance"], getattr(self, "_class_order", None)
        )
        self._has_groups = groups is not None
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
        study = self._study(X, self._outcome(y) if statistic == "held-out" else None, covariates, groups)
        options = {"permutations": _options.whole("n_permutations", n_permutations), "statistic": str(statistic)}
        return _agreement(study.perform("test", options))

    def bootstrap(
        self, X: Data, y: Values = None, *, n_resamples: int = 100, covariates: Table = None, groups: Values = None
    ) -> Stability:
        """Refits to resamples of the training data, at the fitted setting."""
        if groups is None and getattr(self, "_has_groups", False):
            raise ValueError("the model was fitted with groups, so the bootstrap needs them too")
        study = self._again(X, self._outcome(y) if self.supervise else None, covariates, groups)
        found = study.perform("bootstrap", {"resamples": _options.whole("n_resamples", n_resamples)})
        return Stability(found["frequency"], found["lower"], found["upper"], np.array(found["cosines"]), self.loadings_)

    def report(
        self, path: str | PathLike[str], X: Data = None, *, covariates: Table = None, color: Values = None
    ) -> None:
        """Writes the program's report, as one HTML file.

        Given the training data `X` and its `covariates`, it also has the correlation circle, the heatmap and the path
        of ρ. `color` then has a value for each sample, or names a column of `obs`; by default it is the outcome.
        """
        check_is_fitted(self)
        arguments = {"model": self._model, "findings": self._findings, "command": repr(self)}
        if X is None:
            if color is not None:
                raise ValueError("color needs X, by which its samples are matched")
            found = _native.perform("report", arguments | self._layout.with_samples(None), [], _options.runner(1))
        else:
            study = self._again(X, None, covariates, None)
            if color is not None:
                values = _samples.annotation(X, color) if isinstance(color, str) else color
                name = color if isinstance(color, str) else str(getattr(color, "name", None) or "color")
                study.arguments["known"]["colour"] = column(name, study.samples.of("color", values), "iuf").record
            found = study.perform("report", None, **arguments)
        _files.write(path, found["html"])
