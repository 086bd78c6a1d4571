"""What a fitted estimator can do: score, predict and be saved."""

from collections.abc import Callable, Mapping, Sequence
from os import PathLike
from typing import Any

import numpy as np
from sklearn import get_config
from sklearn.base import BaseEstimator, TransformerMixin
from sklearn.utils import ClassifierTags
from sklearn.utils.metaestimators import available_if
from sklearn.utils.validation import check_is_fitted

from . import _files, _model_file, _native, _options, _samples, _times, _views
from ._columns import column
from ._frames import is_lazy
from ._labels import label
from ._messages import pass_on, some_of
from ._tables import lend
from ._types import Array, Data, Record, Table, Values


def describe(model: _native.Model) -> Record:
    numbers: Record = _native.perform("describe", {"model": model}, [], _options.runner(1))
    return numbers | {"setting": _options.setting(numbers["setting"])}


def _predicts(estimator: "Fitted") -> bool:
    return bool(estimator._has_outcome if hasattr(estimator, "_model") else estimator._uses_outcome())


def _classifies(estimator: "Fitted") -> bool:
    may_classify = _predicts(estimator) and estimator.outcome_type != "numeric"
    return hasattr(estimator, "classes_") if hasattr(estimator, "_model") else may_classify


class Fitted(TransformerMixin, BaseEstimator):
    """The part of the estimators that works on a model."""

    adjust: str | Sequence[str] | None
    supervise: bool
    outcome_type: str | None
    n_jobs: int | None
    verbose: bool | Callable[[str, int, int], object]

    _units: Mapping[str, str] = {}
    """The unit of each covariate, which is empty unless it is a date or a duration. Older pickles have none."""
    union: bool = False
    _findings: str | None = None
    """What the fit found besides its model, as the extension wrote it. A model from a file has none."""

    def _uses_outcome(self) -> bool:
        return bool(self.supervise)

    def _adjusted(self) -> list[str]:
        return [label(name) for name in _options.listed(self.adjust)]

    def _adopt(self, model: _native.Model, layout: _views.Layout, classes: dict[str, object]) -> None:
        """Sets the fitted attributes. `classes` has the user's own value for the text of each class."""
        for stale in ("classes_", "feature_names_in_"):
            self.__dict__.pop(stale, None)
        numbers = describe(model)
        self._model = model
        self._layout = layout
        self._covariates: list[str] = numbers["covariates"]
        self._has_outcome: bool = numbers["has_outcome"]
        self._setting: Record = numbers["setting"]
        self.view_names_ = layout.names
        self.n_features_in_ = sum(layout.widths) if layout.whole is None else layout.whole.matrix.shape[1]
        if layout.whole is not None and layout.whole.features is not None and layout.whole.has_text_labels:
            self.feature_names_in_ = layout.whole.features
        self.n_samples_: int = numbers["samples"]
        self.loadings_: list[Array] = numbers["loadings"]
        self.n_components_: int = self.loadings_[0].shape[1]
        self.rho_: float = self._setting["rho"]
        self.lam_: float = self._setting.get("lam", numbers["lambdas"][0][0])
        self.keep_: int | list[int] | None = self._setting.get("keep")
        self.lambdas_ = np.array(numbers["lambdas"]).T
        self.eigenvalues_ = np.array(numbers["eigenvalues"])
        self.correlations_ = np.array(numbers["correlations"])
        self.explained_variance_ratio_ = np.array(numbers["variance"])
        self.view_variance_ratio_ = np.array(numbers["view_variance"])
        self.residuals_ = np.array(numbers["residuals"])
        self.converged_: bool = numbers["converged"]
        self.n_iter_: int = max(1, *numbers["iterations"])
        if numbers["classes"]:
            # The library sorts the classes as text, and scikit-learn by their values.
            own = np.array([classes.get(text, text) for text in numbers["classes"]])
            self._class_order = np.argsort(own)
            self.classes_ = own[self._class_order]

    def __sklearn_is_fitted__(self) -> bool:
        return hasattr(self, "_model")

    def __sklearn_tags__(self) -> Any:  # noqa: ANN401
        tags = super().__sklearn_tags__()
        tags.input_tags.sparse = True
        tags.input_tags.allow_nan = True
        tags.target_tags.required = self._uses_outcome()
        tags.transformer_tags.preserves_dtype = ["float64", "float32"]
        if _classifies(self):
            tags.classifier_tags = ClassifierTags()
        # Before its fit it may yet be a regressor, unless it has been told.
        if _classifies(self) and (hasattr(self, "classes_") or self.outcome_type == "classes"):
            tags.estimator_type = "classifier"
        return tags

    def _score(
        self,
        X: Data,
        covariates: Table,
        *,
        whole: bool = False,
        predict: bool = False,
        truth: Values = None,
        absent_as_zero: bool = False,
    ) -> Record:
        """The extension's result, with the `indices` of the views that `X` has, and its `samples`.

        A prediction is held against the `truth`, if that is given.
        """
        check_is_fitted(self)
        given = _views.for_model(
            X, self._layout, self._covariates, type(self).__name__, _options.flag("absent_as_zero", absent_as_zero)
        )
        indices = [index for index, view in enumerate(given) if view is not None]
        if whole and len(indices) < len(given):
            absent = [name for name, view in zip(self.view_names_, given, strict=True) if view is None]
            raise ValueError(f"X lacks {some_of(absent)}; only scores() and predict() can do without a view")
        views, samples = _samples.match([view for view in given if view is not None], self.union)
        known = _samples.covariates(X, covariates, self._covariates, samples)
        known = [_times.as_fitted(own, self._units) for own in known if own["name"] in self._covariates]
        matrices = [view.matrix for view in views]
        dtype = self.loadings_[0].dtype.type
        arguments = {"model": self._model, "indices": indices, "covariates": known, "predict": predict}
        if truth is not None:
            truth = _samples.annotation(X, truth) if isinstance(truth, str) else truth
            truth = samples.of("y", truth, may_be_by_position=self._layout.whole is not None)
            arguments["truth"] = column("y", truth, "iuf").record
        arguments |= self._layout.with_samples(samples.index)
        if not any(is_lazy(matrix) for matrix in matrices):
            scored: Record = _native.perform("score", arguments, lend(matrices, dtype), _options.runner(self.n_jobs))
            pass_on(scored["notices"])
        elif predict:
            raise TypeError("predict needs views in memory; compute() the Dask arrays, or a part of them")
        else:
            from . import _dask

            scored = _dask.score(arguments, _dask.Blocks(matrices, dtype), self.n_components_)
        return scored | {"indices": indices, "samples": samples}

    def scores(self, X: Data, covariates: Table = None, *, absent_as_zero: bool = False) -> list[Array | None]:
        """A samples × components array for each view. A view of `X` may be None, and then its scores are.

        With `absent_as_zero`, a feature that `X` lacks is 0, as is a species that no new sample has.
        """
        scored = self._score(X, covariates, absent_as_zero=absent_as_zero)
        by_view = dict(zip(scored["indices"], scored["scores"], strict=True))
        return [by_view.get(view) for view in range(len(self.view_names_))]

    def joint_scores(self, X: Data, covariates: Table = None, *, absent_as_zero: bool = False) -> Table:
        """Xv/‖v‖, the sum of the views' scores, for each component. At rho=0 these are PCA's scores.

        The part of a view that is None, or all NaN for a sample, is estimated from the other views.
        """
        return self._score(X, covariates, absent_as_zero=absent_as_zero)["joint"]

    def transform(self, X: Data, covariates: Table = None, *, absent_as_zero: bool = False) -> Table:
        """Every view's scores on the first component, then on the second, and so on. Dask views give a Dask array."""
        scored = self._score(X, covariates, whole=True, absent_as_zero=absent_as_zero)
        scores = np.stack(scored["scores"], axis=2)
        scores = scores.reshape(scores.shape[0], -1)
        output = getattr(self, "_sklearn_output_config", {}).get("transform", get_config()["transform_output"])
        if output != "pandas" or scored["samples"].index is None:
            return scores
        # scikit-learn finds an index only in a single data frame, and keeps that of a result.
        import pandas as pd

        return pd.DataFrame(np.asarray(scores), scored["samples"].index, self.get_feature_names_out())

    def fit_transform(self, X: Data, y: Values = None, *, covariates: Table = None, groups: Values = None) -> Table:
        """Fits, and gives the training samples' scores."""
        return self.fit(X, y, covariates=covariates, groups=groups).transform(X, covariates)

    def get_feature_names_out(self, input_features: Sequence[str] | None = None) -> Array:
        """The titles of the columns of `transform`, such as gene_1, lipid_1, gene_2 and lipid_2."""
        check_is_fitted(self)
        if input_features is not None and len(input_features) != self.n_features_in_:
            raise ValueError(f"input_features should have length equal to {self.n_features_in_}")
        if input_features is not None and list(input_features) != list(
            getattr(self, "feature_names_in_", input_features)
        ):
            raise ValueError("input_features is not equal to feature_names_in_")
        titles = [f"{view}_{k + 1}" for k in range(self.n_components_) for view in self.view_names_]
        return np.array(titles, dtype=object)

    def _check_components(self, *wanted: int) -> None:
        check_is_fitted(self)
        if strays := [k for k in wanted if not 0 <= k < self.n_components_]:
            raise ValueError(f"the model has {self.n_components_} components, counted from 0, so none is {strays[0]}")

    def selected(self, component: int = 0) -> dict[str, list[str]]:
        """For each view, the features that a component selects, the largest loading first."""
        self._check_components(component)
        return {
            name: [self._layout.feature_name(view, j) for j in self._selected_columns(view, component)]
            for view, name in enumerate(self.view_names_)
        }

    def _selected_columns(self, view: int, component: int) -> list[int]:
        sizes = np.abs(self.loadings_[view][:, component])
        return [int(j) for j in np.argsort(-sizes, kind="stable") if sizes[j] > 0]

    @available_if(_predicts)
    def predict(self, X: Data, covariates: Table = None, *, absent_as_zero: bool = False) -> Array:
        """Each sample's class or number. A view of `X` may be None."""
        prediction = self._score(X, covariates, predict=True, absent_as_zero=absent_as_zero)["prediction"]
        if not hasattr(self, "classes_"):
            return np.array(prediction["numbers"])
        return np.asarray(self.classes_[prediction["probabilities"][:, self._class_order].argmax(axis=1)])

    @available_if(_classifies)
    def predict_proba(self, X: Data, covariates: Table = None, *, absent_as_zero: bool = False) -> Array:
        """The calibrated probability of each of `classes_`."""
        prediction = self._score(X, covariates, predict=True, absent_as_zero=absent_as_zero)["prediction"]
        return np.asarray(prediction["probabilities"][:, self._class_order])

    def score(self, X: Data, y: Values = None, covariates: Table = None) -> float:
        """Accuracy or R² if the model predicts `y`, and else the mean correlation between the views' scores."""
        check_is_fitted(self)
        if self._has_outcome and y is not None:
            found = self._score(X, covariates, whole=True, predict=True, truth=y)["prediction"]["performance"]
            value = found["accuracy" if hasattr(self, "classes_") else "r_squared"]
            if value is None:
                raise ValueError("R² needs values of y that differ")
            return float(value)
        scored = self._score(X, covariates, whole=True)
        if "correlations" not in scored:
            raise TypeError("score needs views in memory; compute() the Dask arrays, or a part of them")
        return float(np.mean(scored["correlations"]))

    def save(self, path: str | PathLike[str]) -> None:
        """Writes the program's model.json. Features without names are called x0, x1 and so on, and marked so."""
        check_is_fitted(self)
        names = [
            {"name": name, "features": self._layout.feature_names(view)} for view, name in enumerate(self.view_names_)
        ]
        json = _native.perform("write", {"model": self._model, "names": names}, [], _options.runner(1))
        _files.write(path, _model_file.with_additions(json, self._layout, self._covariates, self._units))
