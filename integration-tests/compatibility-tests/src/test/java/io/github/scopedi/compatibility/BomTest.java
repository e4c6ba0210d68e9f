package io.github.scopedi.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPathConstants;
import javax.xml.xpath.XPathFactory;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Document;
import org.w3c.dom.NodeList;

/** The BOM has no parent, so Maven itself does not notice when the BOM falls behind the rest of the build. */
class BomTest {
    private static final Path ROOT_POM = Path.of("../../pom.xml");
    private static final Path BOM = Path.of("../../extensions/di-bom/pom.xml");
    private static final String MANAGED = "/project/dependencyManagement/dependencies/dependency";

    @Test
    void theBomManagesEveryLibraryAndNothingElse() throws Exception {
        List<String> libraries = texts(ROOT_POM, "/project/modules/module").stream()
                .map(module -> Path.of(module).getFileName().toString())
                .filter(name -> name.startsWith("di-") && !name.equals("di-bom"))
                .toList();

        assertThat(texts(BOM, MANAGED + "/artifactId")).isNotEmpty().containsExactlyInAnyOrderElementsOf(libraries);
        assertThat(texts(BOM, MANAGED + "/groupId")).containsOnly("io.github.scopedi");
        assertThat(texts(BOM, "/project/parent | /project/dependencies")).isEmpty();
    }

    @Test
    void theBomHasTheVersionOfTheLibraries() throws Exception {
        assertThat(texts(BOM, "/project/version")).containsExactly(System.getProperty("current.version"));
        assertThat(texts(BOM, MANAGED + "/version")).containsOnly("${project.version}");
    }

    private static List<String> texts(Path pom, String path) throws Exception {
        Document document =
                DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(pom.toFile());
        NodeList nodes =
                (NodeList) XPathFactory.newInstance().newXPath().evaluate(path, document, XPathConstants.NODESET);
        return IntStream.range(0, nodes.getLength())
                .mapToObj(i -> nodes.item(i).getTextContent())
                .toList();
    }
}
