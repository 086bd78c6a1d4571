"""The two estimators, and reading a model file."""

from collections.abc import Callable, Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import TypeAlias, TypeVar

import numpy as np

from . import _model_file, _native
from ._fitted import describe
from ._fitting import Fitting
from ._options import NO_RHO, flag, listed, number, numbers, setting, whole
from ._types import Record
from ._views import Cut

V = TypeVar("V")
PerView: TypeAlias = V | Sequence[V] | Mapping[str, V] | None


class _Estimator(Fitting):
    def _share(self, arguments: Record) -> None:
        """Keeps each argument of `__init__` under its own name, as scikit-learn asks."""
        for name in self._get_param_names():
            setattr(self, name, arguments[name])


class CoCA(_Estimator):
    """Cooperative Component Analysis at a given ρ and sparsity.

    It minimises ‖X − uvᵀ‖² + ρ‖X₁v₁ − X₂v₂‖² + λ‖v‖₁ over v and unit u.

    Parameters
    ----------
    n_components
        One by default, or one less than the classes of a supervised fit. "auto" fits as many as agree beyond chance.
    rho
        The weight of agreement: 0 is PCA, and `np.inf` is CCA. Without it the fit is PCA, and says so.
    lam, keep, bound
        One of: the Lasso's λ; the most features to select, in all or by view; the SDP's bound k.
    views
        How to cut one table: each view's number of columns (-1 for the rest), or their names. A dict names the views.
    normalize
        "log1p", "log-cpm", "log-cp10k", "clr" or None, for all views or by view.
    adjust
        The columns of `obs`, or of one data frame, to regress out of every feature.
    center, scale, balance
        Whether to centre the features, to scale them, and to give the views equal total variance.
    screen
        Use only this many of each view's most variable features.
    union
        Whether to keep samples that some view lacks. That view is then predicted from their others.
    supervise
        Whether `y` enters the fit. The model then has `predict`, and for classes `predict_proba`.
    outcome_type
        "classes" or "numeric". By default only floats with more than two values are numeric.
    formulation
        "coca", the appendix's 1 or 2, or "sdp".
    route, solver, backend, max_iter, tol
        How the fit is computed, as the program's options of those names say.
    random_state
        The seed of folds, shuffles and resamples.
    n_jobs
        The threads. None is all cores, or what RAYON_NUM_THREADS or OMP_NUM_THREADS says. Results do not depend on it.
    verbose
        Whether to show progress, or a function of the steps' name, those done and those in all.

    Attributes
    ----------
    loadings_
        For each view, a features × components array, in the paper's scale.
    correlations_, explained_variance_ratio_, eigenvalues_, residuals_
        One for each component. The correlation is that of the training scores, or NaN if a view has no selected
        feature.
    view_variance_ratio_, lambdas_
        Views × components.
    agreement_
        The test that counted the components, or None.
    held_out_
        With an outcome, how well fits without each sample predict it: "accuracy", "auroc" and "confusion" for classes,
        or "rmse" and "r_squared" for numbers. Otherwise None.
    notices_
        Every warning and hint of the fit, as a `Notice`.
    """

    def __init__(
        self,
        n_components: int | str | None = None,
        *,
        rho: float = NO_RHO,
        lam: float = 0.0,
        keep: PerView[int] = None,
        bound: float | None = None,
        views: Cut = None,
        normalize: PerView[str | None] = None,
        adjust: str | Sequence[str] | None = None,
        center: bool = True,
        scale: bool = True,
        balance: bool = False,
        screen: int | None = None,
        union: bool = False,
        supervise: bool = False,
        outcome_type: str | None = None,
        formulation: str | int = "coca",
        route: str = "auto",
        solver: str = "newton",
        backend: str = "faer",
        max_iter: int | None = None,
        tol: float | None = None,
        random_state: int | np.random.RandomState | None = 0,
        n_jobs: int | None = None,
        verbose: bool | Callable[[str, int, int], object] = False,
    ) -> None:
        self.n_components = n_components
        self.rho = rho
        self.lam = lam
        self.keep = keep
        self.bound = bound
        self._share(locals())

    def _setting_options(self) -> Record:
        lam = number("lam", self.lam)
        return {
            "rhos": [] if self.rho is NO_RHO else [number("rho", self.rho)],
            "lambdas": [lam] if lam != 0 else [],
            "bounds": numbers("bound", self.bound),
        }


