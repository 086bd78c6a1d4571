"""Fits the views that the `ratios` program has written on a Dask cluster of this machine.

Usage: cluster.py FOLDER COMPONENTS RHO WORKERS BLOCKS

FOLDER is as for cells.py. Each worker has one thread, and holds its blocks in memory. The output is the seconds,
the first eigenvalue, the passes, and the mean bytes of a pass's request and of one block's sums.
"""

import sys
import warnings
from collections.abc import Callable
from pathlib import Path
from unittest.mock import patch

import dask.array as da
import numpy as np
from cells import read
from distributed import Client, LocalCluster
from peers import timed
from pycoca import CoCA, _native

Compute = Callable[..., bytes]


def message_sizes(fit: Callable[[], object]) -> list[tuple[int, int]]:
    """The bytes of each pass's request and of its sums, which are no larger for all blocks than for one."""
    sizes: list[tuple[int, int]] = []
    fit_passes = _native.fit_passes

    def watched(views: int, single: bool, options: object, runner: dict[str, Compute]) -> object:
        def compute(request: bytes, *rows: object) -> bytes:
            sums = runner["compute"](request, *rows)
            sizes.append((len(request), len(sums)))
            return sums

        return fit_passes(views, single, options, runner | {"compute": compute})

    with patch.object(_native, "fit_passes", watched):
        fit()
    return sizes


def main() -> None:
    """Starts the cluster, and times the fit."""
    folder, components, rho, workers, blocks = sys.argv[1:]
    warnings.simplefilter("ignore")
    views = [read(Path(folder), view) for view in range(2)]
    rows = -(-views[0].shape[0] // int(blocks))
    options = {"dashboard_address": None, "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"}}
    with LocalCluster(host="127.0.0.1", n_workers=int(workers), threads_per_worker=1, **options) as cluster:
        with Client(cluster):
            lazy = [da.from_array(x, (rows, -1), asarray=False).persist() for x in views]
            model = CoCA(int(components), rho=float(rho), n_jobs=1)
            sizes = message_sizes(lambda: model.fit(lazy))
            seconds, eigenvalues = timed(lambda: model.fit(lazy).eigenvalues_)
    print(seconds, eigenvalues[0], len(sizes), *np.mean(sizes, axis=0), sep="\n")


if __name__ == "__main__":
    main()
