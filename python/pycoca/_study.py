"""Training data with its options, as the extension's tasks take it."""

from dataclasses import dataclass

from . import _native
from ._frames import is_lazy
from ._messages import pass_on
from ._samples import Samples
from ._tables import lend
from ._types import Record, Table
from ._views import Layout


@dataclass(frozen=True)
class Study:
    """Matched views, and all else that a task on them needs."""

    matrices: list[Table]
    dtype: type
    layout: Layout
    samples: Samples
    classes: dict[str, object]
    """The user's own value for the text of each class."""
    arguments: Record
    """The `names` and `samples`, the `options`, what is `known` of the samples, and the `warnings` of matching them."""
    runner: Record

    def perform(self, task: str, options: Record | None = None, **more: object) -> Record:
        """Does a task with some more `options` and arguments, and passes its notices on."""
        arguments = self.arguments | more | {"options": self.arguments["options"] | (options or {})}
        if not any(is_lazy(matrix) for matrix in self.matrices):
            result: Record = _native.perform(task, arguments, lend(self.matrices, self.dtype), self.runner)
        elif task == "fit":
            from . import _dask

            result = _dask.fit(_dask.Blocks(self.matrices, self.dtype), arguments, self.runner)
        else:
            raise TypeError("this needs views in memory; compute() the Dask arrays, or a sample of their rows")
        return result | {"notices": pass_on(result["notices"])}
