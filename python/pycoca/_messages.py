"""The library's errors and warnings, with names in place of the views' indices."""

import re
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager

from sklearn.exceptions import ConvergenceWarning

from ._types import Record


class CoCAWarning(UserWarning):
    """Something about the data or the fit that changes how to read the result."""


def warn(message: str) -> None:
    warnings.warn(message, ConvergenceWarning if "not converge" in message else CoCAWarning, stacklevel=4)


def some_of(names: Iterable[object]) -> str:
    listed = [str(name) for name in names]
    return ", ".join(listed[:5]) + (f" and {len(listed) - 5} more" if len(listed) > 5 else "")


def named(message: str, views: Sequence[str]) -> str:
    def name(found: re.Match[str]) -> str:
        index = int(found[1])
        return f"{found[0]} ({views[index]})" if index < len(views) else found[0]

    return re.sub(r"\bview (\d+)", name, message)


def pass_on(notes: Iterable[Record], views: Sequence[str], features: Callable[[int], Sequence[str]]) -> None:
    """Gives each of the library's warnings once. `features` has the names of a view's columns."""

    def message(note: Record) -> str:
        if "columns" not in note:
            return named(note["message"], views)
        names = features(note["view"])
        return f"{named(note['message'], views)}: {some_of(names[j] for j in note['columns'])}"

    for text in dict.fromkeys(map(message, notes)):
        warn(text)


@contextmanager
def naming(views: Sequence[str]) -> Iterator[None]:
    """Names the views in an error of the library."""
    try:
        yield
    except ValueError as error:
        if type(error) is ValueError and error.args and isinstance(error.args[0], str):
            error.args = (named(error.args[0], views),)
        raise
