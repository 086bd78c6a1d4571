"""Results against the theorem, against scikit-learn's PCA, and against the program."""

import json

import numpy as np
import pandas as pd
import pycoca
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from pycoca import CoCA, CoCACV, CoCAWarning
from scipy.linalg import eigh
from sklearn.decomposition import PCA
from sklearn.preprocessing import scale

pytestmark = pytest.mark.filterwarnings("ignore::pycoca.CoCAWarning")


def test_the_loadings_solve_theorem_1(planted):
    views = planted(60, [8, 5])
    first, second = (scale(x) * np.sqrt(59 / 60) for x in views)
    x, y = np.hstack([first, second]), np.hstack([first, -second])
    values, vectors = eigh(x.T @ x, np.eye(13) + 0.1 * y.T @ y)
    model = CoCA(2, rho=0.1).fit(views)
    assert_allclose(model.eigenvalues_, values[:-3:-1])
    assert_allclose(np.abs(np.vstack(model.loadings_)), np.abs(vectors[:, :-3:-1]) * np.sqrt(values[:-3:-1]), atol=1e-9)


def test_rho_zero_is_pca(planted):
    views = planted(50, [6, 7])
    pca = PCA(3)
    expected = pca.fit_transform(np.hstack(views))
    model = CoCA(3, scale=False).fit(views)
    assert_allclose(np.abs(model.joint_scores(views)), np.abs(expected), atol=1e-9)
    assert_allclose(model.explained_variance_ratio_, pca.explained_variance_ratio_)


@pytest.mark.parametrize(
    ("words", "estimator"),
    [
        ("fit --rho 0.1 --components 2", CoCA(2, rho=0.1)),
        ("fit --rho 0.1 --keep 10,5 --solver cd", CoCA(rho=0.1, keep={"lipid": 5, "gene": 10}, solver="cd")),
        ("fit --rho 1 --lambda 2 --balance --screen 30", CoCA(rho=1, lam=2, balance=True, screen=30)),
        ("fit --rho 0.5 --formulation 2 --normalize none,clr", CoCA(rho=0.5, formulation=2, normalize=[None, "clr"])),
        ("fit --rho 0.1 --components auto", CoCA("auto", rho=0.1)),
        ("cv", CoCACV()),
        ("cv --try-keep 5,20 --folds 4 --seed 3", CoCACV(try_keep=[5, 20], cv=4, random_state=3)),
    ],
)
def test_results_are_the_program_s(words, estimator, mice, program, root, tmp_path):
    program(*words.split(), *(root / f"data/nutrimouse/{name}.csv" for name in mice), "--out", "out")
    expected = pd.read_csv(tmp_path / "out/scores.csv", index_col=0)
    found = estimator.set_output(transform="pandas").fit_transform(mice)
    assert list(found.columns) == list(expected.columns)
    assert_allclose(found, expected, rtol=1e-7, atol=1e-9)
    assert_allclose(pycoca.load(tmp_path / "out/model.json").transform(mice), expected, rtol=1e-12, atol=1e-12)

    estimator.save(tmp_path / "saved.json")
    program("transform", "saved.json", *(root / f"data/nutrimouse/{name}.csv" for name in mice), "--out", "again")
    assert_allclose(pd.read_csv(tmp_path / "again/scores.csv", index_col=0), found, rtol=1e-12, atol=1e-12)


def test_supervised_and_adjusted_predictions_are_the_program_s(mice, program, root, tmp_path):
    known = pd.DataFrame({"kind": ["b"] * 20 + ["a"] * 20, "batch": list("xyz" * 14)[:40]}, mice["gene"].index)
    known.to_csv(tmp_path / "known.csv")
    files = [root / f"data/nutrimouse/{name}.csv" for name in mice]
    program("fit", *files, *"--rho 0.01 --supervise --outcome known.csv --adjust batch --out out".split())
    stored = pycoca.load(tmp_path / "out/model.json")
    shuffled = known.sample(frac=1, random_state=0)
    model = CoCA(rho=0.01, supervise=True).fit(mice, shuffled["kind"], covariates=shuffled[["batch"]])
    assert list(model.classes_) == list(stored.classes_) == ["a", "b"]
    assert_allclose(model.predict_proba(mice, known), stored.predict_proba(mice, known), rtol=1e-6)
    assert_array_equal(model.predict({"gene": mice["gene"]}, known), known["kind"])
    with pytest.raises(ValueError, match="batch"):
        model.predict(mice)


