"""The rules of docs/development.md on who may import what."""

import ast
import re

from support import ROOT

import elasp
from elasp.common.graphs import components

PACKAGE = ROOT / "elasp"
LAYERS = [
    *(
        "errors",
        "resources",
        "common",
        "results",
        "remarks",
        "tables",
        "answers",
        "notes",
        "runtime",
        "logic",
        "formats",
        "asp",
        "models",
    ),
    *("similarity", "services", "teaching", "knowledge_base", "web", "cli", "__init__", "__main__"),
]
SHELLS = {"cli", "web"}
FOR_SHELLS = {"common", "runtime", "resources", "remarks", *SHELLS, *elasp.__all__}
FOR_THE_PAGE = ("elasp.services.browsing.", "elasp.knowledge_base.reasoner_of")
CONCURRENCY = re.compile(r"^(subprocess|multiprocessing|concurrent|distributed|loky|threading\.(Thread|Timer))\b")


def _imports(tree):
    """The dotted names that a module imports or reaches, apart from those that only annotations need."""
    for node in ast.iter_child_nodes(tree):
        if isinstance(node, ast.If) and "TYPE_CHECKING" in ast.unparse(node.test):
            continue
        if isinstance(node, ast.Import):
            yield from (each.name for each in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{each.name}" for each in node.names)
        elif isinstance(node, ast.Call):
            yield ast.unparse(node.func)
        yield from _imports(node)


def _modules():
    for path in sorted(PACKAGE.rglob("*.py")):
        yield path.relative_to(PACKAGE).parts[0].removesuffix(".py"), path, ast.parse(path.read_text(encoding="utf-8"))


def _uses():
    return [(layer, path.name, name) for layer, path, tree in _modules() for name in _imports(tree)]


def _own_uses():
    return [(layer, file, re.split(r"\W", name)[1]) for layer, file, name in _uses() if name.startswith("elasp.")]


def test_each_package_imports_only_those_above_it():
    uses = [each for each in _own_uses() if each[2] in LAYERS]
    assert len(uses) > 500
    assert [(layer, file, used) for layer, file, used in uses if LAYERS.index(used) > LAYERS.index(layer)] == []


def test_no_files_import_each_other_in_a_circle_even_for_types():
    trees = {".".join(path.relative_to(ROOT).with_suffix("").parts): tree for _, path, tree in _modules()}

    def imported(module):
        for node in ast.walk(trees[module]):
            if isinstance(node, ast.Import):
                yield from (each.name for each in node.names)
            elif isinstance(node, ast.ImportFrom):
                yield from (node.module, *(f"{node.module}.{each.name}" for each in node.names))

    uses = {module: trees.keys() & imported(module) for module in trees}
    assert sum(map(len, uses.values())) > 500
    assert [group for group in components(uses, uses.get) if len(group) > 1] == []


def test_shells_use_the_public_api_alone():
    uses = [each for each in _uses() if each[0] in SHELLS and each[2].startswith("elasp.")]
    uses = [each for each in uses if not (each[0] == "web" and each[2].startswith(FOR_THE_PAGE))]
    assert [each for each in uses if re.split(r"\W", each[2])[1] not in FOR_SHELLS] == []
    attributes = [node for layer, _, tree in _modules() if layer in SHELLS for node in ast.walk(tree)]
    reached = [ast.unparse(node) for node in attributes if isinstance(node, ast.Attribute)]
    assert [each for each in reached if re.search(r"(?<!\bself)\._[a-z]", each)] == []


def test_only_the_runtime_starts_threads_and_processes():
    assert {layer for layer, _, name in _uses() if CONCURRENCY.match(name)} == {"runtime"}


def test_only_the_asp_package_imports_clingo():
    assert {layer for layer, _, name in _uses() if name.partition(".")[0] == "clingo"} == {"asp"}


def test_only_the_table_holds_a_measures_name():
    holders = {
        path.relative_to(PACKAGE).as_posix()
        for _, path, tree in _modules()
        for node in ast.walk(tree)
        if isinstance(node, ast.Constant) and node.value in elasp.measures()
    }
    assert holders == {"similarity/table.py"}
