"""One view: from any kind of table to its numbers and names, and on to the arrays that the extension borrows."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse
from sklearn.utils import check_array

from . import _frames
from ._frames import is_frame, is_from, is_lazy
from ._labels import label
from ._types import Array, Table


@dataclass(frozen=True)
class View:
    """A NumPy, SciPy or Dask matrix, with the names that came with it."""

    name: str
    matrix: Table
    samples: Table = None
    """A pandas Index."""
    features: Array | None = None
    """Their names as text, or the integers from 0 that a data frame has by default."""
    has_text_labels: bool = True
    """Whether the names were text to begin with, which is what scikit-learn counts as names."""
    has_id_column: bool = False
    """Whether `samples` came from a column, and not from an index."""

    def rows(self, positions: Array) -> "View":
        samples = None if self.samples is None else self.samples[positions]
        return replace(self, matrix=self.matrix[positions], samples=samples)

    def columns(self, positions: Array | slice) -> "View":
        features = None if self.features is None else self.features[positions]
        return replace(self, matrix=self.matrix[:, positions], features=features)


def are_numbered(features: Array) -> bool:
    return bool(features.dtype.kind == "i")


def read(name: str, table: Table) -> View:
    """Numbers that are usable as they are stay where they are."""
    if isinstance(table, View):
        return replace(table, name=name)
    if hasattr(table, "obs_names") and hasattr(table, "X"):
        if table.X is None:
            raise ValueError(f"{name}: the AnnData has no X")
        if getattr(table, "isbacked", False):
            raise TypeError(f"{name}: a backed AnnData needs to_memory(), or anndata's lazy reading, which gives Dask")
        return View(name, _matrix(table.X), table.obs_names, np.asarray(table.var_names, dtype=object))
    if not is_frame(table):
        return View(name, _matrix(table))
    table = _frames.restored(table)
    matrix = _matrix(_frames.numbers(name, table))
    if not is_from(table, "pandas"):
        return View(name, matrix, None, np.asarray(_frames.titles(table), dtype=object))
    if table.columns.inferred_type == "string" and not table.columns.hasnans:
        return View(name, matrix, table.index, np.asarray(table.columns, dtype=object))
    return View(name, matrix, table.index, _features(table.columns), has_text_labels=False)


def _features(labels: Table) -> Array:
    """The names for a pandas Index that is not of text."""
    if _frames.is_default(labels):
        return np.arange(len(labels))
    return np.array([label(own) for own in (labels.to_numpy() if labels.dtype == np.float32 else labels)], dtype=object)


def _unmasked(matrix: Table) -> Table:
    """What a mask hides is a gap."""
    if not np.ma.isMaskedArray(matrix):
        return matrix
    return np.ma.filled(matrix.astype(np.result_type(matrix.dtype, np.float32)), np.nan)


def _matrix(table: Table) -> Table:
    if isinstance(table, list | tuple):
        table = np.ma.array(table) if any(map(np.ma.isMaskedArray, table)) else np.asarray(table)
    if getattr(getattr(table, "dtype", None), "kind", None) in ("m", "M"):
        raise TypeError(f"a view must hold numbers, but has the type {table.dtype}; convert it in the unit you mean")
    if is_lazy(table):
        if not hasattr(table, "chunks") or table.ndim != 2:
            raise TypeError("a Dask view must be a Dask array with two dimensions")
        if np.isnan(table.shape).any():
            raise ValueError("the Dask array has chunks of unknown size; call its compute_chunk_sizes()")
        return table
    # The library finds what is not finite, in a pass that it makes anyway.
    return check_array(_unmasked(table), accept_sparse=["csr", "csc"], dtype="numeric", ensure_all_finite=False)


def precision(matrices: Sequence[Table]) -> type:
    """Single if every view is, and else double."""
    return np.float32 if all(matrix.dtype == np.float32 for matrix in matrices) else np.float64


def lend(matrices: Sequence[Table], dtype: type) -> list[Table]:
    """What the extension borrows. Only what must be converted is copied."""
    return [_compressed(x, dtype) if sparse.issparse(x) else _dense(x, dtype) for x in matrices]


def _dense(matrix: Table, dtype: type) -> Table:
    # Only now can a chunk of a Dask array show its mask.
    return np.require(_unmasked(matrix), dtype, ["A", "E"])


def _compressed(matrix: Table, dtype: type) -> Table:
    if matrix.format not in ("csr", "csc"):
        matrix = matrix.tocsr()
    if not matrix.has_canonical_format:
        matrix = matrix.astype(dtype, copy=True)
        matrix.sum_duplicates()
    index = np.int32 if matrix.indices.dtype == matrix.indptr.dtype == np.int32 else np.int64
    parts = [(matrix.indptr, index), (matrix.indices[: matrix.nnz], index), (matrix.data[: matrix.nnz], dtype)]
    return (matrix.format == "csr", matrix.shape, *(np.require(part, kind, ["C", "A"]) for part, kind in parts))
