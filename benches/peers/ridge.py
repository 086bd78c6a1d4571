"""Prints the mean test AUROC of ridge logistic regression on all features, tuned inside each training part.

Usage: ridge.py VIEW.csv... with the JSON list [labels, groups, test rows of each split] on standard input.
"""

import json
import sys

import numpy as np
from numpy.typing import NDArray
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import roc_auc_score
from sklearn.model_selection import GridSearchCV, StratifiedGroupKFold
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler


def auroc(x: NDArray[np.float64], y: NDArray[np.int64], groups: NDArray[np.int64], test: list[int]) -> float:
    """Hand and Till's AUROC on the rows `test`, of the model that five folds of the other rows choose."""
    train = np.setdiff1d(np.arange(len(y)), test)
    search = GridSearchCV(
        make_pipeline(StandardScaler(), LogisticRegression(max_iter=1000)),
        {"logisticregression__C": np.logspace(-4, 1, 6)},
        scoring="roc_auc_ovo",
        cv=StratifiedGroupKFold(5, shuffle=True, random_state=0),
    )
    probabilities = search.fit(x[train], y[train], groups=groups[train]).predict_proba(x[test])
    scores = probabilities[:, 1] if probabilities.shape[1] == 2 else probabilities
    return float(roc_auc_score(y[test], scores, multi_class="ovo"))


if __name__ == "__main__":
    features = np.hstack([np.genfromtxt(path, delimiter=",", skip_header=1)[:, 1:] for path in sys.argv[1:]])
    labels, subjects, splits = json.load(sys.stdin)
    print(np.mean([auroc(features, np.array(labels), np.array(subjects), test) for test in splits]))
