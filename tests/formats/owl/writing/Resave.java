import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.formats.*;
import org.semanticweb.owlapi.io.*;
import org.semanticweb.owlapi.model.*;

/** Reads each file of a folder with the parser for its suffix, and saves it beside it in functional syntax. */
public class Resave {
    static OWLDocumentFormat formatOf(String name) {
        return switch (name.substring(name.lastIndexOf('.') + 1)) {
            case "ofn" -> new FunctionalSyntaxDocumentFormat();
            case "owx" -> new OWLXMLDocumentFormat();
            case "omn" -> new ManchesterSyntaxDocumentFormat();
            case "ttl" -> new TurtleDocumentFormat();
            default -> new RDFXMLDocumentFormat();
        };
    }

    public static void main(String[] arguments) throws Exception {
        OWLOntologyManager manager = OWLManager.createOWLOntologyManager();
        for (File file : new File(arguments[0]).listFiles()) {
            manager.clearOntologies();
            String text;
            try {
                OWLOntology ontology =
                    manager.loadOntologyFromOntologyDocument(new FileDocumentSource(file, formatOf(file.getName())));
                StringDocumentTarget target = new StringDocumentTarget();
                FunctionalSyntaxDocumentFormat format = new FunctionalSyntaxDocumentFormat();
                manager.setOntologyFormat(ontology, format);
                ontology.saveOntology(format, target);
                text = target.toString();
            } catch (Exception error) {
                text = "refused: " + error.getMessage();
            }
            Files.writeString(Path.of(file + ".resaved"), text);
        }
    }
}
