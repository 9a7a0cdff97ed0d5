import csv
import io
import os
import pty
import subprocess
import sys

import pytest
from support import SAMPLES

SERVERS = SAMPLES / "servers.el"
QUERY = "Server and hasLoad some Low and provides some VideoStreaming"
COMMANDS = [
    ("relax", SERVERS, "-q", QUERY),
    ("relax", SERVERS, "-q", QUERY, "--explain"),
    ("relax", SERVERS, "-q", QUERY, "--measure", "homomorphism", "--explain"),
    ("sim", SERVERS, "-c", "Low", "-c", "High"),
    ("sim", SERVERS, "-c", "Low", "-c", "High", "--explain"),
    ("matrix", SERVERS),
    ("matrix", SERVERS, "--names", "Low,High,atlas", "--top", "1"),
    ("check", SAMPLES / "family.el"),
    ("classify", SERVERS),
    ("realize", SERVERS),
    ("instances", SERVERS, "-q", "Server"),
    ("entails", SERVERS, "-a", "atlas Type MediaServer", "--why"),
    ("lcs", SERVERS, "-i", "atlas", "-c", "Server", "-k", "1"),
    ("msc", SERVERS, "-i", "atlas", "-k", "1"),
    ("mimic", SERVERS, "-q", QUERY, "-i", "cedar"),
    ("approx", "-c", "A or B"),
    ("align", SERVERS, SERVERS),
    ("model", SERVERS, "-i", "atlas"),
    ("cache",),
]


@pytest.mark.parametrize("command", COMMANDS, ids=lambda command: command[0])
def test_every_command_in_every_format(cli, command):
    results = {form: cli(*command, "--format", form) for form in ("table", "tsv", "csv", "json")}
    assert {result.status for result in results.values()} == {0}
    assert results["table"].out.strip() and isinstance(results["json"].json, dict)
    for form, delimiter in (("tsv", "\t"), ("csv", ",")):
        rows = list(
            csv.reader((line for line in io.StringIO(results[form].out) if line[0] != "#"), delimiter=delimiter)
        )
        assert len(rows) > 1 and len(set(map(len, rows))) == 1


def test_relax(cli):
    table = cli("relax", SERVERS, "-q", "hasLoad some Low", "--top", "4").out.splitlines()
    assert table[0].split() == ["rank", "id", "label", "score"]
    assert [line.split()[1] for line in table[1:]] == ["birch", "cedar", "ember", "atlas"]
    assert [line.endswith("exact") for line in table[1:]] == [True, True, True, False]
    document = cli("relax", SERVERS, "-q", "hasLoad some Low", "-t", "1", "--format", "json").json
    assert document["query"] == "hasLoad some Low" and document["complete"]
    assert document["answers"][0].items() >= {"id": "birch", "label": "idle radio host", "score": 1, "upper": 1}.items()
    assert cli("relax", SERVERS, "-q", "hasLoad some Low", "-t", "1", "--strict").out == "no answers\n"


def test_the_default_is_the_top_ten(cli, write):
    many = write("many.csv", "".join(f"i{n},A\n" for n in range(25)))
    assert [
        len(cli("relax", many, "-q", "A", *more, "--format", "json").json["answers"]) for more in ((), ("-t", "0"))
    ] == [10, 25]


def test_flags_override_the_parameter_file(cli):
    def similarity(*flags):
        return cli(
            "sim", SERVERS, "-c", "hasLoad some Low", "-c", "hasLoad some Medium", *flags, "--format", "json"
        ).json["similarity"]

    params = "--params", SAMPLES / "servers.toml"
    assert similarity(*params) == pytest.approx(0.2 + 0.8 * 0.85)
    assert similarity(*params, "--discount", "0.5", "--similar", "Medium,Low=0", "--weight", "Load=3") == pytest.approx(
        0.5 + 0.5 * 0.75
    )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("-q", "Servr"), "unknown class Servr; did you mean Server"),
        (("-q", "'idle radio host'"), "it names an individual"),
        (("-q", "Server and"), "query:1:11: unexpected end of line"),
        (("-q", "Server or Low", "--measure", "elastiq"), "cannot use `or`"),
        (("-q", "Server", "-t", "1.5"), "threshold must be from 0 to 1"),
        (("-q", "Server", "-t", "nan"), "threshold must be from 0 to 1"),
        (("-q", "Server", "--top", "0"), "at least 1"),
        (("-q", "Server", "--discount", "1"), "discount must be between 0 and 1"),
        (("-q", "Server", "--weight", "Low=0"), "greater than 0"),
        (("-q", "Server", "--weight", "Lwo=2"), "did you mean Low"),
        (("-q", "Server", "--weight", "Low"), "hasColor=2"),
        (("-q", "Server", "--similar", "Low,High=2"), "from 0 to 1"),
        (("-q", "Server", "--similar", "Low,provides=1"), "cannot be similar"),
        (("-q", "Server", "--measure", "cosine"), "one of elastiq, pairing, homomorphism"),
        (("-q", "Server", "missing.el"), "missing.el: no such file"),
        (("-q", "Server", "-o", SERVERS), "is an input file"),
        ((), "exactly one of"),
    ],
)
def test_bad_input_gets_one_message(cli, arguments, message):
    result = cli("relax", SERVERS, *arguments)
    assert (result.status, result.out, result.err.count("error:")) == (2, "", 1)
    assert message in result.err


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("discount = 0.5\ndiscuont = 1", ":2: unknown setting `discuont`; did you mean `discount`"),
        ("\n[weights]\nLow = 1\nHigh = -1", ":4: the weight of High must be greater than 0"),
        ("similar = [['Low', 'High']]", ":1: each entry of similar"),
        ("discount = \n", ":1:12: not valid TOML"),
    ],
)
def test_bad_parameter_files(cli, write, content, message):
    assert f"p.toml{message}" in cli("relax", SERVERS, "-q", "Server", "--params", write("p.toml", content)).err


