"""Features and samples are matched by their labels, whatever the type of those."""

import json

import anndata
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pycoca
import pytest
from numpy.testing import assert_allclose
from pycoca import CoCA, CoCAWarning

pytestmark = pytest.mark.filterwarnings("error::pycoca.CoCAWarning")

GENES = [7157, 672, 675, 1956, 2064, 4609]
LABELS = {
    "integers": pd.Index(GENES),
    "default": pd.RangeIndex(6),
    "permuted": pd.Index([3, 1, 0, 2, 5, 4]),
    "floats": pd.Index([100.1, 200.25, 3.0, 4.5, 1e-7, 6.0]),
    "singles": pd.Index([100.1, 200.25, 3.0, 4.5, 1e-7, 6.0], dtype="float32"),
    "categories": pd.CategoricalIndex(list("abcdef")),
    "levels": pd.MultiIndex.from_product([["a", "b"], [1, 2, 3]]),
    "dates": pd.date_range("2020-01-01", periods=6, freq="12h"),
    "bytes": pd.Index([b"a", b"b", b"c", b"d", b"e", b"f"]),
    "mixed": pd.Index(["a", 1, 2.5, "d", (1, 2), "f"], tupleize_cols=False),
    "like placeholders": pd.Index([f"x{j}" for j in range(6)]),
}
SHUFFLE = np.random.default_rng(0).permutation(40)


@pytest.fixture
def arrays(planted):
    return planted(40, [6, 4])


@pytest.fixture
def scores(arrays):
    return CoCA(rho=0.1).fit_transform(arrays)


def stored(model, folder, *, with_additions=True):
    """Without the additions, the file is as the program and earlier releases write it."""
    path = folder / "model.json"
    model.save(path)
    if not with_additions:
        fields = json.loads(path.read_text())
        del fields["feature_names"], fields["covariate_units"]
        path.write_text(json.dumps(fields))
    return pycoca.load(path)


@pytest.mark.parametrize("kind", LABELS)
def test_features_match_by_any_label_also_after_saving(kind, arrays, scores, tmp_path):
    first, second = pd.DataFrame(arrays[0], columns=LABELS[kind]), arrays[1]
    model = CoCA(rho=0.1).fit([first, second])
    for own in (model, stored(model, tmp_path), stored(stored(model, tmp_path), tmp_path)):
        assert_allclose(own.transform([first.iloc[:, ::-1], second]), scores)
        assert_allclose(own.transform(arrays), scores)
        with pytest.raises(ValueError, match="lacks the features"):
            own.transform([first.iloc[:, :0:-1].assign(other=0.0), second])


def test_labels_match_across_types_and_kinds_of_table(arrays, scores):
    model = CoCA(rho=0.1).fit([pd.DataFrame(arrays[0], columns=GENES), arrays[1]])
    assert set(model.selected()["view1"]) == set(map(str, GENES))
    columns = {str(gene): values for gene, values in reversed(list(zip(GENES, arrays[0].T, strict=True)))}
    as_floats = pd.DataFrame(columns).rename(columns=float)
    for table in (pl.DataFrame(columns), pa.table(columns), pa.record_batch(columns), as_floats, pa.table(as_floats)):
        assert_allclose(model.transform([table, arrays[1]]), scores)


def test_one_table_is_cut_by_labels_that_are_not_text(arrays, scores):
    table = pd.DataFrame(np.hstack(arrays), columns=[*GENES, 1, 2, 3, 4])
    model = CoCA(rho=0.1, views=[GENES, [1, 2, 3, 4]]).fit(table)
    assert_allclose(model.transform(table.iloc[:, ::-1]), scores)
    assert not hasattr(model, "feature_names_in_")


def test_default_labels_are_no_names_against_real_ones(arrays, scores, tmp_path):
    default = [pd.DataFrame(x) for x in arrays]
    named = [x.add_prefix("f") for x in default]
    for fitted, new in [(default, named), (named, default), (arrays, named)]:
        model = CoCA(rho=0.1).fit(fitted)
        assert_allclose(model.transform(new), scores)
        assert_allclose(stored(model, tmp_path).transform(new), scores)


def test_a_file_that_does_not_say_whether_x0_is_a_name(arrays, scores, tmp_path):
    frames = [pd.DataFrame(x) for x in arrays]
    model = stored(CoCA(rho=0.1).fit(arrays), tmp_path, with_additions=False)
    assert_allclose(model.transform([x.add_prefix("x").iloc[:, ::-1] for x in frames]), scores)
    with pytest.warns(CoCAWarning, match="matched by position"):
        assert_allclose(model.transform([x.add_prefix("f") for x in frames]), scores)


def test_features_of_one_name_are_not_taken_for_each_other(arrays):
    first = pd.DataFrame(arrays[0], columns=list("aabcde"))
    with pytest.raises(ValueError, match="several features of view1 named a"):
        CoCA(rho=0.1).fit([first, arrays[1]]).transform([first.iloc[:, 1:], arrays[1]])


def test_samples_match_across_types(arrays, scores):
    names = pd.Index(range(101, 141), name="mouse")
    cells = anndata.AnnData(arrays[1], pd.DataFrame(index=names.astype(str)))[SHUFFLE].copy()
    first = pd.DataFrame(arrays[0], names)
    for table in (first, pa.table(first)):
        assert_allclose(CoCA(rho=0.1).fit_transform([table, cells]), scores)


