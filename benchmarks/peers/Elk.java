import java.io.File;
import java.io.PrintWriter;
import org.semanticweb.elk.owlapi.ElkReasonerFactory;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.formats.FunctionalSyntaxDocumentFormat;
import org.semanticweb.owlapi.formats.OBODocumentFormat;
import org.semanticweb.owlapi.io.FileDocumentSource;
import org.semanticweb.owlapi.model.*;
import org.semanticweb.owlapi.reasoner.*;

/** ELK through the OWL API. Usage: Elk (classify|realize|convert) INPUT OUTPUT */
public class Elk {
    public static void main(String[] arguments) throws Exception {
        String task = arguments[0];
        File input = new File(arguments[1]);
        File output = new File(arguments[2]);
        // Naming the format spares the OWL API from trying its parsers in turn.
        OWLDocumentFormat format =
            input.getName().endsWith(".obo") ? new OBODocumentFormat() : new FunctionalSyntaxDocumentFormat();
        OWLOntologyManager manager = OWLManager.createOWLOntologyManager();
        OWLOntology ontology = manager.loadOntologyFromOntologyDocument(new FileDocumentSource(input, format));
        if (task.equals("convert")) {
            manager.saveOntology(ontology, new FunctionalSyntaxDocumentFormat(), IRI.create(output));
            return;
        }
        OWLReasoner reasoner = new ElkReasonerFactory().createReasoner(ontology);
        try (PrintWriter out = new PrintWriter(output, "UTF-8")) {
            if (task.equals("realize")) {
                reasoner.precomputeInferences(InferenceType.CLASS_ASSERTIONS);
                out.println(reasoner.isConsistent());
            } else {
                reasoner.precomputeInferences(InferenceType.CLASS_HIERARCHY);
                ontology.classesInSignature().filter(each -> !each.isOWLNothing())
                    .forEach(each -> writeClass(reasoner, each, out));
            }
        }
        reasoner.dispose();
    }

    private static void writeClass(OWLReasoner reasoner, OWLClass each, PrintWriter out) {
        reasoner.getSuperClasses(each, true).entities().filter(parent -> !parent.isOWLThing())
            .forEach(parent -> out.println(each.getIRI() + "\t" + parent.getIRI()));
        reasoner.getEquivalentClasses(each).entities().filter(other -> !other.equals(each))
            .forEach(other -> out.println(each.getIRI() + "\t=\t" + other.getIRI()));
    }
}