def test_knowledge_bases_without_scores(cli, write):
    clash = "A DisjointWith B\nC SubClassOf A\nUnrelated SubClassOf A\n"
    assert "no individuals" in cli("relax", write("empty.el", clash), "-q", "A").err
    unsatisfiable = cli("relax", write("fine.el", clash + "a Type A"), "-q", "C and B")
    assert (
        unsatisfiable.status == 2
        and "unsatisfiable" in unsatisfiable.err
        and "fine.el:2: C SubClassOf A" in unsatisfiable.err
    )
    broken = write("broken.el", clash + "a Type C\na Type B")
    for result in (cli("relax", broken, "-q", "A"), cli("check", broken), cli("classify", broken)):
        said = result.out + result.err
        assert (
            result.status == 1
            and "inconsistent" in said
            and "broken.el:5: a Type B" in said
            and "Unrelated" not in said
        )


def test_entails_sets_the_exit_status(cli):
    assert [cli("entails", SERVERS, "-a", f"Low SubClassOf {name}").status for name in ("Load", "High")] == [
        0,
        1,
    ]


def test_ambiguous_and_new_names(cli, write):
    path = write("two.el", "<http://a.org/X> SubClassOf <http://b.org/X>\na Type <http://a.org/X>")
    assert "ambiguous: it may be <http://a.org/X>, <http://b.org/X>" in cli("relax", path, "-q", "X").err
    assert cli("relax", path, "-q", "New and <http://b.org/X>", "--allow-new-names", "--format", "json").json[
        "answers"
    ][0]["score"] == pytest.approx(2 / 3)


def test_text_stays_text(cli, write):
    path = write("odd.el", "Individual: a Types: A Annotations: rdfs:label \"=HYPERLINK(1)\\t\x1b[2J\"\n'@x' Type A")
    for form, delimiter in (("csv", ","), ("tsv", "\t")):
        rows = list(
            csv.DictReader(io.StringIO(cli("relax", path, "-q", "A", "--format", form).out), delimiter=delimiter)
        )
        assert rows[0]["id"] == "'@x" and rows[1]["label"].startswith("'=HYPERLINK")
    assert "\x1b" not in cli("relax", path, "-q", "A").out


def test_incompleteness_reaches_the_json(cli):
    result = cli("classify", SAMPLES / "family.el", "--format", "json")
    assert result.err.count("warning:") == 1
    assert result.json["complete"] is False and result.json["warnings"][0] in result.err


def test_progress_shows_on_a_terminal_only():
    code = "import sys, elasp.runtime.progress as t, elasp.cli.app as a\n"
    code += "t._SECONDS_BEFORE_SPINNER = 0; a.run(sys.argv[1:])"
    command = [
        sys.executable,
        "-c",
        code,
        "relax",
        SERVERS,
        "--queries",
        SAMPLES / "server-queries.tsv",
        "--no-cache",
    ]
    screen, terminal = pty.openpty()
    on_terminal = subprocess.run(command, stdout=subprocess.PIPE, stderr=terminal, env=os.environ | {"TERM": "xterm"})
    shown = os.read(screen, 1 << 16)
    piped = subprocess.run(command, capture_output=True)
    assert b"Reading servers.el" in shown and b"queries" in shown
    assert (piped.stdout, piped.stderr) == (on_terminal.stdout, b"")


def test_a_drawing_counts_the_links_that_it_leaves_out(cli, write):
    path = write("links.el", "a r b\na r c\nb Type B\nc Type B and C\nd r b\nd s c")
    assert "leaves out 1 link" in cli("model", path, "-i", "a").err
    assert not cli("model", path, "-i", "d").err
