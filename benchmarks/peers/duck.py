"""DuckDB's answers about the flights. As a program, it loads the files and prints the best ten."""

import json
import sys
from pathlib import Path

import duckdb

_JOINED = "flights left join planes using (tailnum) left join airports on faa = dest"
# The tolerances are given, and the conditions weigh the same. elasp has to work both out.
_SCORE = """coalesce(pow(0.5, greatest(dep_delay - $delay, 0) / 16), 0)
    + coalesce(pow(0.5, greatest($distance - distance, 0) / 887), 0)
    + coalesce(pow(0.5, greatest($seats - seats, 0) / 42), 0) + coalesce((tzone = 'America/Denver')::int, 0)"""


def load(files):
    database = duckdb.connect()
    for path in map(Path, files):
        database.execute(f"create table {path.stem} as select * from read_csv(?, nullstr = 'NA')", [str(path)])
    return database


def best(database, **bounds):
    query = f"select flights.rowid, {_SCORE} as score from {_JOINED} order by score desc, 1 limit 10"
    return database.execute(query, bounds).fetchall()


def exact(database, **bounds):
    met = "dep_delay <= $delay and distance >= $distance and seats >= $seats and tzone = 'America/Denver'"
    rows = database.execute(f"select flights.rowid + 1 from {_JOINED} where {met}", bounds).fetchall()
    return {f"flights_{number}" for (number,) in rows}


def planes_that_flew(database, delay, distance, **_):
    query = "select tailnum from flights join planes using (tailnum) where dep_delay >= ? and distance >= ?"
    return {tailnum for (tailnum,) in database.execute(query, [delay, distance]).fetchall()}


if __name__ == "__main__":
    print(best(load(sys.argv[2:]), **json.loads(sys.argv[1])))
