"""Runs one peer on a problem that the `ratios` program has written, and prints its time and answer.

Usage: peers.py FOLDER PEER ROWS FIRST_WIDTH PARAMETER...

FOLDER/x holds both views side by side as column-major doubles, unscaled. The output is the seconds
and then the answer's numbers, one to a line.
"""

import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any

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
    """The least time of three runs, fewer if they are slow, and of as many as fit in a second."""
    times: list[float] = []
    while sum(times) < (2 if len(times) < 3 else 1):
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


def pca(problem: Problem) -> Result:
    """The first principal direction by scikit-learn, with the standardising.

    On wide data its default, the randomised solver, is too inaccurate to compare.
    """
    from sklearn.decomposition import PCA

    solver = "arpack" if problem.x.shape[0] < problem.x.shape[1] else "auto"
    return timed(lambda: PCA(1, svd_solver=solver, random_state=0).fit(problem.standardized()).components_[0])


def ridge_cca(problem: Problem) -> Result:
    """cca-zoo's ridge CCA, with the shrinkage at which it is CoCA: its metric is then I + 2ρXᵀX."""
    from cca_zoo.linear import RidgeCCA

    (rho,) = problem.parameters
    shrinkage = 1 / (1 + 2 * rho * (problem.x.shape[0] - 1))

    def work() -> Array:
        views = np.split(problem.standardized(), [problem.first], axis=1)
        return np.concatenate(RidgeCCA(n_components=1, shrinkage=shrinkage).fit(views).weights_).ravel()

    return timed(work)


def cca(problem: Problem) -> Result:
    """scikit-learn's first canonical correlation."""
    from sklearn.cross_decomposition import CCA

    views = np.split(problem.x, [problem.first], axis=1)
    seconds, scores = timed(lambda: np.hstack(CCA(1).fit_transform(*views)))
    return seconds, np.asarray(np.corrcoef(scores.T))[0, 1:]


def pycoca(problem: Problem, form: Callable[[Array], object]) -> Result:
    """Our own package's loadings, from views in some form."""
    from pycoca import CoCA

    rho, penalty = problem.parameters
    views = [form(x) for x in np.split(problem.x, [problem.first], axis=1)]
    seconds, loadings = timed(lambda: CoCA(rho=rho, lam=penalty).fit(views).loadings_)
    return seconds, np.concatenate(loadings).ravel()


def frame(x: Array) -> object:
    """A data frame with names for its samples and features."""
    rows, columns = ([f"n{k}" for k in range(count)] for count in x.shape)
    return import_module("pandas").DataFrame(x, rows, columns, copy=False)


def lasso(problem: Problem, estimator: Any) -> Result:  # noqa: ANN401 - the peers share no typed base
    """One Lasso on the stacked design, at the loosest tolerance within 1e-8 of the known objective."""
    from scipy import sparse

    rho, penalty, optimum = problem.parameters
    y, target = problem.standardized() * problem.signs(), np.fromfile(problem.folder / "c")
    design = sparse.vstack([sparse.eye(y.shape[1]), np.sqrt(rho) * y], format="csc")
    response = np.concatenate([target, np.zeros(y.shape[0])])

    def solve(tolerance: float) -> Array:
        alpha = penalty / (2 * design.shape[0])
        model = estimator(alpha=alpha, fit_intercept=False, tol=tolerance, max_iter=200, max_epochs=200_000)
        return np.asarray(model.fit(design, response).coef_)

    solve(1e-2)  # Compiles skglm.
    for tolerance in np.logspace(-4, -12, 9):
        seconds, v = timed(partial(solve, tolerance))
        objective = v @ (v - 2 * target) + rho * np.sum((y @ v) ** 2) + penalty * np.abs(v).sum()
        if objective - optimum <= 1e-8 * abs(optimum) or seconds > 20:
            break
    return seconds, np.array([objective])


PEERS: dict[str, Callable[[Problem], Result]] = {
    "scs": scs,
    "pca": pca,
    "ridge-cca": ridge_cca,
    "cca": cca,
    "pycoca": partial(pycoca, form=np.asfortranarray),
    "pycoca-rows": partial(pycoca, form=np.ascontiguousarray),
    "pycoca-frames": partial(pycoca, form=frame),
    "celer": lambda problem: lasso(problem, import_module("celer").Lasso),
    "skglm": lambda problem: lasso(problem, import_module("skglm").Lasso),
}


def main() -> None:
    """Reads the problem, and runs the peer."""
    folder, peer, rows, first, *parameters = sys.argv[1:]
    x = np.fromfile(Path(folder) / "x").reshape((int(rows), -1), order="F")
    seconds, answer = PEERS[peer](Problem(Path(folder), x, int(first), [float(p) for p in parameters]))
    print(seconds, *answer.tolist(), sep="\n")


if __name__ == "__main__":
    main()
