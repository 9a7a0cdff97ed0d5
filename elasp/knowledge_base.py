"""The public API. Concepts, axioms and names go in, and come out, as `.el` text.

A service is imported where it is used, as importing them all would take longer than most commands do.
"""

from __future__ import annotations

import os
from collections.abc import Generator, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias

from elasp import results
from elasp.answers import Answers
from elasp.common.limits import DEFAULT_BUDGET
from elasp.common.numbers import whole_number
from elasp.errors import ElaspError, ParameterError
from elasp.formats.loading import RowOptions
from elasp.logic.concepts import Concept
from elasp.logic.values.numbers import with_closeness
from elasp.models import user_text
from elasp.models.asking.asked import Asked
from elasp.models.asking.terms import TermList
from elasp.models.cache import digest
from elasp.models.labelling import labelling
from elasp.models.reasoner import Reasoner
from elasp.models.sources import Sources
from elasp.resources import ENCODINGS
from elasp.services.retrieval.examples import Examples
from elasp.services.retrieval.relax import Candidates, Question, Retrieval
from elasp.services.retrieval.shown import AnyShow
from elasp.similarity.binding import AnyMeasure, bind, implementation
from elasp.similarity.parameters import Measure
from elasp.similarity.ranking.cutoff import Cutoff
from elasp.tables import Rows

if TYPE_CHECKING:
    import clingo

    from elasp.services.comparison.alignment.result import Alignment, BestAlignment
    from elasp.services.comparison.matrix import Matrix
    from elasp.services.comparison.members import AnyMembers
    from elasp.services.comparison.pairs import AnyPairs
    from elasp.teaching.drawings.drawing import Drawing
    from elasp.teaching.drawings.proof import Proof
    from elasp.teaching.lesson import Lesson

AnyPath: TypeAlias = str | os.PathLike[str]

DEFAULT_DEPTH = 2


class Frame(Protocol):
    """A table of pandas, polars, DuckDB or pyarrow."""

    def __arrow_c_stream__(self, requested_schema: Any = None) -> Any: ...


def load(
    *paths: AnyPath | Frame | Mapping[str, Frame],
    cache: bool = True,
    allow_new_names: bool = False,
    propagate: Iterable[str] = (),
    without_evidence: Iterable[str] = (),
    orders: Mapping[str, Iterable[str]] | None = None,
    sheets: Iterable[str] = (),
    encoding: str | None = None,
    language: str | None = None,
) -> KnowledgeBase:
    """Reads files and frames as one knowledge base. With none, all names are accepted.

    A dictionary names its frames. One that is given alone is called `table`.
    Annotations pass along the roles in `propagate`. Rows with a code in `without_evidence` are left out.
    `orders` has the values of each ordered column, least first. `sheets` names those of a workbook, or is `"all"`.
    `encoding` is that of text files whose bytes do not tell it. `language` chooses the terms of a SNOMED CT release.
    """
    options = RowOptions.of(propagate, without_evidence, orders, sheets, encoding, language)
    sources = Sources.read(_inputs(paths), cache, options)
    return KnowledgeBase(Reasoner(sources, allow_new_names or not paths))


def _inputs(given: Sequence[object]) -> list[Path | tuple[str, object]]:
    inputs: list[Path | tuple[str, object]] = []
    names: set[str] = set()
    for each in given:
        if isinstance(each, (str, os.PathLike)):
            inputs.append(Path(each))
            continue
        if isinstance(each, (list, tuple, set, Generator)):
            raise ParameterError("give each path as an argument of its own, and frames alone or in a dictionary")
        if isinstance(each, Mapping) and not each:
            raise ParameterError("the dictionary holds no frames")
        for name, frame in each.items() if isinstance(each, Mapping) else [("table", each)]:
            if not (isinstance(name, str) and name.strip() and name.isprintable()):
                raise ParameterError(f"a frame's name must be text, not {name!r}")
            if name in names:
                usage = 'name each in a dictionary, as in {"books": frame}'
                raise ParameterError(f"two frames are called `{name}`; {usage}")
            names.add(name)
            inputs.append((name, frame))
    return inputs


