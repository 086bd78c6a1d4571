import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal
from pycoca import CoCA, CoCACV
from sklearn.base import clone
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import GridSearchCV, StratifiedKFold, cross_val_score
from sklearn.pipeline import make_pipeline
from sklearn.utils.estimator_checks import parametrize_with_checks

pytestmark = pytest.mark.filterwarnings("ignore::pycoca.CoCAWarning")


@parametrize_with_checks([CoCA(), CoCA(views=[1, -1], rho=0.1, keep=2), CoCACV(), CoCA(supervise=True)])
def test_scikit_learn_s_checks(estimator, check):
    check(estimator)


def test_a_pipeline_is_searched_in_other_processes(mice):
    X = pd.concat(mice.values(), axis=1)
    y = np.arange(40) // 20
    pipeline = make_pipeline(CoCA(2, views=[120, -1]), LogisticRegression())
    search = GridSearchCV(pipeline, {"coca__rho": [0, 0.1]}, cv=4, n_jobs=2).fit(X, y)
    assert search.best_score_ > 0.8
    assert_array_equal(pickle.loads(pickle.dumps(search)).predict_proba(X), search.predict_proba(X))


def test_a_search_without_an_outcome_prefers_agreement(planted):
    search = GridSearchCV(CoCA(views=[10, -1]), {"rho": [0, 1]}).fit(np.hstack(planted(300, [10, 8])))
    assert search.best_params_ == {"rho": 1}


@pytest.mark.parametrize("kind", ["pandas", "polars"])
def test_output_is_named(mice, kind):
    model = clone(CoCA(2).set_output(transform=kind))
    scores = model.fit_transform(mice)
    assert list(scores.columns) == ["gene_1", "lipid_1", "gene_2", "lipid_2"]
    assert_array_equal(scores["lipid_2"], model.scores(mice)[1][:, 1])
    assert kind == "polars" or scores.index.equals(mice["gene"].index)


def test_the_folds_of_sorted_classes_are_stratified(mice, root):
    diet = pd.read_csv(root / "data/nutrimouse/outcomes.csv", index_col=0)["diet"].sort_values()
    X = pd.concat(mice.values(), axis=1).loc[diet.index]
    model = CoCA(rho=0.1, supervise=True, outcome_type="classes", views=[120, -1])
    assert_array_equal(cross_val_score(model, X, diet), cross_val_score(model, X, diet, cv=StratifiedKFold()))
