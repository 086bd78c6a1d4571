"""Runs the same analyses through the program, Python, Dask and R, and compares their numbers and their notices.

COCA_PROGRAM names the program, and R_LIBS the library that has cocar.
"""

import json
import os
import subprocess
import warnings
from dataclasses import dataclass, field
from pathlib import Path

import dask.array as da
import numpy as np
import pandas as pd
import pycoca
import pytest

SAMPLES = 60


@dataclass
class Case:
    """The options have the program's names, with underscores. The columns are those of known.csv."""

    command: str
    views: str
    options: dict
    kinds: set = field(default_factory=set)
    outcome: str | None = None
    groups: str | None = None
    adjust: str | None = None


CASES = {
    "sparse": Case("fit", "a b", {"rho": 0.1, "keep": [5, 3], "components": 2}),
    "flawed": Case("fit", "flawed b", {"rho": 0.1}, {"constant_features", "dominant_samples"}),
    "raw": Case("fit", "counts b", {"rho": 0.01}, {"raw_view", "covariate_of_codes"}, adjust="batch"),
    "union": Case("fit", "a short", {"rho": 0.1, "union": True}, {"blank_samples", "filled", "incomplete_samples"}),
    "equal": Case("fit", "b copy", {"rho": 0.1}, {"equal_views"}),
    "stopped": Case("fit", "a b", {"rho": 0.1, "lambda": 3.0, "max_iterations": 1}, {"not_converged"}),
    "counted": Case("fit", "a b", {"rho": 0.1, "components": "auto"}, groups="subject"),
    "tuned": Case("cv", "a b", {"folds": 3}),
    "supervised": Case("cv", "a b", {"supervise": True, "lambda": 0.0}, outcome="y", groups="subject", adjust="age"),
    "tested": Case("test", "a b", {"permutations": 9}, {"few_permutations"}),
    "compared": Case("compare", "a b", {"splits": 2, "folds": 3}, outcome="y"),
}

PARAMETERS = {"components": "n_components", "max_iterations": "max_iter", "folds": "cv", "splits": "n_splits"}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("front-ends")
    rng = np.random.default_rng(0)
    index = pd.Index([f"m{row:02}" for row in range(SAMPLES)], name="sample")
    factor = rng.normal(size=(SAMPLES, 1))

    def view(prefix, width):
        values = factor * rng.normal(size=width) + rng.normal(size=(SAMPLES, width))
        return pd.DataFrame(values, index, [f"{prefix}{column}" for column in range(width)])

    a, b = view("g", 25), view("p", 12)
    flawed = a.assign(g3=1.0)
    flawed.loc["m07", flawed.columns != "g3"] += 500
    known = {
        "y": np.where(factor[:, 0] + rng.normal(size=SAMPLES) > 0, "high", "low"),
        "subject": [f"s{row // 2}" for row in range(SAMPLES)],
        "batch": np.arange(SAMPLES) % 3,
        "age": rng.uniform(20, 80, SAMPLES),
    }
    tables = {"a": a, "b": b, "flawed": flawed, "counts": np.exp(a / 2 + 3).round(), "short": b[4:], "copy": b}
    for name, table in (tables | {"known": pd.DataFrame(known, index)}).items():
        table.to_csv(folder / f"{name}.csv")
    return folder


def subjects(notices):
    """What must be the same everywhere. A front end's remarks on its own reading need not be."""
    own = [notice for notice in notices if notice["kind"] != "input"]
    return [[notice[key] for key in ("kind", "level", "view", "samples", "features")] for notice in own]


