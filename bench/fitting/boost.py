"""Grows boosted trees over named features. It needs LightGBM, so it is run in an environment of its own.

It reads rows of features, label, weight and fold as JSON, and writes the trees of all rows and of all but each fold.
"""

import json
import sys
from typing import Any

import lightgbm
import numpy

ROUNDS = 400
SETTINGS = {
    "objective": "binary",
    "num_leaves": 32,
    "learning_rate": 0.04,
    "min_data_in_leaf": 40,
    "lambda_l2": 20,
    "feature_fraction_bynode": 0.1,
    "deterministic": True,
    "force_col_wise": True,
    "seed": 0,
    "verbose": -1,
}


def tree_of(node: dict[str, Any], names: list[str]) -> object:
    """A leaf in thousandths of a log-odds, or a feature with the trees for its presence and its absence."""
    if "leaf_value" in node:
        return round(1000 * node["leaf_value"])
    return [names[node["split_feature"]], tree_of(node["right_child"], names), tree_of(node["left_child"], names)]


def main() -> None:
    features, *columns = zip(*json.load(sys.stdin), strict=True)
    labels, weights, folds = map(numpy.array, columns)
    names = sorted({name for row in features for name in row})
    places = {name: index for index, name in enumerate(names)}
    table = numpy.zeros((len(features), len(names)), numpy.float32)
    for index, row in enumerate(features):
        table[index, [places[name] for name in row]] = 1
    forests = []
    for left_out in [-1, *sorted(set(folds))]:
        kept = folds != left_out
        model = lightgbm.train(SETTINGS, lightgbm.Dataset(table[kept], labels[kept], weight=weights[kept]), ROUNDS)
        forests.append([tree_of(each["tree_structure"], names) for each in model.dump_model()["tree_info"]])
    json.dump(forests, sys.stdout)


if __name__ == "__main__":
    main()