def test_classes_keep_their_type_and_order(planted):
    views = planted(90, [8, 6])
    y = np.array([2, 10, 33])[np.digitize(views[0][:, 0], np.quantile(views[0][:, 0], [1 / 3, 2 / 3]))]
    model = CoCA(supervise=True, rho=1).fit(views, y)
    assert list(model.classes_) == [2, 10, 33] and model.n_components_ == 2
    assert_array_equal(model.classes_[model.predict_proba(views).argmax(axis=1)], model.predict(views))
    assert model.score(views, y) > 0.7
    regression = CoCA(supervise=True, rho=1).fit(views, views[0][:, 0])
    assert regression.score(views, views[0][:, 0]) > 0.7 and not hasattr(regression, "predict_proba")
    assert not hasattr(CoCA().fit(views, y), "predict")


def test_the_test_and_the_bootstrap(planted):
    views = planted(80, [10, 8])
    assert CoCA().test(views, n_permutations=99).p_value == 0.01
    assert CoCA().test([views[0], planted(80, [8], seed=1)[0]], n_permutations=99).p_value > 0.05
    model = CoCACV(rhos=[0.1], keep=4).fit(views, groups=np.arange(80) // 2)
    stability = model.bootstrap(views, n_resamples=30, groups=np.arange(80) // 2)
    assert np.vstack(stability.frequency).sum() == pytest.approx(4, abs=0.2)
    assert (stability.lower[0] <= stability.upper[0]).all() and stability.cosines.shape == (1, 30)
    assert sum(map(len, model.selected().values())) == model.keep_ == 4
    assert pd.DataFrame(model.cv_results_).loc[model.best_index_, "mean_test_score"] == model.best_score_


def test_the_sdp_is_sparse(planted):
    model = CoCA(rho=1, formulation="sdp", bound=0.2).fit(planted(40, [5, 4]))
    assert 0 < np.count_nonzero(np.vstack(model.loadings_)) < 9


def test_a_damaged_file_is_named(tmp_path):
    (tmp_path / "model.json").write_text('{"version": 2')
    with pytest.raises(ValueError, match="model.json"):
        pycoca.load(tmp_path / "model.json")


def test_warnings_are_python_s(planted):
    views = planted(30, [4, 3])
    views[1][:, 0] = 1
    with pytest.warns(CoCAWarning, match="lipid: left out 1 constant column: column 0"):
        CoCA().fit({"gene": views[0], "lipid": views[1]})


@pytest.mark.parametrize(
    ("words", "estimator", "options"),
    [
        ("test --outcome known.csv --group-column pair", CoCA(), {"groups": np.arange(40) // 2}),
        ("cv --rho 0,0.1 --keep 5 --statistic held-out", CoCACV(rhos=[0, 0.1], keep=5), {"statistic": "held-out"}),
    ],
)
def test_the_tests_are_the_program_s(words, estimator, options, planted, program, tmp_path):
    # The views are independent, so that p depends on every shuffle.
    views = [pd.DataFrame(planted(40, [6], seed)[0], [f"s{k}" for k in range(40)]).add_prefix("f") for seed in (0, 1)]
    for name, table in zip("ab", views, strict=True):
        table.to_csv(tmp_path / f"{name}.csv")
    pd.DataFrame({"pair": np.arange(40) // 2}, views[0].index).to_csv(tmp_path / "known.csv")
    expected = json.loads(program(*words.split(), "a.csv", "b.csv", "--permutations", 99, "--json").stdout)
    assert (
        estimator.test(views, n_permutations=99, **options).p_value
        == expected.get("permutation_test", expected)["p_value"]
    )


def test_held_out_predictions_of_noise_are_no_better_than_chance():
    rng = np.random.default_rng(0)
    views, y = [rng.normal(size=(100, 300)) for _ in range(2)], np.arange(100) % 2
    model = CoCA(supervise=True, rho=1).fit(views, y)
    assert model.score(views, y) > 0.9
    assert model.held_out_["auroc"] < 0.7 and model.held_out_["confusion"].sum() == 100


def test_a_bad_outcome_is_named(planted):
    views = planted(30, [4, 3])
    with pytest.raises(ValueError, match="y has a missing value in 1 of"):
        CoCA(supervise=True).fit(views, ["a", "b"] * 14 + ["a", None])
    with pytest.raises(ValueError, match="class rare has 2 samples"):
        CoCACV(supervise=True).fit(views, ["a", "b"] * 14 + ["rare"] * 2)


def test_a_bootstrap_of_other_data_says_so(planted):
    model = CoCA(rho=0.1).fit(planted(30, [4, 3]))
    with pytest.warns(CoCAWarning, match="another fit"):
        model.bootstrap(planted(30, [4, 3], seed=1), n_resamples=5)