def by_program(case, folder):
    words = [os.environ["COCA_PROGRAM"], case.command, *(f"{view}.csv" for view in case.views.split()), "--json"]
    for name, value in case.options.items():
        words.append(f"--{name.replace('_', '-')}")
        if value is not True:
            words.append(",".join(map(str, np.atleast_1d(value))))
    if case.outcome:
        words += ["--outcome", "known.csv", "--outcome-column", case.outcome]
    elif case.groups or case.adjust:
        words += ["--metadata", "known.csv"]
    words += ["--group-column", case.groups] if case.groups else []
    words += ["--adjust", case.adjust] if case.adjust else []
    out = json.loads(subprocess.run(words, cwd=folder, check=True, capture_output=True).stdout)
    if case.command == "test":
        numbers = out["shuffled"]
    elif case.command == "compare":
        numbers = [x for method in out["methods"] + out["supervised_methods"] for x in method["auroc"]["values"]]
    else:
        numbers = [x for view in (0, 1) for component in out["components"] for x in component["v"][view]]
        numbers += [out["rho"], *(entry["mean"] for entry in out["short_list"])]
        numbers += [out["held_out"]["auroc"]] if out["held_out"] else []
    return numbers, subjects(out["notices"])


def read(folder, name):
    return pd.read_csv(folder / f"{name}.csv", index_col=0, float_precision="round_trip")


def numbers_of(model):
    numbers = [x for loadings in model.loadings_ for x in loadings.T.ravel()]
    numbers += [model.rho_, *(entry["mean"] for entry in getattr(model, "short_list_", []))]
    return numbers + ([model.held_out_["auroc"]] if model.held_out_ else [])


def by_python(case, folder):
    X = {name: read(folder, name) for name in case.views.split()}
    known = read(folder, "known")
    y = case.outcome and known[case.outcome]
    given = {"groups": case.groups and known[case.groups], "covariates": case.adjust and known[[case.adjust]]}
    names = PARAMETERS | {"lambda": "lams" if case.command == "cv" else "lam"}
    parameters = {names.get(name, name): value for name, value in case.options.items()}
    if case.command == "test":
        found = pycoca.CoCA().test(X, n_permutations=parameters["permutations"])
        numbers, notices = found.shuffled, found.notices
    elif case.command == "compare":
        found = pycoca.compare(X, y, **parameters)
        numbers, notices = np.concatenate(list(found.auroc.values())), found.notices
    else:
        model = pycoca.CoCA(**parameters) if case.command == "fit" else pycoca.CoCACV(short_list=True, **parameters)
        numbers, notices = numbers_of(model.fit(X, y, **given)), model.notices_
    return numbers, subjects(map(vars, notices))


@pytest.fixture(scope="module")
def by_r(folder):
    cases = {name: vars(case) | {"kinds": None} for name, case in CASES.items()}
    (folder / "cases.json").write_text(json.dumps(cases))
    subprocess.run(["Rscript", Path(__file__).with_name("cases.R")], cwd=folder, check=True)
    found = json.loads((folder / "found.json").read_text())
    return {name: (own["numbers"], subjects(own["notices"])) for name, own in found.items()}


@pytest.fixture(autouse=True)
def quiet():
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)
        yield


@pytest.mark.parametrize("name", CASES)
def test_numbers_and_notices_are_the_programs(name, folder, by_r):
    case = CASES[name]
    expected, expected_notices = by_program(case, folder)
    assert case.kinds <= {kind for kind, *_ in expected_notices}
    for numbers, notices in (by_python(case, folder), by_r[name]):
        np.testing.assert_allclose(numbers, expected, rtol=1e-6, atol=1e-8)
        assert notices == expected_notices


@pytest.mark.parametrize("normalize", [None, "log1p"], ids=["moments", "passes"])
def test_dask_gives_the_fit_in_memory(normalize, folder):
    X = {"counts": read(folder, "counts").assign(g3=1.0).to_numpy(), "b": np.exp(read(folder, "b").to_numpy())}
    lazy = {name: da.from_array(table, chunks=(16, -1)) for name, table in X.items()}
    whole, streamed = (pycoca.CoCA(rho=0.1, normalize=normalize or "none", tol=1e-10).fit(own) for own in (X, lazy))
    np.testing.assert_allclose(numbers_of(streamed), numbers_of(whole), rtol=1e-6, atol=1e-8)
    assert streamed.notices_[0] == whole.notices_[0]
    assert whole.notices_[0].features == ["column 3"]
