"""Views that are Dask arrays. Workers read the blocks of rows, and only sums over their rows travel."""

import warnings
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, TypeAlias, TypeVar

import dask
import dask.array as da
import numpy as np

from . import _native
from ._frames import is_lazy
from ._messages import CoCAWarning
from ._options import runner
from ._tables import lend
from ._types import Array, Record, Table

Delayed: TypeAlias = Any
Part = TypeVar("Part")

_FAN_IN = 4
"""The results that one task adds up."""


class Blocks:
    """The views, cut at the same rows."""

    def __init__(self, matrices: Sequence[Table], dtype: type) -> None:
        lazy = [matrix for matrix in matrices if is_lazy(matrix)]
        # Cutting wherever any view is cut only ever splits a chunk.
        ends = np.unique(np.concatenate([[0], *(np.cumsum(matrix.chunks[0]) for matrix in lazy)])).tolist()
        self.rows = [slice(start, end) for start, end in zip(ends, ends[1:], strict=False)]
        if not self.rows:
            raise ValueError("the views have 0 samples")
        self.dtype = dtype
        self.features = sum(matrix.shape[1] for matrix in matrices)
        self.samples = ends[-1]
        self.views = list(zip(*(self._cut(matrix) for matrix in matrices), strict=True))

    def _cut(self, matrix: Table) -> list[Delayed]:
        if not is_lazy(matrix):
            return self.send(matrix)
        heights = tuple(rows.stop - rows.start for rows in self.rows)
        return list(matrix.rechunk((heights, -1)).to_delayed()[:, 0])

    def send(self, matrix: Table) -> list[Delayed]:
        """Gives the workers each block's rows of something in memory, once for all passes."""
        return list(dask.persist(*(dask.delayed(_same)(matrix[rows]) for rows in self.rows)))


def _same(part: Table) -> Table:
    return part


def _rows(labels: Array | None, fold: int | None, is_inside: bool) -> Array | None:
    return None if labels is None or fold is None else np.flatnonzero((labels == fold) == is_inside).astype(np.uintp)


def _pass(request: bytes, views: Sequence[Table], dtype: type, names: Record, first_row: int, *rows: Any) -> bytes:  # noqa: ANN401
    return _native.pass_over(request, lend(views, dtype), _rows(*rows), names | {"first_row": first_row}, runner(1))


def _moments(
    backend: str,
    views: Sequence[Table],
    dtype: type,
    names: Record,
    first_row: int,
    labels: Array | None,
    folds: Sequence[int | None],
) -> list[bytes]:
    """Those of each fold, from one reading of the block."""
    arrays = lend(views, dtype)
    return [
        _native.moments(backend, arrays, _rows(labels, fold, True), names | {"first_row": first_row}, runner(1))
        for fold in folds
    ]


def _tree(parts: list[Delayed], merge: Callable[[Sequence[Part]], Part]) -> Delayed:
    """The sum of `parts`, in an order that depends on nothing but their number."""
    while len(parts) > 1:
        parts = [dask.delayed(merge)(parts[k : k + _FAN_IN]) for k in range(0, len(parts), _FAN_IN)]
    return parts[0]


def _merge_sums(parts: Sequence[bytes]) -> bytes:
    return _native.merge_sums(parts)


def _merge_moments(parts: Sequence[list[bytes]]) -> list[bytes]:
    return [_native.merge_moments(of_fold) for of_fold in zip(*parts, strict=True)]


def _engine(arguments: Record, features: int) -> str:
    """Either "moments" or "passes". Options that neither allows are refused here, before any block is read."""
    return str(_native.perform("engine", arguments | {"features": features}, [], runner(1)))


def fit(blocks: Blocks, arguments: Record, own: Record) -> Record:
    """As the extension's task of that name, on the threads of the runner `own`."""
    search, seed = arguments["options"]["search"], arguments["options"]["seed"]
    # The groups have their part in the folds, which are drawn here.
    ungrouped = arguments | {"known": arguments["known"] | {"groups": None}}
    engine = _engine(ungrouped, blocks.features)
    labels: list[Delayed] = [None] * len(blocks.rows)
    if search is not None:
        labels = blocks.send(_native.folds(blocks.samples, search["folds"], {"known": arguments["known"]}, seed))
    (names,) = dask.persist(_opaque({key: arguments[key] for key in ("names", "samples")}))
    places = [
        (views, blocks.dtype, names, rows.start, folds)
        for views, rows, folds in zip(blocks.views, blocks.rows, labels, strict=True)
    ]
    is_single = blocks.dtype == np.float32

    if engine == "moments":
        folds = [None] if search is None else list(range(search["folds"]))
        parts = [dask.delayed(_moments)(arguments["options"]["backend"], *place, folds) for place in places]
        return _native.fit_moments(_tree(parts, _merge_moments).compute(), is_single, ungrouped, own)

    def compute(request: bytes, fold: int | None, is_inside: bool) -> bytes:
        shared = dask.delayed(request)
        parts = [dask.delayed(_pass)(shared, *place, fold, is_inside) for place in places]
        return bytes(_tree(parts, _merge_sums).compute())

    return _native.fit_passes(is_single, ungrouped, own | {"compute": compute})


def _opaque(value: object) -> Delayed:
    """A value that Dask does not search for tasks, which would take long among many names."""
    return dask.delayed(partial(_same, value))()


def _warn(message: str) -> None:
    """In a cluster's worker, the warning is sent to the clients."""
    try:
        import distributed

        distributed.get_worker()
    except (ImportError, ValueError):
        warnings.warn(message, CoCAWarning, stacklevel=2)
    else:
        distributed.warn(message, CoCAWarning)


def _score(arguments: Record, own: Record, views: Sequence[Table], dtype: type) -> Array:
    scored = _native.perform("score", arguments | own, lend(views, dtype), runner(1))
    for notice in scored["notices"]:
        _warn(notice["message"])
    return np.stack([*scored["scores"], scored["joint"].astype(dtype)])


def _part(column: Record, rows: slice) -> Record:
    numbers = column["numbers"]
    return column | {"cells": column["cells"][rows], "numbers": None if numbers is None else numbers[rows]}


def score(arguments: Record, blocks: Blocks, components: int) -> Record:
    """As the extension's task of that name, but lazily. Each chunk gives its warnings when it is computed."""
    shared = _opaque(arguments | {"covariates": []})
    layers = len(arguments["indices"]) + 1
    parts = []
    for views, rows in zip(blocks.views, blocks.rows, strict=True):
        own = {"covariates": [_part(column, rows) for column in arguments["covariates"]], "first_row": rows.start}
        scored = dask.delayed(_score)(shared, _opaque(own), views, blocks.dtype)
        parts.append(da.from_delayed(scored, (layers, rows.stop - rows.start, components), blocks.dtype))
    *scores, joint = da.concatenate(parts, axis=1)
    return {"scores": scores, "joint": joint}
