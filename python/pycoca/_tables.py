"""One view: from any kind of table to its numbers and names, and on to the arrays that the extension borrows."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse
from sklearn.utils import check_array

from ._messages import some_of
from ._types import Array, Table


@dataclass(frozen=True)
class View:
    """A NumPy, SciPy or Dask matrix, with the names that came with it."""

    name: str
    matrix: Table
    samples: Table = None
    """A pandas Index."""
    features: Array | None = None

    def rows(self, positions: Array) -> "View":
        samples = None if self.samples is None else self.samples[positions]
        return replace(self, matrix=self.matrix[positions], samples=samples)

    def columns(self, positions: Array | slice) -> "View":
        features = None if self.features is None else self.features[positions]
        return replace(self, matrix=self.matrix[:, positions], features=features)


def is_from(table: object, package: str) -> bool:
    """Whether its type comes from `package`, which is not imported for that."""
    return any(kind.__module__.partition(".")[0] == package for kind in type(table).__mro__)


def is_lazy(table: object) -> bool:
    return is_from(table, "dask")


def is_frame(table: object) -> bool:
    return hasattr(table, "columns") and (is_from(table, "pandas") or is_from(table, "polars"))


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
    if is_from(table, "polars"):
        _refuse_text(
            name, [title for title, kind in table.schema.items() if not (kind.is_numeric() or str(kind) == "Boolean")]
        )
        return View(name, _matrix(table.to_numpy()), None, np.asarray(table.columns, dtype=object))
    features = np.asarray(table.columns, dtype=object) if table.columns.inferred_type == "string" else None
    return View(name, _matrix(_pandas_numbers(name, table)), table.index, features)


def _column_types(frame: Table) -> list[Table]:
    """The different ones. Most frames have one, and counting it is far faster than hashing every column's."""
    every: list[Table] = frame.dtypes.tolist()
    return every[:1] if every and every.count(every[0]) == len(every) else list(set(every))


def _pandas_numbers(name: str, frame: Table) -> Table:
    kinds = _column_types(frame)
    if all(isinstance(kind, np.dtype) and kind.kind in "biuf" for kind in kinds):
        return frame.to_numpy(dtype=None if len(kinds) == 1 else np.float64)
    if all(hasattr(kind, "fill_value") and kind.fill_value == 0 for kind in kinds):
        return frame.sparse.to_coo()
    is_text = [kind.kind not in "biuf" for kind in frame.dtypes]
    _refuse_text(name, [title for title, column in frame.loc[:, is_text].items() if not _holds_numbers(column)])
    return frame.to_numpy(dtype=np.float64, na_value=np.nan)


def _holds_numbers(column: Table) -> bool:
    return bool(column.dtype == object and column.infer_objects().dtype.kind in "biuf")


def _refuse_text(name: str, titles: Sequence[object]) -> None:
    if titles:
        raise TypeError(f"{name}: these columns do not hold numbers: {some_of(titles)}")


def _matrix(table: Table) -> Table:
    if is_lazy(table):
        if not hasattr(table, "chunks") or table.ndim != 2:
            raise TypeError("a Dask view must be a Dask array with two dimensions")
        if np.isnan(table.shape).any():
            raise ValueError("the Dask array has chunks of unknown size; call its compute_chunk_sizes()")
        return table
    if np.ma.isMaskedArray(table):
        table = np.ma.filled(table.astype(np.result_type(table.dtype, np.float32)), np.nan)
    # The library finds what is not finite, in a pass that it makes anyway.
    return check_array(table, accept_sparse=["csr", "csc"], dtype="numeric", ensure_all_finite=False)


def precision(matrices: Sequence[Table]) -> type:
    """Single if every view is, and else double."""
    return np.float32 if all(matrix.dtype == np.float32 for matrix in matrices) else np.float64


def lend(matrices: Sequence[Table], dtype: type) -> list[Table]:
    """What the extension borrows. Only what must be converted is copied."""
    return [_compressed(x, dtype) if sparse.issparse(x) else np.require(x, dtype, ["A", "E"]) for x in matrices]


def _compressed(matrix: Table, dtype: type) -> Table:
    if matrix.format not in ("csr", "csc"):
        matrix = matrix.tocsr()
    if not matrix.has_canonical_format:
        matrix = matrix.astype(dtype, copy=True)
        matrix.sum_duplicates()
    index = np.int32 if matrix.indices.dtype == matrix.indptr.dtype == np.int32 else np.int64
    parts = [(matrix.indptr, index), (matrix.indices[: matrix.nnz], index), (matrix.data[: matrix.nnz], dtype)]
    return (matrix.format == "csr", matrix.shape, *(np.require(part, kind, ["C", "A"]) for part, kind in parts))
