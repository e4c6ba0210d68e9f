package io.github.scopedi.servlet.scenarios;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final String ROOT = "io.github.scopedi.servlet";
    private static final String CLASSES = "target/classes";
    private static final JavaClasses ALL = new ClassFileImporter().importPath(CLASSES);

    @Test
    void theRoomsFormNoCycle() {
        slices().matching(ROOT + ".internal.(*)").should().beFreeOfCycles().check(ALL);
        noClasses()
                .that()
                .resideInAnyPackage("..internal.request", "..internal.commit", "..internal.routes")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("..internal.setup", "..internal.inspector")
                .check(ALL);
    }

    @Test
    void theEnginesKnowNoContainerAndNoRequestsLife() {
        classes()
                .that()
                .resideInAPackage("..internal.engine")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(
                        "",
                        "java..",
                        "jakarta.servlet..",
                        "org.jspecify..",
                        "..internal.engine",
                        ROOT + ".internal.errors")
                .check(ALL);
    }

    /** What is listed there is released: a line may be added, but never changed or removed. */
    @Test
    void theTopPackageHoldsTheReleasedApiAndNothingElse() throws IOException {
        List<String> arguments = new ArrayList<>(List.of("-protected", "-constants", "-cp", CLASSES));
        ALL.stream()
                .filter(type ->
                        type.getPackageName().equals(ROOT) && !type.getName().endsWith("package-info"))
                .map(JavaClass::getName)
                .sorted()
                .forEach(arguments::add);
        StringWriter api = new StringWriter();
        PrintWriter out = new PrintWriter(api, true);
        ToolProvider.findFirst("javap").orElseThrow().run(out, out, arguments.toArray(new String[0]));

        assertThat(api.toString().replaceAll("Compiled from.*\\R|([a-z]+\\.)+(?=[A-Z])", ""))
                .isEqualToNormalizingNewlines(Files.readString(Path.of("src/test/resources/golden/api.txt")));
    }
}