class CoCACV(_Estimator):
    """CoCA with ρ and the sparsity chosen by cross-validation. Other parameters are as in `CoCA`.

    Parameters
    ----------
    rhos
        The values of ρ to try. By default the data decides.
    lams, keep, try_keep, bounds
        One of: values of λ ([0] tunes only ρ); a fixed number of features; totals to choose among; the SDP's bounds.
    cv, n_repeats
        The number of folds, and how often they are drawn.
    criterion
        "covariance", "correlation", "reconstruction", "speckled" or "outcome". By default it is the covariance between
        the views' held-out scores, or in a supervised fit the outcome.
    metric
        How classes are judged: "auroc", "auprc" or "misclassification".
    one_standard_error
        Whether to take the sparsest setting within one standard error of the best.
    short_list
        Whether to find out also what 10, 30 and 100 features would retain. That about doubles the time.

    Attributes
    ----------
    rho_, lam_, keep_
        The choice. If that is a number of features, `lam_` is the λ at which the first component has them.
    cv_results_
        A dict of columns with a row for each setting, as in `GridSearchCV`. Its scores are the criterion's own values.
    best_index_, best_params_, best_score_, criterion_, higher_is_better_
        The chosen row, its parameters for `CoCA`, its mean, and what that measures.
    held_out_
        As in `CoCA`. The same samples chose the setting, so new ones may do worse.
    short_list_
        For each count: `keep`, the best `rho`, its `mean` and `standard_error`, and the share of the chosen setting's
        mean that is `retained`. It is empty if the sparsity is given, or if a supervised fit is too large for it.
    """

    short_list = False  # Older pickles have none.

    def __init__(
        self,
        n_components: int | str | None = None,
        *,
        rhos: Sequence[float] | None = None,
        lams: Sequence[float] | None = None,
        keep: PerView[int] = None,
        try_keep: Sequence[int] | None = None,
        bounds: Sequence[float] | None = None,
        cv: int = 5,
        n_repeats: int = 1,
        criterion: str | None = None,
        metric: str | None = None,
        one_standard_error: bool = False,
        short_list: bool = False,
        views: Cut = None,
        normalize: PerView[str | None] = None,
        adjust: str | Sequence[str] | None = None,
        center: bool = True,
        scale: bool = True,
        balance: bool = False,
        screen: int | None = None,
        union: bool = False,
        supervise: bool = False,
        outcome_type: str | None = None,
        formulation: str | int = "coca",
        route: str = "auto",
        solver: str = "newton",
        backend: str = "faer",
        max_iter: int | None = None,
        tol: float | None = None,
        random_state: int | np.random.RandomState | None = 0,
        n_jobs: int | None = None,
        verbose: bool | Callable[[str, int, int], object] = False,
    ) -> None:
        self.n_components = n_components
        self.rhos = rhos
        self.lams = lams
        self.keep = keep
        self.try_keep = try_keep
        self.bounds = bounds
        self.cv = cv
        self.n_repeats = n_repeats
        self.criterion = criterion
        self.metric = metric
        self.one_standard_error = one_standard_error
        self.short_list = short_list
        self._share(locals())

    def _uses_outcome(self) -> bool:
        return bool(self.supervise) or self.criterion == "outcome"

    def _setting_options(self) -> Record:
        search = {
            "criterion": self.criterion and str(self.criterion),
            "metric": self.metric and str(self.metric),
            "folds": whole("cv", self.cv, least=2),
            "repeats": whole("n_repeats", self.n_repeats),
            "one_standard_error": flag("one_standard_error", self.one_standard_error),
            "short_list": flag("short_list", self.short_list),
        }
        return {
            "rhos": numbers("rhos", self.rhos),
            "lambdas": numbers("lams", self.lams),
            "try_keep": [whole("try_keep", total) for total in listed(self.try_keep)],
            "bounds": numbers("bounds", self.bounds),
            "search": search,
        }

    def _adopt_search(self, fitted: Record) -> None:
        surface = fitted["surface"]
        self.short_list_: list[Record] = fitted["short_list"]
        settings = [setting(own) for own in surface["settings"]]
        titles = dict.fromkeys(title for own in settings for title in own)
        self.cv_results_: Record = {
            "params": settings,
            **{f"param_{title}": [own.get(title) for own in settings] for title in titles},
            **{f"split{k}_test_score": values for k, values in enumerate(np.array(surface["values"]).T)},
            "mean_test_score": np.array(surface["means"]),
            "std_test_score": np.array(surface["deviations"]),
            "sem_test_score": np.array(surface["standard_errors"]),
            "mean_n_features": np.array(surface["features"]),
            "n_unconverged": np.array(surface["unconverged"]),
        }
        self.best_index_: int = surface["chosen"]
        self.best_params_ = settings[self.best_index_]
        self.best_score_: float = surface["means"][self.best_index_]
        self.criterion_: str = surface["criterion"]
        self.higher_is_better_: bool = surface["higher_is_better"]


def load(path: str | PathLike[str]) -> CoCA:
    """Reads a model.json of the program or of `save`.

    The file has the setting, the normalisation and the covariates. Other parameters of the result are the defaults,
    which matters only if it is fitted or resampled again. Classes are text in the file, and so in `classes_`.
    """
    try:
        text = Path(path).read_text(encoding="utf-8")
        model = _native.Model(text)
        described = describe(model)
        layout, units = _model_file.read(text, described)
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None
    estimator = CoCA(
        len(described["eigenvalues"]),
        normalize=described["normalize"],
        adjust=described["covariates"] or None,
        supervise=described["supervised"],
        **described["setting"],
    )
    estimator._adopt(model, layout, {})
    estimator._units = units
    return estimator
