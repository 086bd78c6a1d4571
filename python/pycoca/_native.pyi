from collections.abc import Sequence
from typing import Any, final

from ._types import Array, Record, Table

__all__ = [
    "Model",
    "fit_moments",
    "fit_passes",
    "folds",
    "merge_moments",
    "merge_sums",
    "moments",
    "pass_over",
    "perform",
]

@final
class Model:
    def __new__(cls, json: str) -> Model: ...

def perform(task: str, arguments: Record, arrays: list[Table], runner: Record) -> Any: ...  # noqa: ANN401
def folds(samples: int, count: int, arguments: Record, seed: int) -> Array: ...
def pass_over(request: bytes, arrays: list[Table], rows: Array | None, place: Record, runner: Record) -> bytes: ...
def moments(backend: str, arrays: list[Table], rows: Array | None, place: Record, runner: Record) -> bytes: ...
def merge_sums(parts: Sequence[bytes]) -> bytes: ...
def merge_moments(parts: Sequence[bytes]) -> bytes: ...
def fit_moments(parts: Sequence[bytes], single: bool, arguments: Record, runner: Record) -> Record: ...
def fit_passes(single: bool, arguments: Record, runner: Record) -> Record: ...
