"""Data frames of pandas, polars and Arrow: their titles, their numbers, and a column that names their samples."""

import re
from collections.abc import Collection, Iterator, Sequence
from decimal import Decimal
from numbers import Real

import numpy as np

from ._labels import is_gap, label
from ._messages import some_of
from ._types import Array, Table, Values

_IDENTIFIER = re.compile(
    r"(.*[\W_])?id|unnamed: 0"
    r"|(sample|subject|patient|participant|individual|donor|animal|mouse|specimen|barcode)[\W_]?(id|name|no|nr|number)?",
    re.IGNORECASE,
)
"""The title of a column that identifies samples or their groups."""

_EDGE = 64
"""Such a column is looked for among this many at either end."""


def is_from(table: object, package: str) -> bool:
    """Whether its type comes from `package`, which is not imported for that."""
    return any(kind.__module__.partition(".")[0] == package for kind in type(table).__mro__)


def is_lazy(table: object) -> bool:
    return is_from(table, "dask")


def is_frame(table: object) -> bool:
    return hasattr(table, "columns") and any(is_from(table, package) for package in ("pandas", "polars", "pyarrow"))


def restored(table: Table) -> Table:
    """An Arrow table that was made from pandas gets its index back, which would otherwise pass for a column."""
    return (
        table.to_pandas() if is_frame(table) and is_from(table, "pyarrow") and table.schema.pandas_metadata else table
    )


def titles(frame: Table) -> Sequence[object]:
    found: Sequence[object] = frame.column_names if is_from(frame, "pyarrow") else frame.columns
    return found


def _column_at(frame: Table, place: int) -> Values:
    if is_from(frame, "pandas"):
        return frame.iloc[:, place]
    return frame.column(place) if is_from(frame, "pyarrow") else frame.to_series(place)


def columns_of(frame: Table) -> Iterator[tuple[str, Values]]:
    return ((label(title), _column_at(frame, place)) for place, title in enumerate(titles(frame)))


def column_named(frame: Table, name: str) -> Values:
    """It is None if there is none."""
    places = [place for place, title in enumerate(titles(frame)) if label(title) == name]
    if len(places) > 1:
        raise ValueError(f"a data frame has several columns named {name}")
    return _column_at(frame, places[0]) if places else None


def without(frame: Table, names: Collection[str]) -> Table:
    kept = [place for place, title in enumerate(titles(frame)) if label(title) not in names]
    if is_from(frame, "pandas"):
        return frame.iloc[:, kept]
    return frame.select(kept) if is_from(frame, "pyarrow") else frame[:, kept]


def numbers(name: str, frame: Table) -> Table:
    """Its values as a matrix, with NaN for every kind of gap."""
    if is_from(frame, "pandas"):
        kinds = _column_types(frame)
        if all(isinstance(kind, np.dtype) and kind.kind in "biuf" for kind in kinds):
            return frame.to_numpy(dtype=None if len(kinds) == 1 else np.float64)
        if all(hasattr(kind, "fill_value") and kind.fill_value == 0 for kind in kinds):
            return frame.sparse.to_coo()
        if all(kind.kind in "biuf" for kind in kinds):
            return frame.to_numpy(dtype=np.float64, na_value=np.nan)
    elif is_from(frame, "polars") and all(kind.is_integer() or kind.is_float() for kind in frame.dtypes):
        return frame.to_numpy()
    columns = [(title, _floats(values)) for title, values in columns_of(frame)]
    if others := [title for title, floats in columns if floats is None]:
        raise TypeError(f"{name}: these columns do not hold numbers: {some_of(others)}")
    return np.array([floats for _, floats in columns]).T


def _column_types(frame: Table) -> list[Table]:
    """The different ones. Most frames have one, and counting it is far faster than hashing every column's."""
    every: list[Table] = frame.dtypes.tolist()
    return every[:1] if every and every.count(every[0]) == len(every) else list(set(every))


def is_categorical(values: Values) -> bool:
    kind = getattr(values, "dtype", getattr(values, "type", ""))
    return str(kind).lower().startswith(("categor", "enum", "dictionary"))


def _floats(values: Values) -> Array | None:
    """A column's numbers, unless it holds anything else."""
    array = np.asarray(values)
    if is_categorical(values) or array.dtype.kind not in "biufO":
        return None
    if array.dtype != object:
        return array if array.dtype.kind == "f" else array.astype(np.float64)
    if not all(is_gap(value) or isinstance(value, Real | Decimal | np.bool_) for value in array):
        return None
    return np.array([np.nan if is_gap(value) else float(value) for value in array])


def identifiers(frame: Table) -> dict[str, Array]:
    """The columns whose titles say that they identify samples, and whose values are text or whole numbers."""
    own = titles(frame)
    found = {}
    for place in sorted({*range(len(own))[:_EDGE], *range(len(own))[-_EDGE:]}):
        title = own[place]
        if isinstance(title, str) and _IDENTIFIER.fullmatch(title):
            values = np.asarray(_column_at(frame, place))
            floats = _floats(values)
            if floats is None or not (floats[np.isfinite(floats)] % 1).any():
                found[title] = values
    return found


def is_default(index: Table) -> bool:
    """Whether it is what a data frame gets by default."""
    return bool(index.name is None and index.dtype.kind == "i" and np.array_equal(index, np.arange(len(index))))


def indexed(table: Table, used: Collection[str] = ()) -> Table | None:
    """A data frame with its column of samples' names as its index, unless it has names already or no such column.

    A column that is `used` by a model is none, and nor is one with repeats or gaps.
    """
    if not is_frame(table) or table.shape[1] < 2:
        return None
    if is_from(table, "pandas") and (table.index.name is not None or table.index.dtype.kind != "i"):
        return None
    for title, values in identifiers(table).items():
        if title not in used and len(set(map(label, values)) - {""}) == len(values):
            return (table if is_from(table, "pandas") else table.to_pandas()).set_index(title)
    return None
