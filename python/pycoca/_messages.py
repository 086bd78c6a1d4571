"""The library's errors and warnings, with names beside its indices."""

import re
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from sklearn.exceptions import ConvergenceWarning

from ._types import Record


class CoCAWarning(UserWarning):
    """Something about the data or the fit that changes how to read the result."""


def warn(message: str) -> None:
    warnings.warn(message, ConvergenceWarning if "not converge" in message else CoCAWarning, stacklevel=4)


def some_of(names: Iterable[object]) -> str:
    listed = [str(name) for name in names]
    return ", ".join(listed[:5]) + (f" and {len(listed) - 5} more" if len(listed) > 5 else "")


@dataclass(frozen=True)
class Names:
    """What the library's indices stand for."""

    views: Sequence[str]
    features: Callable[[int], Sequence[str]]
    """Those of a view."""
    samples: Sequence[object] | None = None

    def add_to(self, message: str) -> str:
        view = re.search(r"\bview (\d+)", message)
        if view and int(view[1]) < len(self.views):
            message = _with_names(message, "column", self.features(int(view[1])))
        if self.samples is not None:
            message = _with_names(message, "row", self.samples)
        return _with_names(message, "view", self.views)

    def pass_on(self, notes: Iterable[Record]) -> None:
        """Gives each of the library's warnings once."""

        def message(note: Record) -> str:
            if "columns" not in note:
                return self.add_to(note["message"])
            features = self.features(note["view"])
            return f"{self.add_to(note['message'])}: {some_of(features[j] for j in note['columns'])}"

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


def _with_names(message: str, word: str, names: Sequence[object]) -> str:
    def name(found: re.Match[str]) -> str:
        index = int(found[1])
        return f"{found[0]} ({names[index]})" if index < len(names) else found[0]

    return re.sub(rf"\b{word} (\d+)", name, message)
