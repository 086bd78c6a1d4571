"""One value for each sample, from any container and of any type, as the levels or the numbers that it means."""

from dataclasses import dataclass
from decimal import Decimal
from numbers import Integral, Real

import numpy as np

from . import _times
from ._frames import columns_of, is_categorical, is_frame, is_lazy
from ._labels import cell, warn_of_similar_levels
from ._types import Array, Record, Values


@dataclass(frozen=True)
class Column:
    """One value for each sample, with each different one under the text that the library knows it by."""

    record: Record
    originals: dict[str, object]
    are_integers: bool
    """Whether they are integers by their type, and no categories."""


def _array(values: Values) -> Array:
    """It keeps a mask, and the type of each value."""
    array: Array = np.asanyarray(values.compute() if is_lazy(values) else values)
    if isinstance(values, np.ndarray) or array.dtype.kind not in "fSU":
        return array
    # To make room for a gap, NumPy has turned integers into floats, or NaN into text.
    for method in ("to_pylist", "tolist", "to_list"):
        if hasattr(values, method):
            return np.array(getattr(values, method)(), dtype=object)
    return np.array(values, dtype=object) if isinstance(values, list | tuple) else array


def _kind(values: list[object]) -> str:
    """As NumPy's: "i" for integers, "f" for other numbers, and "O" for the rest."""
    if not all(isinstance(value, Real | Decimal) and not isinstance(value, bool) for value in values):
        return "O"
    return "i" if values and all(isinstance(value, Integral) for value in values) else "f"


def column(name: str, values: Values, numeric_kinds: str) -> Column:
    """It has numbers if its values are of one of `numeric_kinds`, and else only levels. Times count as floats."""
    if is_frame(values) and values.shape[1] == 1:
        [(_, values)] = columns_of(values)
    array = _array(values)
    if array.ndim == 2 and array.shape[1] == 1:
        array = array[:, 0] if np.ma.isMaskedArray(array) else np.asarray(array)[:, 0]
    if array.ndim != 1:
        raise ValueError(f"{name} must have one value for each sample, but has the shape {array.shape}")
    cells = [cell(value) for value in array]
    originals = dict(sorted(dict(zip(cells, array, strict=True)).items()))
    present = [value for text, value in originals.items() if text]
    unit = _times.unit(present)
    kind = "O" if is_categorical(values) else "f" if unit else _kind(present)

    record: Record = {"name": name, "cells": cells, "numbers": None, "unit": ""}
    if kind in numeric_kinds:
        number = _times.days if unit else float
        numbers = {text: number(value) if text else np.nan for text, value in originals.items()}
        record |= {"numbers": [numbers[text] for text in cells], "unit": unit}
    elif kind == "O":
        warn_of_similar_levels(name, (text for text, value in originals.items() if isinstance(value, str)))
    return Column(record, originals, kind == "i")
