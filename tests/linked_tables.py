"""Random linked tables: as CSV files, as `.el` assertions and in SQLite, with axioms and queries over their columns."""

import random
import sqlite3
from collections import defaultdict

CLASSES, WORDS = ["Big", "Old", "Rare"], ["Red", "Blue", "Green", "Grey"]
DEFINED = ["Good", "Fine", "Odd"]
TEXTS, NUMBERS, LINKS = ["colour", "trim"], ["size", "price"], ["near", "owner"]
COLUMNS = ["type", *TEXTS, *NUMBERS, *LINKS]
PLAIN = ("hierarchy", "bounds", "links", "signature")
RARE = ("chain", "nominal", "key", "self", "functional", "disjoint", "equal", "top", "inverse")


class LinkedTables:
    def __init__(self, seed):
        self.rng = rng = random.Random(seed)
        sizes = {"shops": rng.randint(2, 5), "items": rng.randint(4, 9), "notes": rng.randint(3, 7)}
        self.tables = {name: [f"{name[:-1]}{row}" for row in range(size)] for name, size in sizes.items()}
        self.ids = [each for rows in self.tables.values() for each in rows]
        self.columns = {name: sorted(rng.sample(COLUMNS, rng.randint(3, 6)), key=COLUMNS.index) for name in sizes}
        self.cells = defaultdict(list)
        for name, rows in self.tables.items():
            for column in self.columns[name]:
                # Few values, so that many rows are alike.
                values = rng.sample(self._values(column), rng.randint(2, 3))
                gaps, lists = rng.choice([0, 0.3]), rng.choice([0, 0, 0.3]) * (column not in NUMBERS)
                for row in rows:
                    is_empty = row != rows[0] and rng.random() < gaps
                    self.cells[row, column] = rng.sample(values, 0 if is_empty else 1 + (rng.random() < lists))

    def _values(self, column):
        return CLASSES if column == "type" else WORDS if column in TEXTS else self.ids if column in LINKS else range(9)

    def csv_files(self):
        for name, rows in self.tables.items():
            lines = [["id", *self.columns[name]]]
            lines += ([row, *("|".join(map(str, self.cells[row, each])) for each in lines[0][1:])] for row in rows)
            yield f"{name}.csv", "".join(",".join(line) + "\n" for line in lines)

    def facts(self):
        return [(row, column, value) for (row, column), values in self.cells.items() for value in values]

    def assertions(self):
        def line(row, column, value):
            if column in LINKS:
                return f"{row} {column} {value}"
            return f"{row} Type " + (
                value if column == "type" else f"{column} {'value' if column in NUMBERS else 'some'} {value}"
            )

        return "\n".join([*(f"Individual: {each}" for each in self.ids), *(line(*each) for each in self.facts())])

    def declarations(self):
        frames = {"Class": [*CLASSES, *WORDS, *DEFINED], "ObjectProperty": [*TEXTS, *LINKS], "DataProperty": NUMBERS}
        return "".join(f"{frame}: {name}\n" for frame, names in frames.items() for name in names)

    def condition(self, depth=2, defined=(), backward=False):
        """As `.el` text, and as SQL about the row whose id is `x{depth}`."""
        pick, chance, row = self.rng.choice, self.rng.random(), f"x{depth}"

        def has(column, test):
            return f"exists (select 1 from cell where id = {row} and heading = '{column}' and value {test})"

        if depth and chance < 0.35:
            (text, sql), link = self.condition(depth - 1, defined, backward), pick(LINKS)
            is_back = backward and self.rng.random() < 0.5
            own, other = ("value", "id") if is_back else ("id", "value")
            steps = f"select {other} as x{depth - 1} from cell where {own} = {row} and heading = '{link}'"
            return f"({'inverse ' * is_back}{link} some {text})", f"exists (select 1 from ({steps}) where {sql})"
        if depth and chance < 0.5:
            first, second = (self.condition(depth, defined, backward) for _ in range(2))
            return f"({first[0]} and {second[0]})", f"({first[1]} and {second[1]})"
        kind = pick(["type", "text", "text", "number", "number", "link"])
        if kind == "type":
            return (name := pick([*CLASSES, *defined])), has("type", f"= '{name}'")
        if kind == "number":
            column, test = pick(NUMBERS), f"{pick(['<', '<=', '>', '>=', '='])} {self.rng.randrange(9)}"
            return f"({column} {test})", has(column, test)
        column, value = (pick(TEXTS), pick([*WORDS, *defined])) if kind == "text" else (pick(LINKS), pick(self.ids))
        return f"({column} {'some' if kind == 'text' else 'value'} {value})", has(column, f"= '{value}'")

    def selected(self, sql, depth=2):
        with sqlite3.connect(":memory:") as database:
            database.execute("create table cell (id, heading, value)")
            database.executemany("insert into cell values (?, ?, ?)", self.facts())
            query = f"select 1 from (select ? as x{depth}) where {sql}"
            return sorted(each for each in self.ids if database.execute(query, [each]).fetchall())

    def axiom(self, feature):
        pick = self.rng.choice
        name, link, text, number, who = map(pick, (DEFINED, LINKS, TEXTS, NUMBERS, self.ids))
        anything, bound = pick([*CLASSES, *WORDS, *DEFINED]), self.rng.randrange(9)

        def condition():
            while " value " in (found := self.condition(2, DEFINED)[0]):
                pass
            return found

        options = {
            "hierarchy": [f"{anything} SubClassOf {name}", f"{anything} SubClassOf {text} some {pick(WORDS)}"],
            "bounds": [f"{number} > {bound} SubClassOf {name}", f"{name} SubClassOf {number} <= {bound}"],
            "links": [f"{condition()} SubClassOf {name}", f"{name} EquivalentTo {condition()}"],
            "signature": [
                *(f"{pick([link, text])} {word} {name}" for word in ("Domain", "Range")),
                f"{number} Domain {name}",
                *("trim SubPropertyOf colour", "owner SubPropertyOf near", "price SubPropertyOf size"),
            ],
            "chain": [f"Transitive: {link}", f"{link} o {text} SubPropertyOf trim", "owner o near SubPropertyOf owner"],
            "nominal": [f"{link} value {who} SubClassOf {name}", f"{name} SubClassOf {link} value {who}"],
            "key": [f"Class: {pick(CLASSES)}\n    HasKey: {pick([link, number])}"],
            "self": [f"{link} Self SubClassOf {name}", f"{anything} SubClassOf {link} Self"],
            "functional": [f"Functional: {number}", f"{number} Range xsd:integer"],
            "disjoint": [f"{condition()} and {name} and {pick(CLASSES)} SubClassOf Nothing"],
            "equal": [f"{who} SameAs {pick(self.ids)}", f"{name} and {pick(CLASSES)} SubClassOf {{{who}}}"],
            "top": [f"owl:topObjectProperty some {anything} SubClassOf {name}", f"Thing SubClassOf {name}"],
            "inverse": ["near InverseOf owner", f"Symmetric: {link}"],
        }
        return pick(options[feature])

    def ontology(self):
        features = [*self.rng.choices(PLAIN, k=self.rng.randrange(8)), *(k for k in RARE if self.rng.random() < 0.12)]
        return self.declarations() + "".join(self.axiom(each) + "\n" for each in features)
