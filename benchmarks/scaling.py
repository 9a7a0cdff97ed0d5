"""How time and memory grow with the model: ten times the input, from reading it to the answers."""

import json
import random

import data
from timing import Result, cold, in_child, require, side_by_side, timed

import elasp

_SMALL = 10_000
_TBOX = (
    "".join(f"C{number} SubClassOf C{number // 3}\n" for number in range(1, 300))
    + "Loop SubClassOf C1 and next some Loop\n"
)


def _individuals(size, rng):
    return [(f"a{number}", role, f"C{rng.randrange(300)}") for number in range(size) for role in ("", "has", "has")]


def _successors(size, rng):
    own = [
        (f"a{number}", role, name)
        for number in range(size)
        for role, name in (("", f"Own{number}"), ("has", f"C{rng.randrange(300)}"))
    ]
    return own + [("hub", "next", f"a{number}") for number in range(size)]


def _chain(size, rng):
    return [(f"a{number}", "", f"C{rng.randrange(300)}") for number in range(size)] + [
        (f"a{number}", "next", f"a{number + 1}") for number in range(size - 1)
    ]


def _cycle(size, rng):
    return [*_chain(size, rng), (f"a{size - 1}", "next", "a0")]


_SHAPES = {
    "individuals": (_individuals, "C1 and has some C20 and has some C100"),
    "successors of one individual": (
        _successors,
        "next some (has some C20) and next some (has some C100 and C7)",
    ),
    "length of a chain": (_chain, "Loop"),
    "length of a cycle": (_cycle, "Loop"),
}


def _files(shape, size):
    make = _SHAPES[shape][0]
    rows = ("\t".join(filter(None, row)) + "\n" for row in make(size, random.Random(0)))
    return data.made("scaling.el", lambda path: path.write_text(_TBOX)), data.made(
        f"{make.__name__}{size}.tsv", lambda path: path.write_text("".join(rows))
    )


def answer(shape, size):
    from elasp.similarity.fixpoint import compilation

    compilation.compiled((False, True))
    seconds, answers = timed(lambda: elasp.load(*_files(shape, size), cache=False).relax(_SHAPES[shape][1]))
    require(len(answers) == 10 and answers[0].score > 0, f"the answers for {shape}")
    return seconds


def growth():
    for shape in _SHAPES:
        sizes = (_SMALL, 10 * _SMALL)
        for size in sizes:
            _files(shape, size)

        def measure(size, shape=shape):
            done = in_child(answer, shape, size)
            return done._replace(seconds=done.output)

        small, large = side_by_side(*(lambda size=size: measure(size) for size in sizes))
        time, memory = large.seconds / small.seconds, large.megabytes / small.megabytes
        measured = f"{time:.1f}x time, {memory:.1f}x memory ({large})"
        yield Result(f"Ten times the {shape}, to {sizes[-1]:,}", measured, "", "12x", max(time, memory) <= 12)


def _path(links):
    text = "Transitive: r\n" + "".join(f"a{n} r a{n + 1}\n" for n in range(links)) + f"a{links // 2} Type A\n"
    return data.made(f"path{links}.el", lambda path: path.write_text(text))


def _on_path(command, links, *options):
    done = cold(command, _path(links), "-q", "r some A", "--format", "json", *options)
    (rows,) = (value for key, value in json.loads(done.output).items() if key in ("instances", "answers"))
    exact = {each["id"] for each in rows if each.get("score", 1) == 1}
    require(exact == {f"a{n}" for n in range(links // 2)}, f"{command} on a path of {links} links")
    return done


def transitive_path():
    small, large = side_by_side(lambda: _on_path("instances", 1000), lambda: _on_path("instances", 10_000))
    ratio = large.seconds / small.seconds
    work = "`instances` on a transitive path of 10,000 links"
    yield Result(work, f"{large}: {ratio:.1f}x", f"1,000 links: {small}", "12x", ratio <= 12)
    (ranked,) = side_by_side(lambda: _on_path("relax", 300, "-t", "0"))
    yield Result("`relax` on a transitive path of 300 links", str(ranked), "", "30 s", ranked.seconds <= 30)
