"""CoCA as a tool for AnnData and MuData, in the manner of scanpy and muon."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from . import _samples, _tables, _views
from ._estimators import CoCA, CoCACV
from ._messages import some_of
from ._options import NO_RHO
from ._types import Array, Data, Record, Table

__all__ = ["coca"]


def coca(
    data: Data,
    n_components: int | str | None = None,
    *,
    rho: float | str = NO_RHO,
    views: Sequence[str] | None = None,
    use_var: str | None = None,
    layer: str | Mapping[str, str | None] | None = None,
    outcome: str | None = None,
    groups: str | None = None,
    key_added: str = "coca",
    copy: bool = False,
    **parameters: Any,  # noqa: ANN401
) -> Data:
    """Fits CoCA, and stores the result in `data`.

    It writes `obsm["X_coca"]`, the views' summed scores, for `scanpy.pp.neighbors(data, use_rep="X_coca")`;
    `obsm["X_coca_<view>"]`, each view's own; `varm["coca_loadings"]`; and `uns["coca"]`.

    Parameters
    ----------
    data
        A MuData whose modalities have the same cells unless `union=True`, or an AnnData.
    n_components, rho, parameters
        As for `CoCA`. With rho="cv" they are as for `CoCACV`, which chooses it.
    views
        The modalities of a MuData, by default all. For an AnnData: "X", layers and entries of `obsm`, by default X and
        the one entry of `obsm` whose name does not start with "X_".
    use_var
        A column of `var`, such as "highly_variable", that says which features to use. A view without it uses all.
    layer
        The layer to use in place of X, in each modality that has it, or by modality.
    outcome, groups
        Columns of `obs`, for `supervise=True` and for `fit`'s groups.
    key_added
        The word in the keys.
    copy
        Whether to leave `data` as it is, and return a copy. Otherwise the result is None.
    """
    if isinstance(views, str):
        raise TypeError(f"views must be a list of two or more names, but is {views!r}")
    sources = _modalities(data, views, layer) if hasattr(data, "mod") else _parts(data, views, layer)
    masks = {name: _mask(owner, use_var) for name, (owner, _) in sources.items()}
    if use_var is not None and all(mask is None for mask in masks.values()):
        raise ValueError(f"no view has the column {use_var} in its var")
    X = {
        name: _table(data, name, *source, masks[name], bool(parameters.get("union")))
        for name, source in sources.items()
    }

    model = CoCACV(n_components, **parameters) if isinstance(rho, str) else CoCA(n_components, rho=rho, **parameters)
    if isinstance(rho, str) and rho != "cv":
        raise ValueError(f'rho must be a number or "cv", but is {rho!r}')
    if outcome is not None and not model._uses_outcome():
        raise ValueError('outcome is used only with supervise=True, or with rho="cv" and criterion="outcome"')

    def column(name: str | None) -> Table:
        cells = _samples.Samples(data.n_obs, data.obs_names, is_in_order=True)
        return name and cells.of(name, _samples.annotation(data, name)).reset_index(drop=True)

    covariates = {name: column(name) for name in model._adjusted()}
    model.fit(X, column(outcome), covariates=covariates, groups=column(groups))
    scored = model._score(X, covariates)

    loadings = dict(zip(X, map(_expanded, model.loadings_, masks.values()), strict=True))
    by_variable = _by_variable(data, loadings, model.n_components_)

    data = data.copy() if copy else data
    data.obsm[f"X_{key_added}"] = np.asarray(scored["joint"])
    for name, scores in zip(X, scored["scores"], strict=True):
        data.obsm[f"X_{key_added}_{name}"] = np.asarray(scores)
    data.varm[f"{key_added}_loadings"] = by_variable
    data.uns[key_added] = _summary(model) | {"loadings": loadings}
    return data if copy else None


Source = tuple[Table, Table]
"""The AnnData whose `var` describes a view's features, if there is one, and the view's matrix."""


def _modalities(
    data: Data, views: Sequence[str] | None, layer: str | Mapping[str, str | None] | None
) -> dict[str, Source]:
    if views is None:
        views = [name for name, own in data.mod.items() if own.X is not None or own.layers]
        _views.warn_of_empty_modalities(data, views)
    names = list(views)
    if absent := [name for name in names if name not in data.mod]:
        raise ValueError(f"the MuData has the modalities {some_of(data.mod)}, and not {some_of(absent)}")
    if not isinstance(layer, Mapping):
        holders = [name for name in names if layer in data.mod[name].layers]
        if layer is not None and not holders:
            raise ValueError(f"no modality has the layer {layer}")
        layer = dict.fromkeys(holders, layer)
    if strays := [name for name in layer if name not in names]:
        raise ValueError(f"layer is given for {some_of(strays)}, which is not among the views")
    return {name: (data.mod[name], _layer(data.mod[name], layer.get(name))) for name in names}


def _parts(data: Data, views: Sequence[str] | None, layer: str | Mapping[str, str | None] | None) -> dict[str, Source]:
    if views is None:
        others = [name for name in data.obsm if not name.startswith("X_")]
        if len(others) != 1:
            raise ValueError(f"views must name X, layers or entries of obsm, which has {some_of(data.obsm) or 'none'}")
        views = ["X", *others]

    if isinstance(layer, Mapping) and (strays := [name for name in layer if name != "X"]):
        raise ValueError(f"in an AnnData only X has layers, but layer is given for {some_of(strays)}")

    def part(name: str) -> Source:
        if name == "X":
            return data, _layer(data, layer.get(name) if isinstance(layer, Mapping) else layer)
        if name in data.obsm:
            return None, data.obsm[name]
        return data, _layer(data, name)

    return {name: part(name) for name in views}


def _layer(owner: Table, name: str | None) -> Table:
    if name is not None and name not in owner.layers:
        raise ValueError(f"there is no layer {name}; the layers are {some_of(owner.layers) or 'none'}")
    if name is None and owner.X is None:
        raise ValueError(f"a view has no X, so layer must name one of its layers: {some_of(owner.layers) or 'none'}")
    return owner.X if name is None else owner.layers[name]


def _mask(owner: Table, use_var: str | None) -> Array | None:
    if owner is None or use_var is None or use_var not in owner.var.columns:
        return None
    mask = np.asarray(owner.var[use_var])
    if mask.dtype != bool:
        raise TypeError(f"var[{use_var!r}] must hold only True and False")
    return mask


def _table(data: Data, name: str, owner: Table, matrix: Table, mask: Array | None, union: bool) -> Table:
    """The view's chosen features, with its cells in the order of `data`."""
    view = _tables.read(name, matrix)
    if owner is not None:
        view = replace(view, features=np.asarray(owner.var_names, dtype=object))
    if mask is not None:
        view = view.columns(np.flatnonzero(mask))
    if owner is not None and not owner.obs_names.equals(data.obs_names):
        if not owner.obs_names.is_unique:
            raise ValueError(f"{name} repeats some of the cells; call its obs_names_make_unique()")
        rows = owner.obs_names.get_indexer(data.obs_names)
        if (rows < 0).any() and not union:
            raise ValueError(
                f"{name} lacks some of the cells; muon.pp.intersect_obs keeps the common ones, and union=True all"
            )
        view = replace(view, matrix=_samples.rows_or_gaps(name, view.matrix, rows))
    return replace(view, samples=None)


