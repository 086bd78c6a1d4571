import tracemalloc

import anndata
import numpy as np
import pandas as pd
import polars as pl
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from pycoca import CoCA, CoCACV, CoCAWarning
from scipy import sparse

KINDS = {
    "fortran": np.asfortranarray,
    "strided": lambda x: np.repeat(x, 2, axis=1)[:, ::2],
    "backwards": lambda x: x[::-1].copy()[::-1],
    "big-endian": lambda x: x.astype(">f8"),
    "integers": lambda x: x.astype(np.uint16),
    "lists": np.ndarray.tolist,
    "pandas": pd.DataFrame,
    "nullable": lambda x: pd.DataFrame(x).astype("Int64"),
    "mixed": lambda x: pd.DataFrame(x).astype({1: "Float64", 2: "int32"}),
    "polars": pl.DataFrame,
    "csr": sparse.csr_matrix,
    "csc": sparse.csc_array,
    "coo": sparse.coo_array,
    "anndata": lambda x: anndata.AnnData(sparse.csr_matrix(x)),
}


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_of_table_gives_the_same_fit(kind, counts):
    dense = [x.toarray() for x in counts(50, [12, 7])]
    expected = CoCA(2, rho=0.1).fit_transform(dense)
    assert_allclose(CoCA(2, rho=0.1).fit_transform([KINDS[kind](x) for x in dense]), expected, atol=1e-9)


def test_single_precision_is_kept(planted):
    views = planted(50, [12, 7])
    scores = CoCA(rho=0.1).fit_transform([x.astype(np.float32) for x in views])
    assert scores.dtype == np.float32
    assert_allclose(scores, CoCA(rho=0.1).fit_transform(views), atol=1e-3)


@pytest.mark.parametrize("kind", ["fortran", "pandas", "csr", "csc", "anndata"])
@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_usable_arrays_are_not_copied(kind, dtype, planted):
    views = [KINDS[kind](x.astype(dtype)) for x in planted(4000, [60, 60])]
    CoCA().fit(views)
    tracemalloc.start()
    CoCA().fit(views)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 4000 * 60 * 4 / 4


def test_unsorted_and_repeated_entries_are_added_in_a_copy(counts):
    first, second = counts(40, [9, 6])
    order = np.concatenate([np.tile(np.arange(a, b)[::-1], 2) for a, b in zip(first.indptr, first.indptr[1:])])  # noqa: B905
    messy = sparse.csr_matrix((first.data[order] / 2, first.indices[order], first.indptr * 2), first.shape)
    assert_allclose(CoCA().fit_transform([messy, second]), CoCA().fit_transform([first, second]))
    assert_array_equal(messy.indices, first.indices[order])


def test_samples_and_features_are_matched_by_name(mice):
    model = CoCA(rho=0.1).fit(mice)
    jumbled = {"lipid": mice["lipid"].iloc[::-1, ::-1].assign(extra=1.0), "gene": mice["gene"]}
    assert_array_equal(model.transform(jumbled), model.transform(mice))
    assert_allclose(CoCA(rho=0.1).fit([mice["gene"], mice["lipid"][::-1]]).loadings_[1], model.loadings_[1])
    assert_array_equal(model.scores([None, mice["lipid"]])[1], model.scores(mice)[1])
    with pytest.warns(CoCAWarning, match="gene: left out 3 samples"):
        assert CoCA().fit(mice | {"lipid": mice["lipid"][3:]}).n_samples_ == 37


def test_one_table_is_cut_by_names(mice):
    table = pd.concat(mice.values(), axis=1).assign(batch=list("ab") * 20)
    model = CoCA(views={name: list(own) for name, own in mice.items()}, adjust="batch")
    expected = CoCA().fit_transform(mice, covariates=table[["batch"]])
    assert_allclose(model.fit(table).transform(table.iloc[:, ::-1]), expected)
    with pytest.warns(CoCAWarning, match="two halves"):
        CoCA().fit(mice["gene"])


def test_gaps_are_filled(mice):
    mice["gene"].iloc[0, 0] = np.nan
    with pytest.warns(CoCAWarning, match="1 missing"):
        assert np.isfinite(CoCA().fit_transform(mice)).all()


def test_a_new_sample_without_values_is_named(mice):
    model = CoCA(rho=0.1).fit(mice)
    mice["lipid"].loc["m03"] = np.nan
    with pytest.warns(CoCAWarning, match="lipid: no value for 1 sample, .*: m03"):
        assert model.scores({"lipid": mice["lipid"]})[1][2, 0] == 0


