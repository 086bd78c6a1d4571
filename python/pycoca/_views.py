"""From what a user passes as X to named views, and from those to the views that a model has."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from numbers import Integral
from typing import TypeAlias

import numpy as np

from . import _frames
from ._features import default_feature, places, with_features, with_zeros
from ._labels import label
from ._messages import some_of, warn
from ._tables import View, are_numbered, read
from ._types import Array, Data, Record, Table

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
    may_be_unnamed: bool = False
    """Whether it is from a file that does not say if features called x0, x1 and so on had those names, or none."""

    def feature_name(self, view: int, column: int) -> str:
        features = self.features[view]
        return default_feature(column) if features is None or are_numbered(features) else str(features[column])

    def feature_names(self, view: int) -> list[str]:
        return [self.feature_name(view, column) for column in range(self.widths[view])]

    def with_samples(self, index: Table) -> Record:
        """The labels that the user gave, for the extension's messages."""
        views = [{"name": name, "joined": _joined(own)} for name, own in zip(self.names, self.features, strict=True)]
        is_named = index is not None and not _frames.is_default(index)
        return {"names": views, "samples": list(map(label, index.tolist())) if is_named else None}


def _joined(features: Array | None) -> str | None:
    """The names in one text, which is far quicker to pass than a list."""
    if features is None or are_numbered(features):
        return None
    try:
        return "\x1f".join(features.tolist())
    except TypeError:  # Older pickles may have labels that are not text.
        return "\x1f".join(map(str, features.tolist()))


def default_names(count: int) -> list[str]:
    return [f"view{index + 1}" for index in range(count)]


def modalities(data: Data) -> dict[str, Table]:
    """Those of a MuData that have an X. Some, such as scirpy's receptors, have only annotation."""
    return {name: own for name, own in data.mod.items() if own.X is not None}


def warn_of_empty_modalities(data: Data, used: Collection[str]) -> None:
    if empty := [name for name in data.mod if name not in used]:
        warn(f"left out the modalities that have no X: {some_of(empty)}")


def separate(X: Data) -> dict[str, Table] | list[Table] | None:
    """The tables of `X`, unless it is a single one."""
    if isinstance(getattr(X, "mod", None), Mapping):
        return modalities(X)
    if isinstance(X, Mapping) and not hasattr(X, "shape"):
        return {str(name): table for name, table in X.items()}
    if isinstance(X, list | tuple) and any(_is_table(table) for table in X[:2]):
        return list(X)
    return None


def _is_table(table: Table) -> bool:
    return table is None or len(table.shape if hasattr(table, "shape") else np.shape(table)) >= 2


def _whole(X: Data, without: Sequence[str]) -> View:
    """One table, less the columns that are covariates."""
    if without and _frames.is_frame(X):
        X = _frames.without(_frames.restored(X), without)
    return read("X", X)


def _read_each(tables: Mapping[str, Table], features: Sequence[Array | None]) -> list[View]:
    """A column such as `id` names a data frame's samples, unless it is among a model's `features`."""
    views = []
    for (name, table), used in zip(tables.items(), features, strict=True):
        indexed = _frames.indexed(_frames.restored(table), () if used is None else used)
        views.append(read(name, table) if indexed is None else replace(read(name, indexed), has_id_column=True))
    if not any(view.has_id_column for view in views):
        return views
    # Row numbers are not to be matched with identifiers.
    return [
        replace(view, samples=None) if view.samples is not None and _frames.is_default(view.samples) else view
        for view in views
    ]


def _refuse_identifiers(view: View, table: Table) -> None:
    titles = _frames.identifiers(table) if _frames.is_frame(table) else {}
    if fitted := [title for title in titles if view.features is not None and title in view.features]:
        finding = f"{view.name}: the column {some_of(fitted)} seems to identify samples or groups"
        if view.has_id_column or view.samples is None or view.samples.inferred_type != "string":
            raise ValueError(f"{finding}; make it the index or drop it, or rename it if it is a feature")
        warn(f"{finding}, but the index names the samples, so it was fitted; drop it if it is no feature")


def for_fit(X: Data, cut: Cut, covariates: Sequence[str]) -> tuple[list[View], Layout]:
    tables = separate(X)
    if tables is None:
        whole = _whole(X, covariates)
        cuts = _cuts(whole, cut)
        names = [str(name) for name in cut] if isinstance(cut, Mapping) else default_names(len(cuts))
        views = [replace(whole.columns(own), name=name) for name, own in zip(names, cuts, strict=True)]
        for view in views:
            _refuse_identifiers(view, X)
        header = replace(whole, matrix=np.empty((0, whole.matrix.shape[1])), samples=None)
        return views, replace(_layout(views), whole=header, cuts=cuts)

    if cut is not None:
        raise ValueError("views= cuts one table, but X is already a list of views")
    by_name = tables if isinstance(tables, dict) else dict(zip(default_names(len(tables)), tables, strict=True))
    if absent := [name for name, table in by_name.items() if table is None]:
        raise ValueError(f"a fit needs every view, but {some_of(absent)} is None")
    if hasattr(X, "mod"):
        warn_of_empty_modalities(X, by_name)
    if len(by_name) < 2:
        raise ValueError(f"CoCA needs at least 2 views, but got {len(by_name)}")
    views = _read_each(by_name, [None] * len(by_name))
    for view, table in zip(views, by_name.values(), strict=True):
        _refuse_identifiers(view, table)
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
    return [places(whole, _labels(part)) for part in parts]


def _labels(part: Table) -> list[str]:
    return [part] if isinstance(part, str) else [label(own) for own in part]


def _by_size(sizes: list[int], width: int) -> list[slice]:
    rest = width - sum(size for size in sizes if size != -1)
    known = [rest if size == -1 else size for size in sizes]
    if sizes.count(-1) > 1 or min(known, default=0) < 1 or sum(known) != width:
        raise ValueError(f"views={sizes} does not cut the {width} feature(s) of X into views of 1 or more")
    ends = np.cumsum(known).tolist()
    return [slice(end - size, end) for size, end in zip(known, ends, strict=True)]


def for_model(
    X: Data, layout: Layout, covariates: Sequence[str], estimator: str, absent_as_zero: bool = False
) -> list[View | None]:
    """The views of `X` in the model's order, each with the model's features."""
    tables = separate(X)
    if tables is None:
        return list(_cut_again(_whole(X, covariates), layout, estimator, absent_as_zero))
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
    present = [view for view, table in enumerate(tables) if table is not None]
    given = _read_each({layout.names[k]: tables[k] for k in present}, [layout.features[k] for k in present])
    views: list[View | None] = [None] * len(tables)
    for k, view in zip(present, given, strict=True):
        full = with_zeros(view, layout.features[k]) if absent_as_zero else view
        views[k] = with_features(full, layout.features[k], layout.widths[k], estimator, layout.may_be_unnamed)
    return views


def _cut_again(whole: View, layout: Layout, estimator: str, absent_as_zero: bool) -> list[View]:
    cuts = layout.cuts
    if layout.whole is None or cuts is None:
        raise ValueError(
            f"the model was fitted to separate views, so X must be a list or dict of {some_of(layout.names)}"
        )
    if absent_as_zero:
        whole = with_zeros(whole, layout.whole.features)
    whole = with_features(whole, layout.whole.features, layout.whole.matrix.shape[1], estimator, False)
    return [replace(whole.columns(own), name=name) for name, own in zip(layout.names, cuts, strict=True)]
