import java.io.File;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.formats.FunctionalSyntaxDocumentFormat;
import org.semanticweb.owlapi.formats.OBODocumentFormat;
import org.semanticweb.owlapi.io.FileDocumentSource;
import org.semanticweb.owlapi.model.IRI;

/** Saves each OBO file that is named beside itself, in functional syntax. */
public class OboToFunctional {
    public static void main(String[] paths) throws Exception {
        for (String path : paths) {
            var source = new FileDocumentSource(new File(path), new OBODocumentFormat());
            OWLManager.createOWLOntologyManager().loadOntologyFromOntologyDocument(source)
                .saveOntology(new FunctionalSyntaxDocumentFormat(), IRI.create(new File(path + ".ofn")));
        }
    }
}
