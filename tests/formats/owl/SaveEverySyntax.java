import java.io.File;
import java.io.FileOutputStream;
import java.io.OutputStream;
import java.util.Map;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.formats.*;
import org.semanticweb.owlapi.io.FileDocumentSource;
import org.semanticweb.owlapi.model.*;

/** Saves each file that is named in all five syntaxes, beside it. */
public class SaveEverySyntax {
    public static void main(String[] paths) throws Exception {
        OWLOntologyManager manager = OWLManager.createOWLOntologyManager();
        for (String path : paths) {
            OWLDocumentFormat given =
                path.endsWith(".omn") ? new ManchesterSyntaxDocumentFormat() : new FunctionalSyntaxDocumentFormat();
            OWLOntology ontology = manager.loadOntologyFromOntologyDocument(new FileDocumentSource(new File(path), given));
            PrefixDocumentFormat prefixes = ontology.getFormat().asPrefixOWLDocumentFormat();
            Map<String, PrefixDocumentFormat> formats = Map.of(
                "ofn", new FunctionalSyntaxDocumentFormat(),
                "owx", new OWLXMLDocumentFormat(),
                "omn", new ManchesterSyntaxDocumentFormat(),
                "rdf", new RDFXMLDocumentFormat(),
                "ttl", new TurtleDocumentFormat());
            for (var format : formats.entrySet()) {
                format.getValue().copyPrefixesFrom(prefixes);
                try (OutputStream file = new FileOutputStream(path + "." + format.getKey())) {
                    manager.saveOntology(ontology, format.getValue(), file);
                }
            }
            manager.removeOntology(ontology);
        }
    }
}
