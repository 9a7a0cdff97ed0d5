"""Warm searches of HPO's names, as they are typed."""

import random
import re
import statistics

import data
from timing import Result, in_child, milliseconds, require, timed

import elasp


def time_keystrokes():
    kb, chance = elasp.load(*data.hpo()), random.Random(0)
    first, found = timed(kb.find, "Heart attack")
    require(found[0].label == "Myocardial infarction", "a synonym does not lead to its class")
    synonyms = re.findall(r'^synonym: "([^"\\]{8,40})"', data.released("hp.obo").read_text(encoding="utf-8"), re.M)
    typed = []
    for text in chance.sample(synonyms, 40):
        slip = chance.randrange(1, len(text))
        typed += [each[:end] for each in (text, text[:slip] + text[slip + 1 :]) for end in range(1, len(each) + 1)]
    return first, [timed(kb.find, text)[0] for text in typed]


def warm():
    first, times = in_child(time_keystrokes).output
    slow = statistics.quantiles(times, n=100)[98]
    yield Result(
        f"`find` on HPO, {len(times):,} keystrokes, half with a typo",
        f"median {milliseconds(statistics.median(times))}, 99th percentile {milliseconds(slow)}",
        f"first call: {first:.2f} s",
        "30 ms",
        slow <= 0.03,
    )