def supervised(X, y):
    return CoCA(supervise=True, views=None if isinstance(X, list) else [6, 4]).fit(X, y).loadings_[0]


def test_row_numbers_in_two_orders_are_refused_with_remedies_that_work(arrays):
    table, y = pd.DataFrame(np.hstack(arrays)), pd.Series(arrays[0][:, 0] + arrays[1][:, 0])
    expected = supervised(table, y)
    renumbered = table.iloc[SHUFFLE].reset_index(drop=True)
    for X, labels in [
        (renumbered, y[SHUFFLE]),
        (table.iloc[SHUFFLE], y),
        ([renumbered.iloc[:, :6], renumbered.iloc[:, 6:]], y[SHUFFLE]),
        (anndata.AnnData(renumbered.to_numpy()), y[SHUFFLE]),
    ]:
        with pytest.raises(ValueError, match="not clear how they pair"):
            supervised(X, labels)
    for known in ({"groups": y[SHUFFLE]}, {"covariates": y[SHUFFLE].to_frame("age")}):
        with pytest.raises(ValueError, match="not clear how they pair"):
            CoCA(views=[6, 4]).fit(table, **known)
    assert_allclose(supervised(renumbered, y[SHUFFLE].to_numpy()), expected)
    assert_allclose(supervised(table, y[SHUFFLE].loc[table.index]), expected)
    assert_allclose(supervised(table.iloc[SHUFFLE], y[SHUFFLE]), expected)


def test_other_integers_reorder_with_a_warning_unless_they_are_named(arrays, scores):
    table, y = (
        pd.DataFrame(np.hstack(arrays), range(101, 141)),
        pd.Series(arrays[0][:, 0] + arrays[1][:, 0], range(101, 141)),
    )
    expected = supervised(table, y)
    with pytest.warns(CoCAWarning, match="y was matched to the samples by its index of integers"):
        assert_allclose(supervised(table, y.iloc[SHUFFLE]), expected)
    assert_allclose(supervised(table.rename_axis("mouse"), y.iloc[SHUFFLE].rename_axis("mouse")), expected)
    with pytest.warns(CoCAWarning, match="rows of view2 were reordered"):
        views = [pd.DataFrame(arrays[0]), pd.DataFrame(arrays[1]).iloc[SHUFFLE]]
        assert_allclose(CoCA(rho=0.1).fit_transform(views), scores)


def with_id(x, ids, title="id"):
    return {title: np.asarray(ids), **{f"f{j}": values for j, values in enumerate(x.T)}}


@pytest.mark.parametrize("frame", [pd.DataFrame, pl.DataFrame, pa.table])
@pytest.mark.parametrize(("title", "ids"), [("id", np.arange(1, 41)), ("Sample ID", np.arange(40).astype(str))])
def test_a_column_of_identifiers_matches_the_samples(frame, title, ids, arrays):
    age = np.sqrt(np.arange(40))[:, None]
    expected = CoCA(rho=0.1).fit_transform(arrays, covariates=age)
    views = [frame(with_id(arrays[0], ids, title)), frame(with_id(arrays[1][SHUFFLE], ids[SHUFFLE], title))]
    known = frame(with_id(age[::-1], ids[::-1], title))
    assert_allclose(CoCA(rho=0.1).fit_transform(views, covariates=known), expected)


def test_row_numbers_are_not_matched_with_identifiers(arrays, scores):
    first, y = pd.DataFrame(with_id(arrays[0], range(1, 41))), pd.Series(arrays[0][:, 0] + arrays[1][:, 0])
    with pytest.warns(CoCAWarning, match="view2 has no index"):
        assert_allclose(CoCA(rho=0.1).fit_transform([first, pd.DataFrame(arrays[1])]), scores)
    assert_allclose(supervised([first, first[["id"]].join(pd.DataFrame(arrays[1]))], y), supervised(arrays, y))


def test_a_feature_called_id_is_fitted_with_a_warning_if_the_samples_have_names(arrays):
    frame = pd.DataFrame(with_id(arrays[0], np.arange(40) % 7, "Id"), [f"m{row}" for row in range(40)])
    with pytest.warns(CoCAWarning, match="the column Id .* was fitted"):
        model = CoCA(rho=0.1).fit([frame, pd.DataFrame(arrays[1], frame.index)])
    assert "Id" in model.selected()["view1"]


def test_identifiers_are_never_fitted(arrays):
    with pytest.raises(ValueError, match="view1: the column subject seems to identify"):
        CoCA(rho=0.1).fit([pl.DataFrame(with_id(arrays[0], np.arange(40) // 2, "subject")), arrays[1]])
    with pytest.raises(ValueError, match="view1: the column id seems to identify"):
        CoCA(views=[3, -1]).fit(pd.DataFrame(with_id(arrays[0], range(40))))
    assert (
        "id" in CoCA(rho=0.1).fit([pd.DataFrame(with_id(arrays[0], np.sqrt(range(40)))), arrays[1]]).selected()["view1"]
    )
