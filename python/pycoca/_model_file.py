"""What the packages add to a model file: whether its features' names are real, and the units of its covariates."""

import json
from collections.abc import Mapping, Sequence

import numpy as np

from ._tables import are_numbered
from ._types import Array, Record
from ._views import Layout, default_names


def _origin(features: Array | None, layout: Layout) -> str:
    if features is None or are_numbered(features):
        return "numbered" if features is not None and features[0] == 0 else "none"
    return "unknown" if layout.may_be_unnamed else "given"


def with_additions(text: str, layout: Layout, covariates: Sequence[str], units: Mapping[str, str]) -> str:
    """The library's file, with two more fields at its end."""
    additions = {
        "feature_names": [_origin(features, layout) for features in layout.features],
        "covariate_units": [units.get(name, "unknown") for name in covariates],
    }
    return f"{text.rstrip().removesuffix('}')},{json.dumps(additions).removeprefix('{')}"


def _words(file: Record, field: str, count: int) -> list[str]:
    words = file.get(field, ["unknown"] * count)
    if not isinstance(words, list) or len(words) != count or not all(isinstance(word, str) for word in words):
        raise ValueError(f"the model file is damaged: {field} must have {count} words")
    return words


def _features(names: list[str] | None, origin: str, width: int) -> Array | None:
    if origin == "numbered":
        return np.arange(width)
    return None if names is None or origin == "none" else np.array(names, dtype=object)


def read(text: str, described: Record) -> tuple[Layout, dict[str, str]]:
    """The views of a file that the library has `described`, and the units of those covariates whose unit is known."""
    file = json.loads(text)
    widths = [len(loadings) for loadings in described["loadings"]]
    views = described["names"] or [{"name": name, "features": None} for name in default_names(len(widths))]
    origins = _words(file, "feature_names", len(widths))
    features = list(map(_features, (view["features"] for view in views), origins, widths))
    layout = Layout([view["name"] for view in views], widths, features, may_be_unnamed="unknown" in origins)
    covariates = described["covariates"]
    units = zip(covariates, _words(file, "covariate_units", len(covariates)), strict=True)
    return layout, {name: unit for name, unit in units if unit != "unknown"}
