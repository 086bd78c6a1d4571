"""What the shared analysis gives Python: its options, its notices, its report and its comparison."""

import pickle

import anndata
import dask.array as da
import mudata
import numpy as np
import pandas as pd
import pycoca
import pytest
from pycoca import CoCA, CoCACV, CoCAWarning, _native, _options
from scipy import sparse

pytestmark = pytest.mark.filterwarnings("ignore::pycoca.CoCAWarning")


@pytest.fixture
def frames(planted):
    index = [f"m{row:02}" for row in range(40)]
    tables = zip("ab", planted(40, [14, 8]), strict=True)
    return {name: pd.DataFrame(x, index, [f"{name}{j}" for j in range(x.shape[1])]) for name, x in tables}


def classes(frames):
    return pd.Series(np.where(frames["a"]["a0"] > 0, "up", "down"), frames["a"].index)


def notices(model):
    return {notice.kind: notice for notice in model.notices_}


def test_every_option_of_the_analysis_is_filled(frames, monkeypatch):
    perform, filled = _native.perform, set()

    def spy(task, arguments, *rest):
        for name, value in arguments.get("options", {}).items():
            filled.update([f"{name}.{inner}" for inner in value] if isinstance(value, dict) else [name])
        return perform(task, arguments, *rest)

    monkeypatch.setattr(_native, "perform", spy)
    model = CoCACV(rhos=[0.1], lams=[0]).fit(frames)
    model.test(frames, n_permutations=19)
    model.bootstrap(frames, n_resamples=2)
    pycoca.compare(frames, classes(frames), n_splits=1, cv=2)
    assert set(perform("fields", {}, [], _options.runner(1))) <= filled


def test_only_a_fit_without_rho_says_that_it_is_pca(frames):
    with pytest.warns(CoCAWarning, match="this fit is PCA.*give rho, or choose it with CoCACV"):
        assert CoCA().fit(frames).rho_ == 0
    assert CoCA(rho=0.0).fit(frames).notices_ == []


def test_what_is_no_measurement_is_named_and_still_fitted(frames):
    y = classes(frames)
    frames["a"]["Total"] = frames["a"].sum(axis=1)
    frames["b"] = frames["b"].assign(**{"ERCC-00002": frames["b"]["b0"] ** 2, "strand": [1, -1] * 20, "z": y == "up"})
    frames["b"] = frames["b"].astype(float)
    model = CoCA(rho=0.1, supervise=True).fit(frames, y)
    named = {kind: (notice.view, notice.features) for kind, notice in notices(model).items()}
    assert named["totals"] == ("a", ["Total"])
    assert named["controls"] == ("b", ["ERCC-00002"])
    assert named["annotation"] == ("b", ["strand"])
    assert named["outcome_among_features"] == ("b", ["z"])
    assert [len(loadings) for loadings in model.loadings_] == [15, 11]


def test_labels_that_look_like_indices_stay_as_they_are(frames):
    y = ["column 2"] * 2 + ["view 0"] * 38
    with pytest.raises(ValueError, match="class column 2 has 2 samples.*lower cv"):
        CoCACV(supervise=True).fit(frames, y)
    frames["b"].loc["m04", "b1"] = np.inf
    with pytest.raises(ValueError, match="^b: sample m04 has the value inf for b1$"):
        CoCA(rho=0.1).fit(frames)


def test_many_unseen_levels_make_one_notice(frames):
    subject = [f"s{row // 2}" for row in range(40)]
    model = CoCACV(rhos=[0.1], lams=[0]).fit(frames, covariates={"subject": subject}, groups=subject)
    assert [notice.kind for notice in model.notices_].count("unseen_levels") == 1


@pytest.mark.parametrize("model", [CoCA(rho=0.1), CoCACV(lams=[0]), CoCACV(lams=[0], normalize="log1p")], ids=repr)
def test_a_dask_error_has_the_row_in_the_whole_array(model, planted):
    X = [np.exp(view) for view in planted(80, [5, 4])]
    X[1][50, 2] = np.nan
    with pytest.raises(ValueError, match="view2: row 50 has the value NaN for column 2"):
        model.fit([da.from_array(view, chunks=(20, -1)) for view in X])


