"""Dates and durations as numbers. A fit counts both in days, and dates from 1970 in UTC."""

from collections.abc import Mapping
from datetime import UTC, date, datetime, timedelta

import numpy as np

from ._types import Record

_DAY = 86400

_DATE_SECONDS = {"date": _DAY, "time": 1}
_DURATION_SECONDS = {"secs": 1, "mins": 60, "hours": 3600, "days": _DAY, "weeks": 7 * _DAY}
"""The length of each unit that a model file may name. R fits in those other than days."""


def unit(values: list[object]) -> str:
    """It is "date" if all are dates or times, "days" if all are durations, and else empty."""
    if values and all(isinstance(value, date | np.datetime64) for value in values):
        return "date"
    if values and all(isinstance(value, timedelta | np.timedelta64) for value in values):
        return "days"
    return ""


def days(value: date | timedelta | np.datetime64 | np.timedelta64) -> float:
    if isinstance(value, np.datetime64):
        return days(value - np.datetime64(0, "D"))
    if isinstance(value, np.timedelta64):
        if np.datetime_data(value.dtype)[0] in ("Y", "M"):
            raise ValueError(f"a duration of {value} has no fixed length; give it in days, or as a number")
        return float(value / np.timedelta64(1, "D"))
    if isinstance(value, timedelta):
        return value / timedelta(days=1)
    if isinstance(value, datetime):
        return (value if value.tzinfo else value.replace(tzinfo=UTC)).timestamp() / _DAY
    return (value - date(1970, 1, 1)).days


def as_fitted(covariate: Record, units: Mapping[str, str]) -> Record:
    """A covariate of new samples, in the unit that the model's `units` give for it."""
    fitted, own = units.get(covariate["name"], ""), covariate["unit"]
    if not fitted:
        # The model has levels or plain numbers. A date may be one of the levels, and is none of the numbers.
        return covariate | {"numbers": None} if own else covariate
    seconds = {"date": _DATE_SECONDS, "days": _DURATION_SECONDS}.get(own, {})
    if fitted not in seconds:
        kind = "dates or times" if fitted in _DATE_SECONDS else "durations"
        raise ValueError(f"{covariate['name']} must hold {kind}, as in training")
    return covariate | {"numbers": [number * (_DAY / seconds[fitted]) for number in covariate["numbers"]]}
