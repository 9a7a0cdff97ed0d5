"""A query with numbers on a sheet of 53,940 diamonds."""

import csv
import gzip
import json
import random

import data
from timing import Result, cold, in_child, median_seconds, milliseconds, require, side_by_side, timed

import elasp

_QUERY = "cut some Ideal and color some D and carat >= {carat} and price <= {price}"


def _diamonds():
    return data.reference("data/diamonds.csv.gz")


def _exact(carat, price):
    """Read without elasp."""
    with gzip.open(_diamonds(), "rt") as lines:
        return {
            f"diamonds_{number}"
            for number, row in enumerate(csv.DictReader(lines), 1)
            if (row["cut"], row["color"]) == ("Ideal", "D")
            and float(row["carat"]) >= carat
            and int(row["price"]) <= price
        }


def time_searches():
    kb, rng = elasp.load(_diamonds()), random.Random(0)
    found = kb.relax(_QUERY.format(carat=0.9, price=4000), threshold=1)
    require({each.id for each in found} == _exact(0.9, 4000) != set(), "the exact diamonds")
    queries = [_QUERY.format(carat=rng.randint(5, 20) / 10, price=rng.randrange(1000, 6000)) for _ in range(60)]
    return [
        median_seconds(lambda query, each=each: list(kb.relax(query, measure=each)), queries)
        for each in ("elastiq", "coverage")
    ]


def time_whole(rows):
    from elasp.similarity.fixpoint import compilation

    with gzip.open(_diamonds(), "rt") as stream:
        header, *lines = stream
    path = data.made(
        f"diamonds{rows}.csv", lambda path: path.write_text(header + "".join(random.Random(0).sample(lines, rows)))
    )
    compilation.compiled((False, True))
    return timed(lambda: elasp.load(path, cache=False).relax(_QUERY.format(carat=1, price=3000)))[0]


def diamonds():
    query = _QUERY.format(carat=1, price=3000)
    (first,) = side_by_side(lambda: cold("relax", _diamonds(), "-q", query, "--explain", "--format", "json"))
    answers = json.loads(first.output)["answers"]
    require(len(answers) == 10 and {each["id"] for each in answers if each["exact"]} == _exact(1, 3000), "the diamonds")
    yield Result(
        "53,940 diamonds, first run", str(first), "", "15 s, 1 GB", first.seconds <= 15 and first.megabytes <= 1024
    )
    default, coverage = in_child(time_searches).output
    yield Result("The same, warm, with other bounds each time", milliseconds(default), "", "50 ms", default <= 0.05)
    yield Result("The same with `coverage`", milliseconds(coverage))

    def whole(rows):
        done = in_child(time_whole, rows)
        return done._replace(seconds=done.output)

    small, large = side_by_side(lambda: whole(5394), lambda: whole(53_940))
    growth = large.seconds / small.seconds
    yield Result("Ten times the rows, to 53,940", f"{growth:.1f}x time ({large})", "", "12x", growth <= 12)
