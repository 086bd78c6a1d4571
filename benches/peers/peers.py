"""Runs one peer on a problem that the `ratios` program has written, and prints its time and answer.

Usage: peers.py FOLDER PEER ROWS FIRST_WIDTH PARAMETER...

FOLDER/x holds both views side by side as column-major doubles, unscaled. The output is the seconds
and then the answer's numbers, one to a line.
"""

import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Result = tuple[float, Array]


@dataclass
class Problem:
    """Two views, and the peer's parameters."""

    folder: Path
    x: Array
    first: int
    parameters: list[float]

    def standardized(self) -> Array:
        """X."""
        return np.asarray((self.x - self.x.mean(axis=0)) / self.x.std(axis=0, ddof=1))

    def signs(self) -> Array:
        """The diagonal of D."""
        return np.where(np.arange(self.x.shape[1]) < self.first, 1.0, -1.0)


def timed(work: Callable[[], Array]) -> Result:
    """The least time of up to three runs, fewer if they are slow."""
    times: list[float] = []
    while len(times) < 3 and sum(times) < 2:
        start = time.perf_counter()
        answer = work()
        times.append(time.perf_counter() - start)
    return min(times), answer


def scs(problem: Problem) -> Result:
    """The SDP's optimum, at the loosest tolerance that comes within 1e-5 of the known value.

    The problem is scaled as CoCA scales it, and only the solver's own time is counted.
    """
    import cvxpy as cp

    rho, k_squared, optimum = problem.parameters
    x, signs = problem.standardized(), problem.signs()
    unit = x.shape[0] - 1
    sigma = x.T @ x / unit
    m = sigma @ sigma - rho / unit * sigma * np.outer(signs, signs)
    v = cp.Variable(sigma.shape, PSD=True)
    constraints = [cp.sum(cp.multiply(sigma, v)) == 1, cp.sum(cp.abs(v)) <= k_squared * unit]
    sdp = cp.Problem(cp.Maximize(cp.sum(cp.multiply(m, v))), constraints)
    for eps in (1e-4, 1e-5, 1e-6, 1e-7):
        value = unit * sdp.solve(solver=cp.SCS, eps=eps, warm_start=False)
        if abs(value / optimum - 1) <= 1e-5:
            break
    return sdp.solver_stats.solve_time or 0.0, np.array([value])


PEERS: dict[str, Callable[[Problem], Result]] = {
    "scs": scs,
}


def main() -> None:
    """Reads the problem, and runs the peer."""
    folder, peer, rows, first, *parameters = sys.argv[1:]
    x = np.fromfile(Path(folder) / "x").reshape((int(rows), -1), order="F")
    seconds, answer = PEERS[peer](Problem(Path(folder), x, int(first), [float(p) for p in parameters]))
    print(seconds, *answer.tolist(), sep="\n")


if __name__ == "__main__":
    main()
