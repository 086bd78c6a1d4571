"""Matches the samples of the views by their index, and what else is known of each sample to them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from . import _frames
from ._columns import column
from ._frames import is_default, is_frame, is_from
from ._labels import label
from ._messages import some_of, warn
from ._tables import View
from ._types import Array, Data, Record, Table, Values

_MOST_DENSE_ENTRIES = 300_000_000
"""The library fills gaps in a dense copy, and refuses a larger one."""


@dataclass(frozen=True)
class Samples:
    """The samples that are used."""

    count: int
    index: Table
    """Their names, as a pandas Index, if any view has them."""
    is_in_order: bool
    """Whether all views had these samples in this order, so that a position means the same in each."""
    has_id_column: bool = False
    """Whether the names came from a column, so that a default index says nothing of them."""

    def of(self, name: str, values: Values, *, may_be_by_position: bool = False) -> Values:
        """The values of these samples: by name if both have names, and else by position."""
        values = _with_index(values)
        if self._has_names_for(values):
            wanted, own = _comparable([self.index, values.index])
            if own.equals(wanted):
                return values
            absent = self.index[~wanted.isin(own)]
            if len(absent) == 0 and own.is_unique:
                places = own.get_indexer(wanted)
                self._check_row_numbers(name, values.index, places)
                return values.iloc[places]
            reason = f"lacks the samples {some_of(absent)}" if len(absent) else "has repeats"
            if not may_be_by_position:
                raise ValueError(f"the index of {name} {reason}")
            warn(f"the index of {name} {reason}, so it was matched by position")
        if not self.is_in_order:
            raise ValueError(f"the views were matched by their indices, which differ, so {name} needs an index too")
        values = values if hasattr(values, "__len__") else np.asarray(values)
        if len(values) != self.count:
            raise ValueError(f"{name} has {len(values)} values, but there are {self.count} samples")
        return values

    def _has_names_for(self, values: Values) -> bool:
        if self.index is None or not (is_from(values, "pandas") and hasattr(values, "loc")):
            return False
        return not (self.has_id_column and is_default(values.index))

    def _check_row_numbers(self, name: str, own: Table, places: Array) -> None:
        """Integers may name samples, or be left over from a sort or a split. scikit-learn would pair by position."""
        if not _may_be_row_numbers([self.index, own]):
            return
        if self.is_in_order and len(own) == self.count and (_counts(own) or _counts(self.index)):
            raise ValueError(
                f"{name} and X have the row numbers 0 to {self.count - 1} in different orders, so it is not clear how "
                f"they pair; give {name} as .to_numpy() to pair by position, or as .loc[X.index] to pair by number"
            )
        if (np.diff(places) < 0).any() or _counts(self.index) or self.index.name is not None:
            warn(f"{name} was matched to the samples by its index of integers; {_ROW_NUMBER_ADVICE}")


_ROW_NUMBER_ADVICE = "if those are only old row numbers, pass arrays, and if they are identifiers, name each index"


def _with_index(table: Table, used: Sequence[str] = ()) -> Table:
    table = _frames.restored(table)
    indexed = _frames.indexed(table, used)
    return table if indexed is None else indexed


def _comparable(indices: list[Table]) -> list[Table]:
    """Indices of different types are compared as text, so that 101 is the "101" of an AnnData."""
    if len({index.inferred_type for index in indices}) <= 1:
        return indices
    import pandas as pd

    return [pd.Index([label(name) for name in index], dtype=object) for index in indices]


def _may_be_row_numbers(indices: list[Table]) -> bool:
    has_integers = any(index.inferred_type == "integer" for index in indices)
    return has_integers and any(index.name is None for index in indices)


def _counts(index: Table) -> bool:
    """Whether it counts from 0, as the default index of a data frame or an AnnData does."""
    return all(label(name) == str(row) for row, name in enumerate(index))


def match(views: Sequence[View], union: bool = False) -> tuple[list[View], Samples]:
    """The views on the samples that all of them have, or with `union` that any has, in the order of the first."""
    indexed = [view for view in views if view.samples is not None]
    indices = _comparable([view.samples for view in indexed])
    has_id_column = any(view.has_id_column for view in views)
    if all(index.equals(indices[0]) for index in indices):
        if len({view.matrix.shape[0] for view in views}) > 1:
            counts = ", ".join(f"{view.name} has {view.matrix.shape[0]}" for view in views)
            raise ValueError(f"the views must have the same samples, but {counts}")
        if len(indexed) < len(views) and indexed and not is_default(indexed[0].samples):
            bare = some_of(view.name for view in views if view.samples is None)
            warn(f"{bare} has no index, so its samples were matched by position")
        index = indexed[0].samples if indexed else None
        return list(views), Samples(views[0].matrix.shape[0], index, True, has_id_column)

    if unindexed := [view.name for view in views if view.samples is None]:
        raise ValueError(f"the views' indices differ, and {some_of(unindexed)} has none to be matched by")
    common = indices[0]
    for view, index in zip(views, indices, strict=True):
        if not index.is_unique:
            repeats = index[index.duplicated()]
            raise ValueError(f"the views' indices differ, and {view.name} repeats the samples {some_of(repeats)}")
        common = common[common.isin(index)]
    if len(common) == 0:
        starts = "; ".join(f"{view.name} has {some_of(view.samples[:2])}" for view in views)
        raise ValueError(f"no sample is in the index of every view: {starts}")
    if union:
        return _united(views, indices, has_id_column)
    matched = []
    for view, index in zip(views, indices, strict=True):
        if len(strays := index[~index.isin(common)]):
            warn(f"{view.name}: left out {len(strays)} samples that another view lacks: {some_of(strays)}")
        places = index.get_indexer(common)
        if _may_be_row_numbers([views[0].samples, view.samples]) and (np.diff(places) < 0).any():
            warn(f"the rows of {view.name} were reordered by their index of integers; {_ROW_NUMBER_ADVICE}")
        matched.append(view if index.equals(common) else view.rows(places))
    return matched, Samples(len(common), matched[0].samples, False, has_id_column)


def _united(views: Sequence[View], indices: list[Table], has_id_column: bool) -> tuple[list[View], Samples]:
    """A sample that a view lacks gets a row of missing values."""
    everyone = indices[0].append(indices[1:]).unique()
    matched = []
    for view, index in zip(views, indices, strict=True):
        places = index.get_indexer(everyone)
        if _may_be_row_numbers([views[0].samples, view.samples]) and (np.diff(places[places >= 0]) < 0).any():
            warn(f"the rows of {view.name} were reordered by their index of integers; {_ROW_NUMBER_ADVICE}")
        matched.append(replace(view, matrix=rows_or_gaps(view.name, view.matrix, places), samples=everyone))
    return matched, Samples(len(everyone), everyone, False, has_id_column)


def rows_or_gaps(name: str, matrix: Table, places: Array) -> Table:
    """The rows at these `places`, with missing values wherever a place is -1."""
    if (places >= 0).all():
        return matrix[places]
    if _frames.is_lazy(matrix):
        raise ValueError(f"{name} lacks some samples, so union needs it in memory; compute() the Dask array")
    if sparse.issparse(matrix) and len(places) * matrix.shape[1] > _MOST_DENSE_ENTRIES:
        raise ValueError(f"{name} lacks some samples, and is too large for the dense copy that union needs")
    rows = matrix[places].toarray() if sparse.issparse(matrix) else matrix[places]
    rows = rows.astype(np.result_type(matrix.dtype, np.float32), copy=False)
    rows[places < 0] = np.nan
    return rows


def annotation(X: Data, name: str) -> Values:
    """A column of a data frame, or of the `obs` of an AnnData, a MuData or one of the views."""
    parts = X.mod if isinstance(getattr(X, "mod", None), Mapping) else X
    views = parts.values() if isinstance(parts, Mapping) else parts if isinstance(parts, list | tuple) else []
    for frame in [X, getattr(X, "obs", None), *(getattr(view, "obs", None) for view in views)]:
        if is_frame(frame) and (values := _frames.column_named(_frames.restored(frame), name)) is not None:
            return values
    raise ValueError(f"X has no column {name}, of its own or in an obs")


def _covariate_columns(given: Table, adjust: Sequence[str]) -> dict[str, Values]:
    if given is None:
        return {}
    if _frames.is_lazy(given):
        given = given.compute()
    if isinstance(given, Mapping):
        return {label(title): values for title, values in given.items()}
    if is_frame(given):
        frame = _with_index(given, adjust)
        return {title: _frames.column_named(frame, title) for title in map(label, _frames.titles(frame))}
    if np.ndim(given) == 1:
        return {label(getattr(given, "name", None) or "covariate1"): given}
    # As objects, a column of numbers stays one beside a column of text.
    table = np.array(given, dtype=object) if isinstance(given, list | tuple) else np.asanyarray(given)
    return {f"covariate{k + 1}": table[:, k] for k in range(table.shape[1])}


def covariates(X: Data, given: Table, adjust: Sequence[str], samples: Samples) -> list[Record]:
    """The `given` covariates, and those of `adjust` that they lack, from `X`."""
    columns = _covariate_columns(given, adjust)
    for name in adjust:
        try:
            columns[name] = columns[name] if name in columns else annotation(X, name)
        except ValueError as error:
            raise ValueError(f"{name} is adjusted for, but covariates lacks it, and {error}") from None
    return [column(name, samples.of(name, values), "iuf").record for name, values in columns.items()]


def groups(X: Data, given: Values, samples: Samples) -> Record | None:
    """Each sample's group, from its values or from the name of a column."""
    if given is None:
        return None
    return column("groups", samples.of("groups", annotation(X, given) if isinstance(given, str) else given), "").record
