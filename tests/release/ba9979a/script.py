"""A script written against pycoca in the release ba9979a. Its fits, and those that it pickled then, keep their results.

If it fails, mend the package and not this: see ../README.md.
"""

import json
import pickle
import tempfile
import warnings
from pathlib import Path

import anndata
import dask.array as da
import matplotlib
import mudata
import numpy as np
import pandas as pd
import pycoca
from pycoca import CoCA, CoCACV

HERE = Path(__file__).resolve().parent
FIXTURES = HERE.parents[1] / "fixtures/release"


def read(file):
    return pd.read_csv(FIXTURES / file, index_col=0)


MICE = {view: read(f"{view}.csv") for view in ("gene", "lipid")}
NEW = {view: read(f"new/{view}.csv") for view in MICE}
KNOWN = read("outcomes.csv")
NEW_KNOWN = pd.read_csv(HERE / "new-outcomes.csv", index_col=0)

# The defaults, by name, so that no parameter can leave.
DEFAULTS = dict(
    views=None, normalize=None, adjust=None, center=True, scale=True, balance=False, screen=None, supervise=False,
    outcome_type=None, formulation="coca", route="auto", solver="newton", backend="faer", max_iter=None, tol=None,
    random_state=0, n_jobs=None, verbose=False, keep=None, n_components=None,
)
FIT_DEFAULTS = dict(rho=0.0, lam=0.0, bound=None)
SEARCH_DEFAULTS = dict(
    rhos=None, lams=None, try_keep=None, bounds=None, cv=5, n_repeats=1, criterion=None, metric=None,
    one_standard_error=False,
)


def fits():
    """Each fitted estimator, by name."""
    codes = KNOWN["genotype"].map({"wt": 10, "ppar": 2})
    search = dict(rhos=[0, 0.1], cv=3, random_state=7)
    return {
        "sparse": CoCA(2, rho=0.05, lam=2).fit(MICE),
        "arrays": CoCA(rho=0.05, keep={"view1": 5, "view2": 3}, solver="cd").fit([view.to_numpy() for view in MICE.values()]),
        "one table": CoCA(rho=0.1, views={"gene": 12, "lipid": -1}, balance=True).fit(pd.concat(MICE.values(), axis=1)),
        "adjusted": CoCA(rho=0.1, normalize={"lipid": "log1p"}).fit(MICE, covariates=KNOWN[["genotype", "linoleic"]]),
        "tuned": CoCACV(lams=[0, 3], **search).fit(MICE),
        "classes": CoCACV(lams=[0], supervise=True, **search).fit(MICE, codes),
        "numbers": CoCA(rho=0.1, supervise=True).fit(MICE, KNOWN["linoleic"]),
    }


def new_samples(name):
    """The arguments with which the fit of this name scores new samples."""
    if name == "arrays":
        return {"X": [view.to_numpy() for view in NEW.values()]}
    if name == "one table":
        return {"X": pd.concat(NEW.values(), axis=1).iloc[:, ::-1]}
    return {"X": NEW, "covariates": NEW_KNOWN[["genotype", "linoleic"]] if name == "adjusted" else None}


def figures(name, model):
    new = new_samples(name)
    found = {
        "loadings": np.vstack(model.loadings_),
        "setting": [model.rho_, model.n_components_, model.n_samples_, model.n_features_in_, model.converged_],
        "measures": [model.correlations_, model.explained_variance_ratio_, *model.view_variance_ratio_],
        "eigenvalues": model.eigenvalues_,
        "selected": sum(model.selected(0).values(), []),
        "titles": model.get_feature_names_out(),
        "transform": model.transform(**new),
        "scores": model.scores(**new)[1],
        "joint": model.joint_scores(**new),
    }
    if isinstance(model, CoCACV):
        found["search"] = [model.cv_results_[key] for key in ("param_rho", "mean_test_score", "split0_test_score")]
        found["best"] = [model.best_index_, model.best_score_, model.best_params_["rho"], model.higher_is_better_]
    if model.supervise:
        found["predicted"] = model.predict(**new)
        found["held out"] = model.held_out_["auroc" if hasattr(model, "classes_") else "rmse"]
    if hasattr(model, "classes_"):
        found |= {"classes": model.classes_, "probabilities": model.predict_proba(**new)}
    return found


