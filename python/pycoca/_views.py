"""From what a user passes as X to named views, and from those to the views that a model has."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from numbers import Integral
from typing import TypeAlias

import numpy as np

from ._messages import Names, some_of, warn
from ._tables import View, is_frame, read
from ._types import Array, Data, Table

Cut: TypeAlias = Sequence[int | Sequence[str]] | Mapping[str, int | Sequence[str]] | None
"""For each view of one table, its number of columns (-1 for the rest) or their names."""


@dataclass(frozen=True)
class Layout:
    """The views that a model was fitted to."""

    names: list[str]
    widths: list[int]
    features: list[Array | None]
    whole: View | None = None
    """If they were cut from one table: that table, without its rows."""
    cuts: list[Array | slice] | None = None
    """And the columns of each view in it."""

    def feature_name(self, view: int, column: int) -> str:
        features = self.features[view]
        return default_feature(column) if features is None else str(features[column])

    def feature_names(self, view: int) -> list[str]:
        return [self.feature_name(view, column) for column in range(self.widths[view])]

    def with_samples(self, samples: Table) -> Names:
        return Names(self.names, self.widths, self.feature_name, samples)


def default_names(count: int) -> list[str]:
    return [f"view{index + 1}" for index in range(count)]


def default_feature(column: int) -> str:
    return f"x{column}"


def default_features(count: int) -> list[str]:
    return [default_feature(column) for column in range(count)]


def separate(X: Data) -> dict[str, Table] | list[Table] | None:
    """The tables of `X`, unless it is a single one."""
    if isinstance(getattr(X, "mod", None), Mapping):
        return dict(X.mod)
    if isinstance(X, Mapping) and not hasattr(X, "shape"):
        return {str(name): table for name, table in X.items()}
    if isinstance(X, list | tuple) and any(_is_table(table) for table in X[:2]):
        return list(X)
    return None


def _is_table(table: Table) -> bool:
    return table is None or len(table.shape if hasattr(table, "shape") else np.shape(table)) >= 2


def _whole(X: Data, without: Sequence[str]) -> View:
    """One table, less the columns that are covariates."""
    if without and is_frame(X):
        X = X[[title for title in X.columns if title not in without]]
    return read("X", X)


def for_fit(X: Data, cut: Cut, covariates: Sequence[str]) -> tuple[list[View], Layout]:
    tables = separate(X)
    if tables is None:
        whole = _whole(X, covariates)
        cuts = _cuts(whole, cut)
        names = [str(name) for name in cut] if isinstance(cut, Mapping) else default_names(len(cuts))
        views = [replace(whole.columns(own), name=name) for name, own in zip(names, cuts, strict=True)]
        header = View("X", np.empty((0, whole.matrix.shape[1])), None, whole.features)
        return views, replace(_layout(views), whole=header, cuts=cuts)

    if cut is not None:
        raise ValueError("views= cuts one table, but X is already a list of views")
    by_name = tables if isinstance(tables, dict) else dict(zip(default_names(len(tables)), tables, strict=True))
    if absent := [name for name, table in by_name.items() if table is None]:
        raise ValueError(f"a fit needs every view, but {some_of(absent)} is None")
    if len(by_name) < 2:
        raise ValueError(f"CoCA needs at least 2 views, but got {len(by_name)}")
    views = [read(name, table) for name, table in by_name.items()]
    return views, _layout(views)


def _layout(views: list[View]) -> Layout:
    return Layout([v.name for v in views], [v.matrix.shape[1] for v in views], [v.features for v in views])


def _cuts(whole: View, cut: Cut) -> list[Array | slice]:
    width = whole.matrix.shape[1]
    if width < 2:
        raise ValueError(f"two views need 2 features or more, but X has {width} feature(s)")
    if cut is None:
        warn("X is one table and views= is not set, so its two halves were taken as the views")
        cut = [width // 2, -1]
    if isinstance(cut, str) or not hasattr(cut, "__iter__"):
        raise TypeError(f"views must have a number of columns or their names for each view, but is {cut!r}")
    parts = list(cut.values() if isinstance(cut, Mapping) else cut)
    sizes = [int(part) for part in parts if isinstance(part, Integral)]
    if len(sizes) == len(parts):
        return list(_by_size(sizes, width))
    if sizes or whole.features is None:
        raise ValueError("views must have either sizes, or lists of names for a table whose columns have names")
    return [places(whole, np.asarray(part, dtype=object).reshape(-1)) for part in parts]


def _by_size(sizes: list[int], width: int) -> list[slice]:
    rest = width - sum(size for size in sizes if size != -1)
    known = [rest if size == -1 else size for size in sizes]
    if sizes.count(-1) > 1 or min(known, default=0) < 1 or sum(known) != width:
        raise ValueError(f"views={sizes} does not cut the {width} feature(s) of X into views of 1 or more")
    ends = np.cumsum(known).tolist()
    return [slice(end - size, end) for size, end in zip(known, ends, strict=True)]


def places(view: View, wanted: Array) -> Array:
    """Where `view` has each of the `wanted` features."""
    own = [] if view.features is None else view.features.tolist()
    found: dict[object, int] = {}
    repeated = {name for place, name in enumerate(own) if found.setdefault(name, place) != place}
    if absent := [name for name in wanted if name not in found]:
        hint = "add them as 0 if they were not found, or as NaN if they were not measured"
        raise ValueError(f"{view.name} lacks the features {some_of(absent)}; {hint}")
    if ambiguous := [name for name in wanted if name in repeated]:
        raise ValueError(f"{view.name} has several features named {some_of(dict.fromkeys(ambiguous))}")
    return np.array([found[name] for name in wanted], dtype=np.intp)


def for_model(X: Data, layout: Layout, covariates: Sequence[str], estimator: str) -> list[View | None]:
    """The views of `X` in the model's order, each with the model's features."""
    tables = separate(X)
    if tables is None:
        return list(_cut_again(_whole(X, covariates), layout, estimator))
    if isinstance(tables, dict):
        if not set(tables) & set(layout.names) or (isinstance(X, Mapping) and set(tables) - set(layout.names)):
            raise ValueError(f"the model has the views {some_of(layout.names)}, but X has {some_of(tables)}")
        tables = [tables.get(name) for name in layout.names]
    if len(tables) != len(layout.names):
        raise ValueError(
            f"the model has {len(layout.names)} views, but X has {len(tables)}; pass None for an absent one"
        )
    if all(table is None for table in tables):
        raise ValueError("every view of X is None")
    return [
        None if table is None else _with_features(read(name, table), features, width, estimator)
        for name, table, features, width in zip(layout.names, tables, layout.features, layout.widths, strict=True)
    ]


def _cut_again(whole: View, layout: Layout, estimator: str) -> list[View]:
    cuts = layout.cuts
    if layout.whole is None or cuts is None:
        raise ValueError(
            f"the model was fitted to separate views, so X must be a list or dict of {some_of(layout.names)}"
        )
    whole = _with_features(whole, layout.whole.features, layout.whole.matrix.shape[1], estimator)
    return [replace(whole.columns(own), name=name) for name, own in zip(layout.names, cuts, strict=True)]


def _with_features(view: View, features: Array | None, width: int, estimator: str) -> View:
    if features is not None and view.features is not None and not np.array_equal(features, view.features):
        return view.columns(places(view, features))
    if view.matrix.shape[1] != width:
        found = view.matrix.shape[1]
        raise ValueError(f"{view.name} has {found} features, but {estimator} is expecting {width} features as input")
    return view