def loads(text: str, *, allow_new_names: bool = False) -> KnowledgeBase:
    """Reads `.el` text. With no text, all names are accepted."""
    sources = Sources([], False, texts=[_text("the knowledge base", text)])
    return KnowledgeBase(Reasoner(sources, allow_new_names or not text.strip()))


def _text(what: str, text: object) -> str:
    if not isinstance(text, str) or "\0" in text:
        raise ParameterError(f"{what} must be text, without NUL characters")
    return text


def encodings_text(*names: str) -> str:
    """The named ASP encodings, or all of them."""
    from elasp.asp import embedding

    return embedding.encodings(names)


def encodings_path() -> Path:
    """The folder of the ASP encodings."""
    return ENCODINGS


def _texts(what: str, given: str | Iterable[str] | None) -> list[str]:
    texts = (
        [] if given is None else list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    )
    return [user_text.text_of(each, f"individual to be {what}") for each in texts]


def _depth(depth: int | None) -> int | None:
    return None if depth is None else whole_number("the depth", depth, 0)


class KnowledgeBase:
    """Made by `load` or `loads`. It never changes, and builds its model when that is first needed."""

    def __init__(self, reasoner: Reasoner) -> None:
        assert reasoner.sources is not None
        self._reasoner, self._sources = reasoner, reasoner.sources

    def __repr__(self) -> str:
        return f"<KnowledgeBase of {len(self._reasoner.vocabulary.names) - 4:,} names>"

    @property
    def warnings(self) -> tuple[str, ...]:
        """Everything that has been issued as an `ElaspWarning` so far."""
        return tuple(self._reasoner.notes.issued)

    @property
    def complete(self) -> bool:
        """False once some warning has said that results may be incomplete."""
        return not self._reasoner.notes.has_gaps

    @property
    def files(self) -> tuple[Path, ...]:
        """The files that were given, and those that were read or looked for as their imports."""
        return tuple(map(Path, self._sources.all_paths))

    @property
    def fingerprint(self) -> str:
        """Equal for knowledge bases that one version of elasp loaded alike from the same content."""
        return digest([self._sources.key.encode(), bytes([self._reasoner.allow_new_names])])

    def forget_warnings(self) -> None:
        """Keeps only the warnings about the knowledge base itself, so that the next question gets its own."""
        self._reasoner.notes.forget()

    def extended(self, text: str) -> KnowledgeBase:
        """A knowledge base that has the `.el` text as one more file. It reuses what it can of this one."""
        sources = self._sources.extended(_text("the addition", text))
        return KnowledgeBase(Reasoner(sources, self._reasoner.allow_new_names))

    # ---- Relaxed queries

    def relax(
        self,
        query: str | None = None,
        *,
        like: str | Iterable[str] | None = None,
        unlike: str | Iterable[str] | None = None,
        terms: str | Iterable[str] | None = None,
        phenopacket: AnyPath | Mapping[str, Any] | None = None,
        threshold: float | None = None,
        strict: bool = False,
        top: int | None = None,
        require: str | None = None,
        exclude: str | None = None,
        table: str | None = None,
        show: AnyShow = None,
        measure: AnyMeasure = None,
        explain: bool = False,
        depth: int | None = None,
    ) -> Answers:
        """Ranks the individuals by how nearly they satisfy the query, or the msc of the individual `like`.

        A query can also be built from `terms`, or from the observed features of a `phenopacket`.
        With neither `threshold` nor `top`, gives the top 10. `require` is a condition that is not relaxed.
        `exclude` leaves out the known instances of a concept, and `table` all but that table's rows.
        Several individuals to search `like`, or any to be `unlike`, become a weighted query. `show` adds the rows'
        cells: headings, "all", or True for those that the query names.
        `depth` bounds that msc, and the mimics through which some measures rank.
        """
        if sum(each is not None for each in (query, like, terms, phenopacket)) != 1:
            raise ParameterError("give either a query, terms, a phenopacket or an individual to search like")
        reasoner, liked, unliked = self._reasoner, _texts("like", like), _texts("unlike", unlike)
        cutoff, candidates = Cutoff.of(threshold, strict, top), Candidates(require, exclude, table)
        case = None if phenopacket is None else self._case(phenopacket)
        retrieval = Retrieval(reasoner, measure, cutoff, candidates, explain, _depth(depth), show)
        if unliked or (like is not None and len(liked) != 1):
            return retrieval.answer_like(Examples.of(reasoner, liked, unliked))
        if liked:
            takes_values = retrieval.measures.of(has_choices=False).takes_values
            described, _ = self._generalise([], liked, DEFAULT_DEPTH if depth is None else depth, takes_values)
            return retrieval.answer(Asked(with_closeness(described)))
        return retrieval.ask(case or (user_text.text_of(query, "query") if terms is None else TermList.of(terms)))

    def _case(self, phenopacket: AnyPath | Mapping[str, Any]) -> results.Query:
        from elasp.services.retrieval.query_files import read_case

        return read_case(phenopacket, self._reasoner.notes)

    def relax_many(
        self,
        queries: Iterable[str | results.Query] | None = None,
        *,
        terms: Iterable[str | Iterable[str]] | None = None,
        phenopacket: AnyPath | Mapping[str, Any] | None = None,
        threshold: float | None = None,
        strict: bool = False,
        top: int | None = None,
        require: str | None = None,
        exclude: str | None = None,
        table: str | None = None,
        show: AnyShow = None,
        measure: AnyMeasure = None,
        explain: bool = False,
        depth: int | None = None,
        jobs: int | None = None,
        scheduler: str | None = None,
    ) -> Iterator[Answers | ElaspError]:
        """`relax` for each query in turn, on all cores or on a dask scheduler. A bad query yields its error.

        A query is text, or a row from `read_queries`. `terms` gives a list for each, and `phenopacket` is a folder.
        """
        from elasp.services.retrieval.query_files import read_cases

        if sum(each is not None for each in (queries, terms, phenopacket)) != 1:
            raise ParameterError("give either queries, lists of terms or a folder of phenopackets")
        if isinstance(queries, str) or isinstance(terms, str):
            raise ParameterError("give an iterable of queries, or use relax for one")
        questions: Iterable[Question] = map(TermList.of, () if terms is None else terms) if queries is None else queries
        if phenopacket is not None:
            questions = read_cases(phenopacket, self._reasoner.notes)
        jobs = None if jobs is None else whole_number("jobs", jobs, 1)
        cutoff = Cutoff.of(threshold, strict, top)
        candidates = Candidates(require, exclude, table)
        retrieval = Retrieval(self._reasoner, measure, cutoff, candidates, explain, _depth(depth), show)
        return retrieval.answer_all(questions, jobs, scheduler)

    def find(self, words: str, *, top: int = 10, kind: str | Iterable[str] | None = None) -> Rows[results.FoundName]:
        """The names whose id, label or synonym has these words, their beginnings or near spellings. Best first."""
        from elasp.services.retrieval.find import find

        return find(self._reasoner, words, top, kind)

    def lookup(self, name: str, *, kind: str | Iterable[str] | None = None) -> results.FoundName | None:
        """The one name that has exactly this id or label, if there is one. Its individuals are not counted."""
        from elasp.services.retrieval.find import lookup

        return lookup(self._reasoner, name, kind)

    @labelling
    def mimic(
        self,
        query: str,
        individual: str,
        *,
        measure: AnyMeasure = None,
        depth: int | None = None,
        labels: bool = False,
    ) -> results.Mimic:
        """The concept most similar to the query among those that the individual is an instance of."""
        reasoner = self._reasoner
        concept, place = user_text.read_concept(reasoner, query), user_text.read_individual(reasoner, individual)
        search = bind(reasoner, measure).mimicry(concept, _depth(depth))
        found = search.find(int(search.individuals.roots[place]))
        return results.Mimic(
            reasoner.show(found.concept, labels),
            found.similarity,
            found.optimal,
            found.exhaustive,
            found.depth,
        )

    # ---- Similarity

    def similarity(
        self,
        first: str | None = None,
        second: str | None = None,
        *,
        individuals: Sequence[str] = (),
        measure: AnyMeasure = None,
    ) -> float:
        return self.compare(first, second, individuals=individuals, measure=measure).similarity

    def compare(
        self,
        first: str | None = None,
        second: str | None = None,
        *,
        individuals: Sequence[str] = (),
        measure: AnyMeasure = None,
        explain: bool = False,
    ) -> results.Comparison:
        """The similarity of two concepts, with its bounds, its directed degrees and its explanation.

        `individuals` stand in for both concepts, or for the second.
        """
        from elasp.services.comparison.pairs import compare

        concepts = [each for each in (first, second) if each is not None]
        return compare(bind(self._reasoner, measure), concepts, _texts("compared", individuals), explain)

    def place(
        self,
        query: str,
        *,
        top: int = 10,
        require: str | None = None,
        measure: AnyMeasure = None,
        explain: bool = False,
    ) -> results.Placement:
        """The concept's equivalents, direct parents and direct children, and the `top` classes most similar to it.

        `require` keeps the latter to those that it subsumes. With `explain`, each says what it adds and lacks.
        """
        from elasp.services.comparison.placing import place

        return place(self._reasoner, query, top, require, measure, explain)

    def members(self, names: AnyMembers = None) -> list[results.Member]:
        """The classes and individuals that `matrix` would compare, each once."""
        from elasp.services.comparison.members import members

        return members(self._reasoner, names)

    def matrix(
        self,
        names: AnyMembers = None,
        *,
        pairs: AnyPairs | None = None,
        top: int | None = None,
        threshold: float | None = None,
        measure: AnyMeasure = None,
        scheduler: str | None = None,
    ) -> Matrix:
        """Every ordered pair of the named classes or individuals, or of all individuals.

        `names` may also be the `Path` of a file that lists them.
        With `top` or `threshold`, only each one's nearest others.
        With `pairs`, or the path of a file of them, only those, in order. One that cannot be compared has NaN.
        """
        from elasp.services.comparison.matrix import Matrix

        return Matrix(bind(self._reasoner, measure), names, pairs, Cutoff.optional(threshold, top), scheduler)

    def align(
        self,
        other: KnowledgeBase,
        *,
        top: int | None = 3,
        threshold: float | None = None,
        measure: Measure | str | None = None,
        match: Sequence[str] = ("names", "labels"),
        table: AnyPath | None = None,
        best: bool = False,
    ) -> Alignment | BestAlignment:
        """For each class, the most similar classes of `other`. Without a threshold, those above 0.

        With `best`, each class is in at most one pair, which has a reason, and the threshold is 0.6 unless given.
        """
        from elasp.services.comparison.alignment.best import align_best
        from elasp.services.comparison.alignment.nearest import align
        from elasp.services.comparison.alignment.sides import with_classes_intact

        cutoff, path = Cutoff.of(threshold or 0.0, threshold is None, top), None if table is None else Path(table)
        left, right = with_classes_intact(self._reasoner), with_classes_intact(other._reasoner)
        return (align_best if best else align)(implementation(left, measure), right, cutoff, match, path)

    # ---- Classical reasoning

    @labelling
    def check(self, *, labels: bool = False) -> results.Check:
        """Consistency, unsatisfiable classes with their causes, and the axioms that are not used in full."""
        from elasp.services.reasoning.check import check

        return check(self._reasoner, labels)

    @labelling
    def classify(self, *, new: bool = False, labels: bool = False) -> results.Classification:
        """With `new`, only the parents and equivalents that no axiom states. `labels` is for messages."""
        from elasp.services.reasoning import hierarchy

        return hierarchy.classify(self._reasoner, new)

    @labelling
    def diff(self, new: KnowledgeBase, *, why: bool = False, labels: bool = False) -> results.Difference:
        """The direct subsumptions, equivalences and classes that a later release has gained and lost."""
        from elasp.services.reasoning.difference import difference

        if not isinstance(new, KnowledgeBase):
            raise ParameterError(f"give the later release as a knowledge base, not as {type(new).__name__}")
        return difference(self._reasoner, new._reasoner, why, labels)

    def realize(self) -> Rows[results.RealizedIndividual]:
        """Each individual with its most specific classes."""
        from elasp.services.reasoning import hierarchy

        return Rows(results.RealizedIndividual, hierarchy.realize(self._reasoner))

    def instances(self, concept: str, *, table: str | None = None, show: AnyShow = None) -> Rows[results.Individual]:
        """With `show`, as in `relax`, each also has its `values`."""
        from elasp.services.retrieval.exact import listed_instances

        return listed_instances(self._reasoner, concept, table, show)

    @labelling
    def entails(self, axiom: str, *, why: bool = False, labels: bool = False) -> results.Entailment:
        """The result is true or false. With `why`, it also holds a minimal set of the axioms responsible."""
        from elasp.services.reasoning import entailment

        return entailment.entails(self._reasoner, user_text.read_axioms(self._reasoner, axiom), why, labels)

    @labelling
    def justifications(
        self, axiom: str, *, top: int = 10, budget: float = DEFAULT_BUDGET, labels: bool = False
    ) -> results.Justifications:
        """The `top` smallest minimal sets of axioms that the axiom follows from. `budget` is in seconds."""
        from elasp.services.reasoning import causes

        return causes.justifications(self._reasoner, user_text.read_axioms(self._reasoner, axiom), top, budget, labels)

    @labelling
    def why_not(
        self, axiom: str, *, top: int = 10, budget: float = DEFAULT_BUDGET, labels: bool = False
    ) -> results.WhyNot:
        """The conditions that are unmet, and the `top` best sets of axioms whose addition would make it follow."""
        from elasp.services.reasoning.why_not import why_not

        return why_not(self._reasoner, user_text.read_axioms(self._reasoner, axiom), top, budget, labels)

    @labelling
    def repair(
        self,
        axiom: str | None = None,
        *,
        keep: AnyPath | Iterable[AnyPath] = (),
        top: int = 10,
        budget: float = DEFAULT_BUDGET,
        labels: bool = False,
    ) -> results.Repairs:
        """The `top` smallest minimal sets of axioms whose removal ends the entailment. Nothing is removed.

        With no axiom, they end the inconsistency, or else make every class satisfiable.
        `keep` names those of the loaded files whose axioms must stay.
        """
        from elasp.services.reasoning import causes

        axioms = None if axiom is None else user_text.read_axioms(self._reasoner, axiom)
        kept = [keep] if isinstance(keep, (str, os.PathLike)) else keep
        return causes.repairs(self._reasoner, axioms, kept, top, budget, labels)

    @labelling
    def proof(self, axiom: str, *, budget: float = DEFAULT_BUDGET, labels: bool = False) -> Proof | None:
        """How the axiom follows from a smallest justification, step by step. None where it does not follow."""
        from elasp.services.reasoning.proofs import prove
        from elasp.teaching.drawings.proof import Proof

        root = prove(self._reasoner, user_text.read_axioms(self._reasoner, axiom), budget, labels)
        return None if root is None else Proof(root, self._sources.all_paths)

    @labelling
    def convert(
        self,
        path: AnyPath,
        *,
        syntax: str | None = None,
        inferred: bool = False,
        new: bool = False,
        labels: bool = False,
    ) -> None:
        """Writes the axioms, or the `inferred` class hierarchy, or its `new` part. The suffix tells the syntax."""
        from elasp.services.convert import convert

        convert(self._reasoner, Path(path), syntax, inferred or new, new)

    def describe(self, path: AnyPath | None = None) -> str:
        """How the tables were read, as the text of a Data Package. Edit and load it to overrule a guess.

        It is also written to `path`. The tables' files must be inside that folder, or else inside the current one.
        """
        from elasp.services.describe import describe

        return describe(self._reasoner, None if path is None else Path(path))

    # ---- Generalisation

    def _generalise(
        self, concepts: Sequence[str], individuals: Sequence[str], depth: int, values: bool
    ) -> tuple[Concept, bool]:
        from elasp.services.generalisation.lcs import generalise

        reasoner, depth = self._reasoner, whole_number("the depth", depth, 0)
        parsed = [user_text.read_el_concept(reasoner, text, "lcs", "concept") for text in concepts]
        places = [user_text.read_individual(reasoner, text) for text in individuals]
        if not parsed and not places:
            raise ParameterError("give at least one concept or individual")
        return generalise(reasoner, parsed, places, depth, values)

    @labelling
    def lcs(
        self,
        *concepts: str,
        individuals: Sequence[str] = (),
        depth: int = DEFAULT_DEPTH,
        labels: bool = False,
        values: bool = False,
    ) -> results.Generalisation:
        """The least common subsumer, up to a role depth, of concepts and individuals.

        With `values` it also has the numbers and the named individuals that the individuals share.
        """
        concept, exact = self._generalise(
            concepts, [individuals] if isinstance(individuals, str) else individuals, depth, values
        )
        return results.Generalisation(self._reasoner.show(concept, labels), exact)

    @labelling
    def msc(
        self, individual: str, *, depth: int = DEFAULT_DEPTH, labels: bool = False, values: bool = False
    ) -> results.Generalisation:
        """The most specific concept of an individual, up to a role depth."""
        return self.lcs(individuals=[individual], depth=depth, labels=labels, values=values)

    @labelling
    def approx(self, concept: str, *, labels: bool = False) -> results.Generalisation:
        """The most specific ALEH concept that subsumes an ALCH concept. It is exact where they are equivalent."""
        from elasp.services.generalisation.approximation import approximate

        return approximate(self._reasoner, user_text.read_concept(self._reasoner, concept, "concept"), labels)

    # ---- Showing the reasoning

    def model(
        self, concept: str | None = None, *, individuals: Sequence[str] = (), depth: int | None = None
    ) -> Drawing:
        """The canonical model around a concept or some individuals, or else the whole of it."""
        from elasp.teaching.drawings.neighbourhood import neighbourhood

        if concept is not None and individuals:
            raise ParameterError("give either a concept or individuals, as each has a model of its own")
        parsed = None if concept is None else user_text.read_el_concept(self._reasoner, concept, "a canonical model")
        names = [individuals] if isinstance(individuals, str) else individuals
        return neighbourhood(
            self._reasoner,
            parsed,
            [user_text.read_individual(self._reasoner, name) for name in names],
            _depth(depth),
        )

    def teach(
        self, query: str | None = None, *, axiom: str | None = None, measure: Measure | str | None = None
    ) -> Lesson:
        """Every step from the axioms to the canonical model and the query's scores, or those that decide `axiom`."""
        from elasp.similarity.fixpoint.measure import as_equations
        from elasp.teaching.teacher import Teacher

        if query is not None and axiom is not None:
            raise ParameterError("a lesson either scores a query or decides an axiom; give only one of them")
        bound = as_equations(bind(self._reasoner, measure), "be shown in a lesson")
        parsed = None if query is None else user_text.read_el_concept(self._reasoner, query, "a lesson")
        return Teacher(bound, parsed, () if axiom is None else user_text.read_axioms(self._reasoner, axiom)).lesson()

    # ---- Embedding

    def facts(self, query: str | None = None, *, switchable: bool = False) -> str:
        """The knowledge base as ASP facts for the encodings. A host can leave out axioms that are `switchable`."""
        from elasp.services.embedding import facts

        return facts(self._reasoner, query, switchable)

    def score_facts(
        self, queries: str | Mapping[str, str] | Iterable[results.Query], *, measure: AnyMeasure = None
    ) -> str:
        """Every individual's relaxed score, from 0 to 10,000, as ASP facts. Several queries need a name each."""
        from elasp.services.embedding import score_facts

        retrieval = Retrieval(self._reasoner, measure, Cutoff.of(0, False, None), Candidates())
        return score_facts(self._reasoner, retrieval, queries)

    def add_to(
        self, control: clingo.Control, query: str | None = None, *, part: str = "base", switchable: bool = False
    ) -> None:
        """Adds the facts and the encodings to a program part of the caller's, who then grounds it."""
        from elasp.asp import embedding

        control.add(part, [], self.facts(query, switchable=switchable) + embedding.encodings(embedding.HOST_ENCODINGS))


def reasoner_of(kb: KnowledgeBase) -> Reasoner:
    """For the search page's own services, which are not public."""
    return kb._reasoner
