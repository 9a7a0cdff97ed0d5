"""Seeded random knowledge bases, concepts and parameters, in the terms of `reference`."""

import itertools
import random

from reference import Axioms, Chase

NAMES, ROLES, INDIVIDUALS = "ABCD", "rs", "abc"
AWKWARD_NAMES = [
    'a"b',
    "it's",
    "back\\slash",
    "#script (python) x #end.",
    "%* a",
    "and",
    "Domain",
    "two words",
    "=1+1",
    "<b>&amp;",
    "Größe",
    "名前",
    "नमस्ते",
]


def concept(rng, depth=2, values=False, roles=ROLES):
    roll = rng.random()
    if values and roll < 0.12:
        return "value", rng.choice(roles), rng.choice(INDIVIDUALS)
    if depth and roll < 0.45:
        return "some", rng.choice(roles), concept(rng, depth - 1, values, roles)
    if depth and roll < 0.7:
        return "and", concept(rng, depth - 1, values, roles), concept(rng, depth, values, roles)
    return "Thing" if roll > 0.95 else rng.choice(NAMES)


def axioms(rng, rich=True, clashes=False):
    """With general and cyclic inclusions. A rich one may have role axioms and `value` too."""
    values = rich and rng.random() < 0.25
    found = Axioms(
        inclusions=[
            (concept(rng, rng.choice((0, 0, 1, 2)), values), concept(rng, 2, values)) for _ in range(rng.randint(0, 4))
        ],
        types=[(individual, concept(rng, 2, values)) for individual in INDIVIDUALS],
        links=[(rng.choice(INDIVIDUALS), rng.choice(ROLES), rng.choice(INDIVIDUALS)) for _ in range(rng.randint(0, 3))],
    )
    if rich:
        options = [
            (("r",), "s"),
            (("r", "r"), "r"),
            (("r", "s"), "t"),
            (("s", "r"), "r"),
            (("r", "s", "r"), "r"),
        ]
        found.role_inclusions = rng.sample(options, rng.choice((0, 0, 1, 2)))
        # Every chain ends in the role that it implies, or implies t, so these ranges are allowed.
        found.ranges = [(rng.choice(ROLES), concept(rng, 1))] * (rng.random() < 0.3)
    if clashes:
        found.inclusions.append((("and", rng.choice(NAMES), concept(rng, 1)), "Nothing"))
    return found


def settings(rng):
    pairs = [*itertools.combinations(NAMES, 2), ("r", "s")]
    return {
        "discount": rng.choice((0.3, 0.5, 0.6)),
        "base_weight": rng.choice((1, 1, 0.5, 2)),
        "weights": {name: rng.choice((0.2, 2, 5)) for name in rng.sample(NAMES + ROLES, rng.randint(0, 3))},
        "similar": [(*pair, rng.choice((0.2, 0.5, 0.9))) for pair in rng.sample(pairs, rng.randint(0, 3))],
    }


def case(seed, **options):
    """A generator to go on with, and consistent axioms."""
    rng = random.Random(seed)
    while not Chase(found := axioms(rng, **options)).is_consistent:
        pass
    return rng, found


def small_concepts(depth, names=NAMES, roles=ROLES):
    """Every conjunction of up to two names, and of up to two restrictions on what the depth below has."""
    parts = list(names)
    if depth:
        fillers = (
            small_concepts(0, names)
            if depth == 1
            else ["Thing", *names, *(("some", r, x) for r in roles for x in names)]
        )
        parts += [("some", role, filler) for role in roles for filler in fillers]
    return ["Thing", *parts, *(("and", *pair) for pair in itertools.combinations(parts, 2))]
