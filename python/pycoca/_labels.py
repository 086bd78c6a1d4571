"""Labels of any type as text, which is how they are compared and how a model file holds them."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from datetime import date, datetime
from decimal import Decimal

import numpy as np

from ._messages import some_of, warn


def is_gap(value: object) -> bool:
    if isinstance(value, float | np.floating | np.datetime64 | np.timedelta64 | Decimal):
        return bool(value != value)
    return value is None or type(value).__name__ in ("NAType", "NaTType", "MaskedConstant")


def cell(value: object) -> str:
    """A sample's value, as a file would have it. A gap is empty."""
    if is_gap(value):
        return ""
    if isinstance(value, Decimal) and value.is_finite() and value == int(value):
        return str(int(value))
    if isinstance(value, float | np.floating | Decimal):
        return str(int(value)) if float(value).is_integer() else repr(float(value))
    return str(value)


def label(value: object) -> str:
    """The name of a feature or of a sample. 7157, 7157.0, "7157" and b"7157" are the same one."""
    if isinstance(value, str):
        return str(value)
    if isinstance(value, bytes):
        return value.decode(errors="backslashreplace")
    if isinstance(value, tuple):
        return f"({', '.join(map(label, value))})"
    if isinstance(value, datetime) and not is_gap(value):
        return value.isoformat(sep=" ").removesuffix(" 00:00:00")
    if isinstance(value, np.float32):
        # Its shortest digits are those that were typed.
        return cell(float(str(value)))
    return value.isoformat() if isinstance(value, date) and not is_gap(value) else cell(value)


def _without_spelling(level: str) -> str:
    """The same for levels that differ only in case, Unicode form, or the spaces and stops around their words."""
    folded = unicodedata.normalize("NFKC", level).casefold()
    return re.sub(r"[\s._]+|(?<=\w)-(?=\w)", " ", folded).strip()


def warn_of_similar_levels(name: str, levels: Iterable[str]) -> None:
    """Names the levels that may be one level, typed in several ways."""
    by_spelling = defaultdict(list)
    for level in levels:
        if level:
            by_spelling[_without_spelling(level)].append(level)
    similar = [" and ".join(f'"{level}"' for level in own) for own in by_spelling.values() if len(own) > 1]
    if similar:
        warn(
            f"{name} has levels that differ only in case, punctuation or Unicode form, "
            f"and were kept apart: {some_of(similar)}"
        )
