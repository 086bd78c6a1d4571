"""Dates, durations, decimals, masks and levels mean what they say, in any container."""

import json
from datetime import date, datetime, timedelta
from decimal import Decimal
from fractions import Fraction

import dask.array as da
import matplotlib
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pycoca
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from pycoca import CoCA, CoCAWarning

matplotlib.use("Agg")

DAYS = [k * k % 31 for k in range(40)]
DATES = [date(2020, 1, 1) + timedelta(days) for days in DAYS]
DURATIONS = [timedelta(days) for days in DAYS]
DECIMALS = [Decimal(days).quantize(Decimal("0.1")) for days in DAYS]
CONTAINERS = [list, pd.Series, pl.Series, pa.array]
FORMS = {
    "numbers": [*(own(DECIMALS) for own in CONTAINERS), list(map(Fraction, DAYS)), pd.Series(DAYS, dtype="Int64")],
    "dates": [
        *(own(DATES) for own in CONTAINERS),
        [datetime(day.year, day.month, day.day) for day in DATES],
        *(np.array(DATES, dtype=f"datetime64[{unit}]") for unit in ("D", "s", "ns")),
        pd.Series(pd.to_datetime(DATES, utc=True).tz_convert("Asia/Tokyo")),
        pl.Series(DATES).cast(pl.Datetime("ms", "UTC")).dt.convert_time_zone("Asia/Tokyo"),
    ],
    "durations": [
        *(own(DURATIONS) for own in CONTAINERS),
        np.array(DAYS, dtype="timedelta64[D]"),
        24 * np.array(DAYS, dtype="timedelta64[h]"),
    ],
}
IS_HIDDEN = np.arange(40) == 7


@pytest.fixture
def views(planted):
    return planted(40, [6, 4])


@pytest.mark.parametrize("kind", FORMS)
def test_a_covariate_is_its_number_in_any_type_and_unit(kind, views, tmp_path):
    expected = CoCA(rho=0.1).fit_transform(views, covariates={"when": np.array(DAYS, dtype=float)})
    for fitted in FORMS[kind]:
        model = CoCA(rho=0.1).fit(views, covariates={"when": fitted})
        model.save(tmp_path / "model.json")
        for own in (model, pycoca.load(tmp_path / "model.json")):
            for given in FORMS[kind]:
                assert_allclose(own.transform(views, {"when": given}), expected, atol=1e-9)


def test_a_model_from_r_gets_times_in_its_own_units(views, tmp_path):
    model = CoCA(rho=0.1).fit(views, covariates={"wait": 24.0 * np.array(DAYS)})
    model.save(path := tmp_path / "model.json")
    path.write_text(json.dumps(json.loads(path.read_text()) | {"covariate_units": ["hours"]}))
    expected = model.transform(views, {"wait": 24.0 * np.array(DAYS)})
    assert_allclose(pycoca.load(path).transform(views, {"wait": DURATIONS}), expected)


@pytest.mark.parametrize(("fitted", "given"), [(DATES, DURATIONS), (DURATIONS, DAYS), (DAYS, DATES)])
def test_another_kind_of_quantity_is_refused(fitted, given, views):
    with pytest.raises(ValueError, match="as in training"):
        CoCA().fit(views, covariates={"when": fitted}).transform(views, {"when": given})


@pytest.mark.parametrize("y", [DECIMALS, DURATIONS, pd.Series(DURATIONS)])
def test_an_outcome_of_decimals_or_durations_is_numeric(y, views):
    expected = CoCA(supervise=True).fit(views, np.array(DAYS, dtype=float)).predict(views)
    assert_allclose(CoCA(supervise=True).fit(views, y).predict(views), expected)


def with_gap(values, gap):
    return [gap if is_hidden else value for value, is_hidden in zip(values, IS_HIDDEN, strict=True)]


CLASSES = [k % 3 for k in range(40)]
GAPPY = [
    np.ma.array(CLASSES, mask=IS_HIDDEN),
    da.ma.masked_array(da.from_array(np.array(CLASSES)), IS_HIDDEN),
    with_gap(CLASSES, np.nan),
    with_gap(map(str, CLASSES), np.nan),
    pd.Series(with_gap(CLASSES, None), dtype="Int64"),
    pd.Series(with_gap(CLASSES, None), dtype="Int64").to_frame(),
    pd.Categorical(with_gap(CLASSES, None)),
    pl.Series(with_gap(CLASSES, None)),
    pa.array(with_gap(CLASSES, None)),
]


