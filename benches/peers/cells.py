"""Single-cell data for the `ratios` program, and the peers that run on it.

Usage: cells.py FOLDER export FILE.h5mu log1p|stored
       cells.py FOLDER PEER COMPONENTS RHO SECONDS

FOLDER holds two views compressed by rows, in the files {0,1}.{shape,offsets,indices,values}. A peer prints
its seconds and then its answer's numbers, one to a line. The seconds are inf if it ran out of time, and
nan if it ran out of memory.
"""

import contextlib
import multiprocessing
import os
import resource
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import h5py
import numpy as np
from peers import Array, Result, timed
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, svds

# A matrix compressed by rows. SciPy ships no types.
Csr = Any

ARRAYS = {"shape": np.uint64, "offsets": np.uint64, "indices": np.uint32, "values": np.float64}


def export(folder: Path, file: str, form: str) -> None:
    """Writes the two modalities of an h5mu file."""
    with h5py.File(file, "r") as source:
        for view, name in enumerate(source["mod"].attrs["mod-order"]):
            stored = source["mod"][name]["X"]
            if stored.attrs["encoding-type"] != "csr_matrix":
                sys.exit(f"{name} in {file} is not compressed by rows")
            arrays = (stored["data"][:], stored["indices"][:], stored["indptr"][:])
            x = sparse.csr_array(arrays, shape=tuple(stored.attrs["shape"]), dtype=np.float64)
            x.sum_duplicates()
            values = np.log1p(x.data) if form == "log1p" else x.data
            for (part, dtype), array in zip(ARRAYS.items(), (x.shape, x.indptr, x.indices, values), strict=True):
                np.asarray(array, dtype=dtype).tofile(folder / f"{view}.{part}")


def read(folder: Path, view: int) -> Csr:
    """One view, with the 32-bit indices on which SciPy is fastest."""
    shape, offsets, indices, values = (np.fromfile(folder / f"{view}.{part}", dtype) for part, dtype in ARRAYS.items())
    return sparse.csr_array((values, indices.astype(np.int32), offsets.astype(np.int32)), shape=shape.tolist())


def standardization(x: Csr) -> tuple[Array, Array]:
    """The mean of each column, and one over its standard deviation. That is 0 for a constant column."""
    rows = x.shape[0]
    ones = np.ones(rows)
    mean = x.T @ ones / rows
    squares = sparse.csr_array((x.data**2, x.indices, x.indptr), shape=x.shape).T @ ones
    spread = squares - rows * mean**2
    varies = spread > 1e-12 * squares
    factor = np.zeros_like(mean)
    factor[varies] = np.sqrt((rows - 1) / spread[varies])
    return mean, factor


def implicitly_standardized(x: Csr) -> LinearOperator:
    """X centred and scaled. Both fold into the vectors, so a product reads the stored entries once."""
    mean, factor = standardization(x)
    transposed = x.T

    def times(v: Array) -> Array:
        scaled = factor[:, None] * v.reshape(x.shape[1], -1)
        return np.asarray(x @ scaled - mean @ scaled)

    def transposed_times(u: Array) -> Array:
        columns = u.reshape(x.shape[0], -1)
        return np.asarray(factor[:, None] * (transposed @ columns - np.outer(mean, columns.sum(axis=0))))

    return LinearOperator(x.shape, times, transposed_times, times, np.float64, transposed_times)


def dense(x: Csr) -> Array:
    """X centred and scaled, without its constant columns."""
    mean, factor = standardization(x)
    kept = np.flatnonzero(factor)
    table = x[:, kept].toarray()
    table -= mean[kept]
    table *= factor[kept]
    return np.asarray(table)


def pca(views: list[Csr], components: int, _rho: float, tolerance: float) -> Result:
    """The squared singular values by ARPACK, the largest first. Joining the views is not timed."""
    x = sparse.hstack(views, format="csr")

    def work() -> Array:
        _, values, _ = svds(implicitly_standardized(x), k=components, tol=tolerance, random_state=0)
        return np.asarray(np.sort(values)[::-1] ** 2)

    return timed(work)


def ridge_cca(views: list[Csr], components: int, rho: float) -> Result:
    """cca-zoo's ridge CCA, with the shrinkage at which it is CoCA. It takes only dense tables."""
    from cca_zoo.linear import RidgeCCA

    shrinkage = 1 / (1 + 2 * rho * (views[0].shape[0] - 1))

    def work() -> Array:
        RidgeCCA(n_components=components, shrinkage=shrinkage).fit([dense(x) for x in views])
        return np.empty(0)

    return timed(work)


def pycoca(views: list[Csr], components: int, rho: float) -> Result:
    """Our own package's eigenvalues."""
    from pycoca import CoCA

    return timed(lambda: CoCA(components, rho=rho).fit(views).eigenvalues_)


def mofa(views: list[Csr], components: int, _rho: float) -> Result:
    """MOFA's Gaussian factors, by its fastest rule for stopping. It takes only dense tables."""
    from mofapy2.run.entry_point import entry_point

    def work() -> Array:
        model = entry_point()
        model.set_data_matrix([[dense(x)] for x in views], likelihoods=["gaussian"] * len(views))
        model.set_model_options(factors=components)
        model.set_train_options(convergence_mode="fast", seed=1, quiet=True)
        model.build()
        model.run()
        return np.empty(0)

    return timed(work)


PEERS: dict[str, Callable[[list[Csr], int, float], Result]] = {
    "svds": partial(pca, tolerance=1e-6),
    # svds squares its tolerance, so this one stops on a residual of 1e-6 in the eigenproblem, as we do.
    "svds-loose": partial(pca, tolerance=1e-3),
    "pycoca": pycoca,
    "cca-zoo": ridge_cca,
    "mofapy2": mofa,
}


def run(folder: Path, peer: str, components: int, rho: float) -> None:
    """Runs a peer in half of the machine's memory, and prints what it gives."""
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") // 2
    resource.setrlimit(resource.RLIMIT_AS, (memory, memory))
    try:
        with contextlib.redirect_stdout(sys.stderr):
            seconds, answer = PEERS[peer]([read(folder, 0), read(folder, 1)], components, rho)
        print(seconds, *answer.tolist(), sep="\n")
    except MemoryError:
        print("nan")


def main() -> None:
    """Exports a file, or runs a peer in a process that can be stopped."""
    folder, job, *arguments = sys.argv[1:]
    if job == "export":
        export(Path(folder), *arguments)
        return
    components, rho, seconds = arguments
    peer = multiprocessing.Process(target=run, args=(Path(folder), job, int(components), float(rho)))
    peer.start()
    peer.join(float(seconds))
    if peer.is_alive():
        peer.kill()
        print("inf")
    else:
        sys.exit(peer.exitcode)


if __name__ == "__main__":
    main()