def _expanded(loadings: Array, mask: Array | None) -> Array:
    """With zeros for the features that were not used."""
    if mask is None:
        return loadings
    expanded = np.zeros((len(mask), loadings.shape[1]), loadings.dtype)
    expanded[mask] = loadings
    return expanded


def _by_variable(data: Data, loadings: dict[str, Array], components: int) -> Array:
    """A row for each of `data.var_names`."""
    rows = np.zeros((data.n_vars, components))
    if not hasattr(data, "mod"):
        return next((own for name, own in loadings.items() if name == "X" or name not in data.obsm), rows)
    for name, own in loadings.items():
        rows[_variable_rows(data, name)] = own
    return rows


def _variable_rows(data: Data, name: str) -> Array:
    """Where `data.var_names` has each variable of a modality, which may have changed since `data.update()`."""
    own = data.mod[name].var_names
    # The map has the modality's row for each variable, counted from 1, or 0 if the variable is another's.
    places = np.asarray(data.varmap[name]).reshape(-1) if name in data.varmap else np.zeros(0)
    rows = np.flatnonzero(places)
    rows = rows[np.argsort(places[rows])]
    known = data.var_names[rows]
    if known.equals(own):
        return rows
    if not (known.is_unique and own.is_unique and own.isin(known).all()):
        raise ValueError(f"the variables of {name} have changed since the MuData was made; call its update() first")
    return np.asarray(rows[known.get_indexer(own)])


def _summary(model: CoCA | CoCACV) -> Record:
    return {
        "params": {"n_components": model.n_components_, **model._setting},
        "views": model.view_names_,
        "correlation": model.correlations_,
        "variance_ratio": model.explained_variance_ratio_,
        "view_variance_ratio": model.view_variance_ratio_,
        "converged": model.converged_,
        **({"held_out": model.held_out_} if model.held_out_ else {}),
    }
