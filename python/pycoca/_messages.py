"""The library's errors and warnings, with names beside its indices."""

import re
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from typing import TypeVar

from sklearn.exceptions import ConvergenceWarning

from ._types import Record

Item = TypeVar("Item")


class CoCAWarning(UserWarning):
    """Something about the data or the fit that changes how to read the result."""


def warn(message: str) -> None:
    warnings.warn(message, ConvergenceWarning if "not converge" in message else CoCAWarning, stacklevel=4)


def some_of(items: Iterable[Item], name: Callable[[Item], str] = str) -> str:
    listed = list(items)
    return ", ".join(map(name, listed[:5])) + (f" and {len(listed) - 5} more" if len(listed) > 5 else "")


@dataclass(frozen=True)
class Names:
    """What the library's indices stand for."""

    views: Sequence[str]
    widths: Sequence[int]
    feature: Callable[[int, int], str]
    """The name of a view's column. Only those that are shown are asked for, as there may be very many."""
    samples: Sequence[object] | None = None

    def add_to(self, message: str) -> str:
        found = re.search(r"\bview (\d+)", message)
        if found and (view := int(found[1])) < len(self.views):
            message = _with_names(message, "column", self.widths[view], partial(self.feature, view))
        if self.samples is not None:
            message = _with_names(message, "row", len(self.samples), self.samples.__getitem__)
        return _with_names(message, "view", len(self.views), self.views.__getitem__)

    def pass_on(self, notes: Iterable[Record]) -> None:
        """Gives each of the library's warnings once."""

        def message(note: Record) -> str:
            if "columns" not in note:
                return self.add_to(note["message"])
            features = some_of(note["columns"], partial(self.feature, note["view"]))
            return f"{self.add_to(note['message'])}: {features}"

        for text in dict.fromkeys(map(message, notes)):
            warn(text)

    @contextmanager
    def in_errors(self) -> Iterator[None]:
        try:
            yield
        except ValueError as error:
            if type(error) is ValueError and error.args and isinstance(error.args[0], str):
                error.args = (self.add_to(error.args[0]),)
            raise


def _with_names(message: str, word: str, count: int, name: Callable[[int], object]) -> str:
    def named(found: re.Match[str]) -> str:
        index = int(found[1])
        return f"{found[0]} ({name(index)})" if index < count else found[0]

    return re.sub(rf"\b{word} (\d+)", named, message)
