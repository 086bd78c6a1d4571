"""From an estimator's parameters to the plain options of the extension."""

import os
import sys
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from numbers import Integral, Real

import joblib
import numpy as np
from sklearn.utils import check_random_state

from ._messages import some_of
from ._types import Record

NO_RHO = float("0")
"""The default of `rho`. It is 0, but another object than any 0 that a user gives."""


def whole(name: str, value: object, least: int = 1) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise TypeError(f"{name} must be a whole number, but is {value!r}")
    if not least <= int(value) < 2**63:
        raise ValueError(f"{name} must be at least {least} and below 2**63, but is {value}")
    return int(value)


def number(name: str, value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, Real):
        raise TypeError(f"{name} must be a number, but is {value!r}")
    return float(value)


def flag(name: str, value: object) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise TypeError(f"{name} must be True or False, but is {value!r}")
    return bool(value)


def listed(values: object) -> list[object]:
    """No value, one, or several, as a list."""
    if isinstance(values, np.ndarray):
        return list(values.reshape(-1))
    if isinstance(values, Sequence) and not isinstance(values, str):
        return list(values)
    return [] if values is None else [values]


def numbers(name: str, values: object) -> list[float]:
    return [number(name, value) for value in listed(values)]


def by_view(name: str, values: object, views: Sequence[str]) -> list[object]:
    """One value for all views, or one for each: in their order, or by their names."""
    if not isinstance(values, Mapping):
        return listed(values)
    if set(values) != set(views):
        raise ValueError(f"{name} must be given for each of {some_of(views)}, but is given for {some_of(values)}")
    return [values[view] for view in views]


def _optional_text(value: object) -> str | None:
    return None if value is None else str(value)


def shared(parameters: Record, views: Sequence[str]) -> Record:
    """The options that both estimators have, at a setting that is still to be filled in."""
    components = parameters["n_components"]
    if components is not None and components != "auto":
        components = whole("n_components", components)
    normalize = parameters["normalize"]
    if isinstance(normalize, Mapping):
        normalize = dict.fromkeys(views) | dict(normalize)
    screen, max_iter, tol = parameters["screen"], parameters["max_iter"], parameters["tol"]
    return {
        "components": _optional_text(components),
        **{name: flag(name, parameters[name]) for name in ("supervise", "center", "scale", "balance")},
        **{name: str(parameters[name]) for name in ("formulation", "route", "solver", "backend")},
        "normalize": [str(how or "none") for how in by_view("normalize", normalize, views)],
        "screen": None if screen is None else whole("screen", screen),
        "max_iterations": None if max_iter is None else whole("max_iter", max_iter),
        "tolerance": None if tol is None else number("tol", tol),
        "outcome_type": _optional_text(parameters["outcome_type"]),
        "seed": _seed(parameters["random_state"]),
        "keep": [whole("keep", count) for count in by_view("keep", parameters["keep"], views)],
        "rhos": [],
        "lambdas": [],
        "try_keep": [],
        "bounds": [],
        "search": None,
    }


def setting(described: Record) -> Record:
    """A setting of the library, as parameters."""
    return {"lam" if name == "lambda" else name: value for name, value in described.items()}


def _seed(random_state: object) -> int:
    if isinstance(random_state, Integral):
        return whole("random_state", random_state, least=0)
    return int(check_random_state(random_state).randint(2**31 - 1))


@cache
def _cores() -> int:
    return int(joblib.cpu_count())


def _threads(n_jobs: object) -> int:
    if n_jobs is None:
        # joblib sets the second in its workers, so that together they do not ask for more threads than there are cores.
        limits = [os.environ.get(name, "") for name in ("RAYON_NUM_THREADS", "OMP_NUM_THREADS")]
        n_jobs = next((int(limit) for limit in limits if limit.isdigit() and int(limit) > 0), -1)
    count = whole("n_jobs", n_jobs, least=-(2**31))
    if count == 0:
        raise ValueError("n_jobs must not be 0")
    return count if count > 0 else max(1, _cores() + 1 + count)


def _show(steps: str, done: int, total: int) -> None:
    print(f"\rCoCA: {done}/{total} {steps}", end="\n" if done == total else "", file=sys.stderr, flush=True)


def runner(n_jobs: object, verbose: bool | int | Callable[[str, int, int], object] = False) -> Record:
    progress = verbose if callable(verbose) else _show if verbose else None
    return {"threads": _threads(n_jobs), "progress": progress, "compute": None}
