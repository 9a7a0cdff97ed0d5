"""Seeded linked tables with awkward headings and cells, and what plain Python says about them."""

import datetime
import random
import sqlite3
from decimal import Decimal

import elasp

WORDS = [
    *("O'Brien", "5' end", 'say "hi"', "a, b", "x (y)", "open (", "shut ), too", "[z]", "and", "or else", "not", "no"),
    *(
        "some",
        "Thing",
        "in",
        "between 1 and 2",
        "<b>bold</b> text",
        "a & b",
        "1st",
        "2 or 3",
        "007 x",
        "a = b",
        "x > 1",
    ),
    *("東京", "Ünïcode", "שלום", "🙂 smile", "back\\slash", "#tag", "50%", "it is so", "a.b", "plain", "Plain", "^2"),
]
TOWN, WEIGHT = "home town, or city", "weight (kg)"
# By table and column, the table that it links to.
LINKS = {
    ("people", "boss"): "people",
    ("parcels", "sent by"): "people",
    ("parcels", "receiver"): "people",
    ("stickers", "parcel"): "parcels",
    ("stickers", "tag"): "tags",
    ("visits", "receiver"): "people",
}


def untidy_tables(seed):
    """Rows as dictionaries, by table. A row's key is its place, from 1 on."""
    rng = random.Random(seed)
    words = rng.sample(WORDS, len(WORDS))

    def maybe(value):
        return None if rng.random() < 0.15 else value

    def day():
        return datetime.datetime(2019, 1, 1) + datetime.timedelta(minutes=rng.randrange(10 ** (3 + seed % 4)))

    people = [
        {
            "name": rng.choice(words[:9]),
            TOWN: maybe(rng.choice(words[9:16])),
            "boss": maybe(rng.randint(1, 4)),
            "born": maybe(f"{datetime.date(1950, 1, 1) + datetime.timedelta(rng.randrange(20000))}"),
            "active": maybe(rng.choice(["yes", "no"])),
        }
        for _ in range(14)
    ]
    parcels = [
        {
            "sent by": maybe(rng.randint(1, 14)),
            "receiver": rng.randint(1, 10),
            "value": maybe(rng.choice(words[16:23])),
            "type": rng.choice([each for each in words[23:28] if each != "Thing"]),
            WEIGHT: maybe(round(rng.lognormvariate(0, 3) - seed % 2, rng.choice([1, 2, 7][: 1 + seed % 3]))),
            "sent": maybe(day().isoformat()),
            "due": maybe(f"{rng.randrange(24):02}:{rng.randrange(60):02}"),
        }
        for _ in range(60)
    ]
    stickers = {(rng.randint(1, 60), rng.randint(1, 7)) for _ in range(70)}
    return {
        "people": people,
        "parcels": parcels,
        "tags": [{"label": each} for each in words[28:]],
        "stickers": [{"parcel": parcel, "tag": tag} for parcel, tag in sorted(stickers)],
        "visits": [{"receiver": rng.randint(5, 14), WEIGHT: rng.randint(-3, 40)} for _ in range(20)],
    }


def loaded(tables, folder):
    with sqlite3.connect(folder / "post.db") as database:
        for name, rows in tables.items():
            columns = [
                f'"{each}"' + (f" INTEGER REFERENCES {LINKS[name, each]}(id)" if (name, each) in LINKS else "")
                for each in rows[0]
            ]
            database.execute(f"CREATE TABLE {name} (id INTEGER PRIMARY KEY, {', '.join(columns)})")
            marks = ", ".join("?" * (len(columns) + 1))
            database.executemany(
                f"INSERT INTO {name} VALUES ({marks})", [(key, *row.values()) for key, row in enumerate(rows, 1)]
            )
    database.close()
    return elasp.load(folder / "post.db")


def follow(tables, table, keys, link):
    """The keys at the other end of a link, which is its own table and column, and whether it is taken backwards."""
    source, column, is_backward = link
    if is_backward:
        return {key for key, row in enumerate(tables[source], 1) if row[column] in keys}
    return {tables[table][key - 1][column] for key in keys} - {None}


def is_between(cell, low, high):
    """A day holds all its times."""
    if isinstance(cell, str):
        return low <= cell and cell[: len(high)] <= high
    return Decimal(low) <= Decimal(repr(cell)) <= Decimal(high)


def exact_count(kb, terms, table):
    return kb.relax(terms=terms, table=table, top=1, measure="coverage").exact_count


def annotated(folder):
    """Four diseases with findings from a small ontology."""
    terms = [
        ("All", None),
        ("Phenotypic abnormality", 1),
        ("Abnormal head", 2),
        ("Eye, abnormal", 2),
        ('Microcephaly\nsynonym: "Small head" EXACT []', 3),
        ("Macrocephaly", 3),
        ("Small head of the femur", 2),
        ("Cataract", 4),
    ]
    stanzas = (
        f"[Term]\nid: HP:{n}\nname: {name}\n" + f"is_a: HP:{parent}\n" * bool(parent)
        for n, (name, parent) in enumerate(terms, 1)
    )
    (folder / "hp.obo").write_text("format-version: 1.2\nontology: hp\n\n" + "\n".join(stanzas))
    headings = (
        "database_id disease_name qualifier hpo_id reference evidence onset frequency sex modifier aspect biocuration"
    )
    rows = (
        f"OMIM:{disease}\tDisease {disease}\t\tHP:{term}\tPMID:1\tPCS\t\t\t\t\tP\tHPO:x\n"
        for disease, term in ((1, 5), (1, 8), (2, 5), (3, 6), (4, 4))
    )
    (folder / "phenotype.hpoa").write_text(headings.replace(" ", "\t") + "\n" + "".join(rows))
    return elasp.load(folder / "hp.obo", folder / "phenotype.hpoa")
