"""336,776 flights with their planes, airports and airlines, beside DuckDB: a query over two links and three numbers."""

import json
import random
import statistics
import sys

import data
from peers import duck
from timing import REPEATS, Result, cold, in_child, median_seconds, milliseconds, require, run, side_by_side, timed

import elasp

_QUERY = (
    "dep_delay <= {delay} and distance >= {distance} and tailnum some (seats >= {seats}) "
    "and dest some (tzone some 'America/Denver')"
)
_FIRST = {"delay": -10, "distance": 1900, "seats": 190}
_BACKWARD = "inverse tailnum some (dep_delay >= {delay} and distance >= {distance})"
_AXIOMS = """
Late EquivalentTo arr_delay > 15
VeryLate EquivalentTo arr_delay > 120
LongHaul EquivalentTo distance >= 2000
Early EquivalentTo sched_dep_time < 700
Widebody EquivalentTo seats >= 250
Ageing EquivalentTo year < 1995
Mountain EquivalentTo alt >= 5000
BOEING SubClassOf AmericanMaker
tailnum some Widebody and LongHaul SubClassOf Premium
dest some Mountain SubClassOf MountainFlight
carrier Domain Flight
dest Range Airport
"""


def _bounds(count):
    rng = random.Random(0)
    return [
        {"delay": rng.randint(-15, 30), "distance": rng.randrange(500, 2500), "seats": rng.randrange(100, 330)}
        for _ in range(count)
    ]


def _tenfold():
    def make(folder):
        folder.mkdir(exist_ok=True)
        header, _, rows = data.flights()[0].read_bytes().partition(b"\n")
        (folder / "flights.csv").write_bytes(header + b"\n" + rows * 10)

    return [data.made("tenfold", make) / "flights.csv", *data.flights()[1:]]


def _parquet_files():
    def make(folder):
        import duckdb

        folder.mkdir(exist_ok=True)
        for path in data.flights():
            duckdb.read_csv(str(path), na_values="NA").write_parquet(str(folder / f"{path.stem}.parquet"))

    return [data.made("parquet", make) / f"{path.stem}.parquet" for path in data.flights()]


def time_load(form):
    """The frames are at hand already, as in a notebook."""
    inputs, load = data.flights() if form == "CSV" else _parquet_files(), elasp.load
    if form == "frames":
        import pandas

        inputs = [{path.stem: pandas.read_parquet(path) for path in inputs}]
    seconds, kb = timed(load, *inputs, cache=False)
    return seconds, {each.id for each in kb.instances(_QUERY.format(**_FIRST | {"distance": 1000}), table="flights")}


def _loads():
    rounds = [{form: in_child(time_load, form).output for form in ("CSV", "Parquet", "frames")} for _ in range(REPEATS)]
    seconds = {form: statistics.median(each[form][0] for each in rounds) for form in rounds[0]}
    for form in ("Parquet", "frames"):
        require(rounds[0][form][1] == rounds[0]["CSV"][1] != set(), f"the flights from {form}")
        ratio = seconds[form] / seconds["CSV"]
        measured, beside = f"{seconds[form]:.2f} s: {ratio:.1f}x", f"CSV: {seconds['CSV']:.2f} s"
        yield Result(f"Loading the flights from {form}", measured, beside, "1x", ratio <= 1)


def time_searches():
    kb, database = elasp.load(*data.flights()), duck.load(data.flights())
    for bounds in _bounds(3):
        found = kb.instances(_QUERY.format(**bounds), table="flights")
        require({each.id for each in found} == duck.exact(database, **bounds), "the exact flights")
        found = kb.relax(_BACKWARD.format(**bounds), threshold=1, measure="coverage")
        require({each.id for each in found} == duck.planes_that_flew(database, **bounds), "the planes")

    def search(query, measure, table="flights"):
        return lambda bounds: list(kb.relax(query.format(**bounds), measure=measure, table=table))

    searches = [lambda bounds: duck.best(database, **bounds), search(_QUERY, "coverage"), search(_QUERY, "elastiq")]
    searches += [search(_BACKWARD, measure, "planes") for measure in ("coverage", "elastiq")]
    # They take turns, so that a change in the machine's speed touches them all.
    rounds = [[median_seconds(each, _bounds(50)[start::5]) for each in searches] for start in range(5)]
    return list(map(statistics.median, zip(*rounds, strict=True)))


def _first(files, *more):
    return cold("relax", *files, *more, "--from", "flights", "-q", _QUERY.format(**_FIRST), "--format", "json")


def flights():
    files, axioms = data.flights(), data.made("flights.el", lambda path: path.write_text(_AXIOMS))
    peer, plain, reasoned = side_by_side(
        lambda: run([sys.executable, duck.__file__, json.dumps(_FIRST), *files]),
        lambda: _first(files),
        lambda: _first(files, axioms),
    )
    exact = duck.exact(duck.load(files), **_FIRST)
    for work, first in (("336,776 flights, first answer", plain), ("The same with twelve axioms", reasoned)):
        found = {each["id"] for each in json.loads(first.output)["answers"] if each["exact"]}
        require(found <= exact and len(found) == min(10, len(exact)), "the flights")
        ratio = first.seconds / peer.seconds
        is_met = ratio <= 3 and first.megabytes <= 500
        yield Result(work, f"{first}: {ratio:.1f}x", f"DuckDB: {peer}", "3x, 500 MB", is_met)

    yield from _loads()

    duckdb, coverage, default, *backward = in_child(time_searches).output
    for name, seconds, target in (("coverage", coverage, 10), ("elastiq", default, 3)):
        measured, beside = (
            f"{milliseconds(seconds)}: {duckdb / seconds:.1f}x as fast",
            f"DuckDB: {milliseconds(duckdb)}",
        )
        yield Result(f"Warm top-10 with `{name}`", measured, beside, f"{target}x", duckdb / seconds >= target)
    for name, seconds in zip(("coverage", "elastiq"), backward, strict=True):
        yield Result(f"A backward step with `{name}`", milliseconds(seconds), "", "100 ms", seconds < 0.1)

    (large,) = side_by_side(lambda: _first(_tenfold()), repeats=1)
    growth = large.seconds / plain.seconds, large.megabytes / plain.megabytes
    measured = f"{growth[0]:.1f}x time, {growth[1]:.1f}x memory ({large})"
    yield Result("Ten times the flights", measured, "", "12x", max(growth) <= 12)