@pytest.mark.parametrize("y", GAPPY)
def test_a_gap_in_the_true_classes_is_no_class(y, views):
    model = CoCA(supervise=True).fit(views, CLASSES)
    assert model.score(views, y) == pytest.approx(np.mean((model.predict(views) == CLASSES)[~IS_HIDDEN]))


@pytest.mark.parametrize(
    "values",
    [
        *GAPPY,
        with_gap(DECIMALS, Decimal("NaN")),
        np.array(with_gap(DATES, None), "datetime64[D]"),
        pl.Series([None] * 40),
    ],
)
def test_a_gap_in_a_covariate_is_no_value(values, views):
    with pytest.raises(ValueError, match="has a missing value"):
        CoCA().fit(views, covariates={"batch": values})


def test_a_table_of_covariates_keeps_its_mask_and_its_types(views):
    with pytest.raises(ValueError, match="covariate2 has a missing value"):
        CoCA().fit(views, covariates=np.ma.array([CLASSES, DAYS], mask=[[False] * 40, IS_HIDDEN]).T)
    batch = ["a", "b"] * 20
    expected = CoCA().fit_transform(views, covariates={"batch": batch, "day": DAYS})
    assert_allclose(CoCA().fit_transform(views, covariates=list(zip(batch, DAYS, strict=True))), expected)


@pytest.mark.parametrize("number", [int, Decimal, np.uint64])
def test_long_numbers_stay_different_groups(number, views):
    pairs = np.arange(40) // 2 + 10
    expected = CoCA().test(views, n_permutations=19, groups=pairs).shuffled
    long = [number(9 * 10**17 + int(pair)) for pair in pairs]
    assert_array_equal(CoCA().test(views, n_permutations=19, groups=long).shuffled, expected)


@pytest.mark.filterwarnings("ignore::pycoca.CoCAWarning")
def test_a_view_may_hold_decimals_and_any_kind_of_gap(views):
    first = views[0].round(2)
    first[7, 0] = np.nan
    expected = CoCA(rho=0.1).fit_transform([first, views[1]])
    columns = {f"f{j}": [None if np.isnan(x) else Decimal(f"{x:.2f}") for x in own] for j, own in enumerate(first.T)}
    masked = np.ma.masked_equal(np.nan_to_num(first, nan=-9999), -9999)
    arrow = pa.table(columns)
    frames = [pd.DataFrame(columns), pl.DataFrame(columns), arrow, arrow.to_pandas(types_mapper=pd.ArrowDtype)]
    for table in (*frames, masked, list(masked)):
        assert_allclose(CoCA(rho=0.1).fit_transform([table, views[1]]), expected)


def test_a_view_of_times_is_refused(views):
    times = np.array([DAYS, CLASSES], dtype="timedelta64[D]").T
    for table in (times, da.from_array(times), pd.DataFrame(times), pl.DataFrame({"a": DAYS, "b": DATES})):
        with pytest.raises(TypeError, match="hold numbers"):
            CoCA().fit([table, views[1]])


def typed(usual, other):
    return [usual, "ko"] * 17 + [other] * 6


@pytest.mark.parametrize("levels", [typed("wt", "WT"), typed("wt", "wt."), typed("Li\u00e8ge", "Lie\u0300ge")])
def test_a_level_that_is_typed_in_two_ways_is_named(levels, views):
    for name, call in {
        "genotype": lambda: CoCA().fit(views, covariates={"genotype": levels}),
        "groups": lambda: CoCA().fit(views, groups=pd.Categorical(levels)),
        "y": lambda: CoCA(supervise=True).fit(views, levels),
        "color": lambda: pycoca.pl.scores(CoCA().fit(views), views, color=levels),
    }.items():
        with pytest.warns(CoCAWarning, match=f'{name} has levels that differ only .*"{levels[-1]}"'):
            call()


@pytest.mark.filterwarnings("error::pycoca.CoCAWarning")
@pytest.mark.parametrize("levels", [typed("CD4+", "CD4-"), typed("1.5", "15"), typed("-1", "1")])
def test_a_sign_or_a_point_makes_another_level(levels, views):
    assert CoCA(rho=0.1).fit(views, covariates={"marker": levels}).converged_
