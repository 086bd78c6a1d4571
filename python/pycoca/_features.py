"""Finds a model's features among those of a table, by name where both have names."""

from dataclasses import replace

import numpy as np
from scipy import sparse

from ._messages import some_of, warn
from ._tables import View, are_numbered
from ._types import Array


def default_feature(column: int) -> str:
    return f"x{column}"


def default_features(count: int) -> list[str]:
    return [default_feature(column) for column in range(count)]


def _names(features: Array | None) -> list[str]:
    return [] if features is None else list(map(str, features.tolist()))


def places(view: View, wanted: list[str]) -> Array:
    """Where `view` has each of the `wanted` features."""
    found: dict[str, int] = {}
    repeated = {name for place, name in enumerate(_names(view.features)) if found.setdefault(name, place) != place}
    if absent := [name for name in wanted if name not in found]:
        hint = "add them as 0 if they were not found, or as NaN if they were not measured"
        if len(absent) < len(wanted):
            hint += "; transform and predict add zeros with absent_as_zero=True"
        raise ValueError(f"{view.name} lacks the features {some_of(absent)}; {hint}")
    if ambiguous := [name for name in wanted if name in repeated]:
        raise ValueError(f"{view.name} has several features named {some_of(dict.fromkeys(ambiguous))}")
    return np.array([found[name] for name in wanted], dtype=np.intp)


def _is_matched_by_name(view: View, features: Array, may_be_unnamed: bool) -> bool:
    """Labels that may be mere placeholders count as names only where the other side bears them out."""
    own = view.features
    if own is None or np.array_equal(own, features) or (are_numbered(own) and are_numbered(features)):
        return False
    wanted = set(_names(features))
    common = wanted.intersection(_names(own))
    if common == wanted:
        return True
    if are_numbered(own):
        if common:
            warn(f"the columns of {view.name} only count from 0, so they were matched by position")
        return False
    if common:
        return True
    if may_be_unnamed and _names(features) == default_features(len(features)):
        warn(f"{view.name} has none of the model's features x0, x1 and so on, so its own were matched by position")
        return False
    return not are_numbered(features)


def with_features(view: View, features: Array | None, width: int, estimator: str, may_be_unnamed: bool) -> View:
    """`view` with a model's `features`. If they are x0, x1 and so on, they `may_be_unnamed` ones from a file."""
    if features is not None and _is_matched_by_name(view, features, may_be_unnamed):
        columns = places(view, _names(features))
        if len(np.unique(columns)) < len(columns):
            repeats = features[np.bincount(columns)[columns] > 1]
            raise ValueError(f"the model has several features of {view.name} named {some_of(dict.fromkeys(repeats))}")
        return view.columns(columns)
    if view.matrix.shape[1] != width:
        found = view.matrix.shape[1]
        raise ValueError(f"{view.name} has {found} features, but {estimator} is expecting {width} features as input")
    return view


def with_zeros(view: View, features: Array | None) -> View:
    """`view` with a column of zeros for each of a model's `features` that it lacks, if it has any of them."""
    own = set(_names(view.features))
    absent = [name for name in _names(features) if name not in own]
    if not absent or features is None or len(absent) == len(features) or are_numbered(features):
        return view
    warn(f"{view.name}: took these absent features as 0: {some_of(absent)}")
    shape = (view.matrix.shape[0], len(absent))
    if sparse.issparse(view.matrix):
        matrix = sparse.hstack([view.matrix, sparse.csr_matrix(shape, dtype=view.matrix.dtype)], format="csr")
    else:
        matrix = np.concatenate([view.matrix, np.zeros_like(view.matrix, shape=shape)], axis=1)
    return replace(view, matrix=matrix, features=np.array(_names(view.features) + absent, dtype=object))
