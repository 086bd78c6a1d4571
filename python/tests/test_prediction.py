"""Samples that lack a view, and figures that have no value."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from pycoca import CoCA
from sklearn.metrics import roc_auc_score


def planted() -> tuple[dict[str, np.ndarray], np.ndarray]:
    rng = np.random.default_rng(0)
    factor = rng.normal(size=(60, 1))
    views = {name: factor * rng.normal(size=6) + rng.normal(size=(60, 6)) for name in "ab"}
    return views, np.where(factor[:, 0] > 0, "high", "low")


def test_a_view_of_nan_is_a_view_left_out() -> None:
    views, y = planted()
    model = CoCA(rho=0.1, supervise=True).fit(views, y)
    mixed = {"a": views["a"], "b": np.where(np.arange(60)[:, None] < 20, np.nan, views["b"])}
    for method in (model.predict_proba, model.joint_scores):
        with pytest.warns(UserWarning, match="no value for 20 samples"):
            found = method(mixed)
        assert_allclose(found, np.vstack([method({"a": views["a"]})[:20], method(views)[20:]]), atol=1e-12)
    whole, own = model.joint_scores(views), model.scores(views)[0]
    assert_allclose(model.joint_scores({"a": views["a"]}), own @ np.linalg.lstsq(own, whole)[0], atol=1e-9)


def test_a_class_in_one_group_is_left_out_of_the_held_out_figures() -> None:
    views, y = planted()
    groups = np.arange(60) // 5
    with pytest.warns(UserWarning, match="no fold can hold out the class rare"):
        model = CoCA(rho=0.1, supervise=True).fit(views, np.where(groups == 0, "rare", "common"), groups=groups)
    assert model.held_out_ is None
    with pytest.warns(UserWarning, match="leave out 5 of the samples"):
        model = CoCA(rho=0.1, supervise=True).fit(views, np.where(groups == 0, "rare", y), groups=groups)
    assert model.held_out_["confusion"].sum() == 55
    high, low = model._held_out["probabilities"][5:, :2].T
    expected = roc_auc_score(y[5:] == "high", high) + roc_auc_score(y[5:] == "low", low)
    assert_allclose(model.held_out_["auroc"], expected / 2)


def test_a_view_without_selected_features_has_no_correlation() -> None:
    with pytest.warns(UserWarning, match="selects no feature"):
        model = CoCA(rho=0, keep=1).fit(planted()[0])
    assert np.isnan(model.correlations_[0])