def relabelled(frame):
    return frame.set_axis([f"other{k}" for k in range(len(frame))])


@pytest.mark.parametrize(
    ("call", "kind", "words"),
    [
        (lambda g, x: CoCA().fit([g, relabelled(x)]), ValueError, "no sample is in the index"),
        (lambda g, x: CoCA().fit([g, x[::-1], x.to_numpy()]), ValueError, "view3 has none"),
        (lambda g, x: CoCA().fit([g, pd.concat([x, x])]), ValueError, "repeats the samples"),
        (lambda g, x: CoCA().fit([g, x.to_numpy()[1:]]), ValueError, "view2 has 39"),
        (lambda g, x: CoCA().fit([g, x.assign(diet="fish")]), TypeError, "do not hold numbers: diet"),
        (lambda g, x: CoCA().fit([g]), ValueError, "at least 2 views"),
        (lambda g, x: CoCA().fit({"g": g, "x": x.assign(far=np.inf)}), ValueError, "x: sample m01 .* for far"),
        (lambda g, x: CoCA().fit([g, x]).transform([g.iloc[:, 1:], x]), ValueError, "lacks the features"),
        (lambda g, x: CoCA().fit([g, x]).transform([g, None]), ValueError, "lacks view2"),
        (lambda g, x: CoCA().fit({"g": g, "x": x}).transform({"g": g, "y": x}), ValueError, "has the views g, x"),
        (lambda g, x: CoCA(supervise=True).fit([g, x[::-1]], np.arange(40) % 2), ValueError, "needs an index"),
        (lambda g, x: CoCA(supervise=True).fit([g, x], relabelled(x).iloc[:, 0]), ValueError, "index of y lacks"),
        (lambda g, x: CoCA(views=[100, 30]).fit(g), ValueError, "does not cut the 120"),
        (lambda g, x: CoCA(rho=-1).fit([g, x]), ValueError, "rho must be at least 0"),
        (lambda g, x: CoCA(rho="big").fit([g, x]), TypeError, "rho must be a number"),
        (lambda g, x: CoCA(keep=2.5).fit([g, x]), TypeError, "keep must be a whole number"),
        (lambda g, x: CoCA(keep=3, lam=1).fit([g, x]), ValueError, "only one of"),
        (lambda g, x: CoCA(10**30).fit([g, x]), ValueError, "n_components"),
        (lambda g, x: CoCA(50).fit([g, x]), ValueError, "39"),
        (lambda g, x: CoCA(solver="lars").fit([g, x]), ValueError, "one of newton, cd"),
        (lambda g, x: CoCA(adjust="age").fit([g, x]), ValueError, "no column age"),
        (lambda g, x: CoCACV(cv=50).fit([g, x]), ValueError, "folds|samples"),
    ],
)
def test_mistakes_are_named(call, kind, words, mice):
    with pytest.raises(kind, match=words):
        call(*mice.values())


def test_doubtful_input_gets_a_warning(mice):
    gene, lipid = mice.values()
    with pytest.warns(CoCAWarning, match="view1 has no index"):
        CoCA().fit([gene.to_numpy(), lipid])
    with pytest.warns(CoCAWarning, match="sample m04 makes 9"):
        CoCA().fit([gene.add(5.0 * (np.arange(40) == 3), axis=0), lipid])
    with pytest.warns(CoCAWarning, match="20 different integers"):
        CoCA(1, supervise=True).fit(mice, np.arange(40) // 2)
    with pytest.warns(CoCAWarning, match="the class of 40 samples is none"):
        CoCA(supervise=True).fit(mice, ["a", "b"] * 20).score(mice, ["A", "B"] * 20)


def test_errors_name_the_sample_and_the_feature(mice):
    mice["lipid"].iloc[9, 1] = np.inf
    with pytest.raises(ValueError, match="lipid: sample m10 has the value inf for C16.0"):
        CoCA().fit(mice)


def test_what_the_fit_had_is_asked_for_again(mice):
    batch, pairs = {"batch": ["a", "b"] * 20}, np.arange(40) // 2
    model = CoCA(normalize={"lipid": "clr"}).fit(mice, covariates=batch, groups=pairs)
    assert model.score(mice, covariates=batch) == pytest.approx(model.correlations_[0])
    with pytest.raises(ValueError, match="needs them too"):
        model.bootstrap(mice, covariates=batch)
    with pytest.raises(ValueError, match="adjusted for batch"):
        model.bootstrap(mice, groups=pairs)
