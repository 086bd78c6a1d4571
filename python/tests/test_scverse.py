import os
from pathlib import Path

import anndata
import matplotlib
import mudata
import numpy as np
import pandas as pd
import pycoca
import pytest
from numpy.testing import assert_allclose
from pycoca import CoCA, CoCACV
from sklearn.metrics import roc_auc_score
from sklearn.model_selection import cross_val_score
from sklearn.neighbors import KNeighborsClassifier

matplotlib.use("Agg")
pytestmark = pytest.mark.filterwarnings("ignore::FutureWarning", "ignore::pycoca.CoCAWarning")


@pytest.fixture
def cells(counts):
    def modality(name, x):
        obs = pd.DataFrame({"batch": pd.Categorical(np.arange(90) % 3)}, [f"cell{k}" for k in range(90)])
        return anndata.AnnData(x, obs, pd.DataFrame(index=[f"{name}{j}" for j in range(x.shape[1])]))

    rna, prot = counts(90, [30, 8])
    return mudata.MuData({"rna": modality("gene", rna), "prot": modality("protein", prot)[::-1].copy()})


def test_a_mudata_gets_the_estimator_s_results(cells, tmp_path):
    cells["rna"].var["variable"] = np.arange(30) % 2 == 0
    cells["rna"].layers["log"] = cells["rna"].X.log1p()
    options = {"rho": 0.01, "adjust": "batch"}
    result = pycoca.tl.coca(cells, 2, use_var="variable", layer="log", copy=True, **options)
    assert "X_coca" not in cells.obsm

    rna = cells["rna"][:, ::2].copy()
    rna.X = rna.layers["log"]
    views = {"rna": rna, "prot": cells["prot"]}
    model = CoCA(2, **options).fit(views)
    assert_allclose(result.obsm["X_coca"], model.joint_scores(views), atol=1e-9)
    loadings = pd.DataFrame(result.varm["coca_loadings"], result.var_names)
    assert_allclose(loadings.loc[rna.var_names], model.loadings_[0], atol=1e-9)
    assert_allclose(loadings.loc[cells["prot"].var_names], model.loadings_[1], atol=1e-9)
    assert not loadings.loc["gene1"].any()
    result.write(tmp_path / "cells.h5mu")
    assert mudata.read_h5mu(tmp_path / "cells.h5mu").uns["coca"]["params"]["rho"] == 0.01


def test_an_anndata_pairs_x_with_obsm(cells):
    data = cells["rna"].copy()
    data.obsm["protein"] = cells["prot"][data.obs_names].to_df()
    assert pycoca.tl.coca(data, rho="cv", lams=[0]) is None
    assert_allclose(data.obsm["X_coca"], CoCACV(lams=[0]).fit(cells).joint_scores(cells), atol=1e-9)
    assert data.varm["coca_loadings"].shape == (30, 1)


def test_modalities_with_other_cells_are_refused(cells):
    with pytest.raises(ValueError, match="prot lacks some of the cells"):
        pycoca.tl.coca(mudata.MuData({"rna": cells["rna"], "prot": cells["prot"][5:].copy()}))


@pytest.mark.parametrize("genes", [slice(None, None, -1), slice(3, 20)], ids=["reversed", "filtered"])
def test_loadings_follow_the_names_of_a_modality_that_changed(cells, genes):
    cells.mod["rna"] = cells["rna"][:, genes].copy()
    pycoca.tl.coca(cells, rho=0.01)
    loadings = pd.DataFrame(cells.varm["coca_loadings"], cells.var_names)
    expected = CoCA(rho=0.01).fit(cells).loadings_
    assert_allclose(loadings.loc[cells["rna"].var_names], expected[0], atol=1e-9)
    assert np.count_nonzero(loadings) == sum(map(np.count_nonzero, expected))


def test_variables_that_the_mudata_lacks_ask_for_an_update(cells):
    cells["rna"].var_names = "new " + cells["rna"].var_names
    with pytest.raises(ValueError, match="call its update"):
        pycoca.tl.coca(cells)
    assert "X_coca" not in cells.obsm
    cells.update()
    assert "X_coca" in pycoca.tl.coca(cells, copy=True).obsm


def test_modalities_may_share_the_names_of_variables(cells):
    cells["prot"].var_names = cells["rna"].var_names[:8]
    with pytest.warns(UserWarning, match="var_names"):
        shared = mudata.MuData(dict(cells.mod))
    pycoca.tl.coca(shared, rho=0.01)
    assert_allclose(shared.varm["coca_loadings"], np.vstack(CoCA(rho=0.01).fit(shared).loadings_), atol=1e-9)


