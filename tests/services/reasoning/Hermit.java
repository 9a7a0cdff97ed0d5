import java.nio.file.*;
import java.util.*;
import org.semanticweb.HermiT.*;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.formats.FunctionalSyntaxDocumentFormat;
import org.semanticweb.owlapi.io.StringDocumentSource;
import org.semanticweb.owlapi.model.*;

/**
 * Each input line holds an ontology and then its questions, all as ontologies, between tabs.
 * Each output line is "refused", "inconsistent", or a 0 or 1 for each question.
 */
public class Hermit {
    public static void main(String[] arguments) throws Exception {
        OWLOntologyManager manager = OWLManager.createOWLOntologyManager();
        for (String line : Files.readAllLines(Path.of(arguments[0]))) {
            String[] texts = line.split("\t");
            OWLOntology ontology = parse(manager, texts[0]);
            List<OWLLogicalAxiom> questions = new ArrayList<>();
            for (int place = 1; place < texts.length; place++) {
                questions.add(parse(manager, texts[place]).logicalAxioms().findFirst().get());
            }
            try {
                System.out.println(answers(manager, ontology, questions));
            } catch (RuntimeException | StackOverflowError error) {
                System.out.println("refused " + String.valueOf(error).replace('\n', ' '));
            }
            manager.clearOntologies();
        }
    }

    private static OWLOntology parse(OWLOntologyManager manager, String text) throws Exception {
        return manager.loadOntologyFromOntologyDocument(
            new StringDocumentSource(text, "string:ontology", new FunctionalSyntaxDocumentFormat(), null));
    }

    private static boolean isConsistent(OWLOntology ontology) {
        Configuration configuration = new Configuration();
        configuration.individualTaskTimeout = 2000;
        Reasoner reasoner = new Reasoner(configuration, ontology);
        try {
            return reasoner.isConsistent();
        } finally {
            reasoner.dispose();
        }
    }

    /** Every question is one of consistency, as HermiT's shortcuts for other questions have faults of their own. */
    private static String answers(OWLOntologyManager manager, OWLOntology ontology, List<OWLLogicalAxiom> questions) {
        if (!isConsistent(ontology)) {
            return "inconsistent";
        }
        StringBuilder answers = new StringBuilder();
        OWLDataFactory factory = manager.getOWLDataFactory();
        for (OWLLogicalAxiom question : questions) {
            OWLSubClassOfAxiom inclusion = question instanceof OWLSubClassOfAxiom
                ? (OWLSubClassOfAxiom) question : ((OWLSubClassOfAxiomShortCut) question).asOWLSubClassOfAxiom();
            OWLAxiom counterexample = factory.getOWLClassAssertionAxiom(
                factory.getOWLObjectIntersectionOf(
                    inclusion.getSubClass(), factory.getOWLObjectComplementOf(inclusion.getSuperClass())),
                factory.getOWLAnonymousIndividual());
            ontology.add(counterexample);
            answers.append(isConsistent(ontology) ? 0 : 1);
            ontology.remove(counterexample);
        }
        return answers.toString();
    }
}
