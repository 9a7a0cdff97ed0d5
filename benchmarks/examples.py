"""How well a search by examples finds the other rows of their group, beside Gower's distance."""

import data
import numpy as np
import pandas as pd
from timing import Result, median_seconds, milliseconds, require

import elasp

DRAWS = 100
EXAMPLES = 3


def _tables():
    """Each with its rows' groups, and without the columns that give them away."""
    cars = pd.read_csv(data.reference("data/mpg.csv"))
    yield "mpg", cars.drop(columns=["class", "model"]), cars["class"]
    stones = pd.read_csv(data.reference("data/diamonds.csv.gz"))
    stones = stones.iloc[np.random.default_rng(0).choice(len(stones), 3000, replace=False)]
    yield "diamonds", stones.drop(columns="price"), pd.qcut(stones["price"], 5, labels=False)
    for name, file in (("wine", "wine_data.csv"), ("breast cancer", "breast_cancer.csv")):
        rows = pd.read_csv(data.released(file), skiprows=1, header=None).add_prefix("feature_")
        yield name, rows.iloc[:, :-1], rows.iloc[:, -1]


def _gower(table):
    """A function from some rows to every row's mean similarity with them."""
    numbers, words = table.select_dtypes("number").to_numpy(float), table.select_dtypes(exclude="number").to_numpy()
    numbers = numbers / np.ptp(numbers, axis=0)

    def similarity(rows):
        distances = [np.abs(numbers - numbers[row]).sum(axis=1) + (words != words[row]).sum(axis=1) for row in rows]
        return 1 - np.mean(distances, axis=0) / table.shape[1]

    return similarity


def _average_precision(scores, is_wanted):
    """Rows that tie all have the precision of the last of them."""
    everyone, wanted = np.sort(-scores), np.sort(-scores[is_wanted])
    return np.mean(np.searchsorted(wanted, wanted, "right") / np.searchsorted(everyone, wanted, "right"))


def _scores(kb, size, **examples):
    named = {key: [f"row{row}" for row in rows] for key, rows in examples.items()}
    scores = np.zeros(size)
    for answer in kb.relax(**named, top=size):
        scores[int(answer.id.removeprefix("row"))] = answer.score
    return scores


def _precisions(name, table, groups):
    """The means for one row and for examples, each by elasp and then by Gower."""
    size, gower, rng, found = len(table), _gower(table), np.random.default_rng(0), []
    named = table.set_axis([f"row{row}" for row in range(size)]).rename_axis("id")
    kb = elasp.load(data.made(f"examples-{name.replace(' ', '-')}.csv", named.to_csv))
    for _ in range(DRAWS):
        is_wanted = groups == rng.choice(np.unique(groups))
        liked, unliked = (rng.choice(np.flatnonzero(each), EXAMPLES, replace=False) for each in (is_wanted, ~is_wanted))
        rest = np.setdiff1d(np.arange(size), [*liked, *unliked])
        rankings = (
            _scores(kb, size, like=liked[:1]),
            gower(liked[:1]),
            _scores(kb, size, like=liked, unlike=unliked),
            gower(liked) - gower(unliked),
        )
        found.append([_average_precision(each[rest], is_wanted[rest]) for each in rankings])
    return np.mean(found, axis=0)


def _results(name, precisions, target=None):
    one, one_by_gower, several, several_by_gower = precisions
    yield Result(f"Average precision of one row: {name}", f"{one:.3f}", f"Gower: {one_by_gower:.3f}")
    verdict = (f"at least {target}", bool(several >= target)) if target else ()
    yield Result(f"The same of examples: {name}", f"{several:.3f}", f"Gower: {several_by_gower:.3f}", *verdict)


def precision():
    found = []
    for name, table, groups in _tables():
        found.append(_precisions(name, table, groups.to_numpy()))
        yield from _results(name, found[-1])
    yield from _results("mean", np.mean(found, axis=0), 0.73)


def warm():
    path = data.reference("data/diamonds.csv.gz")
    kb, size, rng = elasp.load(path), len(pd.read_csv(path)), np.random.default_rng(0)
    draws = [[f"diamonds_{row + 1}" for row in rng.choice(size, 2 * EXAMPLES, replace=False)] for _ in range(20)]

    def search(rows):
        return kb.relax(like=rows[:EXAMPLES], unlike=rows[EXAMPLES:], top=10)

    for answers in map(search, draws):
        require([each.id for each in kb.relax(answers.query)] == [each.id for each in answers], "the shown query")
    median = median_seconds(search, draws)
    yield Result(f"Top-10 of {size:,} diamonds by examples, warm", milliseconds(median), "", "100 ms", median < 0.1)