def trust(model):
    return {
        "test": CoCA(2).test(MICE, n_permutations=19, statistic="agreement"),
        "bootstrap": model.bootstrap(MICE, n_resamples=4),
    }


def trust_figures(results):
    test, bootstrap = results["test"], results["bootstrap"]
    return {
        "test": [test.p_value, *test.p_values, test.n_components, test.observed, *test.shuffled],
        "bootstrap": [np.vstack(part) for part in (bootstrap.frequency, bootstrap.lower, bootstrap.upper)],
        "cosines": bootstrap.cosines,
    }


def other_figures():
    cells = mudata.MuData({name: anndata.AnnData(view) for name, view in MICE.items()})
    pycoca.tl.coca(cells, n_components=1, rho=0.1, views=["gene", "lipid"], key_added="coca", copy=False)
    lazy = [da.from_array(view.to_numpy(), chunks=(16, -1)) for view in MICE.values()]
    return {
        "embedding": [cells.obsm[key] for key in ("X_coca", "X_coca_gene", "X_coca_lipid")],
        "loadings": cells.varm["coca_loadings"],
        "correlation": cells.uns["coca"]["correlation"],
        "lazy": CoCA(rho=0.1).fit(lazy).transform(lazy).compute(),
        "the program's model": pycoca.load(HERE / "models/supervised.json").predict_proba(NEW, NEW_KNOWN),
        "saved without names": pycoca.load(HERE / "models/unnamed-by-python.json").transform(list(NEW.values())),
    }


def draw(models, bootstrap):
    matplotlib.use("Agg")
    sparse = models["sparse"]
    return [
        pycoca.pl.scores(sparse, MICE, component=1, color=KNOWN["diet"]),
        pycoca.pl.components(sparse, MICE, pair=(0, 1)),
        pycoca.pl.loadings(sparse, top=3, stability=bootstrap),
        pycoca.pl.variance(sparse),
        pycoca.pl.circle(sparse, MICE),
        pycoca.pl.heatmap(sparse, MICE),
        pycoca.pl.path(sparse, MICE),
        pycoca.pl.tuning(models["tuned"]),
        pycoca.pl.prediction(models["classes"]),
    ]


def hold(case, found, expected):
    for name, values in expected.items():
        values = np.asarray(values)
        if values.dtype.kind == "U":
            np.testing.assert_array_equal(found[name], values, err_msg=f"{case}: {name}")
        else:
            tolerance = 1e-6 * max(np.abs(values).max(), 0.1)
            np.testing.assert_allclose(found[name], values, rtol=0, atol=tolerance, err_msg=f"{case}: {name}")


def main():
    expected = json.loads((HERE / "python.json").read_text())
    for kind, own in [(CoCA, FIT_DEFAULTS), (CoCACV, SEARCH_DEFAULTS)]:
        assert kind().get_params().items() >= (DEFAULTS | own).items()

    pickled = pickle.loads((HERE / "fits.pickle").read_bytes())
    for source, models, results in [("fitted", fits(), None), ("pickled", pickled["fits"], pickled["trust"])]:
        for name, model in models.items():
            hold(f"{source} {name}", figures(name, model), expected[name])
            with tempfile.TemporaryDirectory() as folder:
                model.save(f"{folder}/model.json")
                hold(f"saved {name}", {"v": np.vstack(pycoca.load(f"{folder}/model.json").loadings_)},
                     {"v": expected[name]["loadings"]})
        again = trust(models["sparse"])
        for own in (again, results or again):
            hold(f"{source} trust", trust_figures(own), expected["trust"])
        assert all(ax.has_data() for ax in draw(models, (results or again)["bootstrap"]))

    # A pickled estimator can be fitted again.
    hold("refitted", figures("tuned", pickled["fits"]["tuned"].fit(MICE)), expected["tuned"])
    hold("other", other_figures(), expected["other"])


if __name__ == "__main__":
    # The wording of warnings is no part of the release, and there may be new ones.
    warnings.simplefilter("ignore")
    main()
