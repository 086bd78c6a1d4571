"""Warnings: the package's own about its input, and the analysis' notices, which come fully worded."""

import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

from sklearn.exceptions import ConvergenceWarning

from ._types import Record

_recorded: ContextVar[list[str] | None] = ContextVar("recorded", default=None)


class CoCAWarning(UserWarning):
    """Something about the data or the fit that changes how to read the result."""


@dataclass(frozen=True)
class Notice:
    """A warning or a hint of an analysis. It has the same kind and subjects in the program and in R."""

    kind: str
    """A name for code to match on, such as "constant_features"."""
    level: str
    """Either "warning" or "hint"."""
    message: str
    view: str | None
    samples: list[str]
    """Every sample that it is about, of which the message names the first few."""
    features: list[str]


def warn(message: str) -> None:
    """Warns of something in the input."""
    if (recorded := _recorded.get()) is not None:
        recorded.append(message)
    warnings.warn(message, CoCAWarning, stacklevel=4)


@contextmanager
def recording() -> Iterator[list[str]]:
    """Gathers what `warn` is given meanwhile, so that the analysis can have it among its notices."""
    recorded: list[str] = []
    token = _recorded.set(recorded)
    try:
        yield recorded
    finally:
        _recorded.reset(token)


def pass_on(records: Iterable[Record]) -> list[Notice]:
    """Gives each notice as a warning, but for those about the input, which were given before."""
    notices = [Notice(**record) for record in records]
    for notice in notices:
        if notice.kind != "input":
            category = ConvergenceWarning if notice.kind == "not_converged" else CoCAWarning
            warnings.warn(notice.message, category, stacklevel=3)
    return notices


def some_of(items: Iterable[object]) -> str:
    listed = list(items)
    return ", ".join(map(str, listed[:5])) + (f" and {len(listed) - 5} more" if len(listed) > 5 else "")
