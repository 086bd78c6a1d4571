"""Matches the samples of the views by their index, and what else is known of each sample to them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ._messages import some_of, warn
from ._tables import View, is_frame, is_from
from ._types import Array, Data, Record, Table, Values


@dataclass(frozen=True)
class Samples:
    """The samples that are used."""

    count: int
    index: Table
    """Their names, as a pandas Index, if any view has them."""
    is_in_order: bool
    """Whether all views had these samples in this order, so that a position means the same in each."""

    def of(self, name: str, values: Values, *, may_be_by_position: bool = False) -> Values:
        """The values of these samples: by name if both have names, and else by position."""
        if self.index is not None and is_from(values, "pandas") and hasattr(values, "loc"):
            if values.index.equals(self.index):
                return values
            absent = self.index[~self.index.isin(values.index)]
            if len(absent) == 0 and values.index.is_unique:
                return values.loc[self.index]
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


def _only_counts(index: Table) -> bool:
    """Whether it is what a data frame gets by default."""
    return bool(index.dtype.kind == "i" and np.array_equal(index, np.arange(len(index))))


def match(views: Sequence[View]) -> tuple[list[View], Samples]:
    """The views on the samples that all of them have, in the order of the first."""
    indexed = [view for view in views if view.samples is not None]
    if all(view.samples.equals(indexed[0].samples) for view in indexed):
        if len({view.matrix.shape[0] for view in views}) > 1:
            counts = ", ".join(f"{view.name} has {view.matrix.shape[0]}" for view in views)
            raise ValueError(f"the views must have the same samples, but {counts}")
        if len(indexed) < len(views) and indexed and not _only_counts(indexed[0].samples):
            bare = some_of(view.name for view in views if view.samples is None)
            warn(f"{bare} has no index, so its samples were matched by position")
        return list(views), Samples(views[0].matrix.shape[0], indexed[0].samples if indexed else None, True)

    if unindexed := [view.name for view in views if view.samples is None]:
        raise ValueError(f"the views' indices differ, and {some_of(unindexed)} has none to be matched by")
    common = views[0].samples
    for view in views:
        if not view.samples.is_unique:
            repeats = view.samples[view.samples.duplicated()]
            raise ValueError(f"the views' indices differ, and {view.name} repeats the samples {some_of(repeats)}")
        common = common[common.isin(view.samples)]
    if len(common) == 0:
        starts = "; ".join(f"{view.name} has {some_of(view.samples[:2])}" for view in views)
        raise ValueError(f"no sample is in the index of every view: {starts}")
    for view in views:
        if len(strays := view.samples[~view.samples.isin(common)]):
            warn(f"{view.name}: left out {len(strays)} samples that another view lacks: {some_of(strays)}")
    matched = [view if view.samples.equals(common) else view.rows(view.samples.get_indexer(common)) for view in views]
    return matched, Samples(len(common), common, False)


def _text(value: object) -> str:
    """As a file would have it. A gap is empty."""
    if value is None or type(value).__name__ in ("NAType", "NaTType"):
        return ""
    if isinstance(value, float | np.floating):
        return "" if np.isnan(value) else str(int(value)) if float(value).is_integer() else repr(float(value))
    return str(value)


@dataclass(frozen=True)
class Column:
    """One value for each sample, with each different one under the text that the library knows it by."""

    record: Record
    originals: dict[str, object]


def _is_categorical(values: Values) -> bool:
    return str(getattr(values, "dtype", "")).lower().startswith(("categor", "enum"))


def are_integers(values: Values) -> bool:
    return not _is_categorical(values) and np.asarray(values).dtype.kind in "iu"


def column(name: str, values: Values, numeric_kinds: str) -> Column:
    """It has numbers if its dtype is of one of `numeric_kinds`, and else only levels."""
    array: Array = np.asarray(values)
    if array.ndim == 2 and array.shape[1] == 1:
        array = array[:, 0]
    if array.ndim != 1:
        raise ValueError(f"{name} must have one value for each sample, but has the shape {array.shape}")
    texts = [_text(value) for value in array]
    originals = dict(sorted(dict(zip(texts, array, strict=True)).items()))
    record: Record = {"name": name, "cells": texts, "numbers": None}
    kind = np.asarray([value for text, value in originals.items() if text]).dtype.kind
    if kind in numeric_kinds and not _is_categorical(values):
        record["numbers"] = [float(value) if text else np.nan for text, value in zip(texts, array, strict=True)]
    return Column(record, originals)


def annotation(X: Data, name: str) -> Values:
    """A column of a data frame, or of the `obs` of an AnnData, a MuData or one of the views."""
    parts = X.mod if isinstance(getattr(X, "mod", None), Mapping) else X
    views = parts.values() if isinstance(parts, Mapping) else parts if isinstance(parts, list | tuple) else []
    for frame in [X, getattr(X, "obs", None), *(getattr(view, "obs", None) for view in views)]:
        if frame is not None and is_frame(frame) and name in frame.columns:
            return frame[name]
    raise ValueError(f"X has no column {name}, of its own or in an obs")


def covariates(X: Data, given: Table, adjust: Sequence[str], samples: Samples) -> list[Record]:
    """The `given` covariates, and those of `adjust` that they lack, from `X`."""
    if given is None:
        columns = {}
    elif is_frame(given) or isinstance(given, Mapping):
        columns = {str(title): given[title] for title in (given.columns if is_frame(given) else given)}
    elif np.ndim(given) == 1:
        columns = {str(getattr(given, "name", None) or "covariate1"): given}
    else:
        columns = {f"covariate{k + 1}": values for k, values in enumerate(np.asarray(given).T)}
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