def test_the_report_has_the_findings_after_pickling(frames, tmp_path):
    frames["b"] = frames["b"][1:]
    model = CoCACV(2, rhos=[0.1, np.inf], lams=[0], supervise=True).fit(frames, classes(frames))
    restored = pickle.loads(pickle.dumps(model))
    restored.report(tmp_path / "bare.html")
    restored.report(tmp_path / "full.html", frames, color=frames["a"]["a1"])
    bare, full = ((tmp_path / name).read_text() for name in ("bare.html", "full.html"))
    for page in (bare, full):
        assert all(text in page for text in ("Cross-validation", "Held-out ROC", "left out 1 samples"))
    assert "Clustered heatmap" in full and "coloured by a1" in full and "Clustered heatmap" not in bare

    model.save(tmp_path / "supervised.json")
    pycoca.load(tmp_path / "supervised.json").report(tmp_path / "pathless.html", frames)
    pathless = (tmp_path / "pathless.html").read_text()
    assert "Clustered heatmap" in pathless and "figures along rho could not be drawn" in pathless

    CoCA(rho=0.1).fit([view.to_numpy(np.float32)[:39] for view in frames.values()]).save(tmp_path / "model.json")
    pycoca.load(tmp_path / "model.json").report(tmp_path / "loaded.html")
    assert "column 0" in (tmp_path / "loaded.html").read_text()


def test_union_is_rows_of_missing_values(frames):
    short = {"a": frames["a"][:-3], "b": frames["b"][2:]}
    filled = {name: table.reindex(frames["a"].index) for name, table in short.items()}
    expected = CoCA(rho=0.1).fit(filled).joint_scores(filled)
    np.testing.assert_allclose(CoCA(rho=0.1, union=True).fit(short).joint_scores(short), expected)
    cells = mudata.MuData({name: anndata.AnnData(table) for name, table in short.items()})
    cells["b"].X = sparse.csr_matrix(cells["b"].X)
    pycoca.tl.coca(cells, rho=0.1, union=True)
    np.testing.assert_allclose(pd.DataFrame(cells.obsm["X_coca"], cells.obs_names).sort_index(), expected, rtol=1e-5)


@pytest.mark.parametrize("kind", [np.asarray, sparse.csr_matrix, da.from_array])
def test_an_absent_feature_can_be_zero(frames, kind):
    model = CoCA(rho=0.1).fit(frames)
    expected = model.transform(frames | {"b": frames["b"].assign(b2=0.0)})
    fewer = anndata.AnnData(frames["b"].drop(columns="b2"))
    fewer.X = kind(fewer.X)
    with pytest.raises(ValueError, match="b lacks the features b2; .* with absent_as_zero=True"):
        model.transform(frames | {"b": fewer})
    np.testing.assert_allclose(model.transform(frames | {"b": fewer}, absent_as_zero=True), expected)


def test_figures_refuse_training_data_in_another_order(frames, tmp_path):
    model = CoCA(2, rho=0.1).fit(frames)
    backwards = {name: table[::-1] for name, table in frames.items()}
    with pytest.raises(ValueError, match="samples in the same order"):
        model.report(tmp_path / "report.html", backwards, color=classes(frames))
    with pytest.raises(ValueError, match="samples in the same order"):
        pycoca.pl.circle(model, backwards)


def test_figures_take_training_data_with_gaps_and_covariates(frames, tmp_path):
    rng = np.random.default_rng(0)
    views = {"a": frames["a"].mask(rng.random(frames["a"].shape) < 0.2), "b": frames["b"][5:]}
    age = pd.DataFrame({"age": rng.normal(size=40)}, frames["a"].index)
    model = CoCA(2, rho=0.1, keep=8, union=True, balance=True).fit(views, covariates=age)
    model.report(tmp_path / "report.html", views, covariates=age)
    assert "Clustered heatmap" in (tmp_path / "report.html").read_text()


def test_a_comparison_says_that_it_needs_classes(frames):
    with pytest.raises(ValueError, match="needs classes, but the outcome y has 40 different numbers"):
        pycoca.compare(frames, frames["a"]["a0"] ** 2)
