"""Runs the benchmarks, or the named ones, and prints a Markdown table. A wrong answer stops it."""

import argparse
import compileall
import os
import platform
import sys

import aligning
import beside_elk
import causes
import commands
import data
import examples
import finding
import flights
import long_lines
import phenotypes
import placing
import protein_pairs
import protein_quality
import proteins
import quality
import reuse
import scaling
import serving
import sheets
import snomed
import why_not
from timing import run

_COMPILE = "from elasp.similarity.fixpoint.compilation import EQUATIONS, compiled; list(map(compiled, EQUATIONS))"

BENCHMARKS = {
    "sample": commands.sample,
    "hpo-cold": commands.hpo_cold,
    "second-run": commands.second_run,
    "reuse": reuse.one_more_individual,
    "hpo-warm": phenotypes.warm,
    "serve": serving.on_hpo,
    "page": serving.page_on_flights,
    "find": finding.warm,
    "classify": beside_elk.classify,
    "uberon": beside_elk.uberon,
    "clinical": beside_elk.clinical,
    "rf2": snomed.reading,
    "stripped": beside_elk.stripped,
    "place": placing.on_go,
    "place-clinical": placing.on_clinical,
    "go-cold": beside_elk.load_and_answer,
    "go-warm": proteins.warm,
    "paper": proteins.paper_scale,
    "diamonds": sheets.diamonds,
    "flights": flights.flights,
    "scaling": scaling.growth,
    "path": scaling.transitive_path,
    "long-lines": long_lines.memory,
    "causes": causes.on_go,
    "why-not": why_not.on_go,
    "choices": causes.choices,
    "generalise": proteins.generalisations,
    "mimic": phenotypes.mimics,
    "align": commands.alignment,
    "anatomy": aligning.anatomy,
    "align-large": aligning.large,
    "batch": phenotypes.batch,
    "neighbours": proteins.neighbours,
    "quality": quality.diagnoses,
    "go-quality": protein_quality.hidden_halves,
    "protein-pairs": protein_pairs.correlations,
    "pairs-warm": protein_pairs.warm,
    "examples": examples.precision,
    "examples-warm": examples.warm,
}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of: {', '.join(BENCHMARKS)}")
    names = parser.parse_args().names or list(BENCHMARKS)
    if unknown := set(names) - set(BENCHMARKS):
        parser.error(f"no such benchmark: {', '.join(sorted(unknown))}")
    os.environ["ELASP_CACHE_DIR"] = str(data.WORK / "cache")
    compileall.compile_dir(data.HERE.parent / "elasp", quiet=1)  # as installing it does
    # Or else warm work would be timed while its code is compiled in the background. First runs do not see this.
    run([sys.executable, "-c", _COMPILE])
    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}\n")
    print("| work | measured | beside it | target | met |\n|---|---|---|---|---|")
    for name in names:
        try:
            if name in ("hpo-warm", "serve", "mimic", "batch", "quality"):
                data.patients()
            for *cells, is_met in BENCHMARKS[name]():
                print(f"| {' | '.join(cells)} | { {True: 'yes', False: 'no', None: ''}[is_met] } |", flush=True)
        except data.MissingDataError as missing:
            print(f"| {name} | skipped: {missing} | | | |")


if __name__ == "__main__":
    main()