def test_a_modality_without_x_is_passed_over(cells):
    expected = CoCA().fit(cells).joint_scores(cells)
    more = mudata.MuData({**cells.mod, "airr": anndata.AnnData(obs=cells["rna"].obs[[]])})
    with pytest.warns(pycoca.CoCAWarning, match="no X: airr"):
        assert_allclose(CoCA().fit(more).joint_scores(more), expected)
    with pytest.warns(pycoca.CoCAWarning, match="no X: airr"):
        assert_allclose(pycoca.tl.coca(more, copy=True).obsm["X_coca"], expected, atol=1e-9)


def test_the_figures_show_the_model(cells):
    model = CoCACV(2, rhos=[0, 0.1], try_keep=[6, 20]).fit(cells)
    ax = pycoca.pl.scores(model, cells, component=1)
    assert_allclose(ax.collections[0].get_offsets(), model.transform(cells)[:, 2:])
    assert len(pycoca.pl.components(model, cells, color="batch").collections) == 3
    ax = pycoca.pl.loadings(model, top=2, stability=model.bootstrap(cells, n_resamples=10))
    assert ax.get_yticklabels()[0].get_text() == model.selected()["rna"][0]
    assert pycoca.pl.variance(model).patches[0].get_height() == 100 * model.view_variance_ratio_[0, 0]
    x, _ = pycoca.pl.circle(model, cells).collections[0].get_offsets().T
    gene = cells["rna"][:, model.selected()["rna"][0]].X.toarray()[:, 0]
    assert np.isclose(x, np.corrcoef(gene, model.joint_scores(cells)[:, 0])[0, 1]).any()
    assert pycoca.pl.tuning(model).images[0].get_array()[1, 0] == model.cv_results_["mean_test_score"][1]
    with pytest.raises(ValueError, match="none is 2"):
        pycoca.pl.loadings(model, component=2)
    with pytest.raises(ValueError, match="another model"):
        pycoca.pl.loadings(model, stability=pycoca.CoCA(2).fit(cells).bootstrap(cells, n_resamples=10))


def test_the_heatmap_has_standardised_values(mice):
    ax = pycoca.pl.heatmap(CoCA(rho=0.1, keep=[4, 3]).fit(mice), mice)
    table = pd.concat(mice.values(), axis=1)[[label.get_text() for label in ax.get_yticklabels()]]
    expected = ((table - table.mean()) / table.std()).to_numpy().T
    assert_allclose(np.sort(ax.images[0].get_array()), np.sort(expected), atol=1e-9)


def test_the_path_runs_from_pca_to_cca(planted):
    views = planted(60, [5, 4])
    path = pycoca.pl.path(CoCA(rho=0.1).fit(views), views).lines[0].get_xydata()
    for point, rho in zip(path[[0, -1]], [0, np.inf], strict=True):
        end = CoCA(rho=rho).fit(views)
        assert_allclose(point, [end.correlations_[0], 100 * end.explained_variance_ratio_[0]], rtol=1e-6)


def test_the_curve_of_a_prediction_is_scikit_learn_s(planted):
    views = planted(160, [6, 5])
    y = views[0][:, 0] + np.random.default_rng(1).normal(size=160) > 0.5
    model = CoCA(supervise=True, rho=0.1).fit([x[:80] for x in views], y[:80])
    new = [x[80:] for x in views]
    area = roc_auc_score(y[80:], model.predict_proba(new)[:, 1])
    assert np.trapezoid(*pycoca.pl.prediction(model, new, y[80:]).lines[0].get_data()[::-1]) == pytest.approx(area)
    held_out = pycoca.pl.prediction(model).lines[0].get_data()
    assert np.trapezoid(*held_out[::-1]) == pytest.approx(model.held_out_["auroc"])
    with pytest.raises(ValueError, match="no held-out"):
        pycoca.pl.prediction(CoCA().fit(views))


@pytest.mark.shared
@pytest.mark.parametrize(
    ("name", "label", "normalize", "least"),
    [("pbmc", "cell_type", ["log-cp10k", "clr"], 0.9), ("a549", "time", None, 0.8)],
)
def test_real_cells_have_neighbours_of_their_own_kind(name, label, normalize, least):
    data = mudata.read_h5mu(Path(os.environ["COCA_SHARED"]) / f"data/cells/{name}.h5mu")
    pycoca.tl.coca(data, 8, rho=1e-5, normalize=normalize, screen=2000)
    labels = data.obs[label].astype(str)
    known = (labels != "unknown").to_numpy()
    assert cross_val_score(KNeighborsClassifier(15), data.obsm["X_coca"][known], labels[known]).mean() > least
