"""Fits on a cluster of processes, against those in memory."""

import os
import signal
import time

import anndata
import dask.array as da
import h5py
import numpy as np
import pytest
from distributed import Client, LocalCluster
from numpy.testing import assert_allclose
from pycoca import CoCA, CoCACV, CoCAWarning
from sklearn.base import clone

pytestmark = pytest.mark.filterwarnings("ignore::pycoca.CoCAWarning")

WORKER_BYTES = 400_000_000


@pytest.fixture(scope="module")
def client():
    options = {"n_workers": 2, "threads_per_worker": 1, "memory_limit": WORKER_BYTES, "dashboard_address": None}
    with LocalCluster(host="127.0.0.1", scheduler_kwargs={"dashboard_address": "127.0.0.1:0"}, **options) as cluster:
        with Client(cluster) as client:
            yield client


def lazily(views):
    """With chunks that differ between the views."""
    return [da.from_array(x, chunks, asarray=False) for x, chunks in zip(views, [(130, 700), (170, -1)], strict=True)]


@pytest.mark.parametrize("widths", [[20, 9], [1200, 9]], ids=["moments", "passes"])
@pytest.mark.parametrize(
    "estimator",
    [CoCA(2, rho=1e-3), CoCA(rho=1e-3, lam=8), CoCACV(rhos=[0, 1e-3], lams=[0, 8], cv=2)],
    ids=["dense", "sparse", "tuned"],
)
@pytest.mark.parametrize("is_sparse", [False, True])
def test_a_lazy_fit_is_the_one_in_memory(client, counts, widths, estimator, is_sparse):
    views = [x if is_sparse else x.toarray() for x in counts(300, widths)]
    expected = clone(estimator).fit(views)
    found = clone(estimator).fit(lazily(views))
    assert found.converged_ and found.rho_ == expected.rho_
    scores = found.transform(lazily(views))
    assert isinstance(scores, da.Array)
    assert_allclose(scores.compute(), expected.transform(views), atol=1e-4 * expected.eigenvalues_[0])
    if isinstance(found, CoCACV):
        assert_allclose(found.cv_results_["mean_test_score"], expected.cv_results_["mean_test_score"], rtol=1e-4)


def test_lazy_folds_keep_groups_together(client, planted):
    views, groups = planted(300, [20, 9]), np.arange(300) // 3
    search = CoCACV(rhos=[1e-3], lams=[0], cv=2)
    found, expected = (clone(search).fit(x, groups=groups).best_score_ for x in (lazily(views), views))
    assert found == pytest.approx(expected)


def test_a_lazily_read_file_is_normalised_beside_a_view_in_memory(client, counts, tmp_path):
    rna, protein = counts(300, [200, 9])
    anndata.AnnData(rna).write_h5ad(tmp_path / "rna.h5ad")
    with h5py.File(tmp_path / "rna.h5ad") as file:
        lazy = anndata.experimental.read_elem_lazy(file["X"], chunks=(128, -1))
    model = CoCA(rho=1e-3, normalize=["log-cp10k", "clr"], route="iterative")
    assert_allclose(clone(model).fit([lazy, protein]).loadings_[0], model.fit([rna, protein]).loadings_[0], atol=1e-4)


@pytest.mark.parametrize("engine", ["moments", "passes"])
def test_data_several_times_the_workers_memory_is_fitted(client, engine, monkeypatch):
    """Each block is the same one, so the fit to all is that to one, at another scale."""
    monkeypatch.setattr("pycoca._dask._engine", lambda *_: engine)
    rows, copies = 125_000, 80

    def block(columns):
        rng = np.random.default_rng(0)
        return np.tile((rng.random((1000, 40)) + rng.random((1000, 1)))[:, columns], (rows // 1000, 1))

    def repeated(columns):
        chunks = ((rows,) * copies, (20,))
        return da.map_blocks(lambda: block(columns), chunks=chunks, dtype=float, meta=np.empty((0, 0)))

    halves = [slice(0, 20), slice(20, 40)]
    views = [repeated(half) for half in halves]
    assert sum(view.nbytes for view in views) >= 4 * 2 * WORKER_BYTES
    found = CoCA(rho=1e-3 / copies, scale=False).fit(views)
    expected = CoCA(rho=1e-3, scale=False).fit([block(half) for half in halves])
    tolerance = 1e-7 if engine == "moments" else 1e-5
    assert_allclose(found.loadings_[0], expected.loadings_[0] * np.sqrt(copies), rtol=tolerance)


def test_a_fit_outlives_a_worker(client, counts):
    views = counts(300, [1200, 9])
    victims = list(client.run(os.getpid).values())[:1]

    def kill_one(steps, done, total):
        if 0 < done < total and victims:
            os.kill(victims.pop(), signal.SIGKILL)

    model = CoCA(rho=1e-3, route="iterative")
    found = clone(model).set_params(verbose=kill_one).fit([view.persist() for view in lazily(views)])
    assert not victims
    assert_allclose(found.loadings_[0], model.fit(views).loadings_[0], atol=1e-4)


def test_what_needs_the_samples_is_refused(client, planted):
    views = planted(200, [5, 4])
    with pytest.raises(ValueError, match="y needs the views in memory"):
        CoCA(supervise=True).fit(lazily(views), np.arange(200) % 2)
    with pytest.raises(TypeError, match="in memory"):
        CoCA().test(lazily(views))
    views[1][150, 2] = np.nan
    with pytest.raises(ValueError, match="view2: row 150"):
        CoCA().fit(lazily(views))


@pytest.mark.parametrize("on_cluster", [False, True])
def test_a_lazy_transform_warns_when_it_is_computed(client, planted, on_cluster):
    views = planted(200, [5, 4])
    model = CoCA(rho=0.1).fit(views)
    views[1][150] = np.nan
    scores = model.transform(lazily(views))
    with pytest.warns(CoCAWarning, match="view2: no value for 1 sample, .*: row 150"):
        scores.compute(scheduler=client if on_cluster else "synchronous")
        # The client hears of a worker's warning beside the result, so it may be later.
        time.sleep(on_cluster)


def test_a_mask_in_a_chunk_is_a_gap(client, planted):
    views = planted(200, [5, 4])
    model = CoCA(rho=0.1).fit(views)
    views[0][150, 2] = -9999
    views[0] = np.ma.masked_equal(views[0], -9999)
    assert_allclose(model.transform(lazily(views)).compute(), model.transform(views))
    with pytest.raises(ValueError, match="view1: row 150"):
        CoCA().fit(lazily(views))
