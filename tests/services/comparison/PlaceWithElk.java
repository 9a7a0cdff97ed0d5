import java.nio.file.*;
import java.util.*;
import java.util.stream.*;
import org.semanticweb.elk.owlapi.ElkReasonerFactory;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.formats.FunctionalSyntaxDocumentFormat;
import org.semanticweb.owlapi.io.FileDocumentSource;
import org.semanticweb.owlapi.model.*;
import org.semanticweb.owlapi.reasoner.*;

/**
 * Each input line has the paths of an ontology and of some definitions of the class New, between tabs.
 * Each definition is added and classified in turn, and gives a line: "unsatisfiable", or New's equivalents;parents;children.
 */
public class PlaceWithElk {
    public static void main(String[] arguments) throws Exception {
        for (String line : Files.readAllLines(Path.of(arguments[0]))) {
            String[] paths = line.split("\t");
            OWLOntology ontology = read(paths[0]);
            OWLReasoner reasoner = new ElkReasonerFactory().createReasoner(ontology);
            for (int place = 1; place < paths.length; place++) {
                OWLOntology definition = read(paths[place]);
                OWLClass added = definition.classesInSignature().filter(each -> name(each).equals("New")).findFirst().get();
                ontology.addAxioms(definition.logicalAxioms());
                reasoner.flush();
                reasoner.precomputeInferences(InferenceType.CLASS_HIERARCHY);
                System.out.println(!reasoner.isSatisfiable(added) ? "unsatisfiable" : String.join(";",
                    names(reasoner.getEquivalentClasses(added).entities().filter(each -> !each.equals(added))),
                    names(reasoner.getSuperClasses(added, true).entities().filter(each -> !each.isOWLThing())),
                    names(reasoner.getSubClasses(added, true).entities().filter(each -> !each.isOWLNothing()))));
                ontology.removeAxioms(definition.logicalAxioms());
            }
            reasoner.dispose();
        }
    }

    private static OWLOntology read(String path) throws Exception {
        return OWLManager.createOWLOntologyManager().loadOntologyFromOntologyDocument(
            new FileDocumentSource(Path.of(path).toFile(), new FunctionalSyntaxDocumentFormat()));
    }

    private static String name(OWLClass each) {
        return each.getIRI().toString().replaceAll(".*[/#:]", "");
    }

    private static String names(Stream<OWLClass> classes) {
        return classes.map(PlaceWithElk::name).sorted().collect(Collectors.joining(" "));
    }
}
